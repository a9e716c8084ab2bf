/** Runs one request in this fresh process, then again for about a second, and prints the times from texts to result. */
import type { Request } from "../core/analysis/contract.ts";
import { execute, type Host } from "../core/analysis/execute.ts";
import { loadAnalysis } from "../core/catalog.ts";
import { diskShelf } from "../core/project/shelf.ts";
import { decodeText } from "../core/text/decode.ts";
import { median } from "./measure.ts";

const MOST_RERUNS = 15;

const host: Host = {
  documents: {
    read(name) {
      const item = diskShelf.fetch(name);
      return item && { name, text: decodeText(name, item.bytes) };
    },
    names: () => [],
  },
  megabytes: 4096,
  isCancelled: () => false,
  onProgress: () => undefined,
};

const request = JSON.parse(process.argv[2]) as Request;
void loadAnalysis(request.analysis).then((analysis) => {
  const time = (): number => {
    const started = performance.now();
    execute(analysis, request, host, { isShown: false });
    return (performance.now() - started) / 1000;
  };
  const first = time();
  const later = Array.from({ length: Math.max(1, Math.min(MOST_RERUNS, Math.floor(1 / first))) }, time);
  console.log(JSON.stringify({ first, again: median(later) }));
});
