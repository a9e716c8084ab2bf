#!/usr/bin/env node
import { runCommandLine } from "./program.ts";

// A reader such as `head` may close the pipe early, which is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

// Not awaited: a chunk that is loaded on demand may import this module, and would wait for it in turn.
void runCommandLine(process.argv.slice(2)).then((code) => (process.exitCode = code));
