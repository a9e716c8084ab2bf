export interface ChartPoint {
  x: number;
  y: number;
  /** For the pointer and for screen readers. */
  label: string;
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
  /** A `mark` rings its points and prints their labels. */
  series: readonly { name: string; style: "bars" | "line" | "steps" | "mark"; points: ChartPoint[] }[];
}
