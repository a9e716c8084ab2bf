/** Runs the quick analysis that stands above a document's text, or another if that one refuses the document. */
import type { Request } from "../../core/analysis/contract.ts";
import { toProblem } from "../../core/analysis/errors.ts";
import type { Presentation } from "../../core/project/workbench/api.ts";
import { call } from "../api/client.ts";
import { tabs } from "../state/tabs.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";

export class OverviewPreviewer {
  readonly #channel = crypto.randomUUID();
  /** The request whose result or problem is shown. */
  #shown: Request | undefined;

  /** If both fail, the first one's problem is the telling one, unless it says that the document is `meantBy` the other. */
  async preview([request, fallback]: Request[], meantBy: RegExp | undefined): Promise<Presentation> {
    const channel = this.#channel;
    this.#shown = request;
    try {
      return await call("preview", { channel, request });
    } catch (error) {
      const { kind, message } = toProblem(error);
      if (!meantBy || kind !== "input") throw error;
      if (meantBy.test(message)) this.#shown = fallback;
      const presentation = await call("preview", { channel, request: fallback }).catch((second: unknown) => {
        throw meantBy.test(message) ? second : error;
      });
      this.#shown = fallback;
      return presentation;
    }
  }

  /** Opens the form of what is shown. */
  open(options: Request["options"]): void {
    const analysis = workspace.analysis(this.#shown?.analysis ?? "");
    if (this.#shown && analysis)
      tabs.open({ type: "analysis", title: analysis.title, request: { ...this.#shown, options } });
  }

  close(): Promise<unknown> {
    return call("closePreview", { channel: this.#channel });
  }
}
