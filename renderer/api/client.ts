/** The renderer's end of the Workbench API: over IPC in the desktop app, and over HTTP in a browser. */
import { fromReply, inputError, type Reply } from "../../core/analysis/errors.ts";
import type { ArgumentsOf, Method, Results } from "../../core/project/workbench/api.ts";
import type { DesktopBridge, DesktopEvent } from "../../core/project/workbench/bridge.ts";

/** Undefined in a browser. */
export const desktop = (window as { faultline?: DesktopBridge }).faultline;

const query = `?token=${encodeURIComponent(new URLSearchParams(location.search).get("token") ?? "")}`;

async function post(method: string, body: string): Promise<Reply<unknown>> {
  const response = await fetch(`/api/${method}${query}`, { method: "POST", body }).catch(() => {
    throw inputError(
      "Faultline does not answer.",
      "Start faultline ui again, and open the address that it prints.",
    );
  });
  if (!response.ok) throw inputError((await response.text()).trim());
  return (await response.json()) as Reply<unknown>;
}

export async function call<Name extends Method>(
  method: Name,
  args: ArgumentsOf<Name>,
): Promise<Results[Name]> {
  // Through JSON for IPC too, which cannot copy Svelte's reactive proxies.
  const body = JSON.stringify(args);
  return fromReply(
    await (desktop ? desktop.call(method, JSON.parse(body)) : post(method, body)),
  ) as Results[Name];
}

export function subscribe(listener: (event: DesktopEvent) => void): void {
  if (desktop) return desktop.subscribe(listener);
  const events = new EventSource(`/api/events${query}`);
  events.onmessage = ({ data }: MessageEvent<string>) => listener(JSON.parse(data) as DesktopEvent);
  // Something may have happened while the stream was down.
  events.onopen = () => listener({ type: "changed" });
}
