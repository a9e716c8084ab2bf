/** The inputs that a command takes as arguments, and not by flags. */
import type { Command } from "commander";
import type { InputSpecs } from "../core/analysis/contract.ts";
import { filesByRole } from "../core/analysis/inputs.ts";

/** Declares them, and returns what sorts the parsed arguments by role. */
export function addArguments(command: Command, inputs: InputSpecs): () => Record<string, string[]> {
  const positional = Object.entries(inputs).filter(([, spec]) => spec.positional);
  // Commander lets only the last argument repeat, so if the first of two does, they are one list.
  if (positional.length === 2 && positional[0][1].multiple)
    command.argument("<FILE...>", `${positional[0][1].help}; and last, ${positional[1][1].help}`);
  else {
    for (const [role, { help, multiple, ifAbsent }] of positional) {
      const name = `${role.toUpperCase()}${multiple ? "..." : ""}`;
      command.argument(ifAbsent ? `[${name}]` : `<${name}>`, help);
    }
  }
  return () =>
    filesByRole(
      inputs,
      (command.processedArgs as (string | string[] | undefined)[]).flatMap((given) => given ?? []),
    );
}
