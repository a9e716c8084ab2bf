/** JSON values by number, which helper threads post to a job through shared memory. Nobody ever waits for one. */
import { sharedIntegers } from "./shared-work.ts";

/** Plain data, so that it can be sent to a thread. */
export interface Mailbox {
  bytes: Uint8Array;
  /** For each number, where its value starts and ends; last, how many bytes are taken. */
  bounds: Int32Array;
}

/** Pages that are never written cost nothing. */
const CAPACITY = 2 ** 27;

export function mailboxFor(count: number): Mailbox {
  return { bytes: new Uint8Array(new SharedArrayBuffer(CAPACITY)), bounds: sharedIntegers(2 * count + 1) };
}

/** False if there is no room left. */
export function post({ bytes, bounds }: Mailbox, index: number, value: unknown): boolean {
  const encoded = new TextEncoder().encode(JSON.stringify(value));
  if (Atomics.load(bounds, bounds.length - 1) + encoded.length > CAPACITY) return false;
  const start = Atomics.add(bounds, bounds.length - 1, encoded.length);
  if (start + encoded.length > CAPACITY) return false;
  bytes.set(encoded, start);
  Atomics.store(bounds, 2 * index, start);
  Atomics.store(bounds, 2 * index + 1, start + encoded.length);
  return true;
}

/** Undefined if it has not come. */
export function collect({ bytes, bounds }: Mailbox, index: number): unknown {
  const end = Atomics.load(bounds, 2 * index + 1);
  if (end === 0) return undefined;
  return JSON.parse(new TextDecoder().decode(bytes.slice(Atomics.load(bounds, 2 * index), end)));
}
