/** The lists that flags take. Commas or blanks part the entries, and double quotes keep a name with a comma whole. */
import { inputError } from "./errors.ts";
import { didYouMean } from "./suggest.ts";

export interface Assignment {
  name: string;
  value: string;
}

export function entriesOf(text = ""): string[] {
  const entries = text.replace(/\s*([=:])\s*/g, "$1").match(/(?:"[^\s"]*[,;][^\s"]*"|[^\s,;])+/g) ?? [];
  return entries.map((entry) => entry.replace(/"([^"]*[,;][^"]*)"/g, "$1"));
}

/** `form` shows what an entry looks like. */
export function assignmentsOf(flag: string, text: string | undefined, form = "name=value"): Assignment[] {
  const values = new Map<string, string>();
  for (const entry of entriesOf(text)) {
    const [, name, value] = /^(.+)=(.+)$/.exec(entry) ?? [];
    if (name === undefined) throw inputError(`${flag}: "${entry}" is not ${form}.`);
    if ((values.get(name) ?? value) !== value) throw inputError(`${flag}: ${name} is given two values.`);
    values.set(name, value);
  }
  return [...values].map(([name, value]) => ({ name, value }));
}

export function lookUp<Value>(flag: string, noun: string, name: string, known: Map<string, Value>): Value {
  const value = known.get(name);
  if (value !== undefined) return value;
  throw inputError(`${flag}: there is no ${noun} "${name}".`, didYouMean(name, known.keys()));
}
