// Nothing is lost: reloads, tabs, links, files, and storage that is blocked, full or closed.

import { readFile } from "node:fs/promises";
import { App, expect, repeated, test } from "./app.js";

test("work survives a reload, with a large uploaded word", async ({ app, page }) => {
  await app.rename("s1", "mine");
  await app.upload("Open timed word", "long.txt", repeated(30_000));
  await app.expectZones(30_000);
  await app.saved("files: 1");
  await page.reload();
  await app.expectZones(30_000);
  await expect(app.state("mine")).toBeVisible();

  const project = await app.exported("Project file");
  await app.button("Share").click();
  await expect(page.getByRole("dialog")).toContainText("too large for a link");
  await app.button("Close").click();
  await app.menu("File", "New");
  await app.expectZones(0);
  await app.upload("Open project", "project.tickmatch.json", project);
  await app.expectZones(30_000);
});

test("a second tab and an example overwrite nothing", async ({ app, page, context, site }) => {
  await app.rename("s1", "first");
  await app.saved("first [init");
  const other = new App(await context.newPage());
  await other.open(site.url);
  await other.rename("first", "second");
  await other.saved("second [init");
  await other.menu("Examples", "Case 1");
  await other.saved("case1.txt");

  await page.reload();
  await expect(app.state("first")).toBeVisible();
  await other.page.reload();
  await other.expectZones(12);
  await other.button("File").click();
  await other.button(/5 states/).first().click();
  await expect(other.state("second")).toBeVisible();
});

test("a link opens in a fresh profile, and opening it can be undone", async ({ app, page, browser }) => {
  await app.menu("Examples", "A service log");
  await app.rename("s1", "shared");
  const [dot, summary] = [await app.dot(), await app.status.locator("strong").innerText()];
  await app.button("Share").click();
  const link = await page.getByLabel("Link", { exact: true }).inputValue();

  const visitor = new App(await (await browser.newContext()).newPage());
  await visitor.open(link);
  await expect(visitor.status).toContainText(summary);
  expect(await visitor.dot()).toBe(dot);
  await visitor.button("Undo").click();
  await visitor.expectZones(2);
  await visitor.page.goto(link.slice(0, -30));
  await expect(visitor.alert).toContainText("cut short");
  await visitor.page.context().close();
});

test("a version 1 file and link open, and an embedded link touches no saved work", async ({ app, page, site }) => {
  await app.upload("Open project", "old.json", await readFile("tests/project/format-1/signal.tickmatch.json"));
  await app.expectZones(1);
  await app.menu("Examples", "Case 1");
  await app.saved("case1.txt");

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
  await app.open(`${site.url}?embed${fragment.slice(0, -30)}`);
  await expect(app.alert).toContainText("cut short");
  await app.expectZones(0);
  await app.open(site.url);
  await app.expectZones(12);
});

for (const [trouble, sabotage] of [
  ["blocked", () => (IDBFactory.prototype.open = () => { throw new DOMException("denied", "SecurityError"); })],
  ["full", () => (IDBObjectStore.prototype.put = () => { throw new DOMException("no room", "QuotaExceededError"); })],
]) {
  test(`${trouble} storage is said, and work goes on`, async ({ page, site }) => {
    await page.addInitScript(sabotage);
    const app = new App(page);
    await app.open(site.url);
    await app.menu("Examples", "Case 1");
    await expect(app.alert).toContainText("storage is full or blocked");
    await app.expectZones(12);
  });
}

test("work that another tab reopens and edits is still there", async ({ app, page, context, site }) => {
  await app.rename("s1", "mine");
  await app.saved("mine [init");
  const other = new App(await context.newPage());
  await other.open(site.url);
  await other.menu("Examples", "Case 1");
  await other.saved("case1.txt");
  await other.menu("File", /5 states/);
  await other.rename("mine", "theirs");
  await other.saved("theirs [init");

  await page.reload();
  await expect(app.state("mine")).toBeVisible();
});

test("an open tab's work is not evicted, however much is done in another", async ({ app, page, context, site }) => {
  await app.rename("s1", "mine");
  await app.saved("mine [init");
  const other = new App(await context.newPage());
  await other.open(site.url);
  for (let piece = 0; piece < 33; piece += 1) {
    const project = { format: "tickmatch-project", version: 1, automaton: "digraph {}", word: { name: `piece-${piece}.txt`, content: { text: "" } } };
    await other.upload("Open project", "project.json", JSON.stringify(project));
    await expect(other.page.locator(".word .about")).toContainText(project.word.name);
  }
  await other.saved("piece-32.txt");
  await other.button("File").click();
  await expect(other.button(/piece-31/)).toBeVisible();
  await expect(other.button(/piece-0/)).toHaveCount(0);

  await page.reload();
  await expect(app.state("mine")).toBeVisible();
});

for (const name of ["drawn-csv", "service-log"]) {
  test(`release 1's ${name} gives its zones from storage, a link and a file`, async ({ app, page, site }) => {
    const read = (ending) => readFile(`tests/project/format-1/${name}.${ending}`, "utf8");
    const [project, link, zones] = await Promise.all(["tickmatch.json", "link.txt", "zones.csv"].map(read));
    for (const open of [
      () => app.store(project).then(() => page.reload()),
      () => page.goto(site.url + link.trim()),
      () => app.upload("Open project", "old.json", project),
    ]) {
      await open();
      await app.expectZones(zones.trim().split("\n").length - 1);
      expect((await app.exported("Zones as CSV")).toString()).toBe(zones);
      await app.menu("File", "New");
      await app.expectZones(0);
    }
  });
}

/** DOT with one edge, which resets the clocks from `first` on. */
function resetting(first, count) {
  const clocks = Array.from({ length: count }, (_, index) => `c${first + index}`);
  return `digraph { p [init=1] q [match=1] p -> q [label=a, reset="${clocks}"] }`;
}

test("a paste that goes past 64 clocks is refused", async ({ app, page }) => {
  await app.upload("Open automaton", "forty.dot", resetting(0, 40));
  await app.expectZones(3);
  await app.drawing.focus();
  await app.drawing.evaluate((drawing, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    drawing.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, resetting(40, 40));
  await expect(app.alert).toContainText("80 clocks; the limit is 64");
  await app.saved("c39");
  await page.reload();
  await app.expectZones(3);
  await expect(app.state("p")).toBeVisible();
});

test("work that was saved past 64 clocks opens as text, and runs once it is mended", async ({ app, page }) => {
  await app.store(JSON.stringify({ format: "tickmatch-project", version: 1, automaton: resetting(0, 65), word: { content: { text: "a 1\n" } } }));
  await page.reload();
  await expect(page.getByLabel("DOT source")).toHaveValue(resetting(0, 65));
  await expect(app.alert).toContainText("65 clocks; the limit is 64");
  await page.getByLabel("DOT source").fill(resetting(0, 64));
  await app.expectZones(1);
});

test("a word is read the same after the pattern changes, and after a reload", async ({ app, page }) => {
  const expression = page.getByLabel("Timed regular expression");
  await app.tab("Expression");
  await expression.fill("a");
  await app.expectZones(3);
  await app.upload("Open timed word", "two.csv", "time,p,q\n1,a,c\n");
  await app.button("Load").click();
  await app.expectZones(1);
  await expression.fill("c");
  await app.expectZones(0);
  await app.saved('label=\\\\\\"c');
  await page.reload();
  await expect(page.locator(".word .about")).toHaveText("two.csv · 1 event");
  await app.expectZones(0);
});

test("an edit on the timeline never brings an earlier word back", async ({ app, page }) => {
  await app.expectZones(2);
  await app.holdWorker("FirstResult");
  await app.upload("Open timed word", "long.txt", repeated(30_000));
  await expect(page.locator(".word .about")).toContainText("long.txt");
  await page.locator(".summary").getByRole("button", { name: "Cancel" }).click();
  await expect(page.getByText("what you see is out of date")).toBeVisible();
  await expect(app.button("Add event")).toHaveCount(0);
  await page.getByRole("group", { name: "Timeline" }).dblclick({ position: { x: 30, y: 30 } });
  await app.tab("Text", ".word");
  await expect(page.getByText("too long to edit here")).toBeVisible();
});

test("a log that is still being read does not land in an example", async ({ app, page }) => {
  const worker = await app.holdWorker();
  await app.upload("Open timed word", "slow.txt", repeated(7));
  await worker.asked("Read");
  await app.menu("Examples", "Case 1");
  await worker.release();
  await expect(page.getByText("slow.txt was not loaded")).toBeVisible();
  await app.expectZones(12);
  await expect(page.locator(".word .about")).toContainText("case1.txt");
});

test("a made-up word cannot replace the word of other work", async ({ app, page }) => {
  await app.tab("Why");
  const worker = await app.holdWorker();
  await app.button("Show me a match").click();
  await worker.asked("SampleMatch");
  await app.menu("Examples", "Case 1");
  await worker.release();
  await app.expectZones(12);
  await expect(page.locator(".word .about")).toContainText("case1.txt");
});

test("comments in the text outlast a reload and changes to the drawing", async ({ app, page }) => {
  const typed = "// Mine.\ndigraph {\n  p [init=1]\n  q [match=1] /* the goal */\n  p -> q [label=a] // why\n}";
  await app.tab("Text", ".automaton");
  await page.getByLabel("DOT source").fill(typed);
  await app.saved("p -> q");
  await page.reload();
  await app.expectZones(3);
  expect(await app.dot()).toBe(typed);

  const centre = await app.stateCentre("q");
  await app.drag(centre, { x: centre.x, y: centre.y - 50 });
  await app.rename("p", "start");
  const moved = await app.dot();
  for (const part of ["// Mine.", "/* the goal */", "// why", "pos=", "start -> q"]) expect(moved).toContain(part);
});

test("persistent storage is asked for once there is work to lose", async ({ app, page }) => {
  await page.evaluate(() => {
    self.asked = 0;
    StorageManager.prototype.persist = async () => Boolean((self.asked += 1));
  });
  await app.menu("Examples", "Case 1");
  await app.saved("case1.txt");
  expect(await page.evaluate(() => self.asked)).toBe(0);
  await app.button("Add state").click();
  await expect.poll(() => page.evaluate(() => self.asked)).toBe(1);
});

test("work is saved again after the browser has closed the connection", async ({ app, page, site }) => {
  await app.rename("s1", "before");
  await app.saved("before [init");
  const session = await page.context().newCDPSession(page);
  await session.send("Storage.clearDataForOrigin", { origin: new URL(site.url).origin, storageTypes: "indexeddb" });
  await app.rename("before", "after");
  await app.saved("after [init");
  await expect(app.alert).toHaveCount(0);
});

test("the page makes way for a newer database, and says that it can no longer save", async ({ app, page }) => {
  const upgrade = () =>
    new Promise((resolve) => {
      Object.assign(indexedDB.open("tickmatch", 2), { onsuccess: () => resolve("upgraded"), onblocked: () => resolve("blocked") });
    });
  expect(await page.evaluate(upgrade)).toBe("upgraded");
  await app.rename("s1", "unsaved");
  await expect(app.alert).toContainText("a newer release");
});

test("the page starts though another tab holds the database up, and saves once that lets go", async ({ page, context, site }) => {
  site.overrides.set("other.html", "<title>Other</title>");
  const other = await context.newPage();
  await other.goto(`${site.url}other.html`);
  const block = () =>
    new Promise((resolve) => {
      indexedDB.open("tickmatch").onsuccess = ({ target }) => {
        self.connection = target.result;
        indexedDB.deleteDatabase("tickmatch").onblocked = () => resolve();
      };
    });
  await other.evaluate(block);
  const app = new App(page);
  await app.open(site.url);
  await expect(app.alert).toContainText("close the other Tickmatch tabs");
  await other.evaluate(() => self.connection.close());
  await app.rename("s1", "later");
  await app.saved("later [init");
});
