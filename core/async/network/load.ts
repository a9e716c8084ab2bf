/** From files and flags to a network under one delay model. */
import type { Context, Source } from "../../analysis/contract.ts";
import { listSome } from "../../analysis/format.ts";
import { hasExtensionOf } from "../../analysis/inputs.ts";
import { assignmentsOf, entriesOf } from "../../analysis/lists.ts";
import { topsOf } from "../../netlist/atomic/elaborate.ts";
import { joinParts } from "../../netlist/atomic/join.ts";
import { netlistKind, readDesign } from "../../netlist/documents.ts";
import { readLibrary } from "../../netlist/library.ts";
import { sharedEvaluators, X } from "../../netlist/ternary.ts";
import { errorAt } from "../../text/scanner.ts";
import { completed, connectionsNamed, type DelayModel, extended, markInstants } from "./delays.ts";
import { initialValues } from "./initial.ts";
import { readMnet } from "./mnet.ts";
import { type Circuit, holdsState, type Network } from "./model.ts";
import { netlistPart } from "./netlist-part.ts";

export interface NetworkOptions {
  init?: string;
  top?: string;
  insert?: string;
  delay?: DelayModel;
  cut?: string;
  noZeroDelay?: boolean;
}

export interface Loaded {
  /** Without the added buffers, and with them. */
  original: Network;
  network: Network;
  /** Under the feedback model. */
  cut?: string[];
  /** The nets of the ports of the first file. */
  ports: number[];
}

const NAMES_LISTED = 8;

function isNetlist({ name, text }: Source): boolean {
  return (
    hasExtensionOf(netlistKind, name) ||
    (!/\.mnet$/i.test(name) && /^\s*(endmodule\b|input\s*\(|\.model\s)|;\s*endmodule\b/im.test(text))
  );
}

export function readCircuit(
  files: Source[],
  libraries: Source[],
  top: string | undefined,
  { warn }: Pick<Context, "warn">,
): Circuit {
  const library = readLibrary(libraries);
  const designs = files.map((file) => (isNetlist(file) ? readDesign(file) : undefined));
  const tops = topsOf(designs, top);
  return joinParts(
    designs.map((design, file) =>
      design ? netlistPart(design, library, tops[file], warn) : readMnet(files[file], warn),
    ),
  );
}

export function loadNetwork(
  files: Source[],
  libraries: Source[],
  options: NetworkOptions,
  context: Context,
): Loaded {
  const { delay = "gate", noZeroDelay = false } = options;
  const circuit = readCircuit(files, libraries, options.top, context);
  const { instants, cut } = markInstants(
    circuit,
    { delay, cut: entriesOf(options.cut), noZeroDelay },
    context.checkpoint,
  );
  const sharedEvaluator = sharedEvaluators(context.checkpoint);

  const { name, nets, inputs, outputs, elements, ports } = circuit;
  const start = initialValues(circuit, assignmentsOf("--init", options.init), sharedEvaluator);
  const unknown = elements.filter((element) => holdsState(element) && start[element.outputs[0]] === X);
  if (unknown.length > 0)
    throw errorAt(
      unknown[0].span,
      `no initial value for ${listSome(
        unknown.map((element) => element.name),
        NAMES_LISTED,
      )}`,
      `Give one in each loop with --init, such as ${unknown[0].name}=0.`,
    );
  for (const gate of instants) start[gate.outputs[0]] = sharedEvaluator(gate.type)(start, gate.inputs, X);

  const original: Network = {
    name,
    nets,
    inputs,
    outputs,
    elements,
    instants,
    start,
    evaluatorOf: sharedEvaluator,
  };
  const inserted = connectionsNamed(original, entriesOf(options.insert));
  return { original, network: (delay === "wire" ? completed : extended)(original, inserted), cut, ports };
}
