/** `npm test`: Vitest, then Playwright. `npm run test:e2e` passes --e2e and any arguments for Playwright. */
import { findOrInstallChromium } from "./chromium.mjs";
import { runTool } from "./common.mjs";
import { setUp } from "./setup.mjs";

const [mode, ...playwrightArgs] = process.argv.slice(2);

setUp();
if (mode !== "--e2e") runTool("vitest/vitest.mjs", ["run"]);
if (process.env.FAULTLINE_SHELL !== "electron")
  process.env.FAULTLINE_CHROMIUM = await findOrInstallChromium();
runTool("@playwright/test/cli.js", ["test", ...playwrightArgs]);
