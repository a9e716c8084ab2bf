/** Makes a window's calls on a project in this fresh process, and prints the time of each, its reply's JSON included. */
import { fromReply } from "../core/analysis/errors.ts";
import { Workbench } from "../core/project/workbench/workbench.ts";

const [path, run] = process.argv.slice(2);
const of = { run: Number(run) };
const page = (filter: object): [string, object] => ["outcomes", { of, filter, offset: 0, limit: 400 }];
const STEPS: [name: string, ...calls: [method: string, args: object][]][] = [
  ["Open the project, and list its runs", ["catalog", {}], ["openProject", { path }], ["state", {}]],
  ["Open the run of a million faults", ["showRun", of], page({ bad: true })],
  ["Filter by module and cell type", page({ group: "top/core3", type: "CELL7" })],
  ["Find by name", page({ search: "N4242" })],
  ["Open the campaign of 10,000 jobs", ["showCampaign", { plan: "small" }]],
];

async function measure(): Promise<void> {
  const workbench = new Workbench(".");
  const times: [string, number][] = [];
  for (const [name, ...calls] of STEPS) {
    const started = performance.now();
    for (const [method, args] of calls) JSON.stringify(fromReply(await workbench.call(method, args)));
    times.push([name, (performance.now() - started) / 1000]);
  }
  await workbench.close();
  console.log(JSON.stringify(times));
}

void measure();
