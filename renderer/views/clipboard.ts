import { notices } from "../state/notices.svelte.ts";

export async function copyText(text: string): Promise<void> {
  await navigator.clipboard.writeText(text);
  notices.tell("Copied.");
}
