<!-- Some of a few names, as a list separated by commas. -->
<script lang="ts">
  interface Props {
    label: string;
    help?: string;
    names: readonly string[];
    /** Empty if it is left to something else. */
    value: string;
    /** What it then comes to, if that is known, and where from. */
    settled?: string;
    origin?: string;
    onchange: (value: string) => void;
  }

  const { label, help, names, value, settled = "", origin, onchange }: Props = $props();
  const ticked = $derived(
    names.filter((name) =>
      (value || settled)
        .toLowerCase()
        .split(/[\s,;]+/)
        .includes(name.toLowerCase()),
    ),
  );

  function set(name: string, isTicked: boolean): void {
    onchange(names.filter((other) => (other === name ? isTicked : ticked.includes(other))).join(","));
  }
</script>

<div role="group" aria-label={label} title={help}>
  <p class="row muted">
    <span class="grow">{label}</span>
    {#if value === ""}{origin}{:else}<button onclick={() => onchange("")}>Reset</button>{/if}
  </p>
  <div class="boxes" style:--longest="{Math.max(...names.map(({ length }) => length))}ch">
    {#each names as name (name)}
      <!-- With none ticked the list would be unset, and its boxes would come back. -->
      <label>
        <input
          type="checkbox"
          disabled={ticked.length === 1 && ticked[0] === name}
          bind:checked={() => ticked.includes(name), (isTicked) => set(name, isTicked)}
        />{name}
      </label>
    {/each}
  </div>
</div>

<style>
  [role="group"] {
    grid-column: 1 / -1;
  }
  p {
    font-size: 11.5px;
  }
  button {
    color: var(--accent);
  }
  .boxes {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(max(82px, 0.85 * var(--longest) + 24px), 1fr));
    margin-top: 2px;
  }
  .boxes label {
    display: flex;
    align-items: center;
    gap: 5px;
    height: 24px;
    color: var(--text);
    font-size: 12.5px;
  }
  input {
    height: auto;
    margin: 0;
  }
</style>
