import { execute, followUp } from "../../core/analysis/execute.ts";
import { formatProblem } from "../../core/analysis/errors.ts";
import { loadAreas } from "../../core/catalog.ts";

const analyses = (await loadAreas()).flatMap((area) => area.analyses);

function prepare(name, inputs, options, files) {
  const host = {
    documents: {
      read: (path) => (Object.hasOwn(files, path) ? { name: path, text: files[path] } : undefined),
      names: () => Object.keys(files),
    },
    megabytes: 1024,
    isCancelled: () => false,
    onProgress: () => {},
  };
  const lists = Object.fromEntries(Object.entries(inputs).map(([role, value]) => [role, [value].flat()]));
  return [
    analyses.find((analysis) => analysis.name === name),
    { analysis: name, inputs: lists, options },
    host,
  ];
}

/** Runs an analysis on this thread, with `files` for a disk. */
export function executeHere(name, inputs, options = {}, files = {}, outputs = {}) {
  return execute(...prepare(name, inputs, options, files), { isShown: true, outputs });
}

/** Runs an analysis on this thread and then asks about its result. */
export function followUpHere(name, inputs, options, question, files = {}) {
  const [analysis, request, host] = prepare(name, inputs, options, files);
  return followUp(analysis, request, executeHere(name, inputs, options, files).result, host, question);
}

export function explainHere(inputs, options, item) {
  return followUpHere("ram coverage", inputs, options, { type: "explain", outcome: { item } });
}

export const coverage = (test, faults, options) =>
  executeHere("ram coverage", { test, faults }, options).result;

export const assignments = (values) =>
  Object.entries(values)
    .map(([role, value]) => `${role}=${value}`)
    .join();

/** The problem that an action fails with, and its text as the command line prints it. */
export function problemOf(action) {
  try {
    action();
  } catch (error) {
    if (!error.problem) throw error;
    return { ...error.problem, text: formatProblem(error.problem) };
  }
  throw new Error("The action did not fail.");
}

/** The result alone, without the work on its pictures. */
export function resultHere(name, inputs, options = {}, files = {}) {
  return execute(...prepare(name, inputs, options, files), { isShown: false }).result;
}
