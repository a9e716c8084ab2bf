/** Brings files into a project as documents. */
import { recogniseKind } from "../catalog.ts";
import { decodeText } from "../text/decode.ts";
import type { DocumentSummary } from "./store/documents.ts";
import type { Project } from "./store/project.ts";

export interface ImportedFile {
  path: string;
  bytes: Uint8Array;
}

/** Adds all the files or, if one is of no known kind, none. A file with a document's name becomes its next revision. */
export async function importFiles(project: Project, files: ImportedFile[]): Promise<DocumentSummary[]> {
  const kinds = await Promise.all(
    files.map(({ path, bytes }) => recogniseKind({ name: path, text: decodeText(path, bytes) })),
  );
  const paths = files.map(({ path }) => path);
  return project.atomically(() =>
    files.map(({ path, bytes }, index) => {
      const { name, kind, revision, hash, savedAt } = project.documents.save(
        project.documents.nameForFile(path, paths),
        kinds[index].id,
        bytes,
      );
      return { name, kind, revision, hash, savedAt };
    }),
  );
}
