/** Reads what stands between the brackets of a fault primitive, in the usual form or as a vector. */
import type { Complain } from "../../text/lines.ts";
import {
  type Bit,
  type CellOperation,
  finalValue,
  formatOperations,
  type Primitive,
  type Sensitiser,
} from "./model.ts";

export interface Term {
  primitive: Primitive;
  /** Given by the vector form, one for each cell of the primitive. */
  vectorRoles?: string[];
  /** Set by the short form, which lies on the neighbourhood. */
  isShort?: boolean;
}

const VECTOR_ROLES = "ijklmnop";
const SENSITISER = /^([01x])?(t)?((?:[rw][01]|[↑↓])*)$/;
const EFFECTS: Partial<Record<string, Primitive["becomes"]>> = {
  0: 0,
  "↓": 0,
  1: 1,
  "↑": 1,
  "~": "inverted",
  "↕": "inverted",
};

function toBit(digit: string): Bit {
  return digit === "1" ? 1 : 0;
}

function readSensitiser(text: string, complain: Complain): Sensitiser & { retention: boolean } {
  const match = text === "" ? null : SENSITISER.exec(text);
  if (!match || (match[2] && !match[1])) {
    complain(
      `"${text}" is not a state or a sequence of operations`,
      "Expected 0, 1, x, 1T, or such as 0w1, 0r0, 1w0r0.",
    );
  }
  const [, start, retention, sequence] = match;
  let state = start === undefined || start === "x" ? undefined : toBit(start);
  const operations: CellOperation[] = [];
  for (const [word] of sequence.matchAll(/[rw][01]|[↑↓]/g)) {
    const isArrow = word.length === 1;
    const operation = {
      write: word[0] !== "r",
      value: isArrow ? toBit(word === "↑" ? "1" : "0") : toBit(word[1]),
    };
    const needed = isArrow ? toBit(word === "↑" ? "0" : "1") : operation.write ? undefined : operation.value;
    const held = finalValue({ state, operations });
    if (held === undefined) state = needed;
    else if (needed !== undefined && needed !== held) {
      complain(
        `in "${text}", ${word} needs ${needed}, but the cell holds ${held}`,
        isArrow ? undefined : `Expected r${held}.`,
      );
    }
    operations.push(operation);
  }
  return { state, operations, retention: retention !== undefined };
}

/** Nearly every cell of a long list has one of a few short texts. */
const alreadyRead = new Map<string, ReturnType<typeof readSensitiser>>();
const LONGEST_KEPT = 3;

function sensitiserOf(text: string, complain: Complain): ReturnType<typeof readSensitiser> {
  if (text.length > LONGEST_KEPT) return readSensitiser(text, complain);
  if (!alreadyRead.has(text)) alreadyRead.set(text, readSensitiser(text, complain));
  return alreadyRead.get(text) as ReturnType<typeof readSensitiser>;
}

function readReturned(text: string, victim: Sensitiser, complain: Complain): Bit | undefined {
  const endsInRead = victim.operations.at(-1)?.write === false;
  if (endsInRead && text !== "0" && text !== "1") {
    complain(`the victim is read last, so R cannot be "${text}"`, "Expected 0 or 1: what the read returns.");
  }
  if (!endsInRead && text !== "-") {
    complain(`the victim is not read last, so R cannot be "${text}"`, 'Expected "-".');
  }
  return endsInRead ? toBit(text) : undefined;
}

function readSlashForm(text: string, complain: Complain): Primitive {
  const parts = text.split("/");
  if (parts.length !== 3)
    complain("a fault primitive has three parts", "Expected <S/F/R>, such as <0w1;0/1/->.");
  const cells = parts[0]
    .replace(/;$/, "")
    .split(";")
    .map((cell) => sensitiserOf(cell, complain));
  const actors = cells.flatMap(({ operations }, index) => (operations.length > 0 ? [index] : []));
  const retention = cells.some((cell) => cell.retention);
  if (actors.length > 1) complain("only one cell of a fault primitive may have operations");
  if (actors.length > 0 && retention)
    complain("a retention fault acts during a pause, so it has no operations");

  const victim = cells[cells.length - 1];
  const becomes = Object.hasOwn(EFFECTS, parts[1]) ? EFFECTS[parts[1]] : undefined;
  if (becomes === undefined) complain(`"${parts[1]}" is not a value for the victim`, "Expected 0, 1 or ~.");
  const returns = readReturned(parts[2], victim, complain);
  if (becomes === finalValue(victim) && (returns ?? becomes) === becomes) {
    complain("this is what a good memory does", "Expected a wrong value for the victim, or a wrong read.");
  }
  const sensitisers = cells.map(
    (cell) => `${cell.state ?? "x"}${cell.retention ? "T" : ""}${formatOperations(cell.operations)}`,
  );
  const canonical = `<${sensitisers.join(";")}/${becomes === "inverted" ? "~" : becomes}/${returns ?? "-"}>`;
  return { text: canonical, cells, actor: actors[0] ?? -1, retention, becomes, returns };
}

/** `<↑,0,1:1,0,D>`, after Cașcaval, Bennett and Huțanu: the cells in address order, before and after one write. */
function readVectorForm(text: string, complain: Complain): Term {
  const [before, after, ...rest] = text.split(":").map((side) => side.split(/[,;]/));
  const wellFormed =
    rest.length === 0 &&
    before.length === after.length &&
    before.length <= VECTOR_ROLES.length &&
    before.every((symbol) => /^[01x↑↓]$/.test(symbol)) &&
    after.every((symbol) => /^([01x]|~?d[\u0304\u0305]?)$/.test(symbol));
  if (!wellFormed)
    complain(
      "this is not a fault vector",
      "Expected the same cells before and after, such as <↑,0,1:1,0,D>.",
    );
  if (before.filter((symbol) => "↑↓".includes(symbol)).length !== 1)
    complain("a fault vector has exactly one ↑ or ↓");

  const correct = before.map((symbol) => symbol.replace("↑", "1").replace("↓", "0"));
  const wrong = after.flatMap((symbol, cell) => (symbol === correct[cell] ? [] : [cell]));
  if (wrong.length !== 1) complain(`a fault vector has exactly one wrong cell, not ${wrong.length}`);
  const [victim] = wrong;
  const inverse = { 0: "1", 1: "0" }[correct[victim]] ?? "~";
  const becomes = after[victim].includes("d") ? inverse : after[victim];
  const order = [...before.keys()].filter((cell) => cell !== victim).concat(victim);
  const primitive = readSlashForm(`${order.map((cell) => before[cell]).join(";")}/${becomes}/-`, complain);
  return { primitive, vectorRoles: order.map((cell) => VECTOR_ROLES[cell]) };
}

/** `<10↑0;0/1>`: a symbol for each neighbour in reading order, the victim's state or transition, and its faulty value. */
const SHORT_FORM = /^([01x↑↓]+);([01x↑↓])\/([^/]+)$/;

export function readTerm(inside: string, complain: Complain): Term {
  const text = inside
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_]/g, "")
    .replace(/[φ∀]/g, "x")
    .replace(/[−–—]/g, "-");
  const short = SHORT_FORM.exec(text);
  if (short) {
    const [, neighbours, victim, becomes] = short;
    return {
      primitive: readSlashForm(`${[...neighbours, victim].join(";")}/${becomes}/-`, complain),
      isShort: true,
    };
  }
  return text.includes(":") ? readVectorForm(text, complain) : { primitive: readSlashForm(text, complain) };
}
