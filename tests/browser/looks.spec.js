// Every view is accessible, and fits its screen.

import { readFileSync } from "node:fs";
import { AxeBuilder } from "@axe-core/playwright";
import { THEORY, expect, test } from "./app.js";

const TABS = ["Skip trace", "Matches", "Why", ...THEORY];

/** Calls `check` on each view of Explore. */
async function tour(app, check) {
  const { page } = app;
  const visit = async (view) => {
    await expect(page.getByText("Working…")).toHaveCount(0);
    await expect(page.locator("[role=status][aria-busy=false]")).toBeAttached();
    await check(view);
  };
  await expect(app.reason).toContainText("matches");
  await visit("the first screen");
  await app.menu("Examples", "Find the mistake");
  await expect(app.status).toContainText("Nothing matches");
  await app.edge("idle to waiting").locator("text").first().dblclick();
  await page.getByLabel("Edge label").fill("ping, x <");
  await page.keyboard.press("Enter");
  await visit("a miss, and a wrong label");
  await page.keyboard.press("Escape");
  await app.menu("Examples", "worked example");
  await app.expectZones(3);
  for (const tab of TABS) {
    await app.tab(tab);
    await visit(tab);
  }
  await page.getByRole("tablist", { name: "Views of the run" }).getByRole("tab", { name: "Tests" }).click();
  await page.getByPlaceholder("a 1, b 1.5, $ 2").fill("a 1, b 1.8");
  await app.button("Add").click();
  await expect(app.details).toContainText("but y is 0.8");
  await visit("Tests");
  await app.tab("Margins");
  await expect(page.getByRole("slider", { name: "Constant" })).toBeVisible();
  await visit("Margins");
  await app.tab("Compare");
  await page.getByLabel("Other expression").fill("a b");
  await page.keyboard.press("Enter");
  await expect(app.details).toContainText("They differ.");
  await visit("Compare");
  await app.tab("Skip trace");
  await page.getByRole("group", { name: "Boyer-Moore trials" }).getByText("skipped").first().click();
  await expect(app.reason).toContainText("skips i =");
  await visit("a skip's reason");
  await app.upload("Open automaton", "reply.xml", readFileSync("examples/reply.xml"));
  await expect(page.getByLabel("Template")).toBeVisible();
  await visit("an UPPAAL model");
  await page.keyboard.press("Escape");
  await app.tab("Expression");
  await visit("Expression");
  await app.tab("Text", ".automaton");
  await app.tab("Text", ".word");
  for (const name of ["Examples", "File", "Share", "Options…", "Read as…", "Help"]) {
    await app.button(name).click();
    await visit(name);
    await page.keyboard.press("Escape");
  }
  await app.menu("File", "Export…");
  await visit("Export");
  await page.keyboard.press("Escape");
  if (await app.button("Present").isVisible()) {
    await app.tab("Draw");
    await app.tab("Timeline");
    await app.button("Enlarge the match set").click();
    await visit("an enlarged panel");
    await app.button("Show all panels").click();
    await app.button("Present").click();
    await visit("a presentation");
    await app.button("Algorithms").click();
    await page.keyboard.press("PageDown");
    await expect(page.getByRole("group", { name: "This step" })).toBeVisible();
    await visit("the stepper in a presentation");
    await app.button("Stop presenting").click();
  }
  await app.button("Share").click();
  const address = /src="(.*?)"/.exec(await page.getByLabel("Its HTML").inputValue())[1].replaceAll("&amp;", "&");
  for (const figure of ["", "pattern", "word", "plane", "trace"]) {
    await page.goto(address.replace("?embed", figure ? `?embed=${figure}` : "?embed"));
    await expect(app.reason).toContainText("matches");
    await visit(`an embed of ${figure || "everything"}`);
  }
}

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing in the ${colorScheme}`, async ({ app, page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    await tour(app, async (view) => {
      // Each embed is a new page.
      await app.revealTools();
      const { violations } = await new AxeBuilder({ page }).options({ rules: { "label-content-name-mismatch": { enabled: true } } }).analyze();
      expect.soft(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), view).toEqual([]);
    });
  });
}

test("the first screen has at most 26 controls in sight, and every picture", async ({ app, page }) => {
  await expect(app.status).toContainText("2 episodes · 2 zones");
  await expect(app.reason).toContainText("matches");
  const inSight = await page.locator("button, a[href], input, select, textarea, summary, .button, [role=slider]").evaluateAll((controls) =>
    controls
      .filter((control) => control.checkVisibility({ opacityProperty: true, visibilityProperty: true }) && control.getBoundingClientRect().bottom > 0)
      .map((control) => control.ariaLabel ?? control.textContent),
  );
  expect(inSight).toEqual(expect.arrayContaining(["Take the first lesson", "The interval as a point"]));
  expect(inSight.length, inSight.join(", ")).toBeLessThanOrEqual(26);
  const traces = ["Naive trials", "Boyer-Moore trials"].map((name) => page.getByRole("group", { name }));
  for (const picture of [app.drawing, app.timeline, app.plane, ...traces]) await expect(picture).toBeInViewport({ ratio: 1 });
  await expect(app.drawing).toContainText("ends thematch");

  const opacity = () => app.button("Add state").evaluate((button) => getComputedStyle(button.closest(".reveal")).opacity);
  await app.drawing.hover();
  await expect.poll(opacity).toBe("1");
  await page.mouse.move(0, 0);
  await expect.poll(opacity).toBe("0");
});

test("menus and panels are a few keys away", async ({ app, page }) => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("Tab", "Tab", "Tab", "ArrowDown");
  await expect(app.button(/A first match/)).toBeFocused();
  await press("ArrowDown", "Enter");
  await app.expectZones(0);
  await expect(app.button("Examples")).toBeFocused();

  await press("F6", "F6", "F6", "Tab");
  await expect(page.getByRole("tab", { name: "t, t′" })).toBeFocused();
  await expect(page.locator(".match .reveal").first()).toHaveCSS("opacity", "1");
  await press("F6", "Tab");
  await expect(page.getByRole("tab", { name: "Skip trace" })).toBeFocused();

  await app.button("Help").focus();
  await press("Enter");
  await app.button("Close").press("Enter");
  await expect(app.button("Help")).toBeFocused();
  await press("Tab", "Tab", "Enter", "Tab");
  await expect(page.getByRole("tab", { name: "Timeline" })).toBeFocused();
});

for (const [width, height] of [[1366, 768], [390, 844]]) {
  test(`nothing sticks out at ${width}×${height}`, async ({ app, page }) => {
    test.slow();
    await page.setViewportSize({ width, height });
    await tour(app, async (view) => {
      const size = await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]);
      expect.soft(size, view).toEqual([width, width > height ? height : size[1]]);
      const tooWide = await page.getByRole("dialog").evaluateAll((dialogs) => dialogs.filter((dialog) => dialog.scrollWidth > dialog.clientWidth).length);
      expect.soft(tooWide, view).toBe(0);
    });
  });
}

test("every example is in sight in its menu", async ({ app }) => {
  await app.button("Examples").click();
  await expect(app.page.locator(".menu-list:visible button").last()).toBeInViewport({ ratio: 1 });
});

test.describe("on a large screen", () => {
  test.use({ viewport: { width: 2560, height: 1440 } });

  test("the pointer hits what is magnified under it", async ({ app, page }) => {
    await expect.poll(async () => (await app.plane.locator("canvas").boundingBox()).width).toBeGreaterThan(1000);
    await expect(app.plane.locator("canvas")).toHaveCSS("transform", /^matrix\(1.5,/);
    await expect.poll(async () => (await app.paintedZones()).pixels).toBeGreaterThan(0);
    await app.plane.locator("canvas").scrollIntoViewIfNeeded();
    const [painted, canvas] = [await app.paintedZones(), await app.plane.locator("canvas").boundingBox()];
    await page.mouse.move(canvas.x + (painted.right - 0.02) * canvas.width, canvas.y + (painted.top + 0.02) * canvas.height);
    await expect(page.getByRole("tooltip")).toContainText("5.6 ≤ t < 7");
    const { x, y } = await app.stateCentre("s3");
    await page.mouse.dblclick(x, y);
    await expect(page.getByLabel("State name")).toHaveValue("s3");
    expect(Math.abs((await app.centre(page.getByLabel("State name"))).x - x)).toBeLessThan(10);
  });
});
