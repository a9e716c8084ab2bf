/** Fault libraries as documents and inputs. */
import type { DocumentKind, InputSpec, Source } from "../../analysis/contract.ts";
import { plural } from "../../analysis/format.ts";
import { BUILT_IN_LIBRARIES, builtInLibrary } from "./built-in.ts";
import { readFaultFile } from "./reader.ts";

const sourceOf = (name: string, libraries: { name: string }[]): Source => ({
  name,
  text: libraries.map((library) => `library ${library.name}\n`).join(""),
});

export const ALL_LIBRARIES = sourceOf("all", BUILT_IN_LIBRARIES);

export const faultsKind: DocumentKind = {
  id: "cam-faults",
  noun: "CAM fault library",
  folder: "Fault libraries",
  reviewable: true,
  extensions: [".camf"],
  template:
    "# A cell that stores 1 matches key 0 while the next higher bit holds 1\nfault leak cell\n  when 0 +1 = 1\n  compare 1 0 -> match\n",
  recognise: (text) => /^\s*fault\s+\S+\s+(cell|row|column)\b/im.test(text),
  check(source, warn) {
    const { types, libraries } = readFaultFile(source, warn);
    const builtIn =
      libraries.length > 0 ? [plural(libraries.length, "built-in library", "built-in libraries")] : [];
    return [...(types.length > 0 ? [plural(types.length, "fault type")] : []), ...builtIn].join(" and ");
  },
  builtIns: {
    list: () => [
      ...BUILT_IN_LIBRARIES.map(({ name, summary }) => ({ name, summary })),
      { name: "all", summary: "Every built-in library" },
    ],
    find(name) {
      const library = builtInLibrary(name);
      if (library) return sourceOf(library.name, [library]);
      return name.toLowerCase() === ALL_LIBRARIES.name ? ALL_LIBRARIES : undefined;
    },
  },
  isInline: (reference) => reference.includes("\n"),
  commaSeparated: true,
};

export const faultsInput = {
  kind: faultsKind,
  label: "Fault libraries",
  help: "built-in libraries, .camf files or all, separated by commas",
  multiple: true,
  suggested: ["compare", "cross", "valid", "mask"],
} satisfies InputSpec;

/** Where faults are only injected. */
export const ownFaultsInput = {
  kind: faultsKind,
  label: "Own faults",
  help: ".camf files whose faults --fault may name",
  multiple: true,
  folded: true,
  ifAbsent: "None: only built-in faults can be injected",
} satisfies InputSpec;
