// The editor and the timeline, by mouse, keyboard and touch.

import { expect, test } from "./app.js";

test("a whole automaton can be drawn by keyboard", async ({ app, page }) => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const tabTo = async (locator, key = "Tab") => {
    while (!(await locator.evaluate((element) => element === document.activeElement))) await press(key);
  };
  await tabTo(app.drawing);
  await press("Control+a", "Backspace", "n", "n", "n", "a");
  await expect(app.state("s2")).toHaveAccessibleName(/accepting/);
  await expect(app.state("s2")).toBeFocused();
  for (const [from, label] of [["s0", "b / y := 0"], ["s1", "c, y > 0.7"]]) {
    await tabTo(app.state(from), "Shift+Tab");
    await press("e", "Tab", "Enter");
    await expect(page.getByLabel("Edge label")).toBeFocused();
    await page.keyboard.type(label);
    await press("Enter");
    await expect(app.edge(from)).toBeFocused();
  }
  await app.expectZones(2);
  await tabTo(app.state("s1"), "Shift+Tab");
  const before = await app.stateCentre("s1");
  await press("ArrowDown", "ArrowDown", "F2");
  await expect(page.getByLabel("State name")).toBeFocused();
  await page.keyboard.type("waiting\n");
  await expect(app.state("waiting")).toBeFocused();
  expect((await app.stateCentre("waiting")).y).toBeGreaterThan(before.y + 15);
});

test("keys that come faster than the page draws each act on the last one's result", async ({ app }) => {
  await app.drawing.evaluate((drawing) => {
    for (const init of [{ key: "a", ctrlKey: true }, { key: "Delete" }, { key: "n" }, { key: "n" }, { key: "n" }, { key: "a" }]) {
      drawing.dispatchEvent(new KeyboardEvent("keydown", { ...init, bubbles: true, cancelable: true }));
    }
  });
  await expect(app.drawing.getByRole("button")).toHaveCount(3);
  await expect(app.state("s2")).toHaveAccessibleName(/accepting/);
});

test("keys that come before a label's field has opened are not taken for commands", async ({ app, page }) => {
  const before = await app.dot();
  await app.state("s1").locator(".body").click();
  await app.drawing.evaluate((drawing) => {
    for (const key of ["Enter", ..."main"]) drawing.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true }));
  });
  await page.getByLabel("State name").press("Escape");
  expect(await app.dot()).toBe(before);
});

test("every kind of change is undone and redone", async ({ app, page }) => {
  const versions = [await app.dot()];
  const record = async () => {
    versions.push(await app.dot());
    expect(versions.at(-1)).not.toBe(versions.at(-2));
  };
  const s1 = await app.stateCentre("s1");
  await app.drag(s1, { x: s1.x, y: s1.y - 70 });
  await record();
  const label = await app.centre(app.edge("s2 to s3").locator("text"));
  await app.drag(label, { x: label.x, y: label.y + 60 });
  await record();
  expect(versions.at(-1)).toContain("bend=-");
  await app.drag(await app.centre(app.edge("s2 to s3").locator(".grip")), await app.stateCentre("s4"));
  await record();
  expect(versions.at(-1)).toContain("s2 -> s4");

  await app.state("s0").locator(".body").click();
  await app.state("s1").locator(".body").click({ modifiers: ["Shift"] });
  await page.keyboard.press("Control+c");
  await page.keyboard.press("Control+v");
  await expect(app.edge("s5 to s6: a / x := 0")).toBeAttached();
  await record();
  await app.button("Tidy").click();
  await record();
  await app.menu("Examples", "Case 1");
  await record();

  for (const version of versions.toReversed().slice(1)) {
    await page.keyboard.press("Control+z");
    expect(await app.dot()).toBe(version);
  }
  for (const version of versions.slice(1)) {
    await app.button("Redo").click();
    expect(await app.dot()).toBe(version);
  }
});

test("the drawing is in its place from the moment that it is shown again", async ({ app, page }) => {
  const transform = () => app.drawing.locator("svg > g").getAttribute("transform");
  const before = await transform();
  await app.tab("Text", ".automaton");
  await expect(page.getByLabel("DOT source")).toBeVisible();
  const firstShown = await page.getByRole("tab", { name: "Draw" }).evaluate(async (tab) => {
    // Sizes are reported with a frame, so after two the page has heard that the drawing is hidden.
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    const drawing = document.querySelector(".drawing");
    const shown = new Promise((resolve) => new MutationObserver(resolve).observe(drawing, { attributeFilter: ["hidden"] }));
    tab.click();
    await shown;
    return drawing.querySelector("svg > g").getAttribute("transform");
  });
  expect(firstShown).toBe(before);
});

test("labels are taken as people type them", async ({ app, page }) => {
  for (const [typed, ...edges] of [["b, y := 0", "b / y := 0"], ["b x := 0", "b / x := 0"], ["b x<=3", "b, x <= 3"], ["x<3 and y>1", "b, x < 3, y > 1"], ["b|c", "b", "c"]]) {
    await app.edge("s1 to s2").locator("text").first().dblclick();
    await page.getByLabel("Edge label").fill(typed);
    await page.keyboard.press("Enter");
    await expect(app.edge("s1 to s2")).toHaveCount(edges.length);
    for (const [index, label] of edges.entries()) await expect(app.edge("s1 to s2").nth(index)).toHaveAccessibleName(`Edge from s1 to s2: ${label}`);
  }
});

test("no drag loses the drawing or a state", async ({ app }) => {
  const box = await app.drawing.boundingBox();
  const isInside = ({ x, y }) => x > box.x && x < box.x + box.width && y > box.y && y < box.y + box.height;
  await app.drag({ x: box.x + 20, y: box.y + 40 }, { x: 1300, y: 740 });
  expect(isInside(await app.stateCentre("s0"))).toBe(true);
  await app.button("Fit the drawing").click();
  await app.drag(await app.stateCentre("s2"), { x: 1300, y: 740 });
  expect(isInside(await app.stateCentre("s2"))).toBe(true);
});

test("a wrong label stays open with its error", async ({ app, page }) => {
  await app.edge("s1 to s2").locator("text").dblclick();
  await page.getByLabel("Edge label").fill("b, x <");
  await page.keyboard.press("Enter");
  await expect(app.alert).toContainText("column 7: expected a number");
  const drawing = await app.drawing.boundingBox();
  const [field, error] = [await page.getByLabel("Edge label").boundingBox(), await app.alert.boundingBox()];
  expect([field.y + field.height <= drawing.y + 0.5, error.y >= drawing.y + drawing.height - 0.5], "both are clear of the drawing").toEqual([true, true]);
  await page.keyboard.press("Escape");
  await expect(app.edge("s1 to s2: b, x < 1")).toBeFocused();
});

test("events are dragged, added and removed, and the plane follows", async ({ app, page }) => {
  const dots = page.getByRole("group", { name: "Timeline" }).locator("circle");
  await expect(dots).toHaveCount(10);
  const late = await app.centre(dots.nth(4));
  await page.mouse.move(late.x, late.y);
  await page.mouse.down();
  await page.mouse.move(late.x - 60, late.y, { steps: 5 });
  await app.expectZones(3);
  await page.mouse.up();
  await app.button("Remove event").click();
  await app.expectZones(2);
  // The new event can be named before the engine has read the word again.
  const worker = await app.holdWorker();
  await page.mouse.dblclick(late.x - 60, late.y);
  await page.getByLabel("Event 5").fill("b");
  await page.keyboard.press("Enter");
  await worker.release();
  await app.expectZones(3);

  // Writing this one out again would drop its third column, so the user must ask for that.
  await app.upload("Open timed word", "hosts.csv", "time,event,host\n1,a,x\n1.5,b,y\n2,c,x\n");
  await app.expectZones(1);
  await expect(app.button("Add event")).toHaveCount(0);
  await app.button("Edit as a plain word").click();
  await expect(app.button("Add event")).toBeVisible();
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("labels can be read, and a swipe over the drawing scrolls the page", async ({ app, page }) => {
    expect((await app.edge("s1 to s2").locator("text").boundingBox()).height).toBeGreaterThanOrEqual(11);
    const [box, input] = [await app.drawing.boundingBox(), await page.context().newCDPSession(page)];
    for (const [type, up] of [["touchStart", 0], ["touchMove", 40], ["touchMove", 80], ["touchMove", 140], ["touchEnd"]]) {
      await input.send("Input.dispatchTouchEvent", { type, touchPoints: up === undefined ? [] : [{ x: box.x + 30, y: box.y + box.height - 10 - up }] });
    }
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(50);
  });

  test("a wide drawing opens whole, and keeps its own positions until it is edited", async ({ app, page }) => {
    for (const name of ["s0", "s1", "s2", "s3", "s4"]) await expect(app.state(name)).toBeInViewport({ ratio: 1 });
    const [own, shown] = [await app.dot(), await app.stateCentre("s4")];
    expect(own).toContain('pos="520,0"');
    await app.state("s1").locator(".body").tap();
    await page.keyboard.press("a");
    await expect(app.state("s1")).toHaveAccessibleName(/accepting/);
    expect((await app.stateCentre("s4")).x).toBeCloseTo(shown.x, 0);
    expect(await app.dot()).not.toContain('pos="520,0"');
    await app.button("Undo").tap();
    expect(await app.dot()).toBe(own);
    await expect(app.state("s4")).toBeInViewport({ ratio: 1 });
  });

  test("an exercise's new states are put where they can be seen", async ({ app, page, site }) => {
    await page.goto(`${site.url}#learn/exercise/overlap`);
    for (const name of ["s2", "s3", "s4", "s5"]) {
      await app.button("Add state").tap();
      await expect(app.state(name)).toBeFocused();
    }
    await app.drawing.scrollIntoViewIfNeeded();
    for (const state of await app.drawing.locator(".body").all()) await expect(state).toBeInViewport({ ratio: 0.99 });
  });

  test("an edge is drawn by taps, and a state is moved by a finger", async ({ app, page }) => {
    await app.state("s2").locator(".body").tap();
    await app.button("Add edge").tap();
    await app.state("s4").locator(".body").tap();
    await page.getByLabel("Edge label").fill("$");
    await page.keyboard.press("Enter");
    await app.expectZones(4);

    const [from, input] = [await app.stateCentre("s1"), await page.context().newCDPSession(page)];
    for (const [type, down] of [["touchStart", 0], ["touchMove", 30], ["touchMove", 60], ["touchEnd"]]) {
      await input.send("Input.dispatchTouchEvent", { type, touchPoints: down === undefined ? [] : [{ x: from.x, y: from.y + down }] });
    }
    await expect.poll(async () => (await app.stateCentre("s1")).y - (await app.stateCentre("s0")).y).toBeGreaterThan(40);
  });
});
