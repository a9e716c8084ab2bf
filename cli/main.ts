#!/usr/bin/env node
import { warmUp } from "./warm-pool.ts";

const args = process.argv.slice(2);

// A reader such as `head` may close the pipe early, which is no error.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}

warmUp(args);
void import("./program.ts").then(async ({ runCommandLine }) => {
  process.exitCode = await runCommandLine(args);
});
