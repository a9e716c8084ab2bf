export interface ChartPoint {
  x: number;
  y: number;
  /** For the pointer and for screen readers. */
  label: string;
  /** What a click on it chooses. */
  item?: string;
}

/** Quantities against another. */
export interface ChartView {
  type: "chart";
  title: string;
  xLabel: string;
  yLabel: string;
  /** Whether both are counts, so that the axes have only whole ticks. */
  isWhole?: boolean;
  /** Leaves out the points whose y is not positive. */
  isLogarithmic?: boolean;
  /** Labelled lines across the chart, each at an x or at a y. */
  rules?: { x?: number; y?: number; label: string }[];
  /** A `mark` rings its points and prints their labels. */
  series: readonly { name: string; style: "bars" | "line" | "steps" | "mark"; points: ChartPoint[] }[];
}
