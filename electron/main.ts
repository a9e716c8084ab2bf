import { app, dialog } from "electron";
import { formatProblem, toProblem } from "../core/analysis/errors.ts";
import { startDesktop } from "./desktop.ts";

startDesktop(process.argv).catch((error: unknown) => {
  dialog.showErrorBox("Faultline cannot start", formatProblem(toProblem(error)));
  app.exit(1);
});
