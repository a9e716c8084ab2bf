<script lang="ts">
  import { CircleCheck, CircleX, Info } from "@lucide/svelte";
  import type { Verdict } from "../../core/analysis/contract.ts";

  const { status, size = 16 }: { status: Verdict["status"]; size?: number } = $props();
  const LOOKS = {
    pass: { Icon: CircleCheck, colour: "var(--good)", label: "Pass" },
    fail: { Icon: CircleX, colour: "var(--bad)", label: "Fail" },
    none: { Icon: Info, colour: "var(--muted)", label: "No target" },
  };
  const look = $derived(LOOKS[status]);
</script>

<look.Icon {size} color={look.colour} role="img" aria-label={look.label} />
