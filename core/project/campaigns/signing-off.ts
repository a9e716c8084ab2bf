/** Gathers all that a campaign's sign-off report states. */
import { toProblem } from "../../analysis/errors.ts";
import { repeatCommand } from "../../analysis/record.ts";
import type { View } from "../../analysis/views.ts";
import type { Finding } from "../../campaign/model.ts";
import { NoteIndex, VERDICT } from "../../campaign/waivers.ts";
import type { SignOff } from "../../report/sign-off/model.ts";
import { VERSION } from "../../version.ts";
import type { Pool } from "../pool.ts";
import type { Project } from "../store/project.ts";
import { type Campaign, sourceOf } from "./campaign.ts";
import { StoredEvidence } from "./evidence.ts";
import { compareRounds, standingOf, trendOf } from "./standing.ts";
import { explainMerged } from "./witness.ts";

const WITNESSES_DRAWN = 12;
const PICTURES: View["type"][] = ["run", "schematic", "replay"];

/** The gravest, taken in turn from each design so that one does not use up all the pictures. */
function worthDrawing(findings: Finding[], evidence: StoredEvidence): Finding[] {
  const turns = new Map<string, number>();
  return findings
    .filter(
      ({ state, faults, about, runs }) =>
        state !== "waived" && (faults ?? (about === VERDICT && !evidence.facts(runs[0]).tally)),
    )
    .map((finding) => {
      turns.set(finding.where, (turns.get(finding.where) ?? 0) + 1);
      return { finding, turn: turns.get(finding.where) as number };
    })
    .sort((one, other) => one.turn - other.turn)
    .slice(0, WITNESSES_DRAWN)
    .map(({ finding }) => finding);
}

async function picturesOf(
  { runs }: Project,
  pool: Pool,
  evidence: StoredEvidence,
  finding: Finding,
): Promise<View[]> {
  if (!finding.faults) {
    const { analysis, result } = runs.open(finding.runs[0]).record;
    return evidence.analysis(analysis).present(result, "report");
  }
  return explainMerged(pool, (run) => runs.open(run), evidence.merged(finding.runs), {
    item: finding.faults.first,
  });
}

export async function gatherSignOff(project: Project, pool: Pool, campaign: Campaign): Promise<SignOff> {
  const evidence = new StoredEvidence(project);
  const standing = await standingOf(project, campaign, evidence);
  const [before, after] = project.rounds.list(campaign.plan).slice(-2);
  const index = new NoteIndex(project.notes.list());
  const runs = [...new Set(standing.jobs.flatMap(({ run }) => run ?? []))].map((run) => evidence.facts(run));
  return {
    project: project.name,
    version: VERSION,
    createdAt: new Date().toISOString(),
    plan: { ...campaign.plan, text: sourceOf(project.documents, campaign.plan).text },
    standing,
    trend: await trendOf(project, campaign.plan, evidence),
    difference: after ? await compareRounds(project, [before, after], evidence) : undefined,
    runs: runs.map((facts) => ({
      ...facts,
      command: repeatCommand(evidence.analysis(facts.analysis), facts),
    })),
    detailsOf: (design) => evidence.design(design.runs, index),
    assumptionsOf(run) {
      const { analysis, result } = project.runs.open(run).record;
      return evidence
        .analysis(analysis)
        .present(result, "terminal")
        .flatMap((view) => (view.type === "notes" && view.title === "Assumptions" ? view.notes : []));
    },
    premisesOf: (run) =>
      evidence.analysis(evidence.facts(run).analysis).premises?.(project.runs.open(run).record.result) ?? [],
    async witnesses() {
      const drawn = new Map<Finding, View[]>();
      for (const finding of worthDrawing(standing.findings, evidence)) {
        const views = await picturesOf(project, pool, evidence, finding).catch((error: unknown): View[] => [
          { type: "notes", title: "No witness could be drawn", notes: [toProblem(error).message] },
        ]);
        const shown = views.find(({ type }) => PICTURES.includes(type)) ?? (finding.faults && views.at(0));
        if (shown) drawn.set(finding, [shown]);
      }
      return drawn;
    },
  };
}
