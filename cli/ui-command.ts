/** `faultline ui`: the workbench in a browser. */
import { once } from "node:events";
import type { Command } from "commander";
import type { PoolOptions } from "../core/project/pool.ts";
import { type JsonFlag, jsonOption, poolOptions, printNote, wholeNumber } from "./output.ts";

interface UiFlags extends JsonFlag, PoolOptions {
  port?: number;
  open: boolean;
}

async function openBrowser(address: string): Promise<void> {
  if (process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return;
  try {
    const { default: open } = await import("open");
    await open(address);
  } catch {
    printNote("No browser could be started; open the address yourself.");
  }
}

async function serve(file: string | undefined, flags: UiFlags): Promise<void> {
  const [{ Workbench }, { startServer }] = await Promise.all([
    import("../core/project/workbench/workbench.ts"),
    import("./server.ts"),
  ]);
  const workbench = new Workbench(process.cwd(), { threads: flags.threads, maxMemory: flags.maxMemory });
  try {
    if (file !== undefined) workbench.open(file, "either");
    const server = await startServer(workbench, flags.port ?? 0);
    const stopped = Promise.race(["SIGINT", "SIGTERM", "SIGHUP"].map((signal) => once(process, signal)));
    const { address } = server;
    process.stdout.write(
      flags.json
        ? `${JSON.stringify({ address })}\n`
        : `Faultline is at ${address}\nPress Ctrl+C to stop it.\n`,
    );
    if (flags.open) await openBrowser(address);
    await stopped;
    await server.close();
  } finally {
    await workbench.close();
  }
}

export function addUiCommand(program: Command): void {
  const command = program
    .command("ui")
    .description("Serve the workbench to a browser on this machine, and print its address")
    .argument("[FILE]", "the project to open, created if missing")
    .option("--port <N>", "the port on 127.0.0.1 (default: any free one)", wholeNumber(0, 65_535))
    .option("--no-open", "do not start a browser")
    .addOption(jsonOption())
    .action(serve);
  for (const option of poolOptions()) command.addOption(option);
}
