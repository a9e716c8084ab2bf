import Network from "./Network.svelte";

export const NETWORK_PANELS = { "reliability network": Network };
