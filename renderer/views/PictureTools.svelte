<!-- The buttons of a picture that can be zoomed. -->
<script lang="ts">
  import { ImageDown, Scan, ZoomIn, ZoomOut } from "@lucide/svelte";
  import type { Scene } from "../../core/pictures/scene.ts";
  import IconButton from "./IconButton.svelte";
  import Menu from "./Menu.svelte";
  import { exportCommands } from "./picture-export.ts";

  interface Props {
    title: string;
    zoom: (factor: number) => void;
    fit: () => void;
    /** Absent until there is something to save. */
    scene: (() => Scene) | undefined;
  }

  const { title, zoom, fit, scene }: Props = $props();
</script>

<IconButton label="Zoom out" icon={ZoomOut} action={() => zoom(0.8)} />
<IconButton label="Zoom in" icon={ZoomIn} action={() => zoom(1.25)} />
<IconButton label="Show all of it" icon={Scan} action={fit} />
<Menu
  label="Save the picture: {title}"
  icon={ImageDown}
  commands={scene ? exportCommands(title, scene) : []}
  compact
/>
