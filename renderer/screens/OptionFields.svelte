<!-- The usual options of an analysis, and the rest folded. An empty field leaves the option to its default. -->
<script lang="ts">
  import { type Snippet, untrack } from "svelte";
  import type { Problem } from "../../core/analysis/errors.ts";
  import type { OptionField, OptionValue, OptionValues } from "../../core/analysis/options.ts";
  import CheckBoxes from "../views/CheckBoxes.svelte";
  import { blames } from "./wording.ts";

  interface Props {
    fields: OptionField[];
    values: OptionValues;
    /** For each option that an input supplies, the name of that input. */
    suppliers: Record<string, string>;
    /** What the options that are left out came to. */
    settled: OptionValues;
    problem: Problem | undefined;
    /** The inputs that are folded away too, and how many of them are set. */
    children: Snippet;
    foldedCount: number;
  }

  let { fields, values = $bindable(), suppliers, settled, problem, children, foldedCount }: Props = $props();
  const usual = $derived(fields.filter((field) => field.usual));
  const folded = $derived(fields.filter((field) => !field.usual));
  const setCount = $derived(foldedCount + folded.filter(({ key }) => values[key] !== undefined).length);
  let isOpen = $state(untrack(() => setCount > 0));

  function set({ key, choices, default: fallback, excludes }: OptionField, value: OptionValue): void {
    const isDefault = value === "" || value === false || (choices !== undefined && value === fallback);
    values = {
      ...values,
      ...(excludes && !isDefault && { [excludes]: undefined }),
      [key]: isDefault ? undefined : value,
    };
  }
</script>

{#snippet control(field: OptionField)}
  {@const value = values[field.key]}
  {@const origin = suppliers[field.key] ? `from ${suppliers[field.key]}` : field.ifUnset}
  {#if field.someOf}
    <CheckBoxes
      label={field.label}
      help={field.help}
      names={field.someOf}
      value={String(value ?? "")}
      settled={(settled[field.key] ?? field.default)?.toString()}
      {origin}
      onchange={(list) => set(field, list)}
    />
  {:else}
    <label title={field.help}>
      {field.label}
      {#if field.type === "boolean"}
        <input type="checkbox" bind:checked={() => value === true, (checked) => set(field, checked)} />
      {:else if field.choices}
        <select bind:value={() => value ?? field.default ?? "", (choice) => set(field, choice)}>
          {#if field.default === undefined}<option value="">{origin ?? "no"}</option>{/if}
          {#each field.choices as choice (choice)}<option>{choice}</option>{/each}
        </select>
      {:else}
        <input
          inputmode={field.type === "string" ? "text" : "decimal"}
          spellcheck="false"
          aria-invalid={blames(problem, field.key)}
          placeholder={origin ?? String(field.default ?? "")}
          bind:value={() => String(value ?? ""), (typed) => set(field, typed)}
        />
      {/if}
    </label>
  {/if}
{/snippet}

{#if usual.length > 0}
  <div class="fields">
    {#each usual as field (field.key)}{@render control(field)}{/each}
  </div>
{/if}
<details bind:open={isOpen}>
  <summary>More options{setCount > 0 ? ` (${setCount} set)` : ""}</summary>
  <div class="fields">
    {#each folded as field (field.key)}{@render control(field)}{/each}
  </div>
  <div class="inputs">{@render children()}</div>
</details>

<style>
  input[aria-invalid="true"] {
    border: 1px dashed var(--bad);
    background: var(--bad-soft);
  }
  .inputs {
    display: grid;
    gap: 10px;
    margin-top: 10px;
  }
  details .fields {
    margin-top: 8px;
  }
</style>
