/** Blocks as files, and the proof that the file realizes the function. */
import { NO_WARNINGS } from "../../text/lines.ts";
import { UniqueNames } from "../../text/names.ts";
import { isBinary, type Ports, type Signal, spellEntry } from "../function/model.ts";
import type { Relation } from "../function/relation.ts";
import { rowsOf } from "../function/rows.ts";
import { compareImplementation, compareTables, readImplementation } from "./checking.ts";
import { coversOf, writeBlif } from "./covers.ts";
import { valueTablesOf, writeBlifMv } from "./multi-valued.ts";

export function namesIn(blocks: Ports[]): UniqueNames {
  return new UniqueNames(
    blocks.flatMap(({ inputs, outputs }) => [...inputs, ...outputs].map(({ name }) => name)),
  );
}

/** The text is read back, as `verify` would read it. */
export function realizes(relation: Relation, blif: string): boolean {
  const implementation = readImplementation({ name: "the result", text: blif }, relation, false, NO_WARNINGS);
  return compareImplementation(relation, implementation).wrongMinterms === 0n;
}

/** BLIF, or BLIF-MV if any signal has more than two values. Each block comes after those that it reads. */
export function composed(relation: Relation, blocks: Relation[]): { blif: string; verified: boolean } {
  if ([relation, ...blocks].every(isBinary)) {
    const wires = namesIn([relation, ...blocks]);
    const blif = writeBlif(
      relation,
      blocks.flatMap((block) => coversOf(block, wires)),
    );
    return { blif, verified: realizes(relation, blif) };
  }
  const tables = blocks.flatMap(valueTablesOf);
  return {
    blif: writeBlifMv(relation, tables),
    verified: compareTables(relation, tables).wrongMinterms === 0n,
  };
}

/** A PLA of type `fr`, or a set matrix: either keeps the don't cares. Returns the file's name and its text. */
export function tableFileOf(block: Relation): [name: string, text: string] {
  // Neither format has a function of no inputs.
  const isConstant = block.inputs.length === 0;
  const [inputs, { outputs }, rows] = [
    isConstant ? [{ name: "unused", domain: 2 }] : block.inputs,
    block,
    rowsOf(block),
  ];
  const isPla = isBinary(block);
  const namesOf = (signals: Signal[]): string =>
    signals.map(({ name, domain }) => (domain > 2 ? `${name}:${domain}` : name)).join(" ");
  const lines = rows.map((row) => {
    const parts = [isConstant ? "-" : spellEntry(row.inputs, inputs), spellEntry(row.outputs, outputs)];
    return isPla ? parts.map((part) => part.replaceAll(" ", "")).join(" ") : parts.join(" | ");
  });
  const head = isPla
    ? [
        `.i ${inputs.length}`,
        `.o ${outputs.length}`,
        `.ilb ${namesOf(inputs)}`,
        `.ob ${namesOf(outputs)}`,
        ".type fr",
        `.p ${rows.length}`,
      ]
    : [`.inputs ${namesOf(inputs)}`, `.outputs ${namesOf(outputs)}`];
  return [
    `${block.name}.${isPla ? "pla" : "smx"}`,
    `${[...head, ...lines, ...(isPla ? [".e"] : [])].join("\n")}\n`,
  ];
}
