// Explaining, stepping, comparing and the lessons.

import { expect, repeated, test } from "./app.js";

test("a wrong constant is found in two clicks", async ({ app, page }) => {
  await app.menu("Examples", "Find the mistake");
  await app.expectZones(0);
  await app.button("Why not?").click();
  await app.button(/at event 6/).click();
  await expect(page.getByRole("group", { name: "Explanation" })).toContainText("at event 6 (pong at 5.12), waiting → answered needs x <= 0.05, but x is 0.12");
  await expect(app.edge("waiting to answered")).toHaveClass(/failed/);

  await app.button("Show me a match").click();
  await app.expectZones(1);
  await expect(page.getByRole("group", { name: "Explanation" })).toContainText("matches.");
  await app.button("Bring mine back").click();
  await app.expectZones(0);
});

test("an interval is chosen by typing, in the plane, or on the timeline", async ({ app, page }) => {
  const explanation = page.getByRole("group", { name: "Explanation" });
  await app.tab("Why");
  await page.getByLabel("From t").fill("0.5");
  await page.getByLabel("to t′").fill("3");
  await page.keyboard.press("Enter");
  await expect(explanation.getByRole("row").nth(2)).toHaveText("2b1.6s1 → s2b, x < 10.6");

  const { width, height } = await app.plane.boundingBox();
  await app.plane.click({ position: { x: 0.315 * width, y: 0.42 * height } });
  await expect(explanation).toContainText("s1 → s2 needs x < 1, but x is 1.5");

  const dots = page.getByRole("group", { name: "Timeline" }).locator("circle");
  const [first, last] = [await app.centre(dots.nth(6)), await app.centre(dots.nth(8))];
  await app.drag({ x: first.x - 25, y: first.y }, { x: last.x + 25, y: last.y });
  await expect(explanation).toContainText("holds events 7–9, matches.");
});

test("each algorithm can be stepped to its end", async ({ app, page }) => {
  const step = page.getByRole("group", { name: "This step" });
  const forward = async (key, text) => {
    await page.keyboard.press(key);
    await expect(step).toContainText(text);
  };
  await app.tab("Step");
  await expect(step).toContainText("A trial begins at i = 8");
  await expect.poll(async () => (await app.paintedZones()).pixels).toBe(0);
  await forward("Shift+ArrowRight", "A trial begins at i = 7");
  await forward("ArrowRight", "Event 7 (a at 7) is read");
  await expect(app.state("s1")).toHaveClass(/lit/);
  await expect(page.getByRole("group", { name: "Configurations" })).toContainText("now7s1x at 75.6 ≤ t < 7");
  await forward("ArrowRight", "Event 8");
  await forward("ArrowRight", "New zone: 5.6 ≤ t < 7");
  await expect.poll(async () => (await app.paintedZones()).pixels).toBeGreaterThan(500);
  await forward("ArrowRight", "No run can read event 10");
  await forward("ArrowRight", "i moves back by 3, the skip value of s3");
  await expect(page.locator(".pseudocode [aria-current]")).toContainText("the largest skip value");
  await forward("ArrowLeft", "No run can read event 10");
  await forward("End", "Finished, with 2 zones");

  await app.tab("Online");
  await expect(step).toContainText("Event 1 (a at 1) arrives");
  await page.getByLabel("Pace").selectOption("fast");
  await app.button("Play").click();
  await expect(step).toContainText("Finished, with 2 zones");

  await app.upload("Open timed word", "long.txt", repeated(50_000));
  await app.expectZones(50_000);
  await app.tab("Naive");
  await page.getByLabel("Progress through the word").fill("75000");
  await expect(step).toContainText("A trial begins at i = 75000");
});

test("skips have reasons, and regions have sizes", async ({ app, page }) => {
  await app.menu("Examples", "Case 3");
  await app.tab("Skip table");
  await expect(app.details).toContainText("n = 4: no, the labels fit but the timing clashes at event 5.");
  await expect(app.details).toContainText("n = 5: yes, one word can carry both");
  await page.getByLabel("Built on").selectOption("regions");
  await page.getByLabel("Use Δ1 too").check();
  await app.expectZones(8);

  await app.menu("Examples", "worked example");
  await app.tab("Regions");
  await expect(page.getByRole("img", { name: "The reachable region automaton" })).toContainText("s1: y=0<x<1");
  await expect(page.getByRole("group", { name: "Sets of runs" }).locator("summary")).toContainText(["1 run; m = 3", "1 run", "3 runs", "4 runs", "1 run", "1 run; mₛ = 4"]);
  const sizes = page.getByRole("group", { name: "Sizes" }).locator("tbody tr");
  await expect(sizes).toHaveCount(7);
  const [once, twice] = [await sizes.nth(0).locator("td").allInnerTexts(), await sizes.nth(1).locator("td").allInnerTexts()];
  expect([Number(twice[1]) > Number(once[1]), twice[2]]).toEqual([true, once[2]]);
});

test("a comparison runs, and can be cancelled", async ({ app, page }) => {
  const rows = page.getByRole("group", { name: "Measurements" }).locator("tbody tr");
  await app.tab("Speed");
  const worker = await app.holdWorker();
  await app.button("Run the comparison").click();
  await app.button("Cancel").click();
  await worker.release();
  await expect(app.button("Run the comparison")).toBeVisible();
  await app.button("Run the comparison").click();
  await expect(rows).toHaveCount(5, { timeout: 60_000 });
  await expect(rows.first()).toContainText(/Case 1500.000250.000[\d.]+×1.33×/);
  await expect(page.getByRole("img", { name: "Events read against" })).toBeVisible();

  await page.getByLabel("Experiment").selectOption("Your automaton and word");
  await app.button("Run the comparison").click();
  await expect(rows).toHaveText([/Yours102[\d.]+×1.55×/]);
});

test("every lesson is live, and leaves the user's work alone", async ({ app, page }) => {
  await app.button("Add state").click();
  const before = await app.dot();
  await app.page.getByRole("tab", { name: "Learn" }).click();
  await expect(page.getByRole("group", { name: "Alignments" }).locator("tbody td:first-child")).toHaveText(["", "7", "14", "16", "22", "24"]);
  await page.getByLabel("Pattern").fill("IS");
  await expect(page.getByText("1 match: (6, 7)")).toBeVisible();

  await app.button("Next lesson").click();
  await expect(page.getByText("1 match: (4, 7)")).toBeVisible();
  await page.getByLabel("Pattern").fill("(d");
  await expect(app.alert).toContainText("column");

  await app.button("Next lesson").click();
  await app.button("Show me").last().click();
  await expect(app.details).toContainText("needs x < 1, but x is 1.5");
  await app.state("s1").locator(".body").click();
  await page.keyboard.press("Delete");
  await app.expectZones(0);

  await app.button("Next lesson").click();
  await expect(app.details).toContainText("A trial begins at i = 10");
  await app.button("Next lesson").click();
  await expect(app.details).toContainText("n = 1: yes, one word can carry both");
  await app.tab("Text", ".automaton");
  const source = page.getByLabel("DOT source");
  await source.fill((await source.inputValue()).replace("x < 1", "x > 1").replace("x > 2", "x < 1"));
  await expect(app.details).toContainText("n = 1: no, the labels fit but the timing clashes");

  await page.getByRole("tab", { name: "Explore" }).click();
  expect(await app.dot()).toBe(before);
});
