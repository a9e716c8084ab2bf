<script lang="ts">
  import { Square, SquareCheck } from "@lucide/svelte";
  import { onMount, untrack } from "svelte";
  import { type Choice, type ChoiceList, dialogs } from "../state/dialogs.svelte.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { moveInList } from "../views/keys.ts";

  const props: { list: ChoiceList } = $props();
  const list = untrack(() => props.list);
  let dialog: HTMLDialogElement;
  let query = $state("");
  let current = $state(0);

  /** Each word typed must occur; those that have them all in the title come first. */
  const shown = $derived.by(() => {
    const words = query.toLowerCase().split(/\s+/);
    const hasAll = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word));
    const matching = list.choices().filter(({ title, detail = "" }) => hasAll(`${title} ${detail}`));
    const rank = ({ title }: Choice): number =>
      title.toLowerCase() === query.toLowerCase() ? 0 : hasAll(title) ? 1 : 2;
    return matching.toSorted((first, second) => rank(first) - rank(second));
  });
  const tickable = $derived(shown.filter(({ ticked }) => ticked !== undefined));

  function close(): void {
    dialog.close();
    dialogs.choiceList = undefined;
  }

  function activate(choice: Choice, tickOnly: boolean): void {
    if (tickOnly && choice.ticked !== undefined) return list.tick?.([choice], !choice.ticked);
    close();
    notices.attempt(() => choice.run());
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === "Enter" && shown.length > 0) {
      event.preventDefault();
      activate(shown[current], event.shiftKey);
    } else if (event.key !== "Home" && event.key !== "End")
      current = moveInList(event, current, shown.length, "vertical") ?? current;
  }

  onMount(() => dialog.showModal());
  $effect(() => document.getElementById(`choice-${current}`)?.scrollIntoView({ block: "nearest" }));
</script>

<dialog
  bind:this={dialog}
  aria-label={list.title}
  oncancel={close}
  onclick={(event) => event.target === dialog && close()}
>
  <div class="search">
    <input
      role="combobox"
      aria-label={list.title}
      aria-controls="choices"
      aria-expanded="true"
      aria-activedescendant={shown.length > 0 ? `choice-${current}` : undefined}
      placeholder="{list.title}: type to search"
      spellcheck="false"
      bind:value={query}
      oninput={() => (current = 0)}
      {onkeydown}
    />
  </div>
  <!-- The keyboard stays in the search field, which drives the list. -->
  <!-- svelte-ignore a11y_click_events_have_key_events -->
  <ul
    id="choices"
    class="plain-list"
    role="listbox"
    aria-label={list.title}
    onmousedown={(event) => event.preventDefault()}
  >
    {#each shown as choice, index (`${choice.section} ${choice.title}`)}
      {#if query === "" && choice.section !== shown[index - 1]?.section}<li
          role="presentation"
          class="section"
        >
          {choice.section}
        </li>{/if}
      <li
        id="choice-{index}"
        class="row"
        role="option"
        aria-selected={index === current}
        aria-checked={choice.ticked}
        onclick={(event) =>
          activate(choice, event.shiftKey || (event.target as Element).closest(".tick") !== null)}
      >
        {#if choice.ticked !== undefined}
          <span class="tick" class:ticked={choice.ticked}>
            {#if choice.ticked}<SquareCheck size={15} />{:else}<Square size={15} />{/if}
          </span>
        {/if}
        <span class="title clipped">{choice.title}</span>
        <span class="grow clipped muted">{choice.detail}</span>
        {#if choice.shortcut}<kbd>{choice.shortcut}</kbd>{/if}
      </li>
    {/each}
  </ul>
  {#if shown.length === 0}<p class="muted">Nothing matches.</p>{/if}
  {#if list.tick}
    <footer class="row">
      <span class="grow muted">Click a name to use it alone. Tick, or Shift+Enter, for several.</span>
      <button class="quiet" onclick={() => list.tick?.(tickable, true)}>All</button>
      <button class="quiet" onclick={() => list.tick?.(tickable, false)}>None</button>
      <button class="button primary" onclick={close}>Done</button>
    </footer>
  {/if}
</dialog>

<style>
  .search {
    display: grid;
    padding: 8px;
  }
  ul {
    max-height: 56vh;
    padding-bottom: 6px;
    overflow: auto;
  }
  .row[role] {
    gap: 10px;
    height: 26px;
    padding: 0 14px;
    cursor: pointer;
  }
  .row[role]:hover {
    background: var(--raised);
  }
  .row[aria-selected="true"] {
    background: var(--accent-soft);
  }
  .section {
    padding: 6px 14px 2px;
    color: var(--muted);
    font-size: 10.5px;
    font-weight: 600;
    letter-spacing: 0.04em;
    text-transform: uppercase;
  }
  .title {
    flex: none;
    max-width: 75%;
  }
  .tick {
    display: grid;
    margin: 0 -8px;
    padding: 5px 8px;
    color: var(--muted);
  }
  .ticked {
    color: var(--accent);
  }
  p {
    padding: 0 14px 12px;
  }
  footer {
    padding: 8px 8px 8px 14px;
    border-top: 1px solid var(--line);
    font-size: 12px;
  }
</style>
