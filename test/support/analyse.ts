import { execute, explain } from "../../core/analysis/execute.ts";
import { formatProblem } from "../../core/analysis/errors.ts";
import { area } from "../../core/ram/index.ts";

function prepare(name, inputs, options, files) {
  const host = {
    documents: {
      read: (path) => (Object.hasOwn(files, path) ? { name: path, text: files[path] } : undefined),
      names: () => Object.keys(files),
    },
    isCancelled: () => false,
    onProgress: () => {},
  };
  const lists = Object.fromEntries(Object.entries(inputs).map(([role, value]) => [role, [value].flat()]));
  return [
    area.analyses.find((analysis) => analysis.name === name),
    { analysis: name, inputs: lists, options },
    host,
  ];
}

/** Runs an analysis on this thread, with `files` for a disk. */
export function executeHere(name, inputs, options = {}, files = {}) {
  return execute(...prepare(name, inputs, options, files), true);
}

export function explainHere(inputs, options, item) {
  return explain(...prepare("ram coverage", inputs, options, {}), { item });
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
