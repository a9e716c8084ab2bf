import { expect, it } from "vitest";
import { problemOf, resultHere } from "../../../support/analyse.ts";

const read = (name, text, options = {}, more = {}) =>
  resultHere(
    "reliability network",
    { network: { name, text }, ...more },
    { source: "s", target: "t", ...options },
  );

/** Two links from s to m, a one-way link on to t, and one back that never helps. */
const SAME = {
  "a.edges": "Backbone of the plant site\r\ns m 90%\r\ns\tm 0,9 spare\nm->t 0.8 # on\nt -> m .9\nnode m 5e-1",
  "a.csv":
    'sep=;\nLinks;;;\n FROM ;To;P (%);Directed\ns;m;90 %;\n;;;\n"s";m;0,9;no\n# on\nm;t;0,8;yes\nt;m;0,9;1',
  "a.gml": `graph [ directed 1 node [ id 1 label "s" ] node [ id 2 label "m" p 0.5 graphics [ x 1 ] ] node [ id 3 label "&#116;" ]
    edge [ source 1 target 2 p 0.9 ] edge [ source 1 target 2 mtbf 90 mttr 10 ] edge [ source 2 target 3 p 0.8 ] edge [ source 3 target 2 p 0.9 ] ]`,
  "a.dot": `/* c */ DiGraph "g" { rankdir=LR; edge [P=0.9]; s -> m [dir=none]; subgraph x { edge [p=0.8]; {m} -> t:n } m -> t [dir=back]
    m -> s [dir=both]; "m" [p="0." + "5", label=<<b>m</b>>] }`,
  "a.graphml": `<?xml version="1.0"?>\r\n<graphml><key id="k" for="edge" attr.name="p"><default>0.9</default></key><key id="n" for="node" attr.name="availability"/>
    <graph edgedefault="undirected"><edge source="s" target="m"/><node id="s"/><node id="m"><data key="n">0.5</data></node><node id="t"/><edge source="m" target="s"/>
    <edge source="m" target="t" directed="true"><data key="k">0.8</data></edge><edge source="t" target="m" directed="true"/></graph></graphml>`,
};

it.each(Object.entries(SAME))("%s gives the same network, also with no extension to go by", (name, text) => {
  const nodes = name === "a.csv" ? { nodes: { name: "n.csv", text: "Name\tAvailability\nm\t50%\n" } } : {};
  for (const own of [name, "a.txt"]) {
    const found = read(own, text, {}, nodes);
    expect([found.nodes, found.links]).toEqual([3, 4]);
    expect(found.reliability).toBeCloseTo(0.99 * 0.5 * 0.8, 12);
  }
});

it("a strict graph has one link between two nodes, and other attributes give a probability", () => {
  expect(read("a.dot", "strict graph { s -- t [p=0.5]; t -- s [p=0.6] }")).toMatchObject({
    links: 1,
    reliability: 0.6,
  });
  expect(read("a.dot", "graph { s -- t [fit=1e6] }", { time: 1000 }).reliability).toBeCloseTo(
    Math.exp(-1),
    12,
  );
  expect(read("a.dot", "graph { s -- t [km=3] }", { perLength: "km=0.5" }).reliability).toBeCloseTo(
    0.125,
    12,
  );
});

it.each([
  ["a.edges", "s t 0.9\ns t 1.5\n", /a.edges:2:5: p: "1.5" is not a probability/],
  ["a.edges", "s t O.9\ns t 0.8\n", /a.edges:1:5: p: "O.9" is not a number/],
  ["a.edges", "s t 0.9\ns t\n", /a.edges:2:1: "e2" has no probability/],
  ["a.csv", "from,to,p\ns,t,high\n", /a.csv:2:5: row 1, column "p": "high" is not a number/],
  ["a.csv", 'from,to,p\n"s,t,0.9\n', /a.csv:2:1: this quotation does not end/],
  [
    "a.gml",
    "graph [\nnode [ id 1 ]\nedge [ source 1 target 9 ] ]",
    /a.gml:3:24: target: "9" is not the id of a node/,
  ],
  ["a.dot", "graph {\ns -> t }", /a.dot:2:3: a graph has no "->"/],
  [
    "a.graphml",
    '<graphml>\r\n<graph>\r\n<node id="s"/>\r\n<edge source="s" target="u"/></graph></graphml>',
    /a.graphml:4:1: target: "u"/,
  ],
  ["a.graphml", "<graphml>\n<graph>\n</graphml>", /a.graphml:3:1: this is not well-formed XML/],
  ["a.paths", "a b\na = b = c\n", /a.paths:2:3: unexpected "="/],
  [
    "a.gml",
    'graph [ node [ id 1 label "s" ] node [ id 2 label "s" ] ]',
    /Several nodes are labelled "s"[^]*1, 2|1 and 2/,
  ],
])("%s is refused with its place: %#", (name, text, message) => {
  expect(problemOf(() => read(name, text)).text).toMatch(message);
});

it("commas part the names of a set, also before digits, unless they are in quotes", () => {
  expect(read("a.paths", '1,2\n1,"x,3"\n1 = 0,9\n', { linkP: 0.9 }).reliability).toBeCloseTo(0.891, 12);
});
