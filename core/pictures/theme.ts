/** The one set of colour tokens, for the window, its pictures and the reports. Each is [light, dark]. */
const TOKENS = {
  surface: ["#ffffff", "#191c21"],
  panel: ["#f5f6f8", "#14161a"],
  raised: ["#eceef2", "#252a32"],
  line: ["#d9dde3", "#303641"],
  edge: ["#858e9b", "#6b7584"],
  text: ["#1c2128", "#e1e5eb"],
  muted: ["#555e6b", "#9ea8b6"],
  accent: ["#1f5fbf", "#74abf7"],
  "accent-soft": ["#e2ecfb", "#1d314d"],
  "on-accent": ["#ffffff", "#0c1726"],
  good: ["#156b3c", "#62c98d"],
  "good-soft": ["#e0f3e7", "#183325"],
  bad: ["#b3261e", "#ff9089"],
  "bad-soft": ["#fce8e6", "#432322"],
  warning: ["#7d5200", "#e5b95c"],
  "warning-soft": ["#fcf1d6", "#3a3018"],
  violet: ["#6f3fb5", "#c4a3f5"],
  "heat-0": ["#f0a891", "#7c3526"],
  "heat-1": ["#f7c7ac", "#64402a"],
  "heat-2": ["#fbe2c5", "#4d422c"],
  "heat-3": ["#fdf4dd", "#38392e"],
  "heat-full": ["#c5dbf7", "#22436e"],
} as const;

export type Colour = keyof typeof TOKENS;
export type Theme = "light" | "dark";

export function colourIn(theme: Theme, colour: Colour): string {
  return TOKENS[colour][theme === "light" ? 0 : 1];
}

/** The tokens as CSS custom properties. */
export function themeProperties(theme: Theme): [property: string, value: string][] {
  return Object.keys(TOKENS).map((colour) => [`--${colour}`, colourIn(theme, colour as Colour)]);
}
