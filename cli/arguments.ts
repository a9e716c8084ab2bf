/** The inputs that a command takes as arguments, and not by flags. */
import type { Command } from "commander";
import type { InputSpecs } from "../core/analysis/contract.ts";
import { inputError } from "../core/analysis/errors.ts";
import { hasExtensionOf } from "../core/analysis/inputs.ts";

/** Declares them, and returns what sorts the parsed arguments by role. */
export function addArguments(command: Command, inputs: InputSpecs): () => Record<string, string[]> {
  const positional = Object.entries(inputs).filter(([, spec]) => spec.positional);
  if (positional.length !== 2 || !positional[0][1].multiple) {
    for (const [role, { help, multiple }] of positional)
      command.argument(`<${role.toUpperCase()}${multiple ? "..." : ""}>`, help);
    return () =>
      Object.fromEntries(
        positional.map(([role], index) => [role, [command.processedArgs[index] as string | string[]].flat()]),
      );
  }

  // Commander lets only the last argument repeat, so the two are one list. The single file is known by its extension.
  const [[many, ofMany], [one, ofOne]] = positional;
  command.argument("<FILE...>", `${ofMany.help}; and last, ${ofOne.help}`);
  return () => {
    const files = command.processedArgs[0] as string[];
    if (files.length < 2) throw inputError(`Name a ${ofMany.kind.noun}, and then a ${ofOne.kind.noun}.`);
    const index = files.findLastIndex((file) => hasExtensionOf(ofOne.kind, file));
    return { [many]: files.toSpliced(index, 1), [one]: [files.at(index) as string] };
  };
}
