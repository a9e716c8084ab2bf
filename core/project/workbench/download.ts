import type { Chunks } from "../../report/render.ts";
import type { Download } from "./api.ts";

export function download(fileName: string, chunks: Chunks): Download {
  return {
    fileName,
    base64: Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk))).toString("base64"),
  };
}
