import { highlighter } from "../../../editor/language.ts";
import type { KindSupport } from "../../support.ts";
import PartsForm from "./PartsForm.svelte";

export const partsSupport: KindSupport = {
  form: PartsForm,
  language: highlighter([
    [/^#.*/, "comment", "line-start"],
    [/^[^,;\t]+/, null],
  ]),
  guide: [
    ["active, cold, hot, warm", "All run, or spares wait; warm needs alpha"],
    ["tmr, nmr, tmr-simplex, tmr-duplex", "Voting; beta, gamma or delta rate the logic"],
    ["reliability", "Of one unit over the mission"],
    ["lambda, fit, mtbf", "A failure rate in its place"],
    ["need, min, max", "Units that must work; bounds of the search"],
    ["The same name twice", "Alternatives, of which one is chosen"],
  ],
};
