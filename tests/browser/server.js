// A static host on loopback. It serves the built page from a subfolder, as GitHub Pages does.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";

const FOLDER = "/some/folder/";
/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/**
 * What the host answers in place of a file: other content, or the status of a failure.
 * @typedef {string | Buffer | number | Promise<undefined>} Override
 */

/**
 * `overrides` replaces files, by name. A promise holds the file back until it resolves.
 * @param {string} root
 * @returns {Promise<{ url: string, overrides: Map<string, Override>, close: () => void }>}
 */
export async function serve(root = "dist") {
  /** @type {Map<string, Override>} */
  const overrides = new Map();
  const server = createServer(async (request, response) => {
    const path = new URL(request.url ?? "/", "http://127.0.0.1").pathname;
    const name = path.slice(FOLDER.length) || "index.html";
    const read = () => readFile(join(root, name)).catch(() => undefined);
    const body = path.startsWith(FOLDER) ? ((await overrides.get(name)) ?? (await read())) : undefined;
    if (typeof body === "number") return void response.writeHead(body).end("The host is down.");
    response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "text/plain" }).end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(undefined)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { url: `http://127.0.0.1:${port}${FOLDER}`, overrides, close: () => server.close().closeAllConnections() };
}
