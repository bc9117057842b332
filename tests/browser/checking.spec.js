// The Check view: from a dropped log to its violations in at most six actions, and what there is to see then.

import { readFile } from "node:fs/promises";
import { AxeBuilder } from "@axe-core/playwright";
import { expect, test as base } from "./app.js";

/** The Check view, and a count of what the user has done in it. */
class Check {
  constructor(app) {
    const { page } = app;
    Object.assign(this, { app, page, actions: 0, dialog: page.getByRole("dialog"), box: page.getByRole("textbox", { name: "Requirements" }) });
    for (const [key, name] of Object.entries({ verdicts: "Verdicts", list: "List of episodes", lines: "Log lines", timeline: "Timeline" })) {
      this[key] = page.getByRole("group", { name, exact: true });
    }
    this.episodes = this.list.locator("tbody tr");
  }

  /** One click, one choice from a menu, one file, or one piece of typing. */
  async act(action) {
    await action;
    this.actions += 1;
    expect(this.actions).toBeLessThanOrEqual(6);
  }

  /** Drops a log, and opens the dialog on it if the page has not. */
  async drop(name, text) {
    const send = ([name, text]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      dispatchEvent(new DragEvent("drop", { dataTransfer }));
    };
    await this.act(this.page.evaluate(send, [name, text]));
    await expect(this.dialog.or(this.page.locator(".log .about", { hasText: name }))).toBeVisible();
  }

  async load() {
    await this.act(this.app.button("Load").click());
    await expect(this.dialog).toHaveCount(0);
  }

  async expectViolations(count) {
    await expect(this.page.locator("[role=status][aria-busy=false] strong")).toHaveText(`${count} violation${count === 1 ? "" : "s"}`);
  }
}

const test = base.extend({
  check: async ({ app, page }, use) => {
    await page.getByRole("tab", { name: "Check" }).click();
    await expect(app.status).toHaveText("No requirements yet");
    await use(new Check(app));
  },
});

const range = (length) => Array.from({ length }, (_, index) => index);
const clock = (seconds) => new Date(1000 * (10 * 3600 + seconds)).toISOString().slice(11, 19);

/** Many addresses fail now and then, and two fail six times within two seconds. */
function syslog() {
  const failed = (second, user, address) => [second, `sshd[${900 + second}]: Failed password for ${user} from ${address} port ${40000 + second} ssh2`];
  const entries = [
    ...range(60).map((index) => failed(10 * index, ["ann", "bob", "eve"][index % 3], `192.0.2.${index % 20}`)),
    ...range(20).map((index) => [30 * index + 3, `sshd[${700 + index}]: Accepted password for ann from 192.0.2.99 port ${50000 + index} ssh2`]),
    ...range(10).map((index) => [60 * index + 1, `CRON[${300 + index}]: session opened for user root`]),
    ...range(6).flatMap((index) => [failed(125 + Math.floor(index / 3), "root", "203.0.113.7"), failed(412 + Math.floor(index / 3), "admin", "198.51.100.4")]),
  ];
  return entries.sort(([a], [b]) => a - b).map(([second, message]) => `Mar  3 ${clock(second)} gate ${message}\n`).join("");
}

test("bursts of failed sign-ins per address, in raw syslog stamped to the second", async ({ check, app }) => {
  await check.drop("auth.log", syslog());
  const kind = check.dialog.getByRole("listitem").filter({ hasText: "Failed password" });
  await check.act(kind.getByRole("checkbox").click());
  await check.act(kind.getByRole("button", { name: "address" }).click());
  await check.load();
  await check.act(check.box.fill("at most 4 failed_password within 1 min"));
  await check.expectViolations(4);
  await expect(check.episodes).toHaveText([/10:02:05.*203\.0\.113\.7.*1 s.*5 failed_password within 1 s/, /10:06:52.*198\.51\.100\.4/]);
  await expect(check.lines.locator("mark")).toHaveText(Array(6).fill(/^Mar {2}3 10:02:0[56] gate sshd.* for root from 203\.0\.113\.7 port \d+ ssh2$/));

  await app.button("Copy as command").click();
  await expect(check.dialog.getByRole("textbox")).toHaveValue(/^tickmatch --require 'at most 4 failed_password within 1 min' --per address --rule 'failed_password=.*' auth\.log$/);
});

test("a frame that should come every 10 ms ± 1, among frames of other ids", async ({ check }) => {
  const frames = range(400).flatMap((index) => [[10_000 * index + (index % 7) * 50, "1A0"], [10_000 * index + 3000, index % 2 ? "2B4" : "3C8"]]);
  const line = ([micros, id], index) => `(${1_700_000_000 + Math.floor(micros / 1e6)}.${String(micros % 1e6).padStart(6, "0")}) can0 ${id}#${(index * 7919).toString(16).padStart(8, "0")}\n`;
  await check.drop("bus.log", frames.filter((_, index) => index !== 500).map(line).join(""));
  await check.act(check.dialog.getByRole("listitem").filter({ hasText: "1A0#" }).getByRole("checkbox").click());
  await check.load();
  await check.act(check.box.fill("1a0 every 10 ms ± 1"));
  await check.expectViolations(1);
  await expect(check.episodes).toContainText(["no 1a0 within 11 ms; the next came after 20.1 ms"]);
});

test("cases in a CSV whose second step is more than 90 days late or never comes", async ({ check, app, page }) => {
  const day = (days) => new Date(Date.UTC(2024, 0, 1 + days)).toISOString().slice(0, 10);
  const waits = { 7: 122, 12: undefined };
  const steps = range(40).flatMap((index) => {
    const wait = index in waits ? waits[index] : 10 + index;
    return [[5 * index, index, "Create fine"], ...(wait ? [[5 * index + wait, index, "Send fine"]] : [])];
  });
  await check.drop("fines.csv", `case,activity,date\n${steps.sort(([a], [b]) => a - b).map(([days, index, step]) => `A${index},${step},${day(days)}\n`).join("")}`);
  if (await check.dialog.isVisible()) await check.load();
  await check.act(check.box.fill('every "Create fine" is followed by "Send fine" within 90 days per case'));
  await check.expectViolations(2);
  await expect(check.episodes).toHaveText([/2024-02-05.*A7.*the next came after 122 days/, /2024-03-01.*A12.*over 90 days.*within 90 days$/]);
  await expect(page.locator(".delays")).toContainText("within 122 d per case allows every delay here, but leaves 1 violation");

  await check.list.getByRole("button", { name: "case" }).click();
  await expect(check.episodes.first()).toContainText("A12");
  const [download] = await Promise.all([page.waitForEvent("download"), app.button("Export CSV").click()]);
  expect((await readFile(await download.path(), "utf8")).split("\n").map((row) => row.split(",")[0])).toEqual(["key", "A12", "A7", ""]);
});

test("pulses shorter than 13 µs in a logic analyser's CSV", async ({ check, app }) => {
  const isHigh = (micros) => micros % 100 >= 20 && micros % 100 < ([700, 1900].includes(micros - (micros % 100)) ? 28 : 60);
  const rows = range(1500).map((index) => `${(2 * index / 1e6).toFixed(6)},${isHigh(2 * index) ? 1 : 0},0\n`);
  await check.drop("capture.csv", `Time [s],Channel 0,Channel 1\n${rows.join("")}`);
  if (!(await check.dialog.isVisible())) await check.act(app.button("Read as…").click());
  await check.act(check.dialog.getByLabel("Signal column").selectOption({ label: "Channel 0" }));
  await expect(check.dialog.getByLabel("Threshold")).toHaveValue("0.5");
  await check.load();
  await check.act(check.box.fill("no low within 12.9 µs after high"));
  await check.expectViolations(2);
  await expect(check.episodes).toHaveText([/0\.00072.*8 µs/, /0\.00192.*8 µs/]);
});

test("a sentence is put together by keyboard, and a wrong line leaves the others their verdicts", async ({ check, app, page }) => {
  await expect(page.getByRole("group", { name: "What can come next" })).toContainText("every");
  await check.box.focus();
  for (const begun of ["ev", "a i", "fo", "b w"]) {
    await page.keyboard.type(begun);
    await page.keyboard.press("Tab");
  }
  await page.keyboard.type("1\nevery a is folowed");
  await expect(check.box).toHaveValue("every a is followed by b within 1\nevery a is folowed");
  await expect(app.alert).toContainText("Line 2, column 12");
  await expect(check.verdicts.locator("mark")).toHaveText("folowed");
  await check.expectViolations(1);
  await expect(check.verdicts).toContainText("slowest b 1.5");
});

test("a form from the gallery is filled in, and requirements are undone, stored and linked", async ({ check, app, page }) => {
  await app.button(/A at least T apart/).click();
  await expect(check.box).toHaveValue(/^[abc] at least [\d.]+ apart$/);
  const sentence = await check.box.inputValue();
  await app.button("Undo").click();
  await expect(app.status).toHaveText("No requirements yet");
  await app.button("Redo").click();
  await app.saved(sentence);
  await page.reload();
  await expect(check.box).toHaveValue(sentence);
  await app.button("Share").click();
  const link = await page.getByLabel("Link", { exact: true }).inputValue();
  await page.keyboard.press("Escape");
  await check.box.fill("");
  await page.goto(link);
  await expect(check.box).toHaveValue(sentence);
});

test("a verdict that is out of date looks it, and a check can be cancelled", async ({ check, app, page }) => {
  await check.box.fill("a at least 1 apart");
  await check.expectViolations(0);
  const worker = await app.holdWorker();
  await check.box.fill("a at least 3 apart");
  await expect(check.verdicts.getByRole("listitem")).toHaveClass(/outdated/);
  await expect(app.status).toHaveAttribute("aria-busy", "true");
  await app.button("Cancel").click();
  await worker.release();
  await expect(page.getByText("what you see is out of date")).toBeVisible();
  await app.button("Check again").click();
  await check.expectViolations(1);
});

test("dragging a bound rewrites the sentence, and the bound that the log would meet is offered", async ({ check, app, page }) => {
  await app.menu("Examples", "Check: a dropped frame");
  await check.expectViolations(1);
  const bound = page.getByRole("slider", { name: "Bound" });
  await expect(page.locator(".delays")).toContainText("This log would meet speed every 10 ms ± 10");
  const { x, y, width, height } = await bound.boundingBox();
  await app.drag({ x: x + 0.6 * width, y: y + height / 2 }, { x: x + 0.7 * width, y: y + height / 2 });
  await expect(check.box).toHaveValue(/^speed every 10 ms ± [3-7](\.\d+)? ms\nbrake every 20 ms ± 1 ms/);
  await app.button("Undo").click();
  await bound.press("ArrowRight");
  await expect(check.box).toHaveValue(/^speed every 10 ms ± 1\.1 ms/);
  await app.button("Use this bound").click();
  await check.expectViolations(0);
});

test("next and previous go from episode to episode, and a threshold is dragged on its waveform", async ({ check, app, page }) => {
  await app.menu("Examples", "Check: overheating");
  await check.expectViolations(2);
  for (const [name, index] of [["Next episode", 0], ["Next episode", 1], ["Previous episode", 0]]) {
    const before = await check.timeline.locator("canvas").evaluate((canvas) => canvas.toDataURL());
    await app.button(name).click();
    await expect(check.episodes.nth(index)).toHaveAttribute("aria-current", "true");
    await expect(page.getByText(`Episode ${index + 1} of 2`)).toBeVisible();
    await expect.poll(() => check.timeline.locator("canvas").evaluate((canvas) => canvas.toDataURL())).not.toBe(before);
  }
  await app.button("Read as…").click();
  const waveform = await app.centre(check.dialog.getByRole("img", { name: "The signal" }));
  await app.drag(waveform, { x: waveform.x, y: waveform.y - 200 });
  await expect(check.dialog.getByLabel("Threshold")).not.toHaveValue("90");
  await app.button("Load").click();
  await check.expectViolations(0);
});

test("a violation opens in Explore, and the way back leads to the same episode", async ({ check, app, page }) => {
  await app.menu("Examples", "Check: sign-ins");
  await check.episodes.filter({ hasText: "dara" }).click();
  await expect(check.lines.locator("mark").first()).toContainText("dara");
  await app.button("Open in Explore").click();
  await expect(page.getByRole("region", { name: "The requirement on show" })).toContainText("at most 4 fail within 1 min per user");
  await expect(app.details).toContainText(/09:21:53 \+01:00.*start → seen1.*seen4 → seen5/);
  await app.button("Back to Check").click();
  await expect(check.episodes.filter({ hasText: "dara" })).toHaveAttribute("aria-current", "true");
});

test("a threshold is dragged on the timeline itself, and undone", async ({ check, app }) => {
  await app.menu("Examples", "Check: overheating");
  await check.expectViolations(2);
  // The threshold is the row of the canvas with the most dark pixels.
  const findLine = (canvas) => {
    const { data, width, height } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const dark = new Array(height).fill(0);
    for (let at = 0; at < width * height; at += 1) if (data[4 * at + 3] > 0 && data[4 * at] < 60) dark[Math.floor(at / width)] += 1;
    return Math.max(...dark) > width / 3 ? dark.indexOf(Math.max(...dark)) / height : 0;
  };
  const canvas = check.timeline.locator("canvas");
  await expect(check.episodes).toHaveCount(2);
  await expect.poll(() => canvas.evaluate(findLine)).toBeGreaterThan(0.4);
  const [{ x, y, width, height }, part] = [await canvas.boundingBox(), await canvas.evaluate(findLine)];
  await app.drag({ x: x + width / 3, y: y + part * height }, { x: x + width / 3, y: y + 0.2 * height });
  await check.expectViolations(0);
  await expect.poll(() => canvas.evaluate(findLine)).toBeCloseTo(0.2, 1);
  await app.button("Undo").click();
  await check.expectViolations(2);
});

test.describe("a violation's automaton becomes the user's pattern", () => {
  const visit = async ({ check, app }) => {
    await check.episodes.filter({ hasText: "dara" }).click();
    await expect(check.lines.locator("mark").first()).toContainText("dara");
    await app.button("Open in Explore").click();
    await expect(app.reason).toContainText(/09:21:07 .*matches/);
    await app.button("Make it my pattern").click();
  };
  const backToCheck = (page) => page.getByRole("tab", { name: "Check" }).click();
  test.beforeEach(async ({ check, app, page }) => {
    await app.menu("Examples", "Check: sign-ins");
    await check.expectViolations(12);
    await page.getByRole("tab", { name: "Explore" }).click();
    await app.upload("Open automaton", "mine.dot", "digraph { mine [init=1]; done [match=1]; mine -> done [label=ok] }");
    await expect(app.state("mine")).toBeVisible();
    await backToCheck(page);
    await check.expectViolations(12);
  });

  test("with its key and its interval, and one undo takes it back", async ({ check, app, page }) => {
    await check.box.fill("at most 4 fail within 1 min per user");
    await check.expectViolations(9);
    await visit({ check, app });
    await expect(app.button("Back to Check")).toHaveCount(0);
    await expect(app.state("seen5")).toBeVisible();
    await expect(app.status).toContainText("That is for the key dara.");
    await expect(page.getByLabel("From t")).toHaveValue("2026-03-03 09:21:07 +01:00");
    await expect(app.reason).toContainText(/09:21:07 .*matches/);
    await app.button("Undo").click();
    await expect(app.state("mine")).toBeVisible();
    await backToCheck(page);
    await check.expectViolations(9);
    await expect(page.getByLabel("Default key").locator(":checked")).toHaveText("none");
  });

  for (const [choice, key] of [["Take the pattern alone", "none"], ["Take the key too", "user"]]) {
    test(`after a question, if the key would change a verdict: ${choice}`, async ({ check, app, page }) => {
      await visit({ check, app });
      await expect(check.dialog.getByRole("listitem")).toHaveText(["ok at least every 10 min"]);
      await app.button(choice).click();
      await expect(app.button("Back to Check")).toHaveCount(0);
      await expect(app.state("seen5")).toBeVisible();
      await backToCheck(page);
      await expect(page.getByLabel("Default key").locator(":checked")).toHaveText(key);
      await expect(app.status).toContainText(key === "none" ? "12 violations · 2 requirements fail, 1 holds" : "3 requirements fail");
    });
  }
});

test("F6 goes round the panels, and their charts are exported", async ({ check, app, page }) => {
  await app.menu("Examples", "Check: a dropped frame");
  await expect(page.locator(".delays")).toContainText("This log would meet");
  for (const key of ["F6", "F6", "Tab"]) await page.keyboard.press(key);
  await expect(app.button("Read as…")).toBeFocused();
  for (const key of ["Shift+F6", "Shift+F6", "Tab"]) await page.keyboard.press(key);
  await expect(page.getByRole("slider", { name: "Bound" })).toBeFocused();

  await check.expectViolations(1);
  expect(String(await app.exported("Log as SVG"))).toMatch(/speed every 10 ms.*brake.*episode of violations/s);
  expect(String(await app.exported("Measured delays as SVG"))).toMatch(/9 ms.*11 ms.*not allowed/s);
  expect((await app.exported("Log as PNG")).readUInt32BE(16)).toBe(1920);
});

test("on a phone a reason has the width of the list, and a number stays with its unit", async ({ check, app, page }) => {
  await app.menu("Examples", "Check: overheating");
  await expect(check.episodes).toHaveCount(2);
  const lineOf = (element) => new Set([...element.getClientRects()].map(({ y }) => y)).size;
  for (let width = 330; width <= 410; width += 8) {
    await page.setViewportSize({ width, height: 844 });
    expect(await check.verdicts.getByText("20 s", { exact: true }).evaluate(lineOf)).toBe(1);
    expect((await check.episodes.first().locator("td").last().boundingBox()).width).toBeGreaterThan(0.85 * width);
  }
});

for (const [width, height, colorScheme] of [[1366, 768, "light"], [1366, 768, "dark"], [390, 844, "dark"]]) {
  test(`axe finds nothing, and nothing sticks out, at ${width}×${height} in the ${colorScheme}`, async ({ check, app, page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height });
    await app.revealTools();
    const inspect = async (view) => {
      const { violations } = await new AxeBuilder({ page }).options({ rules: { "label-content-name-mismatch": { enabled: true } } }).analyze();
      expect.soft(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), view).toEqual([]);
      const size = await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]);
      expect.soft(size, view).toEqual([width, width > height ? height : size[1]]);
    };
    await expect(app.status).toHaveAttribute("aria-busy", "false");
    await inspect("empty");
    await app.menu("Examples", "Check: sign-ins");
    await expect(page.locator(".delays")).toContainText("This log would meet");
    await inspect("example");
    for (const open of [() => app.button("Forms…").click(), () => app.button("Copy as command").click(), () => app.menu("File", "Export…")]) {
      await open();
      await inspect(await check.dialog.getByRole("heading").first().innerText());
      await page.keyboard.press("Escape");
    }
    await app.button("Open in Explore").click();
    await expect(app.details).toContainText("seen4 → seen5");
    await inspect("a violation in Explore");
    await app.button("Make it my pattern").click();
    await expect(check.dialog).toBeVisible();
    await inspect("the question of its key");
    await page.keyboard.press("Escape");
    await app.button("Back to Check").click();
    await app.menu("Examples", "Check: overheating");
    await app.button("Read as…").click();
    await expect(check.dialog.getByRole("img", { name: "The signal" })).toBeVisible();
    await expect(app.button("Load")).toBeEnabled();
    await inspect("a signal");
    await page.keyboard.press("Escape");
    await check.drop("auth.log", syslog());
    await check.dialog.getByRole("button", { name: "address" }).first().click();
    await expect(check.dialog.getByLabel("Name of the event")).toBeVisible();
    await expect(app.button("Load")).toBeEnabled();
    await inspect("dialog");
  });
}
