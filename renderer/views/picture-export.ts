/** Saves a picture as it stands, in the current theme. */
import { type Scene, SYSTEM_FONTS, toSvg } from "../../core/pictures/scene.ts";
import { colourIn } from "../../core/pictures/theme.ts";
import { saveBlob } from "../api/files.ts";
import type { Command } from "../state/tabs.svelte.ts";
import { theme } from "../state/theme.svelte.ts";

const PNG_SCALE = 2;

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
  const canvas = new OffscreenCanvas(Math.ceil(scene.width * PNG_SCALE), Math.ceil(scene.height * PNG_SCALE));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export function exportCommands(scene: Scene): Command[] {
  const name =
    scene.title
      .toLowerCase()
      .match(/[\p{L}\d]+/gu)
      ?.join("-") ?? "picture";
  return [
    { title: "Save as SVG", run: () => saveBlob(`${name}.svg`, svgOf(scene)) },
    { title: "Save as PNG", run: async () => saveBlob(`${name}.png`, await pngOf(scene)) },
  ];
}
