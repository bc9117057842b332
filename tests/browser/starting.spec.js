// The page starts or says why not, and stays up through deploys, outages and going offline.

import { readFile, readdir } from "node:fs/promises";
import { App, expect, test } from "./app.js";

const builtFile = async (ending) => (await readdir("dist")).find((name) => name.startsWith("page-") && name.endsWith(ending));
const keptPage = async () => (await caches.match(location.href))?.text() ?? "";

test("a slow download shows that it is under way", async ({ page, site }) => {
  let arrive;
  site.overrides.set(await builtFile(".wasm"), new Promise((resolve) => (arrive = resolve)));
  await page.goto(site.url, { waitUntil: "commit" });
  await expect(page.getByRole("progressbar", { name: "Loading" })).toBeVisible();
  arrive();
  await new App(page).expectZones(2);
  await expect(page.locator(".startup")).toHaveCount(0);
});

for (const [lack, remove, expected] of [
  ["WebAssembly", () => delete self.WebAssembly, "needs WebAssembly, which"],
  ["SIMD", () => Object.assign(WebAssembly, { validate: () => false, instantiateStreaming: () => Promise.reject(new WebAssembly.CompileError()) }), "with SIMD"],
]) {
  test(`a browser without ${lack} is told which browsers work`, async ({ page, site }) => {
    await page.addInitScript(remove);
    await page.goto(site.url);
    await expect(page.getByRole("alert")).toContainText(expected);
    await expect(page.getByRole("alert")).toContainText("Firefox");
  });
}

for (const ending of [".wasm", ".js"]) {
  test(`a failed download of the page's ${ending} file is said`, async ({ page, site }) => {
    site.overrides.set(await builtFile(ending), 503);
    await page.goto(site.url);
    await expect(page.getByRole("alert")).toContainText("could not be downloaded");
    await expect(page.getByRole("progressbar")).toHaveCount(0);
  });
}

test("the page picks up a new release, and works offline", async ({ app, page, site }) => {
  await expect.poll(() => page.evaluate(keptPage)).toContain("<title>Tickmatch");
  site.overrides.set("index.html", (await readFile("dist/index.html", "utf8")).replace("<title>Tickmatch", "<title>Newer"));
  await page.reload();
  await expect(page).toHaveTitle("Newer");
  await expect.poll(() => page.evaluate(keptPage)).toContain("<title>Newer");

  site.close();
  await page.reload();
  await expect(page).toHaveTitle("Newer");
  await app.expectZones(2);
});

test("the stored page is shown while the host is down", async ({ app, page, site }) => {
  await expect.poll(() => page.evaluate(keptPage)).toContain("<title>Tickmatch");
  site.overrides.set("index.html", 503);
  await page.reload();
  await app.expectZones(2);
});

/** The worker's loader as release 1 had it. The files that it asks for are gone. */
const OTHER_LOADER = "importScripts(`worker.js${location.search}`);";

test("a worker of another release, served during a deploy, is not stored", async ({ app, browser, site }) => {
  site.overrides.set("worker-loader.js", OTHER_LOADER);
  const visitor = new App(await (await browser.newContext()).newPage());
  await visitor.page.goto(site.url);
  await expect(visitor.alert).toContainText("could not be loaded");
  await visitor.page.evaluate(() => navigator.serviceWorker.ready);
  await visitor.page.reload();
  await expect(visitor.alert).toContainText("could not be loaded");

  site.overrides.clear();
  await visitor.page.reload();
  await visitor.expectZones(2);
  await visitor.page.context().close();
  await app.expectZones(2);
});

test("a wrong worker that is already stored is dropped", async ({ app, page, site }) => {
  await expect.poll(() => page.evaluate(keptPage)).toContain("<title>Tickmatch");
  site.overrides.set("other.js", OTHER_LOADER);
  const address = page.workers()[0].url();
  await page.evaluate(async (address) => (await caches.open((await caches.keys())[0])).put(address, await fetch("other.js")), address);
  await page.reload();
  await expect(app.alert).toContainText("could not be loaded");
  await expect.poll(() => page.evaluate(async (address) => Boolean(await caches.match(address)), address)).toBe(false);
  await app.button("Run again").click();
  await app.expectZones(2);
});
