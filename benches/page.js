// Measures the built page on one automaton and one log, and prints the figures as JSON.
// Usage: node benches/page.js AUTOMATON LOG

import { chromium } from "@playwright/test";
import { launchOptions } from "../tests/browser/chromium.js";
import { serve } from "../tests/browser/server.js";

/** @typedef {import("@playwright/test").Page} Page */

const ROUNDS = 3;
/** In each round, the match is run this many times more. */
const RERUNS = 4;
const [automaton, log] = process.argv.slice(2);

/**
 * Runs in the page. It marks the choice of a file, each new count of zones, each painting of the plane, and each long task.
 * @returns {void}
 */
function watch() {
  addEventListener("change", () => performance.mark("chosen"), true);
  const count = () => document.querySelector("[role=status] strong")?.textContent;
  let shown = count();
  new MutationObserver(() => {
    if (count() && count() !== shown) performance.mark("answered");
    shown = count();
  }).observe(document.body, { subtree: true, childList: true, characterData: true });
  const { stroke } = CanvasRenderingContext2D.prototype;
  let isMarked = false;
  CanvasRenderingContext2D.prototype.stroke = function () {
    if (!isMarked && this.canvas.closest(".plane")) {
      isMarked = true;
      requestAnimationFrame(() => {
        performance.mark("painted");
        isMarked = false;
      });
    }
    Reflect.apply(stroke, this, []);
  };
  const observer = new PerformanceObserver((tasks) => {
    tasks.getEntries().forEach((task) => performance.mark("long", { detail: task.duration }));
  });
  observer.observe({ type: "longtask" });
}

/**
 * Zooms and pans the plane once in every frame.
 * @param {Page} page
 * @returns {Promise<number>} frames a second
 */
function animate(page) {
  return page.getByRole("group", { name: "Plane" }).evaluate(async (plane) => {
    const frames = 180;
    const { x, y, width, height } = plane.getBoundingClientRect();
    const began = performance.now();
    for (let frame = 0; frame < frames; frame += 1) {
      const delta = frame % 2 ? { deltaX: 6 } : { deltaY: frame < frames / 2 ? -40 : 40 };
      plane.dispatchEvent(new WheelEvent("wheel", { ...delta, clientX: x + width / 2, clientY: y + height / 2 }));
      await new Promise(requestAnimationFrame);
    }
    return (1000 * frames) / (performance.now() - began);
  });
}

/**
 * @param {string} summary
 * @returns {number[]} the ms of naive and of Boyer-Moore
 */
function timings(summary) {
  return [...summary.matchAll(/([\d.]+) ms/g)].map(([, ms]) => Number(ms));
}

/**
 * @param {Page} page
 * @param {string} url
 * @returns {Promise<Record<string, number>>}
 */
async function measure(page, url) {
  const settled = page.locator("[role=status][aria-busy=false]");
  await page.goto(url);
  await settled.waitFor();
  await page.getByLabel("Open automaton").setInputFiles(automaton);
  await page.waitForTimeout(1000);
  await page.evaluate(watch);
  await page.getByLabel("Open timed word").setInputFiles(log);
  await page.locator(".word .about", { hasText: /\d{3} events/ }).waitFor({ timeout: 120_000 });
  await page.waitForTimeout(1500);

  const [toZones, toPlot] = await page.evaluate(() => {
    const times = (/** @type {string} */ name) => performance.getEntriesByName(name).map((mark) => mark.startTime);
    const [chosen, painted] = [Number(times("chosen").at(-1)), times("painted")];
    const answered = Number(times("answered").find((time) => time > chosen));
    return [answered - chosen, Number(painted.at(-1)) - chosen];
  });
  const summary = await settled.innerText();
  const runs = [timings(summary)];
  const framesPerSecond = await animate(page);
  const longestTask = await page.evaluate(() =>
    Math.max(0, ...performance.getEntriesByName("long").map((mark) => /** @type {PerformanceMark} */ (mark).detail)),
  );
  const workerBytes = Number(await page.workers()[0].evaluate("ready.then(({ memory }) => memory.buffer.byteLength)"));

  // The other abstraction gives the same table, and so the same work.
  await page.getByRole("tab", { name: "Theory" }).click();
  await page.getByRole("tab", { name: "Skip table" }).click();
  while (runs.length <= RERUNS) {
    await page.getByLabel("Built on").selectOption({ index: runs.length % 2 });
    await page.waitForTimeout(1000);
    runs.push(timings(await settled.innerText()));
  }
  const [naive, boyerMoore] = [0, 1].map((side) => Math.min(...runs.map((run) => run[side])));
  const zones = Number((await settled.locator("strong").innerText()).replace(/\D/g, ""));
  return { zones, naive, boyerMoore, firstNaive: runs[0][0], toZones, toPlot, framesPerSecond, longestTask, workerBytes };
}

const server = await serve();
const browser = await chromium.launch(launchOptions);
try {
  /** @type {Record<string, number>[]} */
  const rounds = [];
  while (rounds.length < ROUNDS) {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    rounds.push(await measure(page, server.url));
    await page.close();
  }
  // The best of the timings, as elsewhere, but the worst of what a user would feel.
  const pick = (/** @type {string} */ key) => (key === "longestTask" ? Math.max : Math.min)(...rounds.map((round) => round[key]));
  console.log(JSON.stringify(Object.fromEntries(Object.keys(rounds[0]).map((key) => [key, pick(key)]))));
} finally {
  await browser.close();
  server.close();
}
