/**
 * How a test bench reaches the circuit. The bench declares `columns`, which has the input ports and then the states,
 * and `observed`, which has the output ports and then the next states. A device connects both.
 */
export interface Device {
  /** What the user must compile along with the bench. */
  usage: string[];
  /** Inside the bench. */
  wiring: string[];
  /** After the bench. */
  modules: string[];
}

/** Lets the user supply these modules instead. */
export const OWN_MODELS = "FAULTLINE_OWN_MODELS";

export function instantiation(module: string, connections: string[]): string[] {
  return [`${module} dut (`, ...commaLines(connections), ");"];
}

export function commaLines(items: string[]): string[] {
  return items.map((item, index) => `  ${item}${index < items.length - 1 ? "," : ""}`);
}
