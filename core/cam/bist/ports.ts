/**
 * The signals between the self-test and a CAM. A CAM has one port for each operation of the longest cycle. A bus
 * holds its signal for all ports, with port 0, which acts first, in the lowest bits.
 */
import type { Circuit } from "../../netlist/rtl/circuit.ts";
import { concat, onesOf, type Signal } from "../../netlist/rtl/signal.ts";
import { addressBits, type Cam, type Output } from "../model.ts";
import type { Kind } from "../test/trace.ts";

export const STROBES = {
  w: "write",
  r: "read",
  c: "compare",
  e: "erase",
  drive: "drive",
} as const satisfies Record<Kind, string>;

export type Request = (typeof STROBES)[Kind] | "bulk" | "address" | "data" | "data_x" | "key" | "mask";

/** Bit 0 of `bulk` writes all even words, and bit 1 all odd words. */
export const BULK_CODES = { even: 1, odd: 2, all: 3 };

export function addressWidth({ words }: Cam): number {
  return Math.max(1, addressBits(words));
}

/** With the bits of one port. */
export function requestsOf(cam: Cam): [Request, number][] {
  const words: Request[] =
    cam.cell === "ternary" ? ["data", "data_x", "key", "mask"] : ["data", "key", "mask"];
  return [
    ...Object.values(STROBES).map((strobe): [Request, number] => [strobe, 1]),
    ["bulk", 2],
    ["address", addressWidth(cam)],
    ...words.map((name): [Request, number] => [name, cam.bits]),
  ];
}

/** The bits of an output's value, and of the mask that says which of its digits are checked. */
export function widthsOf(cam: Cam, output: Output): { value: number; checked: number } {
  // The columns that hold x stand above the data, and a bit for `none` above an address.
  if (output === "read") return { value: cam.bits * (cam.cell === "ternary" ? 2 : 1), checked: cam.bits };
  if (output === "address") return { value: addressWidth(cam) + 1, checked: 1 };
  const digits = output === "lines" || output === "onehot" ? cam.words : output === "keylines" ? 2 : 1;
  return { value: digits, checked: digits };
}

/** What is checked of an output at one operation. */
export interface Check {
  value: bigint;
  checked: bigint;
  /** The bits of `value` that count. */
  counted: bigint;
}

export const UNCHECKED: Check = { value: 0n, checked: 0n, counted: 0n };

/** From the output as it is printed. `none` is all ones. */
export function encodeCheck(cam: Cam, output: Output, printed: string): Check {
  if (output === "address") {
    const counted = onesOf(widthsOf(cam, output).value);
    return { value: printed === "none" ? -1n : BigInt(printed), checked: 1n, counted };
  }
  const digits = output === "lines" || output === "onehot" ? [...printed].reverse().join("") : printed;
  const where = (wanted: string): bigint =>
    BigInt(`0b${digits.replace(/./g, (digit) => (wanted.includes(digit) ? "1" : "0"))}`);
  const [value, checked, above] = [where("1"), where("01x"), BigInt(cam.bits)];
  if (output !== "read" || cam.cell === "binary") return { value, checked, counted: checked };
  return { value: value | (where("x") << above), checked, counted: checked | (checked << above) };
}

export function busOf(perPort: Signal[]): Signal {
  return concat(...perPort.toReversed());
}

/** What makes the test: `start` in; `done`, `cam_…` for each request, and `expected_…` and `checked_…` out. */
export interface Generator {
  circuit: Circuit;
  ports: number;
  /** False if it has no `expected_…` and `checked_…`, which a reference model then gives. */
  predicts: boolean;
}
