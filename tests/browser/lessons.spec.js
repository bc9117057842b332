// Every task of every lesson is done as its text asks, with the pointer and the keyboard. "Show me" is
// never used, and where a task has several solutions, this one differs from the one that it shows.

import { expect, test } from "./app.js";

const figures = (page) => page.getByRole("region", { name: "Figures" });
const grip = (page, name) => figures(page).getByRole("slider", { name }).first();
const numbersIn = async (locator) => (await locator.getAttribute("aria-valuetext")).match(/[\d.]+/g).map(Number);

/** How many pixels one unit takes on each axis of the figure that holds `held`, read off its numbers. */
const unitsOf = (held) =>
  held.evaluate((held) => {
    const unit = (selector, coordinate) => {
      const numbers = [...held.closest("svg").querySelectorAll(selector)].filter(({ textContent }) => /^\d+$/.test(textContent));
      const [zero, next] = numbers.map((number) => number.getBoundingClientRect()).map(coordinate);
      return (next - zero) / Number(numbers[1]?.textContent);
    };
    return [unit("line.axis + text.note:not(.from-right)", ({ x, width }) => x + width / 2), unit("text.note.from-right", ({ y }) => y)];
  });

async function pull(app, handle, across, down = 0) {
  const from = await app.centre(handle);
  await app.page.mouse.move(from.x, from.y);
  await app.page.mouse.down();
  await app.page.mouse.move(from.x + across, from.y + down, { steps: 3 });
  await app.page.mouse.up();
}

/** Drags an event or an end of the interval to a time, or the dot to two. */
const drag = (name, ...target) => async (app) => {
  const held = grip(app.page, new RegExp(`^${name}(,|$)`));
  const [now, units] = [await numbersIn(held), await unitsOf(held)];
  await pull(app, held.locator(".ring"), ...target.map((time, axis) => (time - now[axis]) * units[axis]));
  await expect.poll(() => numbersIn(held)).toEqual(target);
};

/** Drags the sliding match by some places to the right. */
const slide = (places) => async (app) => {
  const tiles = grip(app.page, "The sliding match").locator(".tile");
  await pull(app, tiles.first(), places * ((await app.centre(tiles.nth(1))).x - (await app.centre(tiles.first())).x));
};

const click = (side, times) => (app) => app.button(`One notch to the ${side}`).click({ clickCount: times });

const press = (key, times) => async ({ page }) => {
  await figures(page).locator("input[type=range]").focus();
  for (let count = 0; count < times; count += 1) await page.keyboard.press(key);
};

const type = (pattern, text) => async ({ page }) => {
  await page.getByLabel("Pattern", { exact: true }).click({ clickCount: 3 });
  await page.keyboard.type(pattern);
  await page.keyboard.press("Tab");
  await page.keyboard.type(text);
};

/** For each lesson its steps, for each step its tasks, and for each task the moves that do it. */
const LESSONS = {
  words: [[[drag("Event 2", 1.5)]], [[drag("t′", 4.8), drag("t", 2.4)]], [[drag("t", 1), drag("t′", 4)]]],
  plane: [[[drag("The dot", 4, 7)]], [[drag("The dot", 3.5, 7.2)]], [[drag("Event 3", 2.4)]]],
  clocks: [[[drag("Event 1", 3)]], [[drag("Event 1", 0.2), drag("Event 3", 4.4)]], [[press("ArrowLeft", 33)], [press("ArrowLeft", 20)]]],
  naive: [[[click("right", 2)], [click("left", 4)]], [[drag("Event 2", 1.8)]], [[click("right", 7)]], [[click("right", 4)]]],
  strings: [[[slide(7)]], [[slide(6)]], [[type("OO", "OOOOOO")]]],
  patterns: [[[click("right", 2)]], [[type("abcd", "xxxxxxabcd")]]],
  labels: [[[slide(2)], [slide(-4)]], [[slide(-2)]], [[click("left", 2)]], [[click("right", 4)]]],
  timing: [
    [[drag("Event 1", 2), drag("Event 3", 5)]],
    [[drag("Event 3", 4.5)], [drag("Event 3", 1.6)]],
    [[drag("Event 3", 4.5)]],
    [[press("ArrowRight", 14)]],
    [[click("right", 4)]],
  ],
  regions: [[[drag("The dot", 0.4, 0.4)], [drag("The dot", 2, 1)]], [[drag("The dot", 1.2, 0.8)]], [[click("right", 2)]], [[press("End", 1)]]],
  "first-gap": [[[drag("Event 2", 4)], [drag("Event 2", 1)]], [[drag("t", 3.2)]], [[click("right", 1)]], [[press("ArrowRight", 10)]]],
};

for (const [lesson, steps] of Object.entries(LESSONS)) {
  test(`the lesson "${lesson}" is done by hand`, async ({ app, page, site }) => {
    await page.goto(`${site.url}#learn/${lesson}/1`);
    await expect(page.locator(".signpost")).toContainText(`of ${Object.keys(LESSONS).length}:`);
    await expect(page.locator(".stops a")).toHaveCount(steps.length);
    for (const [index, tasks] of steps.entries()) {
      await expect(page.locator(".stops [aria-current]")).toHaveText(`${index + 1}`);
      const ticks = page.getByRole("list", { name: "Tasks" }).getByRole("img");
      await expect(ticks).toHaveCount(tasks.length);
      for (const [task, moves] of tasks.entries()) {
        for (const move of moves) {
          await expect(figures(page)).toHaveAttribute("aria-busy", "false");
          await expect(ticks.nth(task), `step ${index + 1}`).toHaveAccessibleName("To do:");
          await move(app);
        }
        await expect(ticks.nth(task), `step ${index + 1}`).toHaveAccessibleName("Done:");
      }
      await expect(page.locator(".conclusion")).toBeInViewport({ ratio: 1 });
      await page.locator("[rel=next]").click();
    }
  });
}

test("a clicker does each task and turns the page, also after a rehearsal", async ({ app: _, page, site }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.goto(`${site.url}#learn/timing/2`);
  for (let round = 0; round < 2; round += 1) {
    await expect(figures(page)).toContainText("Event 3 comes 1.5 after event 2.");
    for (const text of ["That suits the match, but not the trial.", "That suits the trial, but not the match.", "A trial that starts at event 3"]) {
      await page.keyboard.press("PageDown");
      await expect(figures(page)).toContainText(text);
    }
    await page.keyboard.press("PageUp");
    await expect(page).toHaveURL(/timing\/2$/);
  }

  // Where the step does not fit the window, the keys are needed to scroll.
  await page.setViewportSize({ width: 400, height: 500 });
  await expect(page.getByRole("heading", { name: "Two timelines that clash" })).toBeFocused();
  await page.keyboard.press("PageDown");
  await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(200);
  await expect(figures(page)).toContainText("Event 3 comes 1.5 after event 2.");
});

/** Each exercise's answer, as edges from `s0` through states that are numbered as they are drawn. */
const ANSWERS = {
  "quick-reply": ["s0 s2 a, x := 0", "s2 s3 b x<2", "s3 end $"],
  window: ["s0 s2 a y := 0", "s2 s3 b, y>=1 and y<=3", "s3 end $"],
  silence: ["s0 s2 a x:=0", "s2 end $ x>5"],
  "two-ways": ["s0 s2 a, x := 0", "s2 s3 b x<1", "s2 s3 c x>3", "s3 end $"],
  heartbeat: ["s0 s2 a, x := 0", "s2 s2 a, x<=2, x := 0", "s2 end $"],
  deadline: ["s0 s2 a, x := 0", "s2 s2 b", "s2 s3 c x<4", "s3 end $"],
  overlap: ["s0 s2 a, x := 0", "s2 s3 b, y := 0", "s3 s4 c x<3", "s4 s5 d y>2", "s5 end $"],
  busy: ["s0 s2 a, x := 0, y := 0", "s2 s2 b, y<2, y := 0", "s2 s3 c, y<2 and x>=3", "s3 end $"],
};

async function drawAnswer({ app, page, site }, exercise, lines) {
  await page.goto(`${site.url}#learn/exercise/${exercise}`);
  // The list of problems takes room from the drawing, which then moves.
  await expect(page.getByRole("group", { name: "Problems" })).toBeVisible();
  const edges = lines.map((line) => /^(\S+) (\S+) (.*)$/.exec(line).slice(1));
  const added = [...new Set(edges.map(([, to]) => to))].filter((state) => state !== "end");
  const [first, last] = [await app.stateCentre("s0"), await app.stateCentre("end")];
  for (const [index, state] of added.entries()) {
    await page.mouse.dblclick(first.x + ((last.x - first.x) * (index + 1)) / (added.length + 1), first.y + (index % 2 ? 90 : -90));
    await expect(app.state(state)).toBeVisible();
  }
  for (const [from, to, label] of edges) {
    const { x, y, radius } = await app.stateCentre(from);
    await app.drag({ x: x + radius + 3, y }, await app.stateCentre(to));
    await expect(page.getByLabel("Edge label")).toBeFocused();
    await page.keyboard.type(`${label}\n`);
    await expect(app.edge(`${from} to ${to}`).last()).toBeFocused();
  }
  await app.button("Check my answer").click();
}

for (const [exercise, lines] of Object.entries(ANSWERS)) {
  test(`the exercise "${exercise}" is drawn by hand`, async ({ app, page, site }) => {
    await drawAnswer({ app, page, site }, exercise, lines);
    await expect(app.status).toContainText("Correct.");
    await expect(page.locator(".stops [aria-current]")).toHaveAccessibleName(/, done$/);
  });
}

test("an answer that cannot be proved right is not called correct", async ({ app, page, site }) => {
  // Each beat may also reset a second clock, which changes nothing, but gives the runs ever more choices.
  await drawAnswer({ app, page, site }, "heartbeat", [...ANSWERS.heartbeat, "s2 s2 a, x<=2, x := 0, y := 0", "s2 end $ y=7"]);
  await expect(app.status).toContainText(/No mistake was found\..*up to \d+ events.*not a proof/, { timeout: 60_000 });
  await expect(page.locator(".stops [aria-current]")).not.toHaveAccessibleName(/, done$/);
});
