// Tests, examples, margins, repairs and the comparison of two patterns.

import { expect, test } from "./app.js";

const reply = (guard) => `digraph {
  s0 [init=1]; s3 [match=1]
  s0 -> s1 [label=a, reset=x]
  s1 -> s2 [label=b, guard="${guard}"]
  s2 -> s3 [label="$"]
}`;

/** Opens a pattern that wants a `b` in time, on a word whose replies take 1.2 and 2.5. */
async function open(app, guard, more = {}) {
  const project = { format: "tickmatch-project", version: 2, automaton: reply(guard), word: { content: { text: "a 1\nb 2.2\na 3\nb 5.5\n" } }, ...more };
  await app.upload("Open project", "reply.tickmatch.json", JSON.stringify(project));
  if (more.requirements) {
    await expect(app.page.getByRole("textbox", { name: "Requirements" })).toHaveValue(more.requirements);
    await app.page.getByRole("tab", { name: "Explore" }).click();
  }
  await expect(app.state("s4")).toHaveCount(0);
  await expect(app.edge("s1 to s2")).toContainText(guard);
}

async function setGuard(app, guard) {
  await app.upload("Open automaton", "reply.dot", reply(guard));
  await expect(app.edge("s1 to s2")).toContainText(guard);
}

const openTests = (app) => app.page.getByRole("tablist", { name: "Views of the run" }).getByRole("tab", { name: "Tests" }).click();

async function hold(app, start, end) {
  await app.tab("Why");
  await app.page.getByLabel("From t", { exact: true }).fill(start);
  await app.page.getByLabel("to t′").fill(end);
  await app.button("Explain").click();
  await expect(app.page.getByRole("group", { name: "Explanation" })).toContainText(`(${start}, ${end})`);
}

test("a test goes red and green with the pattern, and outlasts a reload", async ({ app, page }) => {
  await open(app, "x < 1");
  await openTests(app);
  const word = page.getByPlaceholder("a 1, b 1.5, $ 2");
  await word.fill("a 1, b");
  await app.button("Add").click();
  await expect(app.alert).toContainText("At character 6: expected one time after b");
  await word.fill("a 1, b 1.8");
  await word.press("Enter");
  await expect(app.button("✓ 1 test passes")).toBeVisible();

  await setGuard(app, "x < 0.5");
  await expect(app.button("✕ 1 of 1 test fails")).toBeVisible();
  await expect(page.getByRole("group", { name: "The pattern: its run" })).toContainText("needs x < 0.5, but x is 0.8");
  await app.saved("x < 0.5");
  await page.reload();
  await app.button("✕ 1 of 1 test fails").click();
  await setGuard(app, "x < 0.9");
  await expect(app.button("✓ 1 test passes")).toBeVisible();
  await app.button(/^Remove: must match/).click();
  await expect(page.getByRole("group", { name: "Tests" })).toContainText("A test is a short word");
});

test("an interval, an example and a requirement's word are pinned", async ({ app, page }) => {
  await open(app, "x < 1", { requirements: "every a is followed by b within 2" });
  await hold(app, "0.5", "2.5");
  await openTests(app);
  await page.getByLabel("New test").selectOption("must not match");
  await app.button("Pin the interval").click();
  const tests = page.getByRole("group", { name: "Tests" });
  await expect(tests).toContainText("Must not match a 0.5, b 1.7, $ 2");

  await app.button("Wrong: a 1, b 2, $ 3").click();
  await expect(app.button("✕ 1 of 2 tests fails")).toBeVisible();
  await app.button("Right: a 1, b 2, $ 3").click();
  await expect(app.button("✓ 2 tests pass")).toBeVisible();

  await page.getByLabel("New test").selectOption("must hold: every a is followed by b within 2");
  await page.getByPlaceholder("a 1, b 1.5, $ 2").fill("a 1, b 4");
  await app.button("Add").click();
  await expect(tests).toContainText("It fails: no b within 2");
});

test("the plane follows a constant that is dragged, and one undo takes the drag back", async ({ app, page }) => {
  await open(app, "x < 1");
  await app.expectZones(0);
  await openTests(app);
  await app.tab("Margins");
  await expect(app.details).toContainText("The first match appears above 1.2.");
  const { x, y, width, height } = await page.getByRole("slider", { name: "Constant" }).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + 0.8 * width, y + height / 2, { steps: 6 });
  await app.expectZones(1);
  await page.mouse.up();
  await app.button("Undo").click();
  await expect(app.edge("s1 to s2")).toHaveText("b, x < 1");
  await app.expectZones(0);
});

test("a repair of a constant or of an event makes the interval match", async ({ app, page }) => {
  await open(app, "x < 1");
  await hold(app, "0.5", "2.5");
  const verdict = page.getByRole("group", { name: "Explanation" });
  for (const repair of ["Change x < 1 to x < 1.3 on s1 → s2", "Move event 1 from 1 to 1.3"]) {
    await expect(verdict).toContainText("does not match");
    await app.button(repair).click();
    await expect(verdict).toContainText("✓");
    await app.expectZones(1);
    await app.button("Undo").click();
  }
});

test("a pattern is compared with a pinned version, a file and an expression", async ({ app, page }) => {
  await open(app, "x < 2");
  await openTests(app);
  await app.tab("Compare");
  await app.button("Pin this version").click();
  await expect(app.details).toContainText("The same as the pinned version, on words of every length.");

  await setGuard(app, "x > 2");
  await expect(app.details).toContainText("They differ.");
  await expect(app.details).toContainText("this pattern gains 1 zone (+ in the plane) and loses 1 zone");
  await expect(page.getByRole("group", { name: /: its run$/ })).toContainText(["This pattern", "The other"]);

  await app.upload("Open the other pattern", "broken.dot", "digraph {");
  await expect(app.alert).toContainText("broken.dot was not read");
  await app.upload("Open the other pattern", "loose.dot", reply("x >= 2"));
  await expect(app.details).toContainText("Only loose.dot accepts a 1, b 3, $ 4");
  await app.button("Load this word").click();
  await expect(page.getByRole("group", { name: "Explanation" })).toContainText("needs x > 2, but x is 2");

  await page.getByLabel("Other expression").fill("a b%(>2)");
  await page.keyboard.press("Enter");
  await expect(app.details).toContainText("The same as a b%(>2)");
});
