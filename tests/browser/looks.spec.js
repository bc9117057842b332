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
  for (const name of ["Examples", "Export", "Share", "Reading…", "Help"]) {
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
