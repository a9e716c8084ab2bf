/** Blocks as files, and the proof that the file realizes the function. */
import { NO_WARNINGS } from "../../text/lines.ts";
import { UniqueNames } from "../../text/names.ts";
import { isBinary, type Ports } from "../function/model.ts";
import type { Relation } from "../function/relation.ts";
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
