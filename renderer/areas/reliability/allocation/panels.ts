/** Apart from the index, since a panel draws pictures, whose menus lead back to the list of areas. */
import Budget from "./Budget.svelte";

export const ALLOCATION_PANELS = { "reliability budget": Budget };
