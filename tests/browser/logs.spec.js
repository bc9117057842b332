// Logs of every kind are read rightly in the page, through the dialog's controls and buttons.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, repeated, test } from "./app.js";

const FOLDER = "tests/logs/cases";
const CASES = JSON.parse(readFileSync(`${FOLDER}/cases.json`, "utf8"));
/** The cases share a page, which saves starting one for each. */
const GROUPS = 4;

/** With ordered ties it has a zone for each event, which ends from that event's time. */
const EVERY_EVENT = JSON.stringify({
  format: "tickmatch-project",
  version: 2,
  automaton: "digraph { p [init=1] q [match=1] p -> q [label=_] }",
  options: { ties: "ordered" },
});

/** A time in billionths. */
function ticks(text) {
  const [whole, fraction = ""] = text.split(".");
  return BigInt(whole + fraction.padEnd(9, "0"));
}

/** Waits until the dialog shows what its controls say. */
function previewed(dialog) {
  return expect(dialog.locator(".outcome")).toHaveAttribute("aria-busy", "false");
}

/** Chooses a column by its name or, as on the command line, by its number. */
async function chooseColumn(dialog, label, column) {
  await previewed(dialog);
  await dialog.getByLabel(label).selectOption(/^\d+$/.test(column) ? { index: Number(column) } : { label: column });
}

/** What a user does in the dialog for each flag of the command line. */
const CONTROLS = {
  "--rule": (dialog, rule) => dialog.getByLabel("Rules").fill(rule),
  "--time-format": (dialog, format) => dialog.getByLabel("Time format").fill(format),
  "--start": (dialog, start) => dialog.getByLabel("Start").fill(start),
  "--threshold": (dialog, threshold) => dialog.getByLabel("Threshold").fill(threshold),
  "--event-column": (dialog, column) => chooseColumn(dialog, "Event column", column),
  "--signal": (dialog, column) => chooseColumn(dialog, "Signal column", column),
  "--time-column": async (dialog, columns) => {
    const [date, time] = columns.split(",");
    await chooseColumn(dialog, "Time column", date);
    if (time) await chooseColumn(dialog, "Time of day", time);
  },
};
const SWITCHES = { "--sort": "Sort by time", "--deltas": "Times are gaps", "--skip-bad-rows": "Skip bad rows" };

/** Offers a log, opens the dialog on it whatever the page made of it, and sets the controls. */
async function offer(app, { file, flags }) {
  const { page } = app;
  const [dialog, help, loaded] = [page.getByRole("dialog"), app.button("Say how to read it"), page.locator(".word .about", { hasText: file })];
  await app.upload("Open project", "project.json", EVERY_EVENT);
  await expect(page.locator(".word .about")).toHaveText("0 events");
  await app.upload("Open timed word", file, readFileSync(`${FOLDER}/${file}`));
  await expect(dialog.or(help).or(loaded)).toBeVisible();
  if (!(await dialog.isVisible())) await ((await help.isVisible()) ? help : app.button("Read as…")).click();

  for (const words = [...flags]; words.length > 0; ) {
    const flag = words.shift();
    await (SWITCHES[flag] ? dialog.getByLabel(SWITCHES[flag]).check() : CONTROLS[flag](dialog, words.shift()));
  }
  await previewed(dialog);
  return dialog;
}

/** Loads the log, and gives its distinct times, counted from the first. */
async function load(app, file) {
  await app.button("Load").click();
  await expect(app.page.locator(".word .about")).toContainText(file);
  await expect(app.status).toHaveAttribute("aria-busy", "false");
  const ends = JSON.parse(await app.exported("Zones as JSON")).map(({ end }) => ticks(end.lower));
  return [...new Set(ends)].map((time) => time - ends[0]);
}

/** The times of a case: of its one reading or, if it may stop and does, of each reading that is offered. */
async function readings(app, log) {
  const dialog = await offer(app, log);
  if (!(await dialog.getByRole("alert").isVisible())) return [await load(app, log.file)];
  expect(log.may_stop, `${log.file}: ${await dialog.getByRole("alert").innerText()}`).toBe(true);

  const choices = dialog.getByRole("group", { name: "Ways to read it" }).getByRole("button");
  const [count, found] = [await choices.count(), []];
  for (let index = 0; index < count; index += 1) {
    if (index > 0) await offer(app, log);
    await choices.nth(index).click();
    found.push(await load(app, log.file));
  }
  return found;
}

for (let group = 0; group < GROUPS; group += 1) {
  test(`the small logs give their times, part ${group + 1}`, async ({ app }) => {
    test.slow();
    for (const log of CASES.filter((_, index) => index % GROUPS === group)) {
      expect.soft(await readings(app, log), log.file).toContainEqual(log.times.map(ticks));
    }
  });
}

test("an ambiguous log offers its readings as buttons, and names no flag", async ({ app, page }) => {
  const dialog = page.getByRole("dialog");
  await app.upload("Open timed word", "sent.csv", "when;what\n01/02/2026 10:00:01,0;a\n01/02/2026 10:00:01,5;b\n01/02/2026 10:00:03,0;c\n");
  await expect(dialog.getByRole("alert")).toBeVisible();
  await expect(dialog).not.toContainText(/--|time_format/);
  await expect(app.button("Load")).toBeDisabled();
  await dialog.getByRole("button", { name: /2026-02-01/ }).click();
  await expect(dialog.getByLabel("Time format")).toHaveValue(/^%d\/%m/);
  await app.button("Load").click();
  await app.expectZones(1);
  await app.tab("Matches");
  await expect(app.details).toContainText("t < 2026-02-01 10:00:01");
});

test("an error names the control that cures it, and the dialog has a button for that", async ({ app, page }) => {
  await app.upload("Open timed word", "late.txt", "a 1\nc 3\nb 1.5\nc 9\na 4\nb 4.5\n");
  await expect(app.alert).toContainText("turn on “Sort by time”");
  await app.button("Say how to read it").click();
  await page.getByRole("dialog").getByRole("button", { name: /in order/ }).click();
  await expect(page.getByLabel("Sort by time")).toBeChecked();
  await app.button("Load").click();
  await app.expectZones(2);
});

test("a compressed log is read, shows its lines, and survives a reload", async ({ app, page }) => {
  for (const times of [3, 40_000]) {
    await app.upload("Open timed word", `log-${times}.txt.gz`, gzipSync(repeated(times)));
    await app.expectZones(times);
    await app.tab("Matches");
    await app.button("Zone 2").click();
    await expect(page.getByRole("group", { name: "Log lines" }).getByRole("row")).toHaveText(["LineIn the log", "4a 4", "5b 4.5", "6c 5"]);
  }
  await app.saved("files: 1");
  await page.reload();
  await app.expectZones(40_000);
});
