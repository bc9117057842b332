// Keeps the page working offline. The page itself comes from the network whenever there is one, so a
// new release is picked up at once. Every other file has its build in its address, so it never changes.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const page = worker.registration.scope;
const cacheName = `tickmatch ${page}`;

worker.addEventListener("install", () => worker.skipWaiting());
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("message", (event) => event.waitUntil(keep(event.data)));
worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(page)) {
    event.respondWith(respond(event.request));
  }
});

/**
 * Stores the release that a page is running: its files first and the page last, so that the stored
 * page always has all that it needs. Then drops the files of other releases.
 * @param {string[]} files
 * @returns {Promise<void>}
 */
async function keep(files) {
  const cache = await caches.open(cacheName);
  const fresh = await fetch(page, { cache: "no-cache" });
  const html = await fresh.clone().text();
  const linked = files.map((file) => new URL(file)).filter((url) => url.pathname.endsWith(".wasm") && !url.search);
  // A tab that was opened before the newest release must not replace it.
  if (!fresh.ok || !linked.every((url) => html.includes(url.href.slice(page.length)))) return;

  await Promise.all(files.map(async (file) => (await cache.match(file)) ?? cache.add(file)));
  await cache.put(page, fresh);
  const outdated = (await cache.keys()).filter(({ url }) => url !== page && !files.includes(url));
  await Promise.all(outdated.map((request) => cache.delete(request)));
}

/**
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function respond(request) {
  if (request.mode !== "navigate") {
    return (await caches.match(request, { cacheName, ignoreVary: true })) ?? fetch(request);
  }
  try {
    return await fetch(request, { cache: "no-cache" });
  } catch {
    return (await caches.match(page, { cacheName, ignoreVary: true })) ?? Response.error();
  }
}
