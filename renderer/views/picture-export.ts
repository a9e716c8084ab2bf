/** Saves a picture as it stands, in the current theme. */
import { type Scene, SYSTEM_FONTS, toSvg } from "../../core/pictures/scene.ts";
import { colourIn } from "../../core/pictures/theme.ts";
import { saveBlob } from "../api/files.ts";
import type { Command } from "../state/tabs.svelte.ts";
import { theme } from "../state/theme.svelte.ts";

const PNG_SCALE = 2;
/** A browser refuses a larger canvas. */
const LONGEST_SIDE = 16_000;

function svgOf(scene: Scene): Blob {
  const svg = toSvg(scene, {
    colour: (token) => colourIn(theme.current, token),
    ...SYSTEM_FONTS,
    background: "surface",
  });
  return new Blob([svg], { type: "image/svg+xml" });
}

async function pngOf(scene: Scene): Promise<Blob> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svgOf(scene)) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const scale = Math.min(PNG_SCALE, LONGEST_SIDE / Math.max(scene.width, scene.height));
  const canvas = new OffscreenCanvas(Math.ceil(scene.width * scale), Math.ceil(scene.height * scale));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export function fileStem(title: string): string {
  return (
    title
      .toLowerCase()
      .match(/[\p{L}\d]+/gu)
      ?.join("-") ?? "picture"
  );
}

/** The scene is made only when it is saved. */
export function exportCommands(title: string, scene: () => Scene): Command[] {
  const name = fileStem(title);
  return [
    { title: "Save as SVG", run: () => saveBlob(`${name}.svg`, svgOf(scene())) },
    { title: "Save as PNG", run: async () => saveBlob(`${name}.png`, await pngOf(scene())) },
  ];
}
