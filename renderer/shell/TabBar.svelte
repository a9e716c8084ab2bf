<script lang="ts">
  import { X } from "@lucide/svelte";
  import { clip } from "../../core/text/names.ts";
  import { closeTab } from "../actions/project.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { type Tab, tabs, titleOf } from "../state/tabs.svelte.ts";
  import { moveFocus } from "../views/keys.ts";

  const LONGEST_DETAIL = 18;

  function close(event: Event, tab: Tab | undefined): void {
    event.stopPropagation();
    notices.attempt(() => closeTab(tab));
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === "Delete") close(event, tabs.active);
    else moveFocus(event, "[role=tab]", "horizontal")?.click();
  }
</script>

<div role="tablist" aria-label="Open tabs" tabindex="-1" {onkeydown}>
  {#each tabs.list as tab (tab.id)}
    {@const isActive = tab === tabs.active}
    {@const detail = tab.actions.detail?.()}
    <button
      role="tab"
      id="tab-{tab.id}"
      aria-selected={isActive}
      aria-controls="panel-{tab.id}"
      tabindex={isActive ? 0 : -1}
      onclick={() => (tabs.active = tab)}
      onauxclick={(event) => event.button === 1 && close(event, tab)}
      {@attach (button) => void (isActive && button.scrollIntoView({ inline: "nearest", block: "nearest" }))}
    >
      <span class="clipped">{titleOf(tab.content)}</span>
      {#if detail}<span class="detail">{clip(detail, LONGEST_DETAIL)}</span>{/if}
      {#if tab.actions.isUnsaved?.()}<span title="Unsaved changes"> • </span>{/if}
      <!-- A tab may hold no control; the keyboard closes it with Delete or Alt+W. -->
      <span class="close" aria-hidden="true" title="Close (Alt+W)" onclick={(event) => close(event, tab)}>
        <X size={13} />
      </span>
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex: none;
    height: 34px;
    overflow-x: auto;
    background: var(--panel);
    box-shadow: inset 0 -1px var(--line);
    scrollbar-width: none;
  }
  button {
    flex: none;
    max-width: 300px;
    padding: 0 6px 0 14px;
    border-right: 1px solid var(--line);
    border-radius: 0;
    color: var(--muted);
  }
  button[aria-selected="true"] {
    background: var(--surface);
    color: var(--text);
    box-shadow: inset 0 2px var(--accent);
  }
  .detail {
    color: var(--muted);
    font-size: 11.5px;
  }
  .close {
    display: grid;
    padding: 3px;
    border-radius: 4px;
    color: var(--muted);
  }
  .close:hover {
    background: var(--raised);
  }
</style>
