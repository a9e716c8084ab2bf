/** How every CAM result speaks of its memory. */
import { plural } from "../../analysis/format.ts";
import type { OptionValues } from "../../analysis/options.ts";
import type { Cam } from "../model.ts";

export function describeSize({ words, bits }: Pick<Cam, "words" | "bits">): string {
  return `${plural(words, "word")} × ${plural(bits, "bit")}`;
}

export function describeCam(cam: Cam): string {
  const parts = [describeSize(cam), cam.cell, cam.valid ? "valid bits" : "no valid bits"];
  if (cam.priority === "high") parts.push("the highest address wins");
  return `${parts.join(", ")}; seen through ${cam.observe.join(", ")}`;
}

/** For the check boxes of a form. */
export function settledBy({ observe }: Cam): OptionValues {
  return { observe: observe.join(",") };
}
