/** A Vite plugin: importing `assembly/NAME.ts?inline` gives that AssemblyScript as WebAssembly, in base64. */
import { relative } from "node:path";

/** Not a literal import, whose types would redeclare Array and the like for the whole project. */
const COMPILER = "assemblyscript/asc";
const FLAGS = "-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert".split(" ");

/** @type {Map<string, Promise<string>>} */
const compiled = new Map();

/** @param {string} path */
async function compile(path) {
  const { main } = await import(COMPILER);
  let bytes = Buffer.alloc(0);
  const { error, stderr } = await main([relative(".", path), "--outFile", "kernel.wasm", ...FLAGS], {
    /** @type {(name: string, contents: Uint8Array) => void} */
    writeFile: (_name, contents) => void (bytes = Buffer.from(contents)),
  });
  if (error) throw new Error(`${path} does not compile:\n${stderr}`);
  return `export default "${bytes.toString("base64")}";`;
}

/** @returns {import("vite").Plugin} */
export function assembly() {
  return {
    name: "assembly",
    enforce: "pre",
    load(id) {
      const path = /^(.*\/assembly\/[^/]+\.ts)\?inline$/.exec(id)?.[1];
      if (path && !compiled.has(path)) compiled.set(path, compile(path));
      return path && compiled.get(path);
    },
  };
}
