/** The documents that a plan names. Each is read once, so that all jobs see one state of it whatever is edited meanwhile. */
import { dirname, posix, resolve } from "node:path";
import type { Source } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import type { DocumentReader } from "../../analysis/inputs.ts";
import type { Plan } from "../../campaign/plan.ts";
import { decodeText } from "../../text/decode.ts";
import { isSameFile, namesIn, sha256 } from "../files.ts";
import { diskShelf, type Shelf, type ShelfItem } from "../shelf.ts";
import type { Documents } from "../store/documents.ts";

export interface PlanDocument extends ShelfItem {
  name: string;
  hash: string;
  /** Set if it was read from the disk. */
  path?: string;
}

/** Where the plan is a file: its folder, and the other plans of the project. */
export interface PlanOrigin {
  folder: string;
  plan: Plan;
  others: Plan[];
}

function normalised(reference: string): string {
  return posix.normalize(reference.replaceAll("\\", "/"));
}

/** Every word of a plan that could be a path. */
function referencesOf({ entries }: Plan): string[] {
  const values = entries.flatMap(({ files, matrix, options }) =>
    [files ?? [], Object.values(matrix ?? {}), Object.values(options ?? {})].flat(3),
  );
  return [
    ...new Set(
      values.flatMap((value) => [value, ...value.split(",")]).map((word) => normalised(word.trim())),
    ),
  ];
}

export class PlanDocuments implements DocumentReader, Shelf {
  readonly #documents: Documents | undefined;
  readonly #origin: PlanOrigin | undefined;
  readonly #byName = new Map<string, PlanDocument & { reference: string; source?: Source }>();
  readonly #names = new Map<string, string | undefined>();
  #references: { own: string[]; others: string[] } | undefined;

  constructor(documents: Documents | undefined, origin?: PlanOrigin) {
    this.#documents = documents;
    this.#origin = origin;
  }

  /** Under the name of its document. */
  read(reference: string): Source | undefined {
    const found = this.#byName.get(this.#nameOf(reference) ?? "");
    return found && (found.source ??= { name: found.name, text: decodeText(reference, found.bytes) });
  }

  /** What a job asks for: a document of the plan, or a file that one includes. */
  fetch(name: string): PlanDocument | undefined {
    const known = this.#byName.get(name) ?? this.#byName.get(this.#nameOf(name) ?? "");
    if (known || !this.#origin) return known;
    const beside = this.folders()
      .map((folder) => resolve(folder, name))
      .find((path) => diskShelf.fetch(path));
    return beside === undefined
      ? undefined
      : this.#byName.get(this.#keep(name, name, diskShelf.fetch(beside) as ShelfItem, beside));
  }

  names(): string[] {
    return [...(this.#origin ? namesIn(this.#origin.folder) : []), ...(this.#documents?.names() ?? [])];
  }

  /** Of the files that have been read. */
  paths(): string[] {
    return [...this.#byName.values()].flatMap(({ path }) => path ?? []);
  }

  /** Where included files are looked for: beside the plan, and beside each of its files. */
  folders(): string[] {
    return this.#origin
      ? [...new Set([this.#origin.folder, ...this.paths().map((path) => dirname(path))])]
      : [];
  }

  #nameOf(reference: string): string | undefined {
    if (!this.#names.has(reference))
      this.#names.set(reference, this.#onDisk(reference) ?? this.#inProject(reference));
    return this.#names.get(reference);
  }

  #onDisk(reference: string): string | undefined {
    if (!this.#origin) return undefined;
    const relative = normalised(reference);
    const path = resolve(this.#origin.folder, relative);
    const item = diskShelf.fetch(path);
    return item && this.#keep(this.#nameForFile(relative, item, this.#origin), relative, item, path);
  }

  /** A plan that came from a file still has its paths, which then stand for the documents of their last parts. */
  #inProject(reference: string): string | undefined {
    const path = normalised(reference);
    const name = [reference, path, ...(this.#origin ? [] : [posix.basename(path)])].find((candidate) =>
      this.#documents?.find(candidate),
    );
    if (name === undefined) return undefined;
    const rival = this.#byName.get(name)?.reference ?? path;
    if (rival !== path && [rival, path].every((other) => other.includes("/")))
      throw inputError(
        `"${rival}" and "${path}" both stand for the document ${name}.`,
        "Name each document as the project lists it.",
      );
    return this.#byName.has(name) ? name : this.#keep(name, path, this.#documents?.fetch(name) as ShelfItem);
  }

  /** A file goes by its last part, unless that is taken by another file of this plan or of another. */
  #nameForFile(path: string, { bytes }: ShelfItem, { folder, plan, others }: PlanOrigin): string {
    const short = posix.basename(path);
    const { own, others: foreign } = (this.#references ??= {
      own: referencesOf(plan),
      others: others.flatMap(referencesOf),
    });
    const isNamesake = (other: string): boolean => other !== path && posix.basename(other) === short;
    const isShared = own.some(
      (other) => isNamesake(other) && !isSameFile(resolve(folder, other), resolve(folder, path)),
    );
    const isTaken =
      foreign.some((other) => isNamesake(other) && (other === short || !this.#documents?.find(other))) &&
      (this.#documents?.find(short)?.hash ?? sha256(bytes)) !== sha256(bytes);
    return isShared || isTaken || this.#documents?.find(path) ? path : short;
  }

  #keep(name: string, reference: string, item: ShelfItem, path?: string): string {
    if (!this.#byName.has(name))
      this.#byName.set(name, { ...item, name, reference, path, hash: sha256(item.bytes) });
    return name;
  }
}
