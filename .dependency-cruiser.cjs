/** The layers of docs/architecture.md. Imports run one way: from an earlier layer to a later one. */
const AREAS = "ram|cam|cmos|logic|async|protocol|decompose|reliability";
const LAYERS = [
  "cli|electron|renderer|bench|core/index\\.ts",
  "core/project",
  "core/report|core/catalog\\.ts",
  `core/(?:${AREAS})|core/pictures|core/campaign`,
  "core/memory|core/netlist|core/engines",
  "core/text",
  "core/analysis",
];

const rule = (name, from, to) => ({ name, severity: "error", from, to });
const under = (folders) => `^(?:${folders})(?:/|$)`;

module.exports = {
  forbidden: [
    // A Svelte component that nests itself has to import itself.
    rule("no-cycles", { path: "^(.+)$" }, { circular: true, pathNot: "^$1$" }),
    rule("resolvable", {}, { couldNotResolve: true, pathNot: "\\?(raw|inline)$" }),
    ...LAYERS.slice(1).flatMap((layer, index) =>
      LAYERS.slice(0, index + 1).map((above) =>
        rule("layers-run-one-way", { path: `^(?:${layer})` }, { path: `^(?:${above})` }),
      ),
    ),
    rule(
      "areas-are-apart",
      { path: `^core/(${AREAS})/` },
      { path: `^core/(?:${AREAS})/`, pathNot: "^core/$1/" },
    ),
    rule(
      "shells-are-apart",
      { path: "^(cli|electron|renderer)/" },
      { path: under("cli|electron|renderer"), pathNot: "^$1/" },
    ),
    rule(
      "areas-only-through-the-catalog",
      { path: under("cli|electron|core/project|core/report|core/campaign") },
      { path: `^core/(?:${AREAS})/` },
    ),
    rule(
      "node-only-in-project",
      { path: under("core|renderer"), pathNot: "^core/project/" },
      { dependencyTypes: ["core"] },
    ),
    rule("electron-only-in-its-shell", { pathNot: "^electron/" }, { path: "^node_modules/electron/" }),
    rule(
      "renderer-takes-only-types-from-project",
      { path: "^renderer/" },
      { path: "^core/project/", dependencyTypesNot: ["type-only", "pre-compilation-only"] },
    ),
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: "specify",
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["import", "svelte", "types", "node", "default"],
    },
  },
};
