import { once } from "node:events";
import { rmSync } from "node:fs";
import { request } from "node:http";
import { afterAll, beforeAll, expect, it } from "vitest";
import { faultline, newFolder, serve } from "../support/command.ts";

const folder = newFolder();
let server;
let address;

beforeAll(async () => {
  server = await serve(folder, "mine.faultline");
  address = new URL(server.address);
});
afterAll(async () => {
  await server.stop();
  rmSync(folder, { recursive: true });
});

async function ask(path, { headers, body } = {}) {
  const options = {
    host: address.hostname,
    port: address.port,
    path: path.replace("?TOKEN", address.search),
    method: body ? "POST" : "GET",
    headers,
  };
  const [response] = await once(request(options).end(body), "response");
  return {
    status: response.statusCode,
    headers: response.headers,
    text: Buffer.concat(await response.toArray()).toString(),
  };
}

it("serves the page on loopback, under a strict policy", async () => {
  const { status, headers } = await ask("/?TOKEN");
  expect([address.hostname, status]).toEqual(["127.0.0.1", 200]);
  expect(headers["content-security-policy"]).toMatch(/^default-src 'none'; script-src 'self'/);
  expect(headers["content-security-policy"]).not.toContain("unsafe");
});

it("carries the API", async () => {
  const { text } = await ask("/api/state?TOKEN", { body: "{}", headers: { origin: address.origin } });
  expect(JSON.parse(text).value.project.name).toBe("mine");
});

it.each([
  ["no token", "/", {}, 401],
  ["no token for the API", "/api/state", { body: "{}" }, 401],
  ["a wrong token", `/api/events?token=${"0".repeat(48)}`, {}, 401],
  ["another host's name", "/?TOKEN", { headers: { host: "example.test" } }, 403],
  [
    "another page's origin",
    "/api/state?TOKEN",
    { body: "{}", headers: { origin: "http://127.0.0.1:1" } },
    403,
  ],
  ["a path outside the page", "/assets/..%2f..%2f..%2fpackage.json", {}, 404],
  ["a call by GET", "/api/state?TOKEN", {}, 404],
  ["a body that is not JSON", "/api/state?TOKEN", { body: "{" }, 400],
])("refuses %s", async (_name, path, options, status) => {
  expect((await ask(path, options)).status).toBe(status);
});

it("says so if the port is taken", () => {
  expect(faultline(folder, "ui", "--no-open", "--port", address.port)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("it is in use"),
  });
});
