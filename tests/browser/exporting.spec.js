// Everything can leave, and users' text stays text on the way.

import { execFileSync } from "node:child_process";
import { expect, test } from "./app.js";

const NAMES = ["<img src=x>", "=1+1", 'a"b', "\\x{"];

/** The texts of an SVG file, which must be well formed and hold nothing but shapes. */
async function textsOf(page, svg) {
  const { tags, texts } = await page.evaluate((source) => {
    const elements = [...new DOMParser().parseFromString(source, "image/svg+xml").querySelectorAll("*")];
    return { tags: elements.map(({ tagName }) => tagName), texts: elements.filter(({ tagName }) => tagName === "text").map((text) => text.textContent.trim()) };
  }, svg.toString());
  expect(tags.filter((tag) => !/^(svg|g|title|text|rect|path|ellipse|circle|line|polyline|polygon)$/.test(tag))).toEqual([]);
  return texts;
}

test("awkward names stay text in the page and in every export", async ({ app, page }) => {
  const quoted = NAMES.map((name) => JSON.stringify(name));
  const edges = quoted.map((name, index) => `${name} -> ${quoted[index + 1] ?? "end"} [label=${name}]`);
  await app.upload("Open automaton", "odd.dot", `digraph { ${quoted[0]} [init=1] ${edges.join(" ")} end [match=1] }`);
  await app.upload("Open timed word", "<img src=x>.jsonl", quoted.map((name, index) => `{"time": ${index + 1}, "event": ${name}}\n`).join(""));
  await app.expectZones(1);
  await app.button("Next match").click();
  for (const tab of ["Matches", "Why", "Skip table", "Regions", "Step", "Skip trace"]) {
    await app.tab(tab);
    await expect(app.details).toContainText(tab === "Skip trace" ? "=1+1" : "<img src=x>");
    await expect(page.locator("img")).toHaveCount(0);
  }

  const dot = await app.exported("Automaton as DOT");
  expect(await textsOf(page, execFileSync("dot", ["-Tsvg"], { input: dot }))).toEqual(expect.arrayContaining(NAMES));
  expect(await textsOf(page, await app.exported("Automaton as SVG"))).toEqual(expect.arrayContaining(NAMES));
  expect(await textsOf(page, await app.exported("Plane as SVG"))).toEqual(expect.arrayContaining([...NAMES.slice(1), "<img sr…"]));
  expect(await textsOf(page, await app.exported("Trace of both as SVG"))).toEqual(expect.arrayContaining([...NAMES.slice(1), "<img sr…"]));
  const tikz = (await app.exported("Automaton as TikZ")).toString();
  for (const text of ["{\\textless{}img src=x\\textgreater{}}", "{=1+1}", "{a\\texttt{\\char34}b}", "{\\textbackslash{}x\\{}"]) expect(tikz).toContain(text);
  // Zones hold no names at all, so a spreadsheet has nothing to run.
  expect((await app.exported("Zones as CSV")).toString().split("\n")[1]).toBe("0,true,1,false,4,false,inf,false,3,false,inf,false");

  const project = await app.exported("Project file");
  await app.menu("File", "New");
  await app.upload("Open project", "odd.json", project);
  await app.expectZones(1);
  expect(await app.dot()).toBe(dot.toString());
});

test("zones and pictures are exported", async ({ app }) => {
  expect(JSON.parse(await app.exported("Zones as JSON")).map(({ start }) => start.lower)).toEqual(["0", "5.6"]);
  expect((await app.exported("Zones as text")).toString()).toContain("  5.600000       <= t <   7.000000\n");
  for (const chart of ["Plane", "Timeline", "Naive trials", "Boyer-Moore trials", "Trace of both", "Skip values"]) {
    const png = await app.exported(`${chart} as PNG`);
    expect([png.toString("latin1", 1, 4), png.readUInt32BE(16) >= 1920], chart).toEqual(["PNG", true]);
  }
});

test("automata and margins are exported as pictures", async ({ app, page }) => {
  const darkPixels = async (base64) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]));
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    return context.getImageData(0, 0, image.width, image.height).data.filter((value, at) => at % 4 === 1 && value < 100).length / (image.width * image.height);
  };
  await app.expectZones(2);
  for (const subject of ["Automaton", "Region automaton"]) {
    const png = await app.exported(`${subject} as PNG`);
    expect(png.readUInt32BE(16) >= 1920 || png.readUInt32BE(20) >= 1080, subject).toBe(true);
    const ink = await page.evaluate(darkPixels, png.toString("base64"));
    expect([ink > 0.003, ink < 0.2], subject).toEqual([true, true]);
  }
  expect(await textsOf(page, await app.exported("Region automaton as SVG"))).toContain("s1: x=0");

  await page.getByRole("tab", { name: "Tests" }).click();
  await app.tab("Margins");
  await expect(page.getByRole("slider", { name: "Constant" })).toBeVisible();
  expect(await textsOf(page, await app.exported("Margin as SVG"))).toEqual(expect.arrayContaining(["Matches against x < 1 on s1 → s2", "the constant now"]));
});

test("a chart is exported with its legend, and with or without the skips", async ({ app, page }) => {
  const SKIP_COLOUR = /#96309f/i;
  await expect(app.reason).toContainText("matches");
  for (const [chart, entry, skips] of [["Automaton", "s0", "skip value"], ["Plane", "zone of matches", "skipped starts"], ["Timeline", "matched", "Boyer-Moore’s skip"]]) {
    const marked = await app.exported(`${chart} as SVG`);
    expect(await textsOf(page, marked)).toEqual(expect.arrayContaining([entry, skips]));
    expect(marked.toString()).toMatch(SKIP_COLOUR);

    const plain = await app.exported(`${chart} as SVG`, () => page.getByLabel("Mark the skips").uncheck());
    expect(await textsOf(page, plain)).toContain(entry);
    expect(plain.toString()).not.toMatch(SKIP_COLOUR);
  }
});
