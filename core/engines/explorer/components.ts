/** Tarjan's strongly connected components, without recursion: a depth-first path may be millions of states long. */
import { IntList } from "../int-list.ts";
import type { Successors } from "./graph.ts";

const UNSEEN = -1;

/**
 * Numbers the components so that every edge leads to the same or a lower number. `onComponent` gets each in that order,
 * with the numbers so far, and must not keep `members`.
 */
export function findComponents(
  size: number,
  successors: Successors,
  onComponent: (members: Int32Array, componentOf: Int32Array) => void,
): Int32Array {
  // While a state is open this holds -2 minus its place among the open ones, so that one array serves for both.
  const componentOf = new Int32Array(size).fill(UNSEEN);
  const open = new IntList();
  const edges = new IntList();
  /** Three numbers for each state on the path: its place, the lowest place that it reaches, and where its edges start. */
  const path = new IntList();
  let count = 0;

  const reach = (place: number): void => {
    if (place < path.items[path.length - 2]) path.items[path.length - 2] = place;
  };
  const consider = (successor: number): void => {
    if (componentOf[successor] === UNSEEN) edges.push(successor);
    else if (componentOf[successor] < UNSEEN) reach(-2 - componentOf[successor]);
  };
  const enter = (state: number): void => {
    componentOf[state] = -2 - open.length;
    path.push(open.length);
    path.push(open.length);
    path.push(edges.length);
    open.push(state);
    successors(state, consider);
  };
  const leave = (): void => {
    path.pop();
    const lowest = path.pop();
    const place = path.pop();
    if (lowest < place) return reach(lowest);
    const members = open.items.subarray(place, open.length);
    for (const member of members) componentOf[member] = count;
    count++;
    open.length = place;
    onComponent(members, componentOf);
  };

  for (let root = 0; root < size; root++) {
    if (componentOf[root] === UNSEEN) enter(root);
    while (path.length > 0) {
      if (edges.length === path.items[path.length - 1]) leave();
      else if (componentOf[edges.items[edges.length - 1]] === UNSEEN) enter(edges.pop());
      else consider(edges.pop());
    }
  }
  return componentOf;
}
