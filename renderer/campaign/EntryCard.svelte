<!-- One entry of a plan: the inputs to combine, the options, and the targets. -->
<script lang="ts">
  import { Plus, Trash2, X } from "@lucide/svelte";
  import { type PlanEntry, SEVERITIES } from "../../core/analysis/contract.ts";
  import { plural } from "../../core/analysis/format.ts";
  import type { OptionField } from "../../core/analysis/options.ts";
  import { countJobs } from "../../core/campaign/plan.ts";
  import { type PlanChange, planKeyOf } from "../../core/campaign/plan-writer.ts";
  import { dialogs } from "../state/dialogs.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import IconButton from "../views/IconButton.svelte";
  import { changesFor, inputsOf, rowOf, setOptions } from "./entry-form.ts";
  import InputRow from "./InputRow.svelte";

  const { entry, onedit }: { entry: PlanEntry; onedit: (changes: PlanChange[]) => void } = $props();
  /** Between the values of an option that is an axis, since a value may hold commas. */
  const SEPARATOR = " | ";
  const analysis = $derived(workspace.analysis(entry.analysis));
  const fields = $derived(analysis?.fields.filter(({ key }) => key !== "require") ?? []);
  const target = $derived(analysis?.fields.find(({ key }) => key === "require"));
  const inputs = $derived(analysis ? inputsOf(entry, analysis) : []);
  const revealed = $state<string[]>([]);
  const isShown = ({ role, folded }: (typeof inputs)[number]): boolean =>
    !folded || revealed.includes(role) || rowOf(entry, role).values.length > 0;

  function setOption({ key }: OptionField, typed: string): void {
    const values = typed
      .split("|")
      .map((value) => value.trim())
      .filter(Boolean);
    onedit(changesFor({ key, values, isAxis: values.length > 1 }, true));
  }

  /** Anything else would make the plan unreadable, and the form with it. */
  function setMergedTarget(field: HTMLInputElement): void {
    const typed = field.value.replace(",", ".").replace("%", "").trim();
    const isValid = Number(typed) >= 0 && Number(typed) <= 100;
    field.setCustomValidity(isValid ? "" : "Expected a percentage from 0 to 100.");
    if (field.reportValidity()) onedit([[["require-merged"], typed || undefined]]);
  }

  function addOption(): void {
    const unset = fields.filter((field) => !setOptions(entry, fields).includes(field));
    const startOf = ({ type, default: usual, choices }: OptionField): string =>
      type === "boolean" ? "true" : String(usual ?? choices?.[0] ?? "");
    dialogs.choose({
      title: "Option",
      choices: () => [
        ...inputs
          .filter((input) => !isShown(input))
          .map(({ role, label, help }) => ({ title: label, detail: help, run: () => revealed.push(role) })),
        ...unset.map((field) => ({
          title: field.label,
          detail: field.help,
          run: () => onedit([[["options", planKeyOf(field.key)], startOf(field)]]),
        })),
      ],
    });
  }
</script>

{#snippet control(field: OptionField, label: string)}
  {@const { values, isAxis } = rowOf(entry, field.key)}
  <input
    aria-label={label}
    title="{field.help}. Put | between values for a job with each."
    placeholder={field.choices?.join(SEPARATOR) ?? ""}
    spellcheck="false"
    value={values.join(isAxis ? SEPARATOR : ",")}
    onchange={({ currentTarget }) => setOption(field, currentTarget.value)}
  />
{/snippet}

<section aria-label={entry.name ?? analysis?.title ?? entry.analysis}>
  <header class="row">
    <input
      class="grow name"
      aria-label="Name of these jobs"
      placeholder={analysis?.title}
      value={entry.name ?? ""}
      onchange={({ currentTarget }) => onedit([[["name"], currentTarget.value.trim() || undefined]])}
    />
    <span class="muted">{entry.analysis}, {plural(countJobs([entry]), "job")}</span>
    <IconButton label="Remove these jobs" icon={Trash2} action={() => onedit([[[]]])} />
  </header>
  {#if analysis}
    <div class="rows">
      {#each inputs.filter(isShown) as input (input.role)}
        <InputRow {input} row={rowOf(entry, input.role)} onchange={(row) => onedit(changesFor(row))} />
      {/each}
      {#each setOptions(entry, fields) as field (field.key)}
        <span class="label">{field.label}</span>
        <div class="row option">
          {@render control(field, field.label)}
          <IconButton label="Remove {field.label}" icon={X} action={() => setOption(field, "")} />
        </div>
      {/each}
      <span></span>
      <div><button class="quiet" onclick={addOption}><Plus size={13} />Option</button></div>
    </div>
    <div class="fields">
      {#if target}<label>
          Target of each job (%){@render control(target, "Target of each job (%)")}
        </label>{/if}
      {#if analysis.hasOutcomes}
        <label title="What all the tests of a design must reach together">
          Merged target (%)
          <input
            inputmode="decimal"
            value={entry.requireMerged ?? ""}
            onchange={({ currentTarget }) => setMergedTarget(currentTarget)}
          />
        </label>
      {/if}
      <label title="Only an error fails the campaign">
        Severity of a failure
        <select
          bind:value={
            () => entry.severity ?? "error",
            (severity) => onedit([[["severity"], severity === "error" ? undefined : severity]])
          }
        >
          {#each SEVERITIES as severity (severity)}<option>{severity}</option>{/each}
        </select>
      </label>
    </div>
  {/if}
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
    padding: 8px 8px 12px 12px;
    border: 1px solid var(--line);
    border-radius: 6px;
  }
  header {
    font-size: 12px;
  }
  header input.name {
    margin-left: -8px;
    border-color: transparent;
    font-size: 13px;
    font-weight: 600;
  }
  header input.name:hover {
    border-color: var(--line);
  }
  .name::placeholder {
    color: var(--text);
    font-style: normal;
  }
  .rows {
    display: grid;
    grid-template-columns: 108px minmax(0, 1fr);
    gap: 5px 8px;
  }
  .rows :global(.label) {
    padding-top: 4px;
    color: var(--muted);
    font-size: 12px;
  }
  .option input {
    width: 220px;
  }
  .fields {
    grid-template-columns: repeat(3, 1fr);
    padding-right: 4px;
  }
</style>
