// Nothing is lost: reloads, tabs, links, files, blocked storage, and going offline.

import { readFile } from "node:fs/promises";
import { Workbench, expect, repeated, test } from "./workbench.js";

async function rename(bench, from, to) {
  await bench.state(from).locator(".body").dblclick();
  await bench.page.getByLabel("State name").fill(to);
  await bench.page.keyboard.press("Enter");
  await expect(bench.state(to)).toBeVisible();
}

test("work survives a reload, with a large uploaded word", async ({ bench, page }) => {
  await rename(bench, "s1", "mine");
  await bench.upload("Open timed word", "long.txt", repeated(30_000));
  await bench.expectZones(30_000);
  await bench.saved("files: 1");
  await page.reload();
  await bench.expectZones(30_000);
  await expect(bench.state("mine")).toBeVisible();

  const project = await bench.exported("Project file");
  await bench.button("Share").click();
  await expect(page.getByRole("dialog")).toContainText("too large for a link");
  await bench.button("Close").click();
  await bench.menu("Open", "New");
  await bench.expectZones(0);
  await bench.upload("Open project", "project.tickmatch.json", project);
  await bench.expectZones(30_000);
});

test("a second tab and an example overwrite nothing", async ({ bench, page, context, site }) => {
  await rename(bench, "s1", "first");
  await bench.saved("first [init");
  const other = new Workbench(await context.newPage());
  await other.open(site.url);
  await rename(other, "first", "second");
  await other.saved("second [init");
  await other.menu("Examples", "Case 1");
  await other.saved("case1.txt");

  await page.reload();
  await expect(bench.state("first")).toBeVisible();
  await other.page.reload();
  await other.expectZones(12);
  await other.button("Open").click();
  await other.button(/5 states/).first().click();
  await expect(other.state("second")).toBeVisible();
});

test("a link opens in a fresh profile, and opening it can be undone", async ({ bench, page, browser }) => {
  await bench.menu("Examples", "A service log");
  await rename(bench, "s1", "shared");
  const [dot, summary] = [await bench.dot(), await bench.status.locator("strong").innerText()];
  await bench.button("Share").click();
  const link = await page.getByLabel("Link", { exact: true }).inputValue();

  const visitor = new Workbench(await (await browser.newContext()).newPage());
  await visitor.open(link);
  await expect(visitor.status).toContainText(summary);
  expect(await visitor.dot()).toBe(dot);
  await visitor.button("Undo").click();
  await visitor.expectZones(2);
  await visitor.page.goto(link.slice(0, -30));
  await expect(visitor.alert).toContainText("cut short");
  await visitor.page.context().close();
});

test("a version 1 file and link open, and an embedded link touches no saved work", async ({ bench, page, site }) => {
  await bench.upload("Open project", "old.json", await readFile("tests/project/format-1/signal.tickmatch.json"));
  await bench.expectZones(1);
  await bench.menu("Examples", "Case 1");
  await bench.saved("case1.txt");

  const fragment = (await readFile("tests/project/format-1/signal.link.txt", "utf8")).trim();
  for (const width of [900, 660]) {
    site.overrides.set("lecture.html", `<iframe title="Tickmatch" width="${width}" height="560" src="./?embed${fragment}"></iframe>`);
    await page.goto(`${site.url}lecture.html`);
    const frame = page.frameLocator("iframe");
    await expect(frame.getByRole("status")).toContainText("1 zone");
    await expect(frame.getByRole("status")).toBeInViewport({ ratio: 1 });
    await frame.getByRole("button", { name: "Add state" }).click();
    await expect(frame.getByRole("button", { name: /^State s3/ })).toBeVisible();
    await expect(frame.getByRole("link", { name: "Open in a full page" })).toHaveAttribute("href", /#project=/);
  }
  await bench.open(`${site.url}?embed${fragment.slice(0, -30)}`);
  await expect(bench.alert).toContainText("cut short");
  await bench.expectZones(0);
  await bench.open(site.url);
  await bench.expectZones(12);
});

for (const [trouble, sabotage] of [
  ["blocked", () => (IDBFactory.prototype.open = () => { throw new DOMException("denied", "SecurityError"); })],
  ["full", () => (IDBObjectStore.prototype.put = () => { throw new DOMException("no room", "QuotaExceededError"); })],
]) {
  test(`${trouble} storage is said, and work goes on`, async ({ page, site }) => {
    await page.addInitScript(sabotage);
    const bench = new Workbench(page);
    await bench.open(site.url);
    await bench.menu("Examples", "Case 1");
    await expect(bench.alert).toContainText("storage is full or blocked");
    await bench.expectZones(12);
  });
}

test("the page picks up a new release, and works offline", async ({ bench, page, site }) => {
  const keptPage = async () => (await caches.match(location.href))?.text() ?? "";
  await expect.poll(() => page.evaluate(keptPage)).toContain("<title>Tickmatch");
  site.overrides.set("index.html", (await readFile("dist/index.html", "utf8")).replace("<title>Tickmatch", "<title>Newer"));
  await page.reload();
  await expect(page).toHaveTitle("Newer");
  await expect.poll(() => page.evaluate(keptPage)).toContain("<title>Newer");

  site.close();
  await page.reload();
  await expect(page).toHaveTitle("Newer");
  await bench.expectZones(2);
});
