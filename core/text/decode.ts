/** The one place where bytes become text. */
import { inputError, type Problem } from "../analysis/errors.ts";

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

function decodeUnicode(bytes: Uint8Array): string | undefined {
  const wide = wideEncoding(bytes);
  try {
    return new TextDecoder(wide ?? "utf-8", { fatal: wide === undefined }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** A code page is only a guess. It serves for comments and names, but may be what breaks a line with other signs. */
export function blameEncoding(problem: Problem, bytes: Uint8Array): Problem {
  if (!/[^ -~\t]/.test(problem.location?.lineText ?? "") || decodeUnicode(bytes) !== undefined)
    return problem;
  return {
    ...problem,
    hint: "The file is not valid UTF-8, so it was read as Windows-1252. Save it as UTF-8.",
  };
}

/** Reads UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark. Every line then ends in LF. */
export function decodeText(name: string, bytes: Uint8Array): string {
  const text = decodeUnicode(bytes) ?? new TextDecoder("windows-1252").decode(bytes);
  if (text.includes("\0"))
    throw inputError(`${name} is not a text file.`, "Save it as UTF-8 or UTF-16 text.");
  return text.replace(/\r+\n?/g, (ending) => (ending.endsWith("\n") ? "\n" : "\n".repeat(ending.length)));
}
