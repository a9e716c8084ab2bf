/** Numbered units of work that several threads take in order, through shared memory. */
import { FaultlineError } from "../analysis/errors.ts";

const [NEXT, BUSY, CLOSED, FAILED] = [0, 1, 2, 3];

/** Plain data, so that it can be sent to a thread. */
export interface SharedWork {
  total: number;
  state: Int32Array;
}

export function sharedIntegers(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(length * Int32Array.BYTES_PER_ELEMENT));
}

export function shareWork(total: number): SharedWork {
  return { total, state: sharedIntegers(4) };
}

export function isClosed({ state }: SharedWork): boolean {
  return Atomics.load(state, CLOSED) === 1;
}

export function unitsTaken({ state, total }: SharedWork): number {
  return Math.min(total, Atomics.load(state, NEXT));
}

/** Performs the next unit that no thread has taken. False if there is none. */
export function takeUnit(work: SharedWork, perform: (unit: number) => void): boolean {
  const { state, total } = work;
  Atomics.add(state, BUSY, 1);
  try {
    const unit = isClosed(work) ? total : Atomics.add(state, NEXT, 1);
    if (unit < total) perform(unit);
    return unit < total;
  } catch (error) {
    Atomics.store(state, FAILED, 1);
    throw error;
  } finally {
    Atomics.sub(state, BUSY, 1);
    Atomics.notify(state, BUSY);
  }
}

/** Waits for the units that other threads have taken, and calls `meanwhile` now and then. */
export function awaitUnits({ state }: SharedWork, meanwhile?: () => void): void {
  for (let busy = Atomics.load(state, BUSY); busy > 0; busy = Atomics.load(state, BUSY)) {
    if (Atomics.wait(state, BUSY, busy, 50) === "timed-out") meanwhile?.();
  }
  if (Atomics.load(state, FAILED) === 1)
    throw new FaultlineError({ kind: "internal", message: "A thread that shared the job failed." });
}

/** No more units are taken after this. */
export function closeWork({ state }: SharedWork): void {
  Atomics.store(state, CLOSED, 1);
}
