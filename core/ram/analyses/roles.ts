/** A linked fault by the roles of its cells, after Mrozek and Yarmolik, "Linked Coupling Faults Detection by Multirun March Tests". */
import * as z from "zod";
import { type Completed, defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import { option } from "../../analysis/options.ts";
import type { View } from "../../analysis/views.ts";
import { permutations } from "../../engines/combinatorics.ts";
import { faultsInput, testInput } from "../documents.ts";
import type { Instance } from "../engine/instances.ts";
import type { Settings } from "../engine/settings.ts";
import { ESCAPES } from "../engine/tree.ts";
import type { Fault, Layout } from "../faults/model.ts";
import { readFaults } from "../faults/reader.ts";
import { graderOf } from "./grading.ts";
import { gradingOptions, programOf, settingsOf } from "./options.ts";
import { replayView } from "./replay-view.ts";

interface RoleOrder {
  order: string;
  matrix: string[];
  predicted: boolean;
  /** With a test. */
  detected?: boolean;
}

export interface Roles {
  fault: string;
  test?: string;
  cells: number;
  couplings: number;
  orders: RoleOrder[];
  predictedOrders: number;
  detectedOrders?: number;
}

const ROWS_LISTED = 720;

const inputs = {
  faults: {
    ...faultsInput,
    label: "Linked fault",
    help: "one linked fault, or a file that holds one",
    multiple: false,
    suggested: [{ name: "linked fault", text: "<↑;x/~/->(i,k) * <↑;x/~/->(j,k)" }],
  },
  test: { ...testInput, ifAbsent: "None: only predict" },
};
const options = z.object({
  aggressors: option(z.enum(["shared", "distinct"]).default("shared"), {
    label: "Aggressors",
    help: "whether linked two-cell primitives without names share their aggressor",
  }),
  ...gradingOptions.pick({
    rows: true,
    cols: true,
    width: true,
    wordBackgrounds: true,
    init: true,
    any: true,
    backToBack: true,
  }).shape,
});

type Given = Omit<Completed<typeof inputs, z.output<typeof options>, Roles>, "result">;

function faultOf({ inputs: given, options: chosen, context }: Given): {
  fault: Fault;
  layout: Layout;
  settings: Settings;
} {
  const faults = readFaults(given.faults[0], context.warn);
  if (faults.length > 1)
    throw inputError(
      `ram roles takes one fault, but ${given.faults[0].name} lists ${formatCount(faults.length)}.`,
    );
  const [fault] = faults;
  if (fault.mechanism.kind !== "primitives")
    throw inputError(`${fault.id} is not made of fault primitives, so its cells have no roles.`);
  if (fault.places.length > 0)
    context.warn(
      `Roles are about address orders alone, so the place of ${fault.id} is ignored: its cells may lie anywhere.`,
    );
  const layout = fault.layouts.find(
    ({ aggressors = chosen.aggressors }) => aggressors === chosen.aggressors,
  ) as Layout;
  const settings = settingsOf({ ...chosen, scope: "inter", neighbourhood: "type1" });
  if (settings.size && settings.size.rows * settings.size.cols < layout.roles.length)
    throw inputError(`The memory has fewer words than ${fault.id} has cells.`);
  return { fault, layout, settings };
}

function inOrder(fault: Fault, layout: Layout, order: string[]): Instance {
  const region = { kind: "anywhere", cellCount: order.length } as const;
  return {
    fault,
    placement: { layout, slots: layout.roles.map((role) => order.indexOf(role)), region, suffix: "" },
  };
}

/** The paper's Statement 2: some row has, on one side of the diagonal, one V, one B, or one of each. */
function isPredicted(matrix: string[]): boolean {
  return matrix.some((row) =>
    row.split(".").some((side) => ["V", "B", "VB", "BV"].includes(side.replace(/[A-]/g, ""))),
  );
}

export const roles = defineAnalysis({
  name: "ram roles",
  title: "Roles of a linked fault",
  summary:
    "For each address order of a linked fault, its role matrix, the detection that this predicts, and the simulated one",
  live: true,
  inputs,
  options,

  run(given, chosen, context): Findings<Roles> {
    const { fault, layout, settings } = faultOf({ inputs: given, options: chosen, context });
    const couplings = new Set(
      layout.cells.flatMap((cells) =>
        cells.slice(0, -1).map((cell) => `${layout.roles[cell]} ${layout.roles[cells[cells.length - 1]]}`),
      ),
    );
    const roleOf = (own: string, other: string): string =>
      own === other
        ? "."
        : "-AVB"[Number(couplings.has(`${own} ${other}`)) + 2 * Number(couplings.has(`${other} ${own}`))];
    const grader = given.test
      .map((source) => graderOf(programOf(source, chosen, context), settings, context))
      .at(0);
    const orders = Array.from(permutations(layout.roles), (order): RoleOrder => {
      context.checkpoint();
      const matrix = order.map((own) => order.map((other) => roleOf(own, other)).join(""));
      const detected =
        grader && grader.detectingElement(fault, inOrder(fault, layout, order).placement) !== ESCAPES;
      return { order: order.join("<"), matrix, predicted: isPredicted(matrix), detected };
    });
    const count = (key: "predicted" | "detected"): number => orders.filter((order) => order[key]).length;
    const result = {
      fault: fault.id,
      test: grader?.program.test.name,
      cells: layout.roles.length,
      couplings: couplings.size,
      orders,
    };
    return {
      result: { ...result, predictedOrders: count("predicted"), detectedOrders: grader && count("detected") },
    };
  },

  verdict({ fault, test, orders, predictedOrders, detectedOrders }) {
    const all = plural(orders.length, "address order");
    const differing = orders.filter(({ predicted, detected }) => predicted !== detected).length;
    const sentence =
      detectedOrders === undefined
        ? `The roles predict that ${fault} is detected in ${formatCount(predictedOrders)} of its ${all}.`
        : `${test} detects ${fault} in ${formatCount(detectedOrders)} of its ${all}, ${differing === 0 ? "as the roles predict" : `and the roles predict otherwise for ${formatCount(differing)}`}.`;
    return { status: "none", sentence };
  },

  present({ orders, test, cells, couplings }, medium): View[] {
    const yes = (holds: boolean | undefined): string => (holds ? "yes" : "no");
    const listed = orders.slice(0, medium === "window" ? ROWS_LISTED : 120);
    const flags = orders
      .map(({ predicted, detected }) => Number(predicted) + 2 * Number(detected ?? false))
      .join("");
    return [
      {
        type: "roles",
        title: `${plural(cells, "cell")} with ${plural(couplings, "coupling")}`,
        names: orders[0].order.split("<"),
        matrix: orders[0].matrix,
        flags,
        test,
      },
      {
        type: "table",
        title: "Address orders",
        columns: [
          { label: "Order", style: "code" },
          { label: "Matrix", style: "code" },
          { label: "Predicted" },
          ...(test ? [{ label: "Detected", isToned: true }] : []),
        ],
        rows: listed.map(({ order, matrix, predicted, detected }) => [
          order,
          matrix.join(" "),
          yes(predicted),
          ...(test ? [yes(detected)] : []),
        ]),
        tones: listed.map(({ detected }) => (detected ? "good" : "bad")),
        items: test ? listed.map(({ order }) => order) : undefined,
        footnote: `${listed.length < orders.length ? `The first ${listed.length}. ` : ""}A prediction is never the verdict: the rule is neither necessary nor sufficient.`,
      },
    ];
  },

  explain(done, { item }) {
    const { fault, layout, settings } = faultOf(done);
    const order = item.split("<");
    if (done.inputs.test.length === 0 || order.toSorted().join() !== layout.roles.toSorted().join())
      return [];
    const grader = graderOf(
      programOf(done.inputs.test[0], done.options, done.context),
      settings,
      done.context,
    );
    return [
      replayView(item, grader.program, grader.scenario(inOrder(fault, layout, order)), settings.backToBack),
    ];
  },
});
