import type { AreaSupport } from "../support.ts";
import { partsSupport } from "./allocation/index.ts";

export const reliability: AreaSupport = { kinds: { parts: partsSupport } };
