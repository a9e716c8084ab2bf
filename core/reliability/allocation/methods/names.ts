export const METHODS = [
  "exact",
  "ilp",
  "greedy",
  "layers",
  "lagrange",
  "phc",
  "albert",
  "sea",
  "relive",
] as const;
export type Method = (typeof METHODS)[number];

export function isExact(method: Method): method is "exact" | "ilp" {
  return method === "exact" || method === "ilp";
}
