/** What a unit is doing while nothing has failed. */
export type UnitState = "running" | "hot" | "warm" | "cold";

/** Subsystems, each a row of units. */
export interface BlockDiagramView {
  type: "block-diagram";
  title: string;
  /** Otherwise the blocks are not joined. */
  isSeries: boolean;
  blocks: {
    name: string;
    caption: string;
    units: UnitState[];
    hasVoter: boolean;
    detail: string;
    item?: string;
  }[];
}
