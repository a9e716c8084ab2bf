/** What `ram diagnose` returns, in a sentence and as views. */
import type { Verdict } from "../../analysis/contract.ts";
import { formatCount, listSome, plural } from "../../analysis/format.ts";
import type { BitmapView, Medium, TableView, View } from "../../analysis/views.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import type { CellRange, Explanation, Location, NearMiss, Signature } from "../diagnosis/diagnose.ts";
import type { LoggedRead } from "../diagnosis/log.ts";
import type { Geometry } from "../march/program.ts";

export interface Diagnosis {
  test: string;
  failingReads: number;
  failingAddresses: number;
  candidates: string[];
  positions: number | string;
  locations: Location[];
  /** Only if there is no candidate. */
  nearest?: NearMiss[];
  explanations?: Explanation[];
  truncated?: true;
  limitReached?: true;
  kept: { bitmap: BitmapView };
}

export interface Resolution {
  test: string;
  total: number;
  detected: number;
  signatures: number;
  unique: number;
  largestGroup: number;
  groups: Signature[];
}

const SQUARES_A_SIDE = 48;
const ROWS_LISTED = { window: 5000, report: 60, terminal: 40 };

export function bitmapOf({ rows, cols }: Geometry, log: LoggedRead[]): BitmapView {
  const block = [rows, cols].map((side) => Math.ceil(side / SQUARES_A_SIDE)) as [number, number];
  const squareOf = ({ address }: LoggedRead): string =>
    [Math.floor(Math.floor(address / cols) / block[0]), Math.floor((address % cols) / block[1])].join();
  const marks = [...groupBy(log, squareOf)].map(([square, reads]) => {
    const [row, column] = square.split(",").map(Number);
    const addresses = [...new Set(reads.map(({ address }) => String(address)))];
    return { row, column, label: `${plural(reads.length, "failing read")} at ${listSome(addresses, 4)}` };
  });
  return { type: "bitmap", title: "Fail bitmap", size: [rows, cols], block, marks, spans: [] };
}

function describeRange({ role, from, to, bits }: CellRange): string {
  const place = from === to ? `${role} at ${from}` : `${role} in ${from}–${to}`;
  return bits ? `${place}, bit ${listSome(bits.map(String), 3)}` : place;
}

function cut(table: TableView, medium: Medium): TableView {
  const [most, left] = [ROWS_LISTED[medium], table.rows.length - ROWS_LISTED[medium]];
  return left <= 0
    ? table
    : {
        ...table,
        rows: table.rows.slice(0, most),
        items: table.items?.slice(0, most),
        footnote: `${plural(left, "more row")}; the JSON has all.`,
      };
}

function resolutionViews(
  { total, detected, signatures, unique, largestGroup, groups }: Resolution,
  medium: Medium,
): View[] {
  const table: TableView = {
    type: "table",
    title: "Instances by the reads that fail",
    columns: [
      { label: "Element.operation", style: "code" },
      { label: "Count", style: "number" },
      { label: "Instances", style: "code" },
    ],
    rows: groups.map(({ signature, instances }) => [
      signature.map((read) => read.join(".")).join(" "),
      formatCount(instances.length),
      listSome(instances, 5),
    ]),
  };
  return [
    {
      type: "metrics",
      metrics: [
        { label: "Detected", value: formatCount(detected), detail: `of ${formatCount(total)}` },
        { label: "Signatures", value: formatCount(signatures) },
        { label: "Told from all others", value: formatCount(unique) },
        { label: "Largest group", value: formatCount(largestGroup) },
      ],
      basis: "Each instance at one position, from one power-up content, with ⇕ in one direction.",
    },
    cut(table, medium),
  ];
}

function tablesOf({ locations, nearest = [], explanations = [], failingAddresses }: Diagnosis): TableView[] {
  const id = { label: "Instance", style: "code" } as const;
  const number = (label: string): TableView["columns"][number] => ({ label, style: "number" });
  const alike = [
    ...groupBy(failingAddresses > 1 ? explanations : [], ({ candidates }) => candidates.join()).values(),
  ];
  return [
    {
      type: "table",
      title: "Candidates",
      columns: [id, { label: "Cells" }, number("Positions")],
      rows: locations.map((location) => [
        location.id,
        location.cells.map(describeRange).join("; "),
        formatCount(location.positions),
      ]),
      items: locations.map((location) => location.id),
    },
    {
      type: "table",
      title: "One fault for each address",
      columns: [{ label: "Addresses" }, { label: "Any of", style: "code" }],
      rows: alike.map((some) => [
        listSome(
          some.map(({ address }) => String(address)),
          6,
        ),
        listSome(some[0].candidates, 4) || "none of these faults",
      ]),
    },
    {
      type: "table",
      title: "The nearest single faults",
      columns: [id, number("At"), number("Reads not explained"), number("Reads not logged")],
      rows: nearest.map((miss) => [
        miss.id,
        String(miss.victim),
        formatCount(miss.missing),
        formatCount(miss.extra),
      ]),
      items: nearest.map((miss) => miss.id),
    },
  ];
}

export function diagnosisViews(result: Diagnosis | Resolution, medium: Medium): View[] {
  if ("groups" in result) return resolutionViews(result, medium);
  const { failingReads, failingAddresses, candidates, positions, locations, kept } = result;
  const spans = locations
    .slice(0, ROWS_LISTED[medium])
    .flatMap(({ id, aggressors }) => aggressors.map(({ from, to }) => ({ from, to, item: id })));
  return [
    {
      type: "metrics",
      metrics: [
        {
          label: "Failing reads",
          value: formatCount(failingReads),
          detail: `at ${plural(failingAddresses, "address", "addresses")}`,
        },
        { label: "Candidates", value: formatCount(candidates.length) },
        { label: "Positions", value: formatCount(positions) },
      ],
    },
    { ...kept.bitmap, spans },
    ...tablesOf(result)
      .filter(({ rows }) => rows.length > 0)
      .map((table) => cut(table, medium)),
  ];
}

export function diagnosisVerdict(result: Diagnosis | Resolution): Verdict {
  const none = (sentence: string): Verdict => ({ status: "none", sentence });
  if ("groups" in result)
    return none(
      `${result.test} sorts the ${plural(result.detected, "instance")} that it detects into ${plural(result.signatures, "signature")}, and tells ${formatCount(result.unique)} from all others.`,
    );
  const { test, candidates, failingReads, failingAddresses, locations, explanations = [] } = result;
  if (failingReads === 0)
    return none(`No read fails; ${plural(candidates.length, "instance")} could pass ${test} unseen.`);
  const where =
    failingAddresses === 1
      ? `address ${locations.at(0)?.victim ?? explanations.at(0)?.address ?? ""}`.trim()
      : plural(failingAddresses, "address", "addresses");
  const reads = `the ${failingReads === 1 ? "failing read" : plural(failingReads, "failing read")} at ${where}`;
  if (candidates.length > 0)
    return none(
      `${candidates.length === 1 ? `Only ${candidates[0]} explains` : `${formatCount(candidates.length)} instances explain`} ${reads}.`,
    );
  const explained = explanations.filter((own) => own.candidates.length > 0).length;
  return none(
    `No one fault explains ${reads}.${failingAddresses > 1 ? ` With one for each address, ${formatCount(explained)} of them are explained.` : ""}`,
  );
}
