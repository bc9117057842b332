// What the browser tests share: a served page, and the steps that a user takes on it.

import { readFile } from "node:fs/promises";
import { test as base, expect } from "@playwright/test";
import { serve } from "./server.js";

export { expect };

/** The tabs that are found under Theory. */
export const THEORY = ["Step", "Skip table", "Regions", "Speed"];

export class App {
  constructor(page) {
    this.page = page;
    this.status = page.getByRole("status");
    this.alert = page.getByRole("alert");
    this.drawing = page.getByRole("application", { name: "Drawing" });
    this.plane = page.getByRole("group", { name: "Plane" });
    this.timeline = page.getByRole("group", { name: "Timeline" });
    this.reason = page.getByRole("group", { name: "Explanation" });
    this.details = page.getByRole("tabpanel");
  }

  async open(url) {
    await this.page.goto(url);
    await expect(this.status).toContainText("zone");
  }

  async expectZones(count) {
    await expect(this.page.locator("[role=status][aria-busy=false] strong")).toHaveText(`${count} zone${count === 1 ? "" : "s"}`);
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: typeof name === "string" });
  }

  async menu(name, entry) {
    await this.button(name).click();
    await this.page.locator(".menu-list:visible").getByRole("button", { name: entry }).click();
  }

  /** `panel` is needed where two panels have a tab of the same name. */
  async tab(name, panel = "") {
    const tab = (name) => this.page.locator(`.panel${panel}`).getByRole("tab", { name, exact: true });
    if (THEORY.includes(name) && (await tab(name).count()) === 0) await tab("Theory").click();
    await tab(name).click();
  }

  state(name) {
    return this.drawing.getByRole("button", { name: new RegExp(`^State ${name}(,|$)`) });
  }

  edge(name) {
    return this.drawing.getByRole("button", { name: `Edge from ${name}` });
  }

  upload(label, name, content) {
    return this.page.getByLabel(label).setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  }

  async centre(locator) {
    // This also waits until it has stopped moving.
    await locator.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await locator.boundingBox();
    return { x: x + width / 2, y: y + height / 2, radius: width / 2 };
  }

  stateCentre(name) {
    return this.centre(this.state(name).locator(".body"));
  }

  async drag(from, to) {
    await this.page.mouse.move(from.x, from.y);
    await this.page.mouse.down();
    await this.page.mouse.move(from.x + 40, from.y - 30, { steps: 2 });
    await this.page.mouse.move(to.x, to.y, { steps: 4 });
    await this.page.mouse.up();
  }

  /** Where a time lies on the timeline's line, from the dots of two of its events. */
  async onTimeline(time, [[first, firstTime], [last, lastTime]] = [[0, 1], [9, 10]]) {
    const [from, to] = [await this.centre(this.timeline.locator("circle").nth(first)), await this.centre(this.timeline.locator("circle").nth(last))];
    return { x: from.x + ((time - firstTime) / (lastTime - firstTime)) * (to.x - from.x), y: from.y };
  }

  /** Where the interval (t, t′) of the first example lies in the plane, whose axes run from 0 to 11. */
  async inPlane(start, end) {
    const { x, y, width, height } = await this.plane.boundingBox();
    return { x: x + 40 + (start / 11) * (width - 70.6), y: y + 20 + (1 - end / 11) * (height - 56) };
  }

  /** Shows the tools that wait for the pointer, so that axe checks them, and never in the middle of a fade. */
  revealTools() {
    return this.page.addStyleTag({ content: ".reveal { opacity: 1 !important; transition: none !important; } .swap > * { grid-area: auto; }" });
  }

  async dot() {
    await this.tab("Text", ".automaton");
    const text = await this.page.getByLabel("DOT source").inputValue();
    await this.tab("Draw");
    await expect(this.drawing).toBeVisible();
    return text;
  }

  async rename(from, to) {
    await this.state(from).locator(".body").dblclick();
    await this.page.getByLabel("State name").fill(to);
    await this.page.keyboard.press("Enter");
    await expect(this.state(to)).toBeVisible();
  }

  /** Holds the worker's queries back, as a long piece of work would, until they are released. With a name, it begins at that query. */
  async holdWorker(from = "") {
    const [worker] = this.page.workers();
    await worker.evaluate((from) => {
      const [answer, held] = [self.onmessage, []];
      self.onmessage = (event) => (held.length > 0 || event.data[0].endsWith(from) ? held.push(event) : answer(event));
      self.holds = (name) => held.some(({ data }) => data[0].endsWith(name));
      self.release = () => held.forEach((self.onmessage = answer));
    }, from);
    return {
      /** Waits until a query of this name is among them. */
      asked: (name) => expect.poll(() => worker.evaluate((name) => self.holds(name), name)).toBe(true),
      release: () => worker.evaluate(() => self.release()),
    };
  }

  /** `prepare` may set the options of the Export dialog. */
  async exported(entry, prepare = async () => {}) {
    const isChoice = entry !== "Project file";
    if (isChoice) await this.menu("File", "Export…");
    await prepare();
    const [download] = await Promise.all([this.page.waitForEvent("download"), isChoice ? this.button(entry).click() : this.menu("File", "Save the project")]);
    if (isChoice) await this.button("Close").click();
    return readFile(await download.path());
  }

  /** The box, in parts of the canvas, round the pixels that are painted in the colour of zones. */
  paintedZones() {
    return this.plane.locator("canvas").evaluate((canvas) => {
      const { data, width, height } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      const box = { pixels: 0, left: 1, right: 0, top: 1, bottom: 0 };
      for (let at = 0; at < width * height; at += 1) {
        if (data[4 * at + 2] - data[4 * at] < 35 || data[4 * at + 1] - data[4 * at] < 15) continue;
        const [x, y] = [(at % width) / width, Math.floor(at / width) / height];
        Object.assign(box, { left: Math.min(box.left, x), right: Math.max(box.right, x), top: Math.min(box.top, y), bottom: Math.max(box.bottom, y) });
        box.pixels += 1;
      }
      return box;
    });
  }

  /** Puts a project in the browser's storage as its newest record, in the form that release 1 wrote. */
  store(project) {
    const record = { key: "stored", saved: Date.now(), title: "Stored work", file: null, project };
    const put = (record) =>
      new Promise((resolve) => {
        indexedDB.open("tickmatch").onsuccess = ({ target: { result } }) => {
          const transaction = result.transaction("works", "readwrite");
          transaction.objectStore("works").put(JSON.stringify(record), record.key);
          result.close();
          transaction.oncomplete = () => resolve();
        };
      });
    return this.page.evaluate(put, record);
  }

  /** Waits until the browser's storage holds `text`. */
  async saved(text) {
    const stored = () =>
      new Promise((resolve) => {
        const request = indexedDB.open("tickmatch");
        // Only the page may create the database.
        request.onupgradeneeded = () => request.transaction.abort();
        request.onerror = () => resolve("");
        request.onsuccess = ({ target: { result } }) => {
          const transaction = result.transaction(["works", "files"]);
          const [works, files] = [transaction.objectStore("works").getAll(), transaction.objectStore("files").count()];
          result.close();
          transaction.oncomplete = () => resolve(`${works.result.join()} files: ${files.result}`);
        };
      });
    await expect.poll(() => this.page.evaluate(stored)).toContain(text);
  }
}

export const test = base.extend({
  site: async ({ browserName: _ }, use) => {
    const site = await serve();
    await use(site);
    site.close();
  },
  app: async ({ page, site }, use) => {
    const problems = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("request", (request) => /^(blob|data):/.test(request.url()) || request.url().startsWith(site.url) || problems.push(request.url()));
    const app = new App(page);
    await app.open(site.url);
    await use(app);
    expect(problems, "the page threw, or asked for something outside its folder").toEqual([]);
  },
});

/** A plain word in which `a b c` comes `times` times, with each `b` half a unit after its `a`. */
export function repeated(times) {
  return Array.from({ length: times }, (_, index) => `a ${3 * index + 1}\nb ${3 * index + 1}.5\nc ${3 * index + 2}\n`).join("");
}
