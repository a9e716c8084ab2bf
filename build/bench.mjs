/** `npm run bench`: builds the benchmarks as the product is built, and runs them with the arguments given. */
import { runNode } from "./common.mjs";
import { setUp } from "./setup.mjs";

setUp();
const { bundleForNode } = await import("./bundle.mjs");
await bundleForNode(
  {
    main: "bench/main.ts",
    probe: "bench/probe.ts",
    project: "bench/project-probe.ts",
    simulation: "bench/simulation-probe.ts",
    ternary: "bench/ternary-probe.ts",
  },
  "cjs",
  "bench",
);
runNode(["dist/bench/main.cjs", ...process.argv.slice(2)]);
