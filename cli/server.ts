/**
 * Carries the Workbench API over loopback HTTP: `POST /api/METHOD`, and events from `GET /api/events`. The page and
 * the API need the token, which keeps out other users of the machine; Host and Origin keep out other web pages.
 */
import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { inputError } from "../core/analysis/errors.ts";
import { MAX_FILE_BYTES } from "../core/project/files.ts";
import { loadAssets, SECURITY_HEADERS } from "../core/project/workbench/assets.ts";
import type { Workbench } from "../core/project/workbench/workbench.ts";

export interface Server {
  address: string;
  close(): Promise<void>;
}

/** Room for the largest file in base64. */
const MAX_BODY_BYTES = 1.4 * MAX_FILE_BYTES;
/** Any port, since an SSH tunnel may lead here from another. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/;

function refuse(response: ServerResponse, status: number, reason: string): void {
  response
    .writeHead(status, {
      ...SECURITY_HEADERS,
      "Content-Type": "text/plain; charset=utf-8",
      Connection: "close",
    })
    .end(`${reason}\n`);
}

function isSecret(given: string | null, token: string): boolean {
  const [offered, secret] = [Buffer.from(given ?? ""), Buffer.from(token)];
  return offered.length === secret.length && timingSafeEqual(offered, secret);
}

async function answerCall(
  workbench: Workbench,
  method: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const length = Number(request.headers["content-length"]);
  if (!(length <= MAX_BODY_BYTES))
    return refuse(response, 413, "The request is too large, or does not state its length.");
  const args: unknown = JSON.parse(Buffer.concat((await request.toArray()) as Buffer[]).toString());
  const reply = JSON.stringify(await workbench.call(method, args));
  response.writeHead(200, { ...SECURITY_HEADERS, "Content-Type": "application/json" }).end(reply);
}

function streamEvents(workbench: Workbench, response: ServerResponse): void {
  response.writeHead(200, { ...SECURITY_HEADERS, "Content-Type": "text/event-stream" }).flushHeaders();
  response.on(
    "close",
    workbench.subscribe((event) => response.write(`data: ${JSON.stringify(event)}\n\n`)),
  );
}

export async function startServer(workbench: Workbench, port: number): Promise<Server> {
  const token = randomBytes(24).toString("hex");
  const assets = loadAssets();

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { host = "", origin } = request.headers;
    if (!LOOPBACK_HOST.test(host) || (origin !== undefined && origin !== `http://${host}`)) {
      return refuse(response, 403, "Faultline answers only its own page on this machine.");
    }
    const { pathname, searchParams } = new URL(request.url ?? "/", `http://${host}`);
    // Scripts, styles and fonts hold nothing of the user's, and the page cannot add a token to them.
    if (!pathname.startsWith("/assets/") && !isSecret(searchParams.get("token"), token)) {
      return refuse(response, 401, "Open the whole address that faultline ui printed, with its token.");
    }
    if (request.method === "POST" && pathname.startsWith("/api/"))
      return answerCall(workbench, pathname.slice("/api/".length), request, response);
    if (request.method === "GET" && pathname === "/api/events") return streamEvents(workbench, response);
    const asset = request.method === "GET" && assets.get(pathname);
    if (!asset) return refuse(response, 404, "There is nothing here.");
    response.writeHead(200, asset.headers).end(asset.bytes);
  }

  const server = createServer((request, response) => {
    route(request, response).catch(() => refuse(response, 400, "The request is malformed."));
  });
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw inputError(
      `Cannot listen on port ${port}: ${code === "EADDRINUSE" ? "it is in use" : message}.`,
      "Choose another with --port.",
    );
  }
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`,
    async close() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}
