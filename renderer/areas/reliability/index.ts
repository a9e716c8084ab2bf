import type { AreaSupport } from "../support.ts";
import { partsSupport } from "./allocation/index.ts";
import { topologySupport } from "./network/index.ts";

export const reliability: AreaSupport = { kinds: { parts: partsSupport, topology: topologySupport } };
