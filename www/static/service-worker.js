// Keeps the page working offline, and while its host is down.
//
// The page itself comes from the network whenever the host answers, so a new release is picked up at
// once. Every other file has its build in its address, so a stored copy is used first. The page says
// what to store and what to drop: see `src/browser/offline.rs`.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const page = worker.registration.scope;
const cacheName = `tickmatch ${page}`;

worker.addEventListener("install", () => worker.skipWaiting());
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("message", (event) => event.waitUntil(Array.isArray(event.data) ? keep(event.data) : forget(event.data.forget)));
worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(page)) {
    event.respondWith(event.request.mode === "navigate" ? respondWithPage(event.request) : respondWithFile(event.request));
  }
});

/**
 * Stores the release that a page is running, wholly or not at all, so that the stored page always
 * has all that it needs. Then drops the files of other releases.
 * @param {string[]} files
 * @returns {Promise<void>}
 */
async function keep(files) {
  const cache = await caches.open(cacheName);
  const fresh = await fetch(page, { cache: "no-cache" });
  const html = await fresh.clone().text();
  const linked = files.map((file) => new URL(file)).filter((url) => url.pathname.endsWith(".wasm"));
  // A tab that was opened before the newest release must not replace it.
  if (!fresh.ok || !linked.every((url) => html.includes(url.href.slice(page.length)))) return;

  const stored = new Set((await cache.keys()).map(({ url }) => url));
  const missing = files.filter((file) => !stored.has(file));
  const responses = await Promise.all(missing.map(download));
  await Promise.all(missing.map((file, index) => cache.put(file, responses[index])));
  await cache.put(page, fresh);
  await forget([...stored].filter((url) => url !== page && !files.includes(url)));
}

/**
 * Fails unless the host sends the file.
 * @param {string} file
 * @returns {Promise<Response>}
 */
async function download(file) {
  const response = await fetch(file, { cache: "no-cache" });
  if (!response.ok) throw new Error(`the host did not send ${file}`);
  return response;
}

/**
 * @param {string[]} files
 * @returns {Promise<void>}
 */
async function forget(files) {
  const cache = await caches.open(cacheName);
  await Promise.all(files.map((file) => cache.delete(file, { ignoreVary: true })));
}

/**
 * What is not stored is checked with the host, since the browser's own cache may hold a wrong answer.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function respondWithFile(request) {
  return (await caches.match(request, { cacheName, ignoreVary: true })) ?? fetch(request, { cache: "no-cache" });
}

/**
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function respondWithPage(request) {
  const response = await fetch(request, { cache: "no-cache" }).catch(() => Response.error());
  const isHostDown = response.type === "error" || response.status >= 500 || response.status === 429;
  return (isHostDown && (await caches.match(page, { cacheName, ignoreVary: true }))) || response;
}
