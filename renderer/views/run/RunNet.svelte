<!-- A Petri net or an automaton with its tokens at one step of a run. -->
<script lang="ts">
  import type { NetState, NetView } from "../../../core/analysis/net-view.ts";
  import type { SchematicAction } from "../../../core/analysis/schematic.ts";
  import { layOutNet, netGraphOf } from "../../../core/pictures/net/layout.ts";
  import { netScene } from "../../../core/pictures/net/scene.ts";
  import { layOutApart } from "../schematic/placing.ts";
  import PlacedPicture from "./PlacedPicture.svelte";

  interface Props {
    view: NetView;
    state: NetState | undefined;
    onact: (action: SchematicAction, isAdding: boolean) => void;
  }

  const { view, state, onact }: Props = $props();
</script>

<PlacedPicture
  title={view.title}
  note={view.footnote ?? (state?.enabled.length ? "Click what is lit to fire it." : "")}
  shape={JSON.stringify(netGraphOf(view))}
  place={() => layOutNet(view, layOutApart)}
  draw={(placement) => netScene(view, placement, state)}
  isBusy={({ isLit }) => isLit === true}
  follows
  {onact}
/>
