// Every view is accessible, and fits its screen.

import { AxeBuilder } from "@axe-core/playwright";
import { expect, test } from "./workbench.js";

const TABS = ["Skip trace", "Step", "Zones", "Explain", "Skip table", "Regions", "Compare"];

/** Calls `check` on each view. */
async function tour(bench, check) {
  const visit = async (view) => {
    await expect(bench.page.getByText("Working…")).toHaveCount(0);
    await check(view);
  };
  await bench.menu("Examples", "worked example");
  await bench.expectZones(3);
  for (const tab of TABS) {
    await bench.tab(tab);
    if (tab === "Zones") await bench.button("Next match").click();
    await visit(tab);
  }
  await bench.tab("Text", ".automaton");
  await bench.tab("Text", ".word");
  for (const name of ["Examples", "Export", "Share", "Read as…", "Help"]) {
    await bench.button(name).click();
    await visit(name);
    await bench.page.keyboard.press("Escape");
  }
  await bench.menu("Learn", "Strings");
  for (const lesson of [1, 2, 3]) {
    await expect(bench.page.getByText(/1 match|2 zones/).first()).toBeVisible();
    await visit(`lesson ${lesson}`);
    await bench.button("Next lesson").click();
  }
}

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing serious in the ${colorScheme}`, async ({ bench, page }) => {
    await page.emulateMedia({ colorScheme });
    await tour(bench, async (view) => {
      const { violations } = await new AxeBuilder({ page }).analyze();
      const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      expect.soft(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), view).toEqual([]);
    });
  });
}

for (const [width, height] of [[1366, 768], [390, 844]]) {
  test(`nothing sticks out at ${width}×${height}`, async ({ bench, page }) => {
    await page.setViewportSize({ width, height });
    await tour(bench, async (view) => {
      const size = await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]);
      expect.soft(size, view).toEqual([width, width > height ? height : size[1]]);
    });
  });
}

test("the first lesson shows the whole of its text on a laptop", async ({ bench, page }) => {
  await bench.menu("Learn", "Strings");
  const alignments = page.getByRole("group", { name: "Alignments" });
  await expect(alignments).toContainText("1 match");
  expect(await alignments.evaluate((pane) => pane.scrollWidth - pane.clientWidth)).toBe(0);
});

test("on a large screen the pointer hits what is magnified under it", async ({ bench, page }) => {
  await page.setViewportSize({ width: 2560, height: 1440 });
  await expect.poll(async () => (await bench.plane.locator("canvas").boundingBox()).width).toBeGreaterThan(1100);
  await expect(bench.plane.locator("canvas")).toHaveCSS("transform", /^matrix\(1.5,/);
  await expect(async () => {
    const [painted, canvas] = [await bench.paintedZones(), await bench.plane.locator("canvas").boundingBox()];
    await page.mouse.move(canvas.x + (painted.right - 0.02) * canvas.width, canvas.y + (painted.top + 0.02) * canvas.height);
    await expect(page.getByRole("tooltip")).toContainText("5.6 ≤ t < 7", { timeout: 1000 });
  }).toPass();
  const { x, y } = await bench.stateCentre("s3");
  await page.mouse.dblclick(x, y);
  await expect(page.getByLabel("State name")).toHaveValue("s3");
  expect(Math.abs((await bench.centre(page.getByLabel("State name"))).x - x)).toBeLessThan(10);
});
