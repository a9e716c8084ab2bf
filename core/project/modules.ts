/** Finds what the build made, and what cannot be bundled: native code, and libraries with files of their own. */
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

/** This file is in a bundle one folder below dist/, except when tests load it from the source. */
const DIST = new URL(import.meta.url.endsWith(".ts") ? "../../dist/" : "../", import.meta.url);

export function builtFile(path: string): string {
  return fileURLToPath(new URL(path, DIST));
}

/** In the packaged app, worker threads cannot load modules from the archive, so these are unpacked beside it. */
export const WORKER_FILE = builtFile("node/worker.cjs").replace(/([\\/]app\.asar)([\\/])/, "$1.unpacked$2");

const require = createRequire(WORKER_FILE);

export function resolveModule(specifier: string): string {
  return require.resolve(specifier);
}

export function loadModule<Module>(specifier: string): Module {
  return require(specifier) as Module;
}
