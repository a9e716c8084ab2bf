/** A switch that holds jobs, with a clock that stands still meanwhile. */
export class Pause {
  readonly #listeners = new Set<() => void>();
  #since: number | undefined;
  #pausedMs = 0;

  get isPaused(): boolean {
    return this.#since !== undefined;
  }

  /** From an arbitrary origin. */
  get activeMs(): number {
    return (this.#since ?? performance.now()) - this.#pausedMs;
  }

  set(isPaused: boolean): void {
    if (isPaused === this.isPaused) return;
    if (this.#since !== undefined) this.#pausedMs += performance.now() - this.#since;
    this.#since = isPaused ? performance.now() : undefined;
    for (const listener of this.#listeners) listener();
  }

  /** Returns a function that ends the subscription. */
  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Resolves once work may go on, or has been cancelled. */
  async passed(signal: AbortSignal): Promise<void> {
    if (!this.isPaused || signal.aborted) return;
    await new Promise<void>((resolve) => {
      const end = (): void => {
        unsubscribe();
        signal.removeEventListener("abort", end);
        resolve();
      };
      const unsubscribe = this.subscribe(end);
      signal.addEventListener("abort", end);
    });
  }
}
