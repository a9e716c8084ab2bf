/** Options are zod schemas. With their help they give the flag, the form's field and the reference page. */
import * as z from "zod";
import { flagOf, type OptionValue } from "./command-line.ts";
import { inputError } from "./errors.ts";
import { didYouMean } from "./suggest.ts";

// Each schema checks one small object, which never repays compiling it.
z.config({ jitless: true });

export type { OptionValue };
export type OptionValues = Record<string, OptionValue | undefined>;

export interface OptionHelp {
  label: string;
  help: string;
  /** Stands for the value in `--help`: `N`, `PCT`. */
  placeholder?: string;
  /** A form shows the usual options and folds the rest. */
  usual?: boolean;
  /** The flag may be given several times; the values are joined with spaces. */
  repeats?: boolean;
  /** The value lists some of these, separated by commas. A form gives each a check box. */
  someOf?: readonly string[];
  /** Where the value comes from if it is left out, for a form to say: "automatic". */
  ifUnset?: string;
  /** The key of an option that cannot stand with this one, and which a form clears when this one is set. */
  excludes?: string;
  /** It shapes the test, the search or the output, and neither the design nor its faults. See `InputSpec.ofTest`. */
  ofTest?: boolean;
}

export interface OptionField extends OptionHelp {
  key: string;
  type: "integer" | "number" | "string" | "boolean";
  choices?: string[];
  default?: OptionValue;
}

const HELP = new WeakMap<z.ZodType, OptionHelp>();

export function option<Schema extends z.ZodType>(schema: Schema, help: OptionHelp): Schema {
  HELP.set(schema, help);
  return schema;
}

/** The items of a list in a flag, where commas, semicolons and blanks all separate. */
export function itemsOf(list = ""): string[] {
  return list.split(/[\s,;]+/).filter(Boolean);
}

/** The options that every analysis takes. */
export const runSettings = z.object({
  timeLimit: option(z.number().positive().max(1e6).optional(), {
    label: "Time limit (s)",
    help: "stop after this many seconds, with what is known so far",
    placeholder: "S",
  }),
  maxStates: option(z.int().min(1).optional(), {
    label: "State limit",
    help: "the most states that a search may store",
    placeholder: "N",
  }),
  seed: option(z.int().min(0).default(1), {
    label: "Seed",
    help: "seed of any random choice",
    placeholder: "N",
  }),
});

export type RunSettings = z.output<typeof runSettings>;

const EXTENDED = new WeakMap<z.ZodObject, z.ZodObject>();

/** All the options of an analysis. Made once, as a campaign asks for each job. */
export function withRunSettings(options: z.ZodObject): z.ZodObject {
  if (!EXTENDED.has(options)) EXTENDED.set(options, runSettings.extend(options.shape));
  return EXTENDED.get(options) as z.ZodObject;
}

export const requireOption = option(z.number().min(0).max(100).optional(), {
  label: "Required coverage (%)",
  help: "exit with 1 if the fault coverage is lower",
  placeholder: "PCT",
  ofTest: true,
  usual: true,
});

function typeOf(schema: z.core.$ZodType): Pick<OptionField, "type" | "choices"> {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault) return typeOf(schema.unwrap());
  if (schema instanceof z.ZodEnum) return { type: "string", choices: schema.options as string[] };
  if (schema instanceof z.ZodNumber) return { type: schema.format === "safeint" ? "integer" : "number" };
  return { type: schema instanceof z.ZodBoolean ? "boolean" : "string" };
}

const DESCRIBED = new WeakMap<z.ZodObject, OptionField[]>();

export function describeOptions(options: z.ZodObject): readonly OptionField[] {
  const fields =
    DESCRIBED.get(options) ??
    Object.entries<z.ZodType>(options.shape).map(([key, schema]) => ({
      key,
      ...(HELP.get(schema) as OptionHelp),
      ...typeOf(schema),
      default: schema instanceof z.ZodDefault ? (schema.def.defaultValue as OptionValue) : undefined,
    }));
  DESCRIBED.set(options, fields);
  return fields;
}

/** Command lines and forms give every value as text, and programs may give a number for text. */
function coerce(field: OptionField, value: OptionValue): OptionValue {
  if (field.type === "boolean") return value;
  if (field.type === "string") return field.choices ? String(value).toLowerCase() : String(value);
  return typeof value === "string" && value.trim() !== "" ? Number(value) : value;
}

function expectation(field: OptionField, issue: z.core.$ZodIssue): string {
  if (field.choices) return `one of ${field.choices.join(", ")}`;
  if (issue.code === "too_small") return `${issue.inclusive ? "at least" : "more than"} ${issue.minimum}`;
  if (issue.code === "too_big") return `at most ${issue.maximum}`;
  return { integer: "a whole number", number: "a number", string: "text", boolean: "true or false" }[
    field.type
  ];
}

/** Checks `values` and fills in the defaults. */
export function parseOptions<Schema extends z.ZodObject>(
  schema: Schema,
  values: OptionValues,
): z.output<Schema> {
  const fields = new Map(describeOptions(schema).map((field) => [field.key, field]));
  const typed: OptionValues = {};
  for (const [key, value] of Object.entries(values)) {
    if (value === undefined) continue;
    const field = fields.get(key);
    if (!field) throw inputError(`There is no option "${key}".`, didYouMean(key, fields.keys()));
    typed[key] = coerce(field, value);
  }
  const parsed = schema.safeParse(typed);
  if (parsed.success) return parsed.data;
  const issue = parsed.error.issues[0];
  const key = String(issue.path[0]);
  const field = fields.get(key) as OptionField;
  if (values[key] === undefined) throw inputError(`${flagOf(key)} is required: ${field.help}.`);
  throw inputError(
    `${flagOf(key)} must be ${expectation(field, issue)}, not "${values[key]}".`,
    didYouMean(String(values[key]), field.choices ?? []),
  );
}
