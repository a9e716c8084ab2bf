import { highlighter } from "../../editor/language.ts";
import type { AreaSupport } from "../support.ts";
import MemoryForm from "./MemoryForm.svelte";

export const memory: AreaSupport = {
  kinds: {
    memory: {
      language: highlighter([
        [/^#.*/, "comment"],
        [/^[a-z][\w-]*/i, "keyword"],
        [/^[\d.]+/, "number"],
      ]),
      form: MemoryForm,
      guide: [
        ["rows 256", "Rows of the array"],
        ["cols 64", "Words in a row; address = row × cols + column"],
        ["width 8", "Bits in a word; 1 if left out"],
        ["cycle-ns 2.5", "Nanoseconds for one operation"],
        ["rowmap 0 1 3 2", "The physical row of each logical one, repeating; also colmap"],
        ["row[0] = a3 ^ a4", "One bit of the physical row from address bits; also col[K]"],
        ["invert 0/0/1/1", "The physical cells that store the complement"],
        ["# …", "A comment"],
      ],
    },
  },
};
