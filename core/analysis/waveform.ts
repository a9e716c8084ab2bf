export type Tone = "good" | "bad" | "neutral";

/** Signals over steps. `values` has one character for each step: 0, 1, x for unknown, or X for unsettled. */
export interface WaveformView {
  type: "waveform";
  title: string;
  steps: { label: string; detail: string; flag?: { text: string; tone: Tone } }[];
  spans: { label: string; first: number; last: number }[];
  signals: { name: string; values: string; wrong?: number[] }[];
}
