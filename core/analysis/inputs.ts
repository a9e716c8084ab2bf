/** Turns the references of a request into texts, and remembers each text that a job was given. */
import { flagOf } from "./command-line.ts";
import type { Analysis, DocumentKind, InputSpec, InputSpecs, Reference, Source } from "./contract.ts";
import { inputError } from "./errors.ts";
import { didYouMean } from "./suggest.ts";

/** Where a job's documents come from: the disk, a project, or the inputs of a stored run. */
export interface DocumentReader {
  read(name: string): Source | undefined;
  /** The names to offer for a mistyped one. */
  names(): string[];
}

export interface UsedInput extends Source {
  /** The key of the analysis's input, or "include". */
  role: string;
  kind: string;
  origin: "built-in" | "document" | "inline";
}

export function hasExtensionOf({ extensions }: DocumentKind, name: string): boolean {
  return extensions.some((extension) => name.toLowerCase().endsWith(extension));
}

function kindOf({ kind, otherKinds = [] }: InputSpec, reference: Reference): DocumentKind {
  const name = typeof reference === "string" ? reference : reference.name;
  return otherKinds.find((other) => hasExtensionOf(other, name)) ?? kind;
}

/** Sorts a command's arguments by role. Of two roles of which the first may repeat, the second is known by its extension. */
export function filesByRole(inputs: InputSpecs, files: string[]): Record<string, string[]> {
  const positional = Object.entries(inputs).filter(([, spec]) => spec.positional);
  if (positional.length !== 2 || !positional[0][1].multiple) {
    const endOf = (index: number): number | undefined =>
      index < positional.length - 1 ? index + 1 : undefined;
    return Object.fromEntries(positional.map(([role], index) => [role, files.slice(index, endOf(index))]));
  }
  const [[many, ofMany], [one, ofOne]] = positional;
  if (files.length < 2) throw inputError(`Name a ${ofMany.kind.noun}, and then a ${ofOne.kind.noun}.`);
  const index = files.findLastIndex((file) => hasExtensionOf(ofOne.kind, file));
  return { [many]: files.toSpliced(index, 1), [one]: [files.at(index) as string] };
}

export class InputResolver {
  readonly used: UsedInput[] = [];
  readonly #documents: DocumentReader;

  constructor(documents: DocumentReader) {
    this.#documents = documents;
  }

  resolveAll(
    analysis: Pick<Analysis, "name" | "inputs">,
    given: Record<string, Reference[]>,
  ): Record<string, Source[]> {
    const roles = Object.keys(analysis.inputs);
    const unknown = Object.keys(given).find((role) => !roles.includes(role));
    if (unknown !== undefined) {
      throw inputError(`${analysis.name} has no input "${unknown}".`, didYouMean(unknown, roles));
    }
    return Object.fromEntries(
      roles.map((role) => [role, this.#resolveInput(role, analysis.inputs[role], given[role] ?? [])]),
    );
  }

  include(name: string, kind: DocumentKind): Source {
    const source = this.#documents.read(name);
    if (!source) throw this.#notFound(name, kind);
    return this.#use("include", kind, "document", source);
  }

  #resolveInput(role: string, spec: InputSpec, references: Reference[]): Source[] {
    const start = this.used.length;
    const found = references.flatMap((reference) => this.#resolve(role, kindOf(spec, reference), reference));
    const sources = spec.isSequence ? found : [...new Set(found)];
    // A stored run is repeated from this list.
    if (spec.isSequence) this.used.splice(start, Infinity, ...found);
    if (sources.length === 0 && !spec.ifAbsent)
      throw inputError(`${flagOf(role)} is required: ${spec.help}.`);
    if (sources.length > 1 && !spec.multiple) {
      throw inputError(`${flagOf(role)} takes one ${spec.kind.noun}, but ${sources.length} were given.`);
    }
    return sources;
  }

  /** A built-in name wins over a file, and a file over inline notation. */
  #resolve(role: string, kind: DocumentKind, reference: Reference): UsedInput[] {
    if (typeof reference !== "string") return [this.#use(role, kind, "inline", reference)];
    const builtIn = kind.builtIns?.find(reference);
    if (builtIn) return [this.#use(role, kind, "built-in", builtIn)];
    const document = this.#documents.read(reference);
    if (document) return [this.#use(role, kind, "document", document)];
    if (kind.isInline?.(reference)) {
      const earlier = this.used.filter((input) => input.role === role && input.origin === "inline").length;
      const name = earlier === 0 ? `inline ${role}` : `inline ${role} ${earlier + 1}`;
      return [this.#use(role, kind, "inline", { name, text: reference })];
    }
    if (!kind.commaSeparated || !reference.includes(",")) throw this.#notFound(reference, kind);
    const names = reference.split(",").map((name) => name.trim());
    return names.filter(Boolean).flatMap((name) => this.#resolve(role, kind, name));
  }

  /** A text that is named twice counts once. */
  #use(role: string, kind: DocumentKind, origin: UsedInput["origin"], { name, text }: Source): UsedInput {
    const same = this.used.find((input) => input.role === role && input.name === name && input.text === text);
    if (same) return same;
    const input = { role, kind: kind.id, origin, name, text };
    this.used.push(input);
    return input;
  }

  #notFound(name: string, kind: DocumentKind): Error {
    const builtIns = kind.builtIns?.list().map((builtIn) => builtIn.name) ?? [];
    const places = `there is no such file or document${kind.builtIns ? ", and none of that name is built in" : ""}`;
    return inputError(
      `Unknown ${kind.noun} "${name}": ${places}.`,
      didYouMean(name, [...builtIns, ...this.#documents.names()]),
    );
  }
}
