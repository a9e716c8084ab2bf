<script lang="ts">
  import { ChevronDown, type LucideIcon } from "@lucide/svelte";
  import { notices } from "../state/notices.svelte.ts";
  import type { Command } from "../state/tabs.svelte.ts";
  import { moveFocus } from "./keys.ts";

  interface Props {
    label: string;
    icon: LucideIcon;
    commands: Command[];
    /** Shows the icon alone. */
    compact?: boolean;
    disabled?: boolean;
  }

  const { label, icon: Icon, commands, compact = false, disabled }: Props = $props();
  const id = $props.id();
  const WIDTH = 210;
  let button: HTMLButtonElement;
  let menu: HTMLElement;

  function place(): void {
    const { right, top, bottom } = button.getBoundingClientRect();
    const opensUp = bottom > innerHeight * 0.7;
    menu.style.left = `${Math.max(4, right - WIDTH)}px`;
    menu.style.top = opensUp ? "auto" : `${bottom + 2}px`;
    menu.style.bottom = opensUp ? `${innerHeight - top + 2}px` : "auto";
  }

  function choose(command: Command): void {
    menu.hidePopover();
    notices.attempt(() => command.run());
  }
</script>

<button
  bind:this={button}
  class={compact ? "quiet" : "button"}
  popovertarget={id}
  aria-haspopup="menu"
  aria-label={label}
  title={label}
  {disabled}
>
  <Icon size={14} />
  {#if !compact}{label}<ChevronDown size={13} />{/if}
</button>
<div
  bind:this={menu}
  {id}
  popover
  role="menu"
  tabindex="-1"
  aria-label={label}
  style:width="{WIDTH}px"
  onbeforetoggle={place}
  ontoggle={({ newState }) => newState === "open" && menu.querySelector("button")?.focus()}
  onkeydown={(event) => moveFocus(event, "button", "vertical") && event.stopPropagation()}
>
  {#each commands as command (command.title)}
    <button role="menuitem" onclick={() => choose(command)}>
      <span class="grow clipped">{command.title}</span><span class="muted">{command.detail}</span>
    </button>
  {/each}
</div>

<style>
  div {
    right: auto;
    margin: 0;
    padding: 4px;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: var(--surface);
    color: var(--text);
    box-shadow: var(--shadow);
  }
  div button {
    display: flex;
    width: 100%;
    padding: 4px 8px;
  }
  div button:hover {
    background: var(--raised);
  }
</style>
