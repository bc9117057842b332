// The interval and its explanation, skips and their reasons, stepping, and measuring.

import { expect, repeated, test } from "./app.js";

test("a wrong constant is on show at once, and the other near misses are a click away", async ({ app }) => {
  await app.menu("Examples", "Find the mistake");
  await app.expectZones(0);
  await expect(app.status).toContainText("never with its timing");
  await expect(app.reason).toContainText("at event 6 (pong at 5.12), waiting → answered needs x <= 0.05, but x is 0.12");
  await expect(app.edge("waiting to answered")).toHaveClass(/failed/);
  await app.button("Why not?").click();
  await app.button(/at event 2/).click();
  await expect(app.reason).toContainText("but x is 0.21");

  await app.button("Show me a match").click();
  await app.expectZones(1);
  await expect(app.reason).toContainText("matches.");
  await app.button("Bring mine back").click();
  await app.expectZones(0);
});

test("an interval is chosen by typing, in the plane, or on the timeline", async ({ app, page }) => {
  await app.tab("Why");
  await page.getByLabel("From t").fill("6");
  await page.getByLabel("to t′").fill("9");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("group", { name: "Run", exact: true }).getByRole("row").nth(2)).toHaveText("8b7.8s1 → s2b, x < 10.8");

  const { x, y } = await app.inPlane(3, 6);
  await page.mouse.click(x, y);
  await expect(app.reason).toContainText("s1 → s2 needs x < 1, but x is 1.5");

  await app.drag(await app.onTimeline(6.6), await app.onTimeline(9));
  await expect(app.reason).toContainText("holds events 7–9, matches.");
});

test("the interval's handles and its point move together, by pointer and by key", async ({ app, page }) => {
  const [start, end, point] = ["Start of the interval", "End of the interval", "The interval as a point"].map((name) => page.getByRole("slider", { name }));
  await expect(app.reason).toContainText("✓ (0.5, 3), which holds events 1–3, matches.");
  await app.drag(await app.centre(point), await app.inPlane(6, 9));
  await expect(app.reason).toContainText("✓ (6, 9)");
  await expect(start).toHaveAttribute("aria-valuetext", "6");

  const handle = await app.centre(end);
  await app.drag(handle, { x: handle.x + (await app.onTimeline(8)).x - (await app.onTimeline(9)).x, y: handle.y });
  await expect(app.reason).toContainText("✕ (6, 8), which holds events 7–8, does not match");
  await expect(point).toHaveAttribute("aria-valuetext", "from 6 to 8");
  await expect(point).toHaveClass(/no/);

  await page.keyboard.press("Shift+ArrowRight");
  await page.keyboard.press("Shift+ArrowRight");
  await expect(app.reason).toContainText("holds events 7–9, matches");
});

test("the interval outlives edits to the word and to the automaton", async ({ app, page }) => {
  const { x, y } = await app.inPlane(3, 6);
  await page.mouse.click(x, y);
  await expect(app.reason).toContainText("✕ (3, 6)");
  await app.drag(await app.onTimeline(5), await app.onTimeline(4));
  await expect(app.reason).toContainText("✓ (3, 6)");
  await app.edge("s1 to s2").locator("text").dblclick();
  await page.getByLabel("Edge label").fill("b, x < 0.1");
  await page.keyboard.press("Enter");
  await expect(app.reason).toContainText(/✕ \(3, 6\).*needs x < 0.1, but x is 0.5/);
});

test("a stretch is explained by its best attempt, and near misses follow the view", async ({ app, page }) => {
  await app.drag(await app.onTimeline(2), await app.onTimeline(6.5));
  await expect(app.reason).toContainText("holds events 4–5, does not match: at event 5 (b at 5), s1 → s2 needs x < 1, but x is 1.5");
  await app.drag(await app.onTimeline(4), await app.onTimeline(10.6));
  await expect(app.reason).toContainText("holds events 7–9, matches");

  const misses = page.getByRole("group", { name: "Near misses" });
  await app.tab("Why");
  await expect(misses).toContainText("x is 1.5");
  const { x, y } = await app.onTimeline(9);
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, -500);
  await expect(misses).toContainText("in view");
  await expect(misses).not.toContainText("x is 1.5");
  await app.button("Look everywhere").click();
  await expect(misses).toContainText("x is 1.5");
});

test("a skipped start gives its reason in the trace, on the word and in the plane", async ({ app, page }) => {
  await page.getByRole("group", { name: "Boyer-Moore trials" }).getByText("skipped").first().click();
  await expect(app.reason).toContainText("skips i = 2: the trial at i = 4 moves by 3, the skip value of s1. A match that began 2 events earlier would need other labels");
  const [arc, strip] = [await app.onTimeline(5), await app.inPlane(2, 0)];
  await page.mouse.click(arc.x, arc.y - 45);
  await expect(app.reason).toContainText("skips i = 5: the trial at i = 7 moves by 3, the skip value of s3");
  await page.mouse.click(strip.x, strip.y - 2);
  await expect(app.reason).toContainText("skips i = 3");
  await app.button("See why").click();
  await expect(app.details).toContainText("A trial that reached s1");
  await app.button("Back to the interval").click();
  await expect(app.reason).toContainText("✓ (0.5, 3)");
});

test("a long word opens on a match and a skip, and on its closest miss", async ({ app, page }) => {
  await app.menu("Examples", "Case 5");
  await expect(app.status).toContainText("3 episodes · 153 zones");
  await expect(page.getByRole("group", { name: "Boyer-Moore trials" })).toContainText(/low.*high.*skipped.*match/);
  await expect(app.timeline.getByText("6", { exact: true })).not.toHaveCount(0);
  await app.tab("Why");
  await expect(page.getByRole("group", { name: "Near misses" }).locator(".cause").first()).toContainText("the guard of s5 → s6");
  await page.getByRole("group", { name: "Near misses" }).getByRole("button", { name: /needs x > 1/ }).first().click();
  await expect(app.reason).toContainText(/does not match: .*s5 → s6 needs x > 1, but x is 0\./);

  await app.menu("Examples", "Case 1");
  await app.tab("Step");
  await app.menu("Examples", "Case 5");
  await expect(page.getByRole("group", { name: "This step" })).toContainText("A trial begins at i = 203");
});

test("the stepper, the trace and an explanation agree on a trial that is pruned", async ({ app, page }) => {
  const [step, runs] = ["This step", "Configurations"].map((name) => page.getByRole("group", { name }));
  await app.menu("Examples", "worked example");
  await app.expectZones(3);
  await app.tab("Why");
  await page.getByLabel("From t").fill("4");
  await page.getByLabel("to t′").fill("6");
  await page.keyboard.press("Enter");
  await expect(app.reason).toContainText("does not match: at event 10");
  await app.tab("Skip trace");
  await page.getByRole("group", { name: "Naive trials" }).getByText("i = 8").click();
  await expect(app.reason).toContainText(/reads events 8–9.*pruned.*it would fail at event 10/);

  await app.tab("Step");
  await expect(step).toContainText("A trial begins at i = 8");
  await expect(runs.locator("tbody tr")).toHaveText(["now8s0none3.4 ≤ t < 4.6"]);
  await page.keyboard.press("ArrowRight");
  await expect(runs.locator("tbody tr").first()).toHaveText("now8s1y at 4.63.4 ≤ t < 4.6");
  await page.keyboard.press("ArrowRight");
  await expect(step).toContainText("Event 9 (b at 5.6) is read, but no run can accept any more, so the trial is pruned.");
  await expect(runs.locator("tbody tr").first()).toContainText("pruned8s2");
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
  await expect(sizes.first().locator("td").nth(1)).toHaveText("10");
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
  await expect(rows.last().locator("td").nth(2), "Case 5 finds zones").toHaveText(/^[1-9]/);
  await expect(page.getByRole("img", { name: "Events read against" })).toBeVisible();

  await page.getByLabel("Experiment").selectOption("Your automaton and word");
  await app.button("Run the comparison").click();
  await expect(rows).toHaveText([/Yours102[\d.]+×1.55×/]);
});
