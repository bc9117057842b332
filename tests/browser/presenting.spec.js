// In front of a room: enlarged panels, the presentation mode, and a single embedded figure.

import { expect, test } from "./app.js";

const shownPanels = (page) => page.locator(".slot:visible").evaluateAll((slots) => slots.map((slot) => slot.dataset.panel));

test("every panel can be enlarged, and keeps what it shows", async ({ app, page }) => {
  await app.tab("Why");
  for (const [name, panel] of [["the pattern", "pattern"], ["the word", "word"], ["the match set", "plane"], ["these tabs", "trace"]]) {
    await app.button(`Enlarge ${name}`).click();
    await expect.poll(() => shownPanels(page)).toEqual([panel]);
    expect((await page.locator(".slot:visible").boundingBox()).height).toBeGreaterThan(550);
    await expect(app.reason).toContainText("(0.5, 3)");
    await page.keyboard.press("Escape");
  }
  await expect(page.getByLabel("From t")).toHaveValue("0.5");
});

test("a presentation has large type, one or two panels, and the stepper on a clicker's keys", async ({ app, page }) => {
  await app.button("Present").click();
  await expect(page.locator("html")).toHaveCSS("font-size", "21px");
  await expect.poll(() => shownPanels(page)).toEqual(["pattern", "word"]);
  for (const [key, text] of [["PageDown", "A trial begins at i = 8"], ["PageDown", "No run can read event 8"], ["PageDown", "i moves back by 1"], ["PageUp", "No run can read event 8"]]) {
    await page.keyboard.press(key);
    await expect(app.reason).toContainText(text);
  }
  await app.button("Match set").click();
  await expect.poll(() => shownPanels(page)).toEqual(["word", "plane"]);
  await expect.poll(async () => (await app.plane.boundingBox()).height, "the plane stands beside the word").toBeGreaterThan(350);
  await app.button("Timed word").click();
  await expect.poll(() => shownPanels(page)).toEqual(["plane"]);
  await page.keyboard.press("PageDown");
  await expect(app.reason).toContainText("i moves back by 1");

  await page.keyboard.press("Escape");
  await expect(page.locator("html")).toHaveCSS("font-size", "14px");
  await expect.poll(async () => (await shownPanels(page)).length).toBe(4);
});

test("an embed can be one figure, with its legend and the explanation of its interval", async ({ app, page }) => {
  await app.button("Next match").click();
  await expect(app.reason).toContainText("events 7–9");
  await app.button("Share").click();
  await page.getByLabel("What to embed").selectOption("One figure: Match set");
  const address = /src="(.*?)"/.exec(await page.getByLabel("Its HTML").inputValue())[1].replaceAll("&amp;", "&");
  await page.setViewportSize({ width: 640, height: 560 });
  await app.open(address);
  expect(await shownPanels(page)).toEqual(["plane"]);
  await expect(page.getByText("zone of matches")).toBeInViewport();
  await expect(app.reason).toContainText("which holds events 7–9, matches");
  await expect(app.reason).toBeInViewport({ ratio: 1 });
});
