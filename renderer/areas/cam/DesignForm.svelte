<script lang="ts">
  import { designLines } from "../../../core/cam/design-lines.ts";
  import { type Cam, OUTPUTS } from "../../../core/cam/model.ts";
  import CheckBoxes from "../../views/CheckBoxes.svelte";

  const { text, onedit }: { text: string; onedit: (text: string) => void } = $props();
  const FIELDS: [key: keyof Cam, label: string, choices?: string[]][] = [
    ["words", "Words"],
    ["bits", "Bits in a word"],
    ["cell", "Cell", ["binary", "ternary"]],
    ["valid", "Valid bits", ["no", "yes"]],
    ["priority", "Priority", ["low", "high"]],
  ];
  const UNSET = "as the test says";

  const valueOf = (key: keyof Cam): string => designLines.valueIn(text, key);
  const set = (key: keyof Cam, value: string): void => onedit(designLines.withValue(text, key, value.trim()));
</script>

<div class="fields">
  {#each FIELDS as [key, label, choices] (key)}
    <label>
      {label}
      {#if choices}
        <select bind:value={() => valueOf(key).toLowerCase(), (value) => set(key, value)}>
          <option value="">{UNSET}</option>
          {#each choices as choice (choice)}<option>{choice}</option>{/each}
        </select>
      {:else}
        <input inputmode="numeric" bind:value={() => valueOf(key), (value) => set(key, value)} />
      {/if}
    </label>
  {/each}
  <CheckBoxes
    label="Outputs of the design"
    names={OUTPUTS}
    value={valueOf("observe")}
    origin={UNSET}
    onchange={(value) => set("observe", value)}
  />
</div>

<style>
  .fields {
    max-width: 440px;
  }
</style>
