<!-- The choice of U and V for the whole function. -->
<script lang="ts">
  import type { SplitPanel } from "../../../core/decompose/pictures/panels.ts";
  import { useAmendment } from "../../views/amendment.ts";
  import Sets from "./Sets.svelte";

  const { data }: { data: SplitPanel } = $props();
  const amend = useAmendment();

  /** The further steps were taken on other blocks, so they go. */
  function onchange(u: string[], v: string[]): void {
    const isDisjoint = u.length + v.length === data.inputs.length;
    amend({ u: isDisjoint ? undefined : u.join(), v: v.join(), then: undefined });
  }
</script>

<section aria-label="Sets of inputs"><Sets {...data} {onchange} /></section>
