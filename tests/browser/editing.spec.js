// The editor and the timeline, by mouse, keyboard and touch.

import { expect, test } from "./workbench.js";

test("a whole automaton can be drawn by keyboard", async ({ bench, page }) => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const tabTo = async (locator, key = "Tab") => {
    while (!(await locator.evaluate((element) => element === document.activeElement))) await press(key);
  };
  await tabTo(bench.drawing);
  await press("Control+a", "Backspace", "n", "n", "n", "a");
  await expect(bench.state("s2")).toHaveAccessibleName(/accepting/);
  for (const [from, label] of [["s0", "b / y := 0"], ["s1", "c, y > 0.7"]]) {
    await tabTo(bench.state(from), "Shift+Tab");
    await press("e", "Tab", "Enter");
    await page.keyboard.type(label);
    await press("Enter");
  }
  await bench.expectZones(2);
  await tabTo(bench.state("s1"), "Shift+Tab");
  const before = await bench.stateCentre("s1");
  await press("ArrowDown", "ArrowDown", "F2");
  await page.keyboard.type("waiting\n");
  await expect(bench.state("waiting")).toBeFocused();
  expect((await bench.stateCentre("waiting")).y).toBeGreaterThan(before.y + 15);
});

test("keys that come faster than the page draws each act on the last one's result", async ({ bench }) => {
  await bench.drawing.evaluate((drawing) => {
    for (const init of [{ key: "a", ctrlKey: true }, { key: "Delete" }, { key: "n" }, { key: "n" }, { key: "n" }, { key: "a" }]) {
      drawing.dispatchEvent(new KeyboardEvent("keydown", { ...init, bubbles: true, cancelable: true }));
    }
  });
  await expect(bench.drawing.getByRole("button")).toHaveCount(3);
  await expect(bench.state("s2")).toHaveAccessibleName(/accepting/);
});

test("every kind of change is undone and redone", async ({ bench, page }) => {
  const versions = [await bench.dot()];
  const record = async () => {
    versions.push(await bench.dot());
    expect(versions.at(-1)).not.toBe(versions.at(-2));
  };
  const s1 = await bench.stateCentre("s1");
  await bench.drag(s1, { x: s1.x, y: s1.y - 70 });
  await record();
  const label = await bench.centre(bench.edge("s2 to s3").locator("text"));
  await bench.drag(label, { x: label.x, y: label.y + 60 });
  await record();
  expect(versions.at(-1)).toContain("bend=-");
  await bench.drag(await bench.centre(bench.edge("s2 to s3").locator(".grip")), await bench.stateCentre("s4"));
  await record();
  expect(versions.at(-1)).toContain("s2 -> s4");

  await bench.state("s0").locator(".body").click();
  await bench.state("s1").locator(".body").click({ modifiers: ["Shift"] });
  await page.keyboard.press("Control+c");
  await page.keyboard.press("Control+v");
  await expect(bench.edge("s5 to s6: a / x := 0")).toBeAttached();
  await record();
  await bench.button("Tidy").click();
  await record();
  await bench.menu("Examples", "Case 1");
  await record();

  for (const version of versions.toReversed().slice(1)) {
    await page.keyboard.press("Control+z");
    expect(await bench.dot()).toBe(version);
  }
  for (const version of versions.slice(1)) {
    await bench.button("Redo").click();
    expect(await bench.dot()).toBe(version);
  }
});

test("a wrong label stays open with its error", async ({ bench, page }) => {
  await bench.edge("s1 to s2").locator("text").dblclick();
  await page.getByLabel("Edge label").fill("b x < 1");
  await page.keyboard.press("Enter");
  await expect(bench.alert).toContainText("column 3: expected , and a guard");
  await page.keyboard.press("Escape");
  await expect(bench.edge("s1 to s2: b, x < 1")).toBeFocused();
});

test("events are dragged, added and removed, and the plane follows", async ({ bench, page }) => {
  const dots = page.getByRole("group", { name: "Timeline" }).locator("circle");
  await expect(dots).toHaveCount(10);
  const late = await bench.centre(dots.nth(4));
  await page.mouse.move(late.x, late.y);
  await page.mouse.down();
  await page.mouse.move(late.x - 60, late.y, { steps: 5 });
  await bench.expectZones(3);
  await page.mouse.up();
  await bench.button("Remove event").click();
  await bench.expectZones(2);
  // With a slow engine, the new event's field comes before the word is read again.
  await page.workers()[0].evaluate(() => {
    const answer = self.onmessage;
    self.onmessage = (event) => setTimeout(answer, 200, event);
  });
  await page.mouse.dblclick(late.x - 60, late.y);
  await page.getByLabel("Event 5").fill("b");
  await page.keyboard.press("Enter");
  await bench.expectZones(3);

  // Writing this one out again would drop its third column, so the user must ask for that.
  await bench.upload("Open timed word", "hosts.csv", "time,event,host\n1,a,x\n1.5,b,y\n2,c,x\n");
  await bench.expectZones(1);
  await expect(bench.button("Add event")).toHaveCount(0);
  await bench.button("Edit as a plain word").click();
  await expect(bench.button("Add event")).toBeVisible();
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("an edge is drawn by taps, and a state is moved by a finger", async ({ bench, page }) => {
    await bench.state("s2").locator(".body").tap();
    await bench.button("Add edge").tap();
    await bench.state("s4").locator(".body").tap();
    await page.getByLabel("Edge label").fill("$");
    await page.keyboard.press("Enter");
    await bench.expectZones(4);

    const [from, input] = [await bench.stateCentre("s1"), await page.context().newCDPSession(page)];
    for (const [type, down] of [["touchStart", 0], ["touchMove", 30], ["touchMove", 60], ["touchEnd"]]) {
      await input.send("Input.dispatchTouchEvent", { type, touchPoints: down === undefined ? [] : [{ x: from.x, y: from.y + down }] });
    }
    await expect.poll(async () => (await bench.stateCentre("s1")).y - (await bench.stateCentre("s0")).y).toBeGreaterThan(40);
  });
});
