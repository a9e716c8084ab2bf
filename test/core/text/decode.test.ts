import { expect, it } from "vitest";
import { decodeText } from "../../../core/text/decode.ts";
import { problemOf } from "../../support/analyse.ts";

const TEXT = "# café\n⇑(w0); ⇓(r0)\n";

it.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${TEXT}`)],
  ["UTF-16 LE with a mark", Buffer.from(`\uFEFF${TEXT}`, "utf16le")],
  ["UTF-16 BE with a mark", Buffer.from(`\uFEFF${TEXT}`, "utf16le").swap16()],
  ["UTF-16 LE without one", Buffer.from(TEXT, "utf16le")],
  ["UTF-16 BE without one", Buffer.from(TEXT, "utf16le").swap16()],
  ["CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
  ["CRLF converted twice", Buffer.from(TEXT.replaceAll("\n", "\r\r\n"))],
])("reads %s", (_name, bytes) => {
  expect(decodeText("file", bytes)).toBe(TEXT);
});

it("reads a Windows code page", () => {
  expect(decodeText("file", Buffer.from("# café", "latin1"))).toBe("# café");
});

it("refuses a binary file by name", () => {
  expect(problemOf(() => decodeText("photo.png", Buffer.from([0x89, 0x50, 0, 0, 0, 0, 1, 2]))).message).toBe(
    "photo.png is not a text file.",
  );
});
