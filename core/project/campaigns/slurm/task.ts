/** One task of a job array. It reads its job from the shared folder and writes the result there. */
import { resolve } from "node:path";
import { inputError, toReply } from "../../../analysis/errors.ts";
import { VERSION } from "../../../version.ts";
import { runJob } from "../../jobs.ts";
import { withPool } from "../../pool.ts";
import { diskShelf, memoryShelf, type Shelf, stackShelves } from "../../shelf.ts";
import { SharedFolder } from "./folder.ts";

export async function runTask(path: string, array: string, index: number, threads: number): Promise<void> {
  const folder = new SharedFolder(path);
  const key = folder.array(array).at(index);
  if (key === undefined) throw inputError(`The array ${array} has no task ${index}.`);
  const { request, version, documents, folders, maxMemory } = folder.job(key);
  if (version !== VERSION)
    throw inputError(`This node has Faultline ${VERSION}, and the submitter ${version}.`);
  const staged = memoryShelf(new Map(documents.map(([name, hash]) => [name, folder.input(hash)])));
  const included = folders.map((base): Shelf => ({
    fetch: (name) => diskShelf.fetch(resolve(base, name)),
    names: () => [],
  }));
  const control = { shelf: stackShelves(staged, ...included), isShown: true, threads };
  folder.putResult(
    key,
    await withPool({ threads: 1, maxMemory }, (pool) => toReply(() => runJob(pool, request, control))),
  );
}
