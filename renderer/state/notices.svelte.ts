import { type Problem, toProblem } from "../../core/analysis/errors.ts";

export interface Notice {
  id: number;
  text?: string;
  problem?: Problem;
}

const SHOWN_MS = 4000;
const MOST_SHOWN = 3;

/** Messages in the corner. News fades; a problem stays until it is dismissed. */
class Notices {
  list = $state.raw<Notice[]>([]);
  #nextId = 1;

  tell(text: string): void {
    const id = this.#add({ text });
    setTimeout(() => this.dismiss(id), SHOWN_MS);
  }

  warn(problem: Problem): void {
    const isShown = this.list.some((notice) => notice.problem?.message === problem.message);
    if (problem.kind !== "cancelled" && !isShown) this.#add({ problem });
  }

  dismiss(id: number): void {
    this.list = this.list.filter((notice) => notice.id !== id);
  }

  /** Does what the user asked for, and shows why if it fails. */
  attempt(action: () => unknown): void {
    void (async () => {
      try {
        await action();
      } catch (error) {
        this.warn(toProblem(error));
      }
    })();
  }

  #add(notice: Omit<Notice, "id">): number {
    this.list = [...this.list, { ...notice, id: this.#nextId }].slice(-MOST_SHOWN);
    return this.#nextId++;
  }
}

export const notices = new Notices();
