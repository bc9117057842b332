// The lessons and the exercises. What the lessons claim is tested without a browser, in `www/src/lessons`.

import { deflateSync } from "node:zlib";
import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./app.js";

const link = (page, name) => page.getByRole("link", { name, exact: true });
const slider = (page, name) => page.getByRole("slider", { name, exact: true });
const ticks = (page) => page.getByRole("img", { name: "Done:" });
const figures = (page) => page.getByRole("region", { name: "Figures" });
const settled = (page) => expect(figures(page)).toHaveAttribute("aria-busy", "false");

async function visit(page, site, path) {
  await page.goto(`${site.url}#learn/${path}`);
  await expect(page.locator(`.signpost [aria-current][href="#learn/${path}"]`)).toBeVisible();
}

async function expectAccessible(page, name) {
  const { violations } = await new AxeBuilder({ page }).options({ rules: { "label-content-name-mismatch": { enabled: true } } }).analyze();
  expect.soft(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), name).toEqual([]);
}

async function typeAnswer(app, edges) {
  await app.tab("Text", ".automaton");
  await app.page.getByLabel("DOT source").fill(`digraph { s0 [init=1]; end [match=1]; ${edges} }`);
  await app.tab("Draw");
  await expect(app.state("p")).toBeVisible();
}

for (const [width, height] of [[1366, 768], [390, 844]]) {
  test(`"Show me" does every task of every lesson, and each step fits ${width}×${height}`, async ({ app, page }) => {
    test.slow();
    await page.setViewportSize({ width, height });
    await page.emulateMedia({ reducedMotion: "reduce" });
    await page.getByRole("tab", { name: "Learn" }).click();
    await expect(page).toHaveURL(/#learn\/words\/1$/);
    let steps = 0;
    for (; !page.url().includes("exercise"); steps += 1) {
      const title = await page.getByRole("heading", { level: 2 }).innerText();
      await settled(page);
      await expect(ticks(page), title).toHaveCount(0);
      await expect(page.locator(".conclusion")).toHaveCount(0);
      for (const task of await page.getByRole("list", { name: "Tasks" }).getByRole("listitem").all()) {
        await task.getByRole("button", { name: "Show me" }).click();
        await expect(task.getByRole("img", { name: "Done:" }), title).toBeVisible();
      }
      await expect(page.locator(".conclusion")).toBeVisible();
      await expect(app.alert).toHaveCount(0);
      const overflow = await page.getByRole("main").evaluate((main) => [document.documentElement.scrollWidth - innerWidth, main.scrollHeight - main.clientHeight]);
      expect.soft(overflow, title).toEqual([0, 0]);
      await page.locator("[rel=next]").click();
      await expect(page.getByRole("heading", { level: 2 }).first()).not.toHaveText(title);
    }
    await link(page, "All lessons").click();
    await expect(page.locator(".stops a")).toHaveCount(steps);
    await expect(page.locator(".stops a.done")).toHaveCount(steps);
  });
}

test("a timing clash is found by pointer and by keyboard, and the ticks are kept", async ({ app, page, site }) => {
  await visit(page, site, "timing/2");
  const [upper, lower] = [slider(page, "Event 3, a").first(), slider(page, "Event 3, a").last()];
  const from = await app.centre(upper);
  await app.drag(from, { x: from.x + 200, y: from.y });
  await expect(figures(page)).toContainText("That suits the match, but not the trial.");
  await expect(ticks(page)).toHaveCount(1);

  // An event stops short of the one before it.
  await lower.focus();
  for (let press = 0; press < 10; press += 1) await page.keyboard.press("Shift+ArrowLeft");
  await expect(upper).toHaveAttribute("aria-valuetext", "at 1.3");
  await expect(figures(page)).toContainText("That suits the trial, but not the match.");
  await expect(page.getByText("timing clash")).toBeVisible();

  await link(page, "Next step").press("Enter");
  await expect(page.getByRole("heading", { name: "Slide back once more" })).toBeFocused();
  await page.goBack();
  await page.reload();
  await expect(ticks(page)).toHaveCount(2);
  await app.button("Start this step again").click();
  await expect(ticks(page)).toHaveCount(0);
});

test("the dot and the handles are one interval, and a demonstration moves them", async ({ app, page, site }) => {
  await visit(page, site, "plane/1");
  await slider(page, "The dot").press("ArrowUp");
  await expect(slider(page, "t′")).toHaveAttribute("aria-valuetext", "5.1");
  await slider(page, "t").press("ArrowLeft");
  await expect(slider(page, "The dot")).toHaveAttribute("aria-valuetext", "t = 1.9, t′ = 5.1");
  await app.button("Show me").click();
  await expect(figures(page)).toContainText("(0.8, 3.8) is a match.");

  const field = await slider(page, "The dot").locator(".field").boundingBox();
  await page.mouse.click(field.x + field.width / 2, field.y + field.height / 8);
  await expect(figures(page)).toContainText("(4, 7) is a match.");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("a finger drags an event and the dot, and scrolls the page from anywhere else", async ({ app, page, site }) => {
    const session = await page.context().newCDPSession(page);
    const swipe = async ({ x, y }, across, down) => {
      const touch = (type, touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
      await touch("touchStart", [{ x, y }]);
      for (let part = 1; part <= 6; part += 1) await touch("touchMove", [{ x: x + (across * part) / 6, y: y + (down * part) / 6 }]);
      await touch("touchEnd", []);
    };
    await visit(page, site, "words/1");
    await swipe(await app.centre(slider(page, "Event 2, b")), -95, 0);
    await expect(ticks(page)).toHaveCount(1);

    await visit(page, site, "plane/1");
    const dot = slider(page, "The dot");
    await swipe(await app.centre(dot.locator(".dot")), 0, -34);
    await expect(dot).toHaveAttribute("aria-valuetext", "t = 2, t′ = 6");
    const { x, y } = await app.centre(dot.locator(".dot"));
    await swipe({ x: x + 120, y: y + 40 }, 0, -150);
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(0);
    await expect(dot).toHaveAttribute("aria-valuetext", "t = 2, t′ = 6");
  });
});

test("the untimed searches take any pattern and text", async ({ app, page, site }) => {
  await visit(page, site, "strings/3");
  await expect(page.getByRole("group", { name: "Attempts" }).locator("tbody td:first-child")).toHaveText(["", "7", "14", "16", "22", "24"]);
  await page.getByLabel("Pattern").fill("IS");
  await expect(page.getByText("1 match: letters 6 to 7")).toBeVisible();

  await visit(page, site, "patterns/2");
  await expect(page.getByText("1 match: letters 4 to 7")).toBeVisible();
  await page.getByLabel("Pattern", { exact: true }).fill("(d");
  await expect(app.alert).toContainText("column");
  await expect(page.getByLabel("Pattern", { exact: true })).toBeFocused();
});

test("a lesson opens in the workbench, and leaves the user's work alone", async ({ app, page, site }) => {
  await app.state("s1").press("Delete");
  const own = await app.dot();
  await visit(page, site, "first-gap/3");
  await app.button("Open in the full workbench").click();
  await app.expectZones(1);
  await app.state("s2").press("Delete");
  await app.expectZones(0);
  await page.keyboard.press("Control+z");
  await app.expectZones(1);
  await app.button("Back to the lesson").click();
  await expect(figures(page)).toContainText("1 match in 3 trials");
  await expect(page.getByRole("heading", { name: "The skip that loses a match" })).toBeFocused();

  await page.getByRole("tab", { name: "Explore" }).click();
  await expect(page).toHaveURL(site.url);
  expect(await app.dot()).toBe(own);
  await page.getByRole("tab", { name: "Learn" }).click();
  await expect(page).toHaveURL(/#learn\/first-gap\/3$/);
});

test("an exercise goes from the teacher's link to a counterexample, and then to correct", async ({ app, page, site }) => {
  const own = await app.dot();
  const sentence = "Match `a b c`, with the `b` less than 1 after the `a`. <b>Good luck</b>";
  await app.menu("File", "Make an exercise");
  await expect(page.getByRole("dialog")).toContainText("hidden, but it is not secret");
  await page.getByLabel("What should the student’s automaton match?").fill(sentence);
  const address = await page.getByLabel("Exercise link").inputValue();
  await expectAccessible(page, "the teacher's dialog");

  await page.goto("about:blank");
  await page.goto(address);
  await expect(page.locator(".assignment")).toHaveText(sentence.replaceAll("`", ""));
  await expect(page.getByRole("main")).toContainText("hidden, but it is not secret");
  await typeAnswer(app, 's0 -> p [label=a, reset=x]; p -> q [label=b, guard="x <= 1"]; q -> end [label=c]');
  await app.button("Check my answer").click();
  await expect(app.status).toContainText("Not yet. The counterexample should not match, but your automaton accepts it.");
  const counterexample = page.getByRole("region", { name: "Counterexample" });
  await expect(counterexample).toContainText("this should not match. Your automaton accepts it.");
  await expectAccessible(page, "a counterexample");
  await slider(page, "Event 2, b").press("ArrowLeft");
  await expect(counterexample).toContainText("this should match. Your automaton accepts it.");

  for (let press = 0; press < 2; press += 1) await slider(page, "Event 2, b").press("ArrowRight");
  await expect(app.edge("p to q")).toHaveClass(/failed/);

  await app.edge("p to q").press("Enter");
  await page.keyboard.press("Control+a");
  await page.keyboard.type("b, x < 1\n");
  await expect(app.status).toContainText("You have changed your automaton");
  await page.reload();
  await expect(app.edge("p to q")).toHaveAccessibleName(/x < 1/);
  await app.button("Check my answer").click();
  await expect(app.status).toContainText("Correct.");

  await page.getByRole("tab", { name: "Explore" }).click();
  await expect(page).toHaveURL(site.url);
  expect(await app.dot()).toBe(own);
});

test("a solved exercise is listed as such, and a link that is damaged or too new says so", async ({ app, page, site }) => {
  await visit(page, site, "exercise/silence");
  await typeAnswer(app, 's0 -> p [label=a, reset=x]; p -> end [label="$", guard="x > 5"]');
  await app.button("Check my answer").click();
  await expect(link(page, "3: Silence, done")).toBeVisible();

  const packed = deflateSync('{"version":2}').toString("base64url");
  await page.goto(`${site.url}#exercise=${packed}`);
  await expect(app.alert).toContainText("The exercise was not opened: the exercise has version 2");
  await page.goto(`${site.url}#exercise=${packed.slice(0, -5)}`);
  await expect(app.alert).toContainText("the link is damaged, or was cut short");
  await expect(page.getByText("✓ solved")).toHaveCount(1);
});

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing in any kind of figure in the ${colorScheme}`, async ({ app, page, site }) => {
    test.slow();
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    for (const path of ["words/2", "plane/2", "clocks/2", "naive/1", "strings/2", "strings/3", "patterns/2", "labels/4", "regions/2", "first-gap/2"]) {
      await visit(page, site, path);
      await app.button("Show me").first().click();
      await expect(ticks(page).first()).toBeVisible();
      await expectAccessible(page, path);
    }
    await app.revealTools();
    await app.button("Open in the full workbench").click();
    await expect(app.reason).toContainText("holds");
    await expectAccessible(page, "a lesson in the workbench");
    await app.button("Back to the lesson").click();
    await link(page, "All lessons").click();
    await expect(link(page, "Timed words")).toBeVisible();
    await expectAccessible(page, "the contents");
  });
}
