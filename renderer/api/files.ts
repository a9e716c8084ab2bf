/** Files into and out of the window. */
import { fromReply } from "../../core/analysis/errors.ts";
import type { Download } from "../../core/project/workbench/api.ts";
import { desktop } from "./client.ts";

const DOWNLOAD_LIFETIME_MS = 60_000;

export function toBase64(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).split("base64,").at(1) ?? "");
    reader.onerror = () => reject(reader.error ?? new Error("The file cannot be read."));
    reader.readAsDataURL(blob);
  });
}

/** Through the native dialog in the desktop app, and as a download in a browser. */
export async function saveFile(file: Download): Promise<void> {
  if (desktop) return void fromReply(await desktop.saveFile(file));
  const binary = atob(file.base64);
  const bytes = new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: file.fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFETIME_MS);
}

export async function saveBlob(fileName: string, blob: Blob): Promise<void> {
  await saveFile({ fileName, base64: await toBase64(blob) });
}
