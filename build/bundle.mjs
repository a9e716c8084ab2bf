/** Builds dist/: the Node side, the preload script, the renderer and the package's types. */
import { chmodSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { svelte } from "@sveltejs/vite-plugin-svelte";
import { build } from "vite";
import { assembly } from "./assembly.mjs";
import { readJson, ROOT, runTool } from "./common.mjs";

/** @type {import("vite").InlineConfig} */
const COMMON = { root: ROOT, configFile: false, logLevel: "warn", publicDir: false };

/**
 * Libraries are bundled, which makes the start quick and keeps a worker free of node_modules. Those with native
 * code or files of their own stay outside.
 * @param {Record<string, string>} input
 * @param {"es" | "cjs"} format
 * @param {string} folder
 */
export function bundleForNode(input, format, folder) {
  const extension = format === "es" ? "mjs" : "cjs";
  const output = {
    format,
    entryFileNames: `[name].${extension}`,
    chunkFileNames: `[name]-[hash].${extension}`,
    // V8 scans every byte at each start. Names stay, for profiles and stack traces.
    minify: { compress: false, mangle: false, codegen: { removeWhitespace: true } },
    comments: { legal: true, annotation: false, jsdoc: false },
  };
  return build({
    ...COMMON,
    plugins: [assembly()],
    ssr: { noExternal: true, external: ["electron", "highs", "open"] },
    build: {
      ssr: true,
      target: "node20",
      outDir: resolve(ROOT, "dist", folder),
      rolldownOptions: { input, output },
    },
  });
}

export async function bundle() {
  rmSync(resolve(ROOT, "dist"), { recursive: true, force: true });
  // CommonJS starts a tenth sooner than ES modules do, in the main thread and in each worker.
  await bundleForNode(
    { cli: "cli/main.ts", worker: "core/project/worker.ts", electron: "electron/main.ts" },
    "cjs",
    "node",
  );
  await bundleForNode({ index: "core/index.ts" }, "es", "library");
  await bundleForNode({ preload: "electron/preload.ts" }, "cjs", "preload");
  await build({
    ...COMMON,
    root: resolve(ROOT, "renderer"),
    plugins: [svelte({ configFile: false })],
    // Its build for Node needs Buffer.
    resolve: { alias: { "csv-stringify/sync": "csv-stringify/browser/esm/sync" } },
    // No data: addresses, which the content security policy forbids.
    build: {
      outDir: resolve(ROOT, "dist/renderer"),
      emptyOutDir: true,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 2000,
    },
  });
  runTool("typescript/bin/tsc", ["--project", "build/tsconfig.types.json"]);
  chmodSync(resolve(ROOT, readJson("package.json").bin.faultline), 0o755);
}
