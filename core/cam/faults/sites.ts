/** Counts, lists, names and finds the instances of fault types. */
import { inputError } from "../../analysis/errors.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { range } from "../../engines/combinatorics.ts";
import type { CellAt } from "../engine/behaviour.ts";
import type { Cam } from "../model.ts";
import {
  type Axis,
  type Family,
  type Fault,
  type FaultType,
  isListed,
  type ListedFamily,
  OUTSIDE,
  type SiteFamily,
} from "./model.ts";

export function countAlong(axis: Axis, size: number): number {
  if (axis.kind === "none") return 1;
  if (axis.kind === "pair") return size * (axis.mayCoincide ? size : size - 1);
  return axis.isClipped ? size : Math.max(0, size - Math.max(...axis.offsets) + Math.min(...axis.offsets));
}

/** The words or columns of choice `index` along an axis. */
export function choiceAt(axis: Axis, size: number, index: number): number[] {
  if (axis.kind === "none") return [];
  if (axis.kind === "pair") {
    const others = axis.mayCoincide ? size : size - 1;
    const [first, second] = [Math.floor(index / others), index % others];
    return [first, axis.mayCoincide || second < first ? second : second + 1];
  }
  const anchor = axis.isClipped ? index : index - Math.min(...axis.offsets);
  return axis.offsets.map((offset) =>
    anchor + offset >= 0 && anchor + offset < size ? anchor + offset : OUTSIDE,
  );
}

/** The choice that a name with these words or columns would be, if there is one. */
function choiceNamed(
  axis: Axis,
  size: number,
  [first = 0, second = 0]: (number | undefined)[],
): number[] | undefined {
  if (axis.kind === "none") return [];
  if (axis.kind === "pair")
    return Math.max(first, second) < size && (axis.mayCoincide || first !== second)
      ? [first, second]
      : undefined;
  const index = axis.isClipped ? first : first + Math.min(...axis.offsets);
  return index >= 0 && index < countAlong(axis, size) ? choiceAt(axis, size, index) : undefined;
}

export function countOfFamily(family: Family, { words, bits }: Cam): number {
  return isListed(family) ? family.count : countAlong(family.words, words) * countAlong(family.columns, bits);
}

export function countOfType({ families }: FaultType, cam: Cam): number {
  return families.reduce((sum, family) => sum + countOfFamily(family, cam), 0);
}

export function formatSite({ word, column }: Partial<CellAt>): string {
  return (word === undefined ? "" : `w${word}`) + (column === undefined ? "" : `b${column}`);
}

function siteOf({ isOfTwoCells }: SiteFamily, words: number[], columns: number[]): Partial<CellAt>[] {
  if (words.length + columns.length === 0) return [];
  return (isOfTwoCells ? [0, -1] : [0]).map((place) => ({
    word: words.at(place),
    column: columns.at(place),
  }));
}

export function idAt({ name }: FaultType, family: SiteFamily, words: number[], columns: number[]): string {
  const site = siteOf(family, words, columns);
  return site.length === 0 ? name : `${name}@${site.map(formatSite).join(":")}`;
}

export function listedId({ name }: FaultType, family: ListedFamily, index: number): string {
  return `${name}@${family.site(index)}`;
}

function faultAt(type: FaultType, family: SiteFamily, words: number[], columns: number[]): Fault {
  const [id, site] = [idAt(type, family, words, columns), siteOf(family, words, columns)];
  return { id, type: type.name, site, behaviour: family.behaviour(words, columns) };
}

function listedFault(type: FaultType, family: ListedFamily, index: number): Fault {
  const behaviour = family.behaviour(index);
  const word = behaviour.gate?.word;
  return {
    id: listedId(type, family, index),
    type: type.name,
    site: word === undefined ? [] : [{ word }],
    behaviour,
  };
}

export function* faultsOf(types: FaultType[], cam: Cam): Generator<Fault> {
  for (const type of types) {
    for (const family of type.families) {
      const count = countOfFamily(family, cam);
      const columns = isListed(family) ? 1 : countAlong(family.columns, cam.bits);
      for (let index = 0; index < count; index++) {
        yield isListed(family)
          ? listedFault(type, family, index)
          : faultAt(
              type,
              family,
              choiceAt(family.words, cam.words, Math.floor(index / columns)),
              choiceAt(family.columns, cam.bits, index % columns),
            );
      }
    }
  }
}

/** The cells, row or column in an id. */
export function siteInId(id: string): Partial<CellAt>[] {
  const numberOf = (digits: string | undefined): number | undefined =>
    digits === undefined ? undefined : Number(digits);
  const cells = id.includes("@") ? id.slice(id.indexOf("@") + 1).split(":") : [];
  return cells.flatMap((cell) => {
    const match = /^(?:w(\d+))?(?:b(\d+))?$/i.exec(cell);
    return match ? [{ word: numberOf(match[1]), column: numberOf(match[2]) }] : [];
  });
}

function candidatesIn(type: FaultType, family: Family, id: string, cam: Cam): Fault[] {
  if (isListed(family)) {
    const wanted = id.toLowerCase();
    const alike = range(family.count).filter(
      (index) => listedId(type, family, index).toLowerCase() === wanted,
    );
    return alike.map((index) => listedFault(type, family, index));
  }
  const site = siteInId(id);
  const words = choiceNamed(
    family.words,
    cam.words,
    site.map(({ word }) => word),
  );
  const columns = choiceNamed(
    family.columns,
    cam.bits,
    site.map(({ column }) => column),
  );
  return words && columns ? [faultAt(type, family, words, columns)] : [];
}

/** An exact name wins over one in another letter case. */
export function named<Item>(items: Item[], nameOf: (item: Item) => string, name: string): Item | undefined {
  return (
    items.find((item) => nameOf(item) === name) ??
    items.find((item) => nameOf(item).toLowerCase() === name.toLowerCase())
  );
}

export function faultNamed(types: FaultType[], cam: Cam, id: string): Fault {
  const [name] = id.split("@");
  const type = named(types, (own) => own.name, name);
  if (!type) {
    const hint =
      didYouMean(
        name,
        types.map((own) => own.name),
      ) ?? "cam list --faults all gives the built-in types.";
    throw inputError(`Unknown fault "${id}": there is no type "${name}".`, hint);
  }
  const candidates = type.families.flatMap((family) => candidatesIn(type, family, id, cam));
  const fault = named(candidates, (own) => own.id, id);
  if (fault) return fault;
  const [first] = faultsOf([type], cam);
  throw inputError(
    `Unknown fault "${id}": ${type.name} has no such site in ${cam.words} words of ${cam.bits} bits.`,
    first
      ? `Its first instance is ${first.id}.`
      : `This memory has no instance of it${cam.valid ? "" : "; a fault of a valid bit needs --valid yes"}.`,
  );
}
