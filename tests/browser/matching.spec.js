// The main job: a pattern, a word, and what matched.

import { readFile } from "node:fs/promises";
import { expect, repeated, test } from "./app.js";

test("an automaton drawn with the mouse matches an uploaded word", async ({ app, page }) => {
  await app.menu("File", "New");
  await app.expectZones(0);
  const { x, y } = await app.centre(app.drawing);
  for (const [index, across] of [-250, -90, 90, 250].entries()) {
    await page.mouse.dblclick(x + across, y);
    await expect(app.state(`s${index}`)).toBeVisible();
  }
  await app.button("Accepting").click();
  for (const [from, to, label] of [["s0", "s1", "a / x := 0"], ["s1", "s1", "c"], ["s1", "s2", "b, x < 1"], ["s2", "s3", "$"]]) {
    const start = await app.stateCentre(from);
    await app.drag({ x: start.x + start.radius + 2, y: start.y }, await app.stateCentre(to));
    await page.getByLabel("Edge label").fill(label);
    await page.keyboard.press("Enter");
    await expect(app.edge(`${from} to ${to}: ${label}`)).toBeAttached();
  }
  expect((await app.paintedZones()).pixels).toBe(0);

  await app.upload("Open timed word", "word.txt", "a 1\nb 3\na 4\nc 4.2\nb 4.5\nb 6\na 7\nb 9\n");
  await app.expectZones(1);
  await expect(app.status).toContainText("naive and Boyer-Moore agree");
  await expect(app.status).toContainText(/Naive 8 trials, 13 events read.*Boyer-Moore 5 trials, 10 events read/);
  await expect(app.state("s1")).toHaveAccessibleName("State s1, skip 2");

  // The axes run from 0 to 9.9, and the zone is 3 <= t < 4, 4.5 < t' <= 6.
  await expect.poll(async () => (await app.paintedZones()).pixels).toBeGreaterThan(1000);
  const [painted, canvas] = [await app.paintedZones(), await app.plane.boundingBox()];
  const near = (part, expected) => expect(Math.abs(part - expected)).toBeLessThan(0.03);
  [[painted.left, 0.335], [painted.right, 0.425], [painted.top, 0.385], [painted.bottom, 0.515]].forEach((pair) => near(...pair));
  await page.mouse.move(canvas.x + 0.38 * canvas.width, canvas.y + 0.45 * canvas.height);
  await expect(page.getByRole("tooltip")).toContainText("3 ≤ t < 44.5 < t′ ≤ 60.5 < t′ − t ≤ 3");

  const skipping = page.getByRole("group", { name: "Boyer-Moore trials" });
  await expect(skipping.getByText("skipped")).toHaveCount(2);
  await expect(page.getByRole("group", { name: "Naive trials" }).getByText("skipped")).toHaveCount(0);
  await skipping.getByText("match").click();
  await expect(app.reason).toContainText("i = 3 reads events 3–6, finds 1 zone, and has no run left at event 6. Boyer-Moore then moves by 2, the skip value of s2.");
  await expect(app.drawing.locator(".edge.lit")).toHaveCount(3);
  await app.tab("Matches");
  await app.button("Zone 1").click();
  await expect(page.getByRole("group", { name: "Log lines" }).getByRole("row")).toHaveText(["LineIn the log", "3a 4", "4c 4.2", "5b 4.5"]);
});

test("the drawing, its text and an expression stay in step", async ({ app, page }) => {
  await app.tab("Text", ".automaton");
  const source = page.getByLabel("DOT source");
  const text = await source.inputValue();
  // Typed key by key, through a text that is wrong for a moment.
  await source.focus();
  await source.evaluate((area, at) => area.setSelectionRange(at, at), text.indexOf("x < 1") + 5);
  await page.keyboard.press("Backspace");
  await expect(app.alert).toBeVisible();
  await page.keyboard.type("2");
  await app.expectZones(3);
  await source.fill(text.replace("x < 1", "x <"));
  await expect(app.alert).toContainText(/line 8, column \d+: expected a number/);
  await app.tab("Draw");
  await expect(app.edge("s1 to s2: b, x < 2")).toBeAttached();
  await app.state("s3").locator(".body").click();
  await app.button("Delete").click();
  expect(await app.dot()).not.toContain("s3");

  await app.tab("Expression");
  await page.getByLabel("Timed regular expression").fill("a b%(>1");
  await expect(app.alert).toContainText("column");
  await page.getByLabel("Timed regular expression").fill("a b%(>1)");
  await app.expectZones(1);
  await expect(app.edge("s1 to s2: b, x0 > 1")).toBeAttached();
});

test("a word can be typed, pasted and dropped", async ({ app, page }) => {
  await app.tab("Text", ".word");
  await page.getByLabel("Log text").fill(repeated(1));
  await app.expectZones(1);
  await page.getByLabel("Log text").fill("a 2\nb 1\n");
  await expect(app.alert).toContainText("line 2");
  await app.expectZones(1);

  const send = ([kind, text]) => {
    const data = new DataTransfer();
    if (kind === "paste") data.setData("text/plain", text);
    else data.items.add(new File([text], "dropped.txt"));
    const event = kind === "paste" ? new ClipboardEvent(kind, { clipboardData: data, bubbles: true }) : new DragEvent(kind, { dataTransfer: data, bubbles: true });
    document.body.dispatchEvent(event);
  };
  await page.evaluate(send, ["paste", repeated(3)]);
  await app.expectZones(3);
  await page.evaluate(send, ["drop", repeated(4)]);
  await app.expectZones(4);
  await page.evaluate(send, ["drop", await readFile("tests/cases/impossible.dot", "utf8")]);
  await app.expectZones(0);
  await expect(page.getByRole("group", { name: "Problems" })).toContainText("The language is empty");
});

test("a broken file shows its error and changes nothing", async ({ app, page }) => {
  const before = await app.dot();
  for (const [label, content, message] of [
    ["Open automaton", "digraph {\n  0 -> 1 [label=a guard=\"x ! 1\"] }", "line 2, column 28"],
    ["Open timed word", "a 1\nb 2\na soon\n", "line 3"],
    ["Open timed word", Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13, 0, 1, 2, 0, 0, 0]), "was not loaded"],
    ["Open project", '{"format": "tickmatch-project", "version": 99}', "format version 99"],
  ]) {
    await app.upload(label, "broken", content);
    await expect(app.alert).toContainText(message);
    await app.button("Dismiss").click();
  }
  await app.expectZones(2);
  await expect(page.locator(".word .about")).toHaveText("first.txt · 10 events");
  expect(await app.dot()).toBe(before);
});

test("a long run can be cancelled, and a huge match set is said to be partial", async ({ app, page }) => {
  await app.upload("Open timed word", "long.txt", repeated(100_000));
  await app.expectZones(100_000);
  await expect.poll(async () => (await app.paintedZones()).pixels).toBeGreaterThan(500);
  await app.tab("Expression");
  await page.getByLabel("Timed regular expression").fill("_* z");
  // The answer comes long before the two algorithms, which take quadratic time here.
  await app.expectZones(0);
  await expect(page.getByRole("progressbar", { name: "Tracing" })).toBeVisible();
  await app.button("Cancel").click();
  await expect(page.getByText("the zones are all here")).toBeVisible();
  await page.getByLabel("Timed regular expression").fill("_*");
  await expect(app.status).toContainText("Partial", { timeout: 60_000 });
});

test("a log with too many lines is refused before it is read", async ({ app, page }) => {
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    // The last lines would be an error, if the reader got that far.
    dataTransfer.items.add(new File([...Array(24).fill("a 1\n".repeat(1_000_000)), "x\n".repeat(4_000_000)], "long.txt"));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
  await expect(app.alert).toContainText("more than 25 million lines");
  await app.expectZones(2);
});

test("a crashed worker loses nothing", async ({ app, page }) => {
  await page.workers()[0].evaluate(() => {
    self.onmessage = () => {
      throw new Error("out of order");
    };
  });
  await app.tab("Matches");
  await expect(app.alert).toContainText("your work is safe");
  await app.button("Run again").click();
  await app.expectZones(2);
});

test("a project's ordered ties and end are honoured, as are an edge's exceptions", async ({ app, page }) => {
  const project = (options) =>
    JSON.stringify({
      format: "tickmatch-project",
      version: 2,
      automaton: 'digraph { p [init=1] r [match=1] p -> q [label=a] q -> r [label=_, except="a, c"] }',
      options,
      word: { content: { text: "a 1\na 1\nb 1\nc 1\na 3\nd 4\n" } },
    });
  for (const [options, zones] of [[{}, 1], [{ end: "last" }, 0], [{ ties: "ordered" }, 2], [{ ties: "ordered", end: "3.5" }, 1]]) {
    await app.upload("Open project", "project.json", project(options));
    await app.expectZones(zones);
  }
  await expect(page.getByRole("group", { name: "Notes on the word" })).toContainText("ends the log at 3.5");
  await expect(app.edge("q to r")).toContainText("_ except a or c");
  await app.tab("Matches");
  await app.button("Zone 1").click();
  await expect(page.getByRole("group", { name: "Log lines" }).getByRole("row")).toHaveText(["LineIn the log", "2a 1", "3b 1"]);
  await app.tab("Why");
  await expect(app.reason).toContainText("(1, 1), which holds events 2–3, matches");
});

test("new work has ordered ties, and a zero comes with its cause and a remedy", async ({ app, page }) => {
  await app.upload("Open timed word", "tied.txt", "c 1\na 1\nb 1.5\nc 2\na 2\nb 4\n");
  await app.expectZones(1);
  await app.button("Options…").click();
  await page.getByLabel("Events at the same time").selectOption({ label: "stay together, as in the paper" });
  await app.button("Close").click();
  await app.expectZones(0);
  await expect(app.status).toContainText("because an interval holds all of a tie or none of it");
  await app.button("Let a match begin and end inside a tie").click();
  await app.expectZones(1);

  await app.upload("Open timed word", "noisy.txt", "a 1\nz 1.2\nb 1.5\nc 2\n");
  await app.button("Pass over those events").click();
  await expect(app.status).toContainText("1 episode · 1 zone");

  await app.button("Options…").click();
  await page.getByLabel("The log ends at").fill("1.7");
  await page.keyboard.press("Enter");
  await app.button("Close").click();
  await app.expectZones(0);
});

test("a log with keys opens on the key that has most episodes, and any other can be shown", async ({ app, page }) => {
  const rows = ["1,a,ann", "1.2,a,bob", "1.5,b,bob", "2,c,bob", "2.5,b,ann", "3,c,ann", "4,a,bob", "4.1,a,cy", "4.2,b,cy", "4.5,b,bob", "5,c,bob", "6,c,cy"];
  await app.upload("Open timed word", "users.csv", `time,event,user\n${rows.join("\n")}\n`);
  await expect(page.locator(".word .about")).toContainText("12 events");
  await app.button("Options…").click();
  await page.getByLabel("One word for each").fill("user");
  await page.keyboard.press("Enter");
  await app.button("Close").click();
  await expect(app.status).toContainText(/2 episodes · 2 zones.*the key bob. The whole log has 3 episodes in 3 keys/);
  await app.tab("Matches");
  await app.button("Zone 2").click();
  await expect(page.getByRole("group", { name: "Log lines" }).getByRole("row")).toHaveText(["LineIn the log", "84,a,bob", "114.5,b,bob", "125,c,bob"]);
  await expect(app.button("Edit as a plain word")).toHaveCount(0);

  await page.getByLabel("Key", { exact: true }).fill("ann");
  await page.keyboard.press("Enter");
  await expect(app.status).toContainText("Nothing matches under this key");
  await expect(app.reason).toContainText("needs x < 1, but x is 1.5");
});
