/** Loads what cannot be bundled: native code, and files that a worker thread must find on the real disk. */
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** In the packaged app, worker threads cannot load modules from the archive, so these are unpacked beside it. */
export function resolveOnDisk(specifier: string): string {
  return require.resolve(specifier).replace(/([\\/]app\.asar)([\\/])/, "$1.unpacked$2");
}

export function loadModule<Module>(specifier: string): Module {
  return require(resolveOnDisk(specifier)) as Module;
}
