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
 * `overrides` replaces files, by name.
 * @param {string} root
 * @returns {Promise<{ url: string, overrides: Map<string, string>, close: () => void }>}
 */
export async function serve(root = "dist") {
  /** @type {Map<string, string>} */
  const overrides = new Map();
  const server = createServer(async (request, response) => {
    const path = new URL(request.url ?? "/", "http://127.0.0.1").pathname;
    const name = path.slice(FOLDER.length) || "index.html";
    const read = () => readFile(join(root, name)).catch(() => undefined);
    const body = path.startsWith(FOLDER) ? (overrides.get(name) ?? (await read())) : undefined;
    response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "text/plain" }).end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(undefined)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { url: `http://127.0.0.1:${port}${FOLDER}`, overrides, close: () => server.close().closeAllConnections() };
}
