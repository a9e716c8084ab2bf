import { type Problem, toProblem } from "../../core/analysis/errors.ts";

/** The answer to the latest of a series of requests. The value before stays while a request runs or has failed. */
export class Latest<Value> {
  value = $state.raw<Value>();
  problem = $state.raw<Problem>();
  pending = $state(false);
  #serial = 0;
  #next: (() => Promise<Value>) | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** A delay lets a later request take the place of this one before it is sent. */
  request(fetch: () => Promise<Value>, delay = 0): void {
    const serial = this.#restart();
    this.pending = true;
    const settle = (update: () => void): void => {
      if (serial !== this.#serial) return;
      update();
      this.pending = false;
      if (this.#next) this.request(this.#next);
    };
    this.#timer = setTimeout(() => {
      fetch().then(
        (value) => settle(() => ([this.value, this.problem] = [value, undefined])),
        (error: unknown) => settle(() => (this.problem = toProblem(error))),
      );
    }, delay);
  }

  /** Like `request`, but lets one that is under way finish first, so that a stream of changes still gets answers. */
  follow(fetch: () => Promise<Value>): void {
    if (this.pending) this.#next = fetch;
    else this.request(fetch);
  }

  clear(): void {
    this.#restart();
    [this.value, this.problem, this.pending] = [undefined, undefined, false];
  }

  #restart(): number {
    clearTimeout(this.#timer);
    this.#next = undefined;
    return ++this.#serial;
  }
}

/** How long after a keystroke a check or a preview starts. */
export const TYPING_DELAY_MS = 120;
