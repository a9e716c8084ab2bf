/** The projects opened lately. The system's own list is kept too, but Linux has none. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { app } from "electron";
import * as z from "zod";

const KEPT = 10;

function listFile(): string {
  return join(app.getPath("userData"), "recent-projects.json");
}

export function recentProjects(): string[] {
  try {
    const paths = z.array(z.string()).parse(JSON.parse(readFileSync(listFile(), "utf8")));
    return paths.filter((path) => existsSync(path));
  } catch {
    return [];
  }
}

export function rememberProject(path: string): void {
  app.addRecentDocument(path);
  try {
    mkdirSync(dirname(listFile()), { recursive: true });
    writeFileSync(listFile(), JSON.stringify([...new Set([path, ...recentProjects()])].slice(0, KEPT)));
  } catch {
    // A read-only home folder is no reason to refuse a project.
  }
}
