export interface TopologyPart {
  label: string;
  /** For the pointer and for screen readers. */
  summary: string;
  /** From 0 to 1: its importance, against the greatest. */
  weight?: number;
  /** Its failure alone is that of the whole. */
  isCritical?: boolean;
  isFailed?: boolean;
}

/** A placed graph of parts that may fail. They are numbered links first. */
export interface TopologyView {
  type: "topology";
  title: string;
  links: (TopologyPart & { from: number; to: number; isOneWay: boolean })[];
  /** In any unit, with y downwards. */
  nodes: (TopologyPart & { x: number; y: number; isTerminal?: boolean })[];
}
