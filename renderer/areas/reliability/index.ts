import type { AreaSupport } from "../support.ts";
import { topologySupport } from "./network/index.ts";

export const reliability: AreaSupport = { kinds: { topology: topologySupport } };
