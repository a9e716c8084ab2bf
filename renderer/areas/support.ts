/** What an area may add to the generic screens. It needs none of this to work. */
import type { Extension } from "@codemirror/state";
import type { Component } from "svelte";
import type { Request, Source } from "../../core/analysis/contract.ts";

export interface Insertion {
  label: string;
  title: string;
  /** `|` marks where the cursor goes. */
  text: string;
}

export interface KindSupport {
  language?: Extension;
  insertions?: Insertion[];
  /** Edits the document's text through fields. */
  form?: Component<{ text: string; onedit: (text: string) => void }>;
  /** A quick analysis whose figures and picture stand above the text. */
  overview?: {
    analysis: string;
    role: string;
    /** Those that suit this text, in place of the suggested ones. */
    optionsFor?: (source: Source) => Request["options"];
    /** Another to try if that one refuses the document, and the refusals that show it to be meant for this one. */
    fallback?: { analysis: string; role: string; meantBy: RegExp };
  };
  /** A short reminder of the notation. */
  guide?: [notation: string, meaning: string][];
}

/** An analysis with its inputs chosen for one purpose. */
export interface Preset {
  analysis: string;
  title: string;
  summary: string;
  inputs(): Request["inputs"];
  options?: Request["options"];
}

export interface AreaSupport {
  kinds: Record<string, KindSupport>;
  presets?: Preset[];
  /** Adds to a new form what goes with the inputs that it was given. */
  complete?(request: Request, given: Request["inputs"]): Request;
}
