/** The part of the API that deals with documents. */
import { inputError } from "../../analysis/errors.ts";
import { loadDocumentKind } from "../../catalog.ts";
import { decodeText } from "../../text/decode.ts";
import { importFiles } from "../import.ts";
import type { Pool } from "../pool.ts";
import type { Handlers, Method } from "./api.ts";
import type { Session } from "./session.ts";

type DocumentMethod = Extract<Method, `${string}Document` | "readBuiltIn" | "importFiles">;

/** A built-in name wins over a document's, so such a document could never be used. */
async function checkNewName(kind: string, name: string): Promise<void> {
  const { builtIns, noun } = await loadDocumentKind(kind);
  if (builtIns?.find(name)) throw inputError(`"${name}" is the name of a built-in ${noun}.`);
}

export function documentHandlers(session: Session, pool: Pool): Pick<Handlers, DocumentMethod> {
  return {
    readDocument({ name, revision }) {
      const { documents } = session.project;
      const history = documents.history(name);
      const wanted = history.find((summary) => summary.revision === (revision ?? summary.revision));
      if (!wanted) throw inputError(`${name} has no revision ${revision}.`);
      return { text: decodeText(name, documents.bytesOf(wanted)), history };
    },

    async readBuiltIn({ kind, name }) {
      const { builtIns, noun } = await loadDocumentKind(kind);
      const source = builtIns?.find(name);
      if (!source) throw inputError(`No ${noun} "${name}" is built in.`);
      return { text: source.text };
    },

    checkDocument: ({ kind, source }) => pool.perform({ type: "check", kind, source }),

    async createDocument({ kind, source }) {
      await checkNewName(kind, source.name);
      session.project.documents.create(source.name, kind, Buffer.from(source.text));
    },

    async saveDocument({ kind, source }) {
      const { id } = await loadDocumentKind(kind);
      session.project.documents.save(source.name, id, Buffer.from(source.text));
    },

    async renameDocument({ name, newName }) {
      const { documents } = session.project;
      await checkNewName(documents.history(name)[0].kind, newName);
      documents.rename(name, newName);
    },

    removeDocument: ({ name }) => session.project.documents.remove(name),

    importFiles: ({ files }) =>
      importFiles(
        session.project,
        files.map(({ name, base64 }) => ({ path: name, bytes: Buffer.from(base64, "base64") })),
      ),
  };
}
