/** The built renderer, as both shells serve it. */
import { readdirSync, readFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { builtFile } from "../modules.ts";

export interface Asset {
  bytes: Uint8Array<ArrayBuffer>;
  headers: Record<string, string>;
}

const TYPES: Partial<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".woff2": "font/woff2",
  ".ttf": "font/ttf",
};

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self' blob:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

export const SECURITY_HEADERS = {
  "Content-Security-Policy": POLICY,
  "X-Content-Type-Options": "nosniff",
  "Referrer-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Cache-Control": "no-store",
};

/** By URL path. A request is only ever looked up here, so no path in it reaches the disk. */
export function loadAssets(): Map<string, Asset> {
  const page = builtFile("renderer/index.html");
  const folder = join(dirname(page), "assets");
  const asset = (path: string): Asset => ({
    bytes: readFileSync(path),
    headers: { ...SECURITY_HEADERS, "Content-Type": TYPES[extname(path)] ?? "application/octet-stream" },
  });
  return new Map([
    ["/", asset(page)],
    ...readdirSync(folder).map((name): [string, Asset] => [`/assets/${name}`, asset(join(folder, name))]),
  ]);
}
