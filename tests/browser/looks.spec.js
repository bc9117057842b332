// Every view is accessible, and fits its screen.

import { AxeBuilder } from "@axe-core/playwright";
import { THEORY, expect, test } from "./app.js";

const TABS = ["Skip trace", "Matches", "Why", ...THEORY];

/** Calls `check` on each view. */
async function tour(app, check) {
  const visit = async (view) => {
    await expect(app.page.getByText("Working…")).toHaveCount(0);
    await check(view);
  };
  await app.menu("Examples", "worked example");
  await app.expectZones(3);
  for (const tab of TABS) {
    await app.tab(tab);
    if (tab === "Zones") await app.button("Next match").click();
    await visit(tab);
  }
  await app.tab("Text", ".automaton");
  await app.tab("Text", ".word");
  for (const name of ["Examples", "Export", "Share", "Read as…", "Help"]) {
    await app.button(name).click();
    await visit(name);
    await app.page.keyboard.press("Escape");
  }
  await app.page.getByRole("tab", { name: "Learn" }).click();
  for (const lesson of [1, 2, 3]) {
    await expect(app.page.getByText(/1 match|2 zones/).first()).toBeVisible();
    await visit(`lesson ${lesson}`);
    await app.button("Next lesson").click();
  }
}

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing serious in the ${colorScheme}`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme });
    await tour(app, async (view) => {
      const { violations } = await new AxeBuilder({ page }).analyze();
      const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      expect.soft(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), view).toEqual([]);
    });
  });
}

for (const [width, height] of [[1366, 768], [390, 844]]) {
  test(`nothing sticks out at ${width}×${height}`, async ({ app, page }) => {
    await page.setViewportSize({ width, height });
    await tour(app, async (view) => {
      const size = await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]);
      expect.soft(size, view).toEqual([width, width > height ? height : size[1]]);
    });
  });
}

test("the first lesson shows the whole of its text on a laptop", async ({ app, page }) => {
  await app.page.getByRole("tab", { name: "Learn" }).click();
  const alignments = page.getByRole("group", { name: "Alignments" });
  await expect(alignments).toContainText("1 match");
  expect(await alignments.evaluate((pane) => pane.scrollWidth - pane.clientWidth)).toBe(0);
});

test.describe("on a large screen", () => {
  test.use({ viewport: { width: 2560, height: 1440 } });

  test("the pointer hits what is magnified under it", async ({ app, page }) => {
    await expect.poll(async () => (await app.plane.locator("canvas").boundingBox()).width).toBeGreaterThan(1100);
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
