/** Named quantities of any size, as bars from zero. */
export interface RankingView {
  type: "ranking";
  title: string;
  /** `spread` is drawn to both sides of the value. */
  rows: { label: string; value: number; text: string; spread?: number }[];
}
