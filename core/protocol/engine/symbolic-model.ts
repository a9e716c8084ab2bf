/** A model on decision diagrams: a variable for each signal, each place of a plain graph, each automaton and each monitor. */
import { type Bdd, FALSE, TRUE } from "../../engines/bdd/manager.ts";
import type { SymbolicEvent } from "../../engines/bdd/reachability.ts";
import type { Budget } from "../../engines/budget.ts";
import { groupBy, range } from "../../engines/combinatorics.ts";
import { gateDiagram } from "../../netlist/atomic/diagrams.ts";
import { after, NO_STATE } from "../commands/automaton.ts";
import type { Monitor } from "../constraints/monitor.ts";
import { BLOCKED, IDLE } from "../constraints/race.ts";
import { type Model, partiesOf, type Party, signalsOf } from "../model/model.ts";
import { Graph } from "../model/protocol.ts";
import { placeVariables } from "../stg/symbolic-net.ts";
import { bitsFor, type Change, Encoding, placesOf, type Variable } from "./encoding.ts";

const MOST_NEIGHBOURS = 6;

export interface NetEvent extends SymbolicEvent {
  net: number;
}

/** All that one signal does. */
export interface SignalSets {
  net: number;
  isOwn: boolean;
  /** Where its maker is ready, where no monitor blocks it as well, and where it is refused as well. */
  ready: number;
  unblocked: number;
  refused: number;
  /** Where the specification allows it. */
  allowed: number;
  events: NetEvent[];
}

/** A protocol or a monitor, as one signal sees it. */
interface Follower {
  net: number;
  /** Absent on a monitor. */
  party?: Party;
  /** The variables of each way in which it moves. */
  groups: number[][];
  movesOn(encoding: Encoding): SymbolicEvent[];
}

function partyFollowers(party: Party, variables: Variable[], budget: Budget): Follower[] {
  const [{ protocol, nets }, first] = [party, variables.length];
  if (protocol instanceof Graph && protocol.isPlain) {
    for (const variable of placeVariables(protocol.stg, protocol.survey.placeBits)) variables.push(variable);
    return nets.map((net, symbol) => {
      const own = protocol.stg.transitions.filter(({ signal }) => protocol.symbolOf[signal] === symbol);
      return {
        net,
        party,
        groups: own.map((transition) => placesOf(transition, first)),
        movesOn: (encoding) => own.flatMap((transition) => encoding.firingsOf(transition, first)),
      };
    });
  }
  // A table costs about as much for each state as some hundred operations.
  const automaton = protocol.table({ ...budget, states: budget.steps / 256 });
  variables.push({ bits: bitsFor(automaton.size - 1), initial: 0 });
  return nets.map((net, symbol) => {
    const changes = range(automaton.size).map((from) => ({ from, to: after(automaton, from, symbol) }));
    const allowed = changes.filter(({ to }) => to !== NO_STATE);
    return { net, party, groups: [[first]], movesOn: (encoding) => encoding.eventsOf(first, allowed) };
  });
}

function monitorFollowers({ base, race, slow }: Monitor, variables: Variable[]): Follower[] {
  const own = variables.push({ bits: bitsFor(race.size - 1), initial: IDLE }) - 1;
  const positions = new Set([IDLE]);
  for (const position of positions)
    for (const net of base.keys()) positions.add(Math.max(IDLE, race.next(position, net, true)));
  return [...base.keys()].map((net) => ({
    net,
    groups: [[own, ...(net === slow[0] ? base.keys() : [])]],
    movesOn(encoding) {
      const isAtBase = encoding.bdd.all([...base].map(([watched, value]) => encoding.has(watched, value)));
      const changes = [...positions].flatMap((from): Change[] => [
        { from, to: race.next(from, net, true), where: isAtBase },
        { from, to: race.next(from, net, false), where: encoding.bdd.not(isAtBase) },
      ]);
      return encoding.eventsOf(
        own,
        changes.filter(({ to }) => to !== BLOCKED),
      );
    },
  }));
}

/** For each gate with a delay, by its net: the signals that it reads, also through zero-delay gates. */
function sourcesOf({ gates, instants }: Model): Map<number, number[]> {
  const sources = new Map<number, number[]>();
  const behind = new Map<number, number[]>();
  const expanded = (nets: number[]): number[] => [
    ...new Set(nets.flatMap((net) => behind.get(net) ?? [net])),
  ];
  for (const { inputs, outputs } of instants) behind.set(outputs[0], expanded(inputs));
  for (const { inputs, outputs } of gates) sources.set(outputs[0], expanded(inputs));
  return sources;
}

/**
 * For the order of the variables. A signal that many gates read costs one bit wherever it lies, but it would draw all
 * those gates together, away from the branches that they begin.
 */
function withoutHubs(sources: Map<number, number[]>): Map<number, number[]> {
  const readers = groupBy([...sources.values()].flat(), (net) => net);
  const isNarrow = (net: number): boolean => (readers.get(net)?.length ?? 0) <= MOST_NEIGHBOURS;
  return new Map([...sources].map(([gate, nets]) => [gate, nets.filter(isNarrow)]));
}

/** The first variables are the nets. */
export class SymbolicModel {
  readonly encoding: Encoding;
  readonly bdd: Bdd;
  readonly signals: SignalSets[];

  constructor(model: Model, monitors: Monitor[], budget: Budget) {
    const nets = signalsOf(model);
    const variables: Variable[] = model.nets.map(() => ({ bits: 0, initial: 0 }));
    for (const net of model.hasLevels ? nets : []) variables[net] = { bits: 1, initial: model.start[net] };
    const followers = groupBy(
      [
        ...partiesOf(model).flatMap((party) => partyFollowers(party, variables, budget)),
        ...monitors.flatMap((monitor) => monitorFollowers(monitor, variables)),
      ],
      ({ net }) => net,
    );
    const sources = withoutHubs(sourcesOf(model));
    const groups = nets.flatMap((net) => {
      const ways = (followers.get(net) ?? []).flatMap((follower) => follower.groups);
      return [sources.get(net) ?? [], ...ways, ...(model.hasLevels ? [] : [ways.flat()])].map((group) => [
        net,
        ...group,
      ]);
    });
    const encoding = (this.encoding = new Encoding(variables, groups, budget));
    const bdd = (this.bdd = encoding.bdd);

    const values = variables
      .slice(0, model.nets.length)
      .map(({ bits }, net) => (bits > 0 ? encoding.has(net, 1) : model.start[net] ? TRUE : FALSE));
    for (const gate of model.instants) values[gate.outputs[0]] = gateDiagram(bdd, gate, (net) => values[net]);
    const gates = new Map(model.gates.map((gate) => [gate.outputs[0], gate]));
    const inputs = new Set(model.inputs);
    this.signals = nets.map((net) => {
      const moving = (followers.get(net) ?? []).map((follower) => {
        const moves = follower.movesOn(encoding);
        return { party: follower.party, moves, where: bdd.any(moves.map(({ guard }) => guard)) };
      });
      const whereAll = (isMeant: (party?: Party) => unknown): number =>
        bdd.all(moving.filter(({ party }) => isMeant(party)).map(({ where }) => where));
      const [gate, { specification }] = [gates.get(net), model];
      const makes = (party?: Party): unknown =>
        inputs.has(net)
          ? party && party === (specification ?? party)
          : party !== specification && party?.outputs.includes(net);
      const ready = gate
        ? bdd.xor(
            gateDiagram(bdd, gate, (read) => values[read]),
            values[net],
          )
        : whereAll(makes);
      const unblocked = bdd.and(
        ready,
        whereAll((party) => !party),
      );
      const events = encoding.together([
        [{ guard: ready, flips: encoding.levels[net] }],
        ...moving.map(({ moves }) => moves),
      ]);
      return {
        net,
        isOwn: !inputs.has(net),
        ready,
        unblocked,
        refused: bdd.without(unblocked, whereAll(Boolean)),
        allowed: specification?.nets.includes(net) ? whereAll((party) => party === specification) : FALSE,
        events: events.map((event) => ({ ...event, net })),
      };
    });
  }
}
