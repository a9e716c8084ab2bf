/** The one place where bytes become text. */
import { inputError } from "../analysis/errors.ts";

const SAMPLE_BYTES = 4096;

/** Without a byte-order mark, UTF-16 shows itself by the zero high bytes of ASCII characters. */
function wideEncoding(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  const most = sample.length / 4;
  if (zeros[1] > most && zeros[0] < most) return "utf-16le";
  return zeros[0] > most && zeros[1] < most ? "utf-16be" : undefined;
}

function decodeNarrow(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Notations are ASCII apart from arrows, which no code page has: only comments and names are at stake.
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Reads UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark. Every line then ends in LF. */
export function decodeText(name: string, bytes: Uint8Array): string {
  const wide = wideEncoding(bytes);
  const text = wide ? new TextDecoder(wide).decode(bytes) : decodeNarrow(bytes);
  if (text.includes("\0"))
    throw inputError(`${name} is not a text file.`, "Save it as UTF-8 or UTF-16 text.");
  return text.replace(/\r+\n?/g, (ending) => (ending.endsWith("\n") ? "\n" : "\n".repeat(ending.length)));
}
