/** Grades a library on several threads. The job goes from the first cell and its helpers from the last, until they meet. */
import type { Context } from "../../analysis/contract.ts";
import { untilLimit } from "../../analysis/errors.ts";
import { collect, type Mailbox, mailboxFor, post } from "../../engines/mailbox.ts";
import { type SharedWork, shareWork, takeUnit } from "../../engines/shared-work.ts";
import type { Cell } from "../cell.ts";
import { StageTables } from "../charge/stage-table.ts";
import type { FaultKind } from "../network/faults.ts";
import { type Asked, cellFaults, gradeCell } from "./grading.ts";
import type { CellFaults } from "./results.ts";
import { Study } from "./study.ts";

export const LIBRARY_HELPER = "library";
const WORTH_THREADS_MS = 200;

interface Brief extends Pick<Context, "settings" | "megabytes"> {
  cells: (Cell | undefined)[];
  kinds: FaultKind[];
  asked: Asked;
  work: SharedWork;
  mailbox: Mailbox;
}

/** A cell that is past a limit is left to the job, which reports it. */
export function helpWithLibrary({ cells, kinds, asked, work, mailbox, settings, megabytes }: Brief): void {
  const [tables, ignore] = [new StageTables(), (): void => undefined];
  const context = { settings, megabytes, progress: ignore, checkpoint: ignore };
  const perform = (unit: number): void => {
    const index = cells.length - 1 - unit;
    const cell = cells[index];
    if (!cell) return;
    untilLimit(() => {
      const study = new Study(cell, tables, context);
      post(mailbox, index, cellFaults(study, gradeCell(study, kinds, ignore), asked));
    });
  };
  while (takeUnit(work, perform));
}

/** Returns what grades the cell of an index. Call it with rising indices. */
export function libraryGrader(
  count: number,
  cellAt: (index: number) => Cell,
  kinds: FaultKind[],
  asked: Asked,
  context: Context,
): (index: number) => CellFaults {
  const { recruit, settings, megabytes } = context;
  const [tables, started] = [new StageTables(), Date.now()];
  // Flattened beforehand, so that warnings and errors are the same on any number of threads.
  const cells = new Array<Cell | undefined>(count).fill(undefined);
  for (const index of cells.keys()) untilLimit(() => (cells[index] = cellAt(index)));
  let mailbox: Mailbox | undefined;
  return (index) => {
    if (recruit && !mailbox && Date.now() - started > WORTH_THREADS_MS) {
      mailbox = mailboxFor(count);
      const work = shareWork(count - index - 1);
      recruit(LIBRARY_HELPER, { cells, kinds, asked, work, mailbox, settings, megabytes } satisfies Brief);
    }
    const posted = mailbox && (collect(mailbox, index) as CellFaults | undefined);
    if (posted) return posted;
    const study = new Study(cells[index] ?? cellAt(index), tables, context);
    return cellFaults(study, gradeCell(study, kinds, context.checkpoint), asked);
  };
}
