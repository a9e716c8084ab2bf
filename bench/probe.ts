/** Runs one request in this fresh process, and prints how long the analysis took from texts to result. */
import type { Request } from "../core/analysis/contract.ts";
import { execute, type Host } from "../core/analysis/execute.ts";
import { loadAnalysis } from "../core/catalog.ts";
import { diskShelf } from "../core/project/shelf.ts";
import { decodeText } from "../core/text/decode.ts";

const host: Host = {
  documents: {
    read(name) {
      const item = diskShelf.fetch(name);
      return item && { name, text: decodeText(name, item.bytes) };
    },
    names: () => [],
  },
  isCancelled: () => false,
  onProgress: () => undefined,
};

const request = JSON.parse(process.argv[2]) as Request;
void loadAnalysis(request.analysis).then((analysis) => {
  const started = performance.now();
  execute(analysis, request, host, false);
  console.log((performance.now() - started) / 1000);
});
