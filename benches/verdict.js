// Measures the built page from the choice of a log to the verdict on a requirement, and prints the figures as JSON.
// Usage: node benches/verdict.js SENTENCE LOG

import { chromium } from "@playwright/test";
import { launchOptions } from "../tests/browser/chromium.js";
import { serve } from "../tests/browser/server.js";

const ROUNDS = 3;
const [sentence, log] = process.argv.slice(2);

/**
 * Runs in the page. It marks the user's last action, and each change of the summary to a finished verdict.
 * @returns {void}
 */
function watch() {
  for (const action of ["change", "click", "input"]) {
    addEventListener(action, () => performance.mark("asked"), true);
  }
  let shown = "";
  const look = () => {
    const now = document.querySelector("[role=status][aria-busy=false] strong")?.textContent ?? "";
    if (now && now !== shown) performance.mark("answered");
    shown = now;
  };
  new MutationObserver(look).observe(document.body, { subtree: true, childList: true, attributes: true, characterData: true });
}

/**
 * @param {import("@playwright/test").Page} page a fresh one, so that this is its first long run
 * @param {string} url
 * @returns {Promise<{ violations: number, toVerdict: number }>}
 */
async function measure(page, url) {
  await page.goto(url);
  await page.getByRole("tab", { name: "Check" }).click();
  await page.getByRole("textbox", { name: "Requirements" }).fill(sentence);
  await page.waitForTimeout(1000);
  await page.evaluate(watch);
  await page.getByLabel("Open timed word").setInputFiles(log);
  const [load, about] = [page.getByRole("button", { name: "Load", exact: true }), page.locator(".log .about", { hasText: /\d{3} events/ })];
  await load.or(about).waitFor({ timeout: 120_000 });
  if (await load.isVisible()) await load.click();
  await about.waitFor({ timeout: 120_000 });
  await page.waitForTimeout(3000);
  const summary = await page.locator("[role=status][aria-busy=false] strong").innerText();
  const toVerdict = await page.evaluate(() => {
    const [asked, answered] = ["asked", "answered"].map((name) => performance.getEntriesByName(name).at(-1));
    return Number(answered?.startTime) - Number(asked?.startTime);
  });
  return { violations: Number(summary.replace(/\D/g, "")), toVerdict };
}

const server = await serve();
try {
  const rounds = [];
  while (rounds.length < ROUNDS) {
    // A browser of its own, which has compiled nothing yet.
    const browser = await chromium.launch(launchOptions);
    try {
      rounds.push(await measure(await browser.newPage({ viewport: { width: 1366, height: 768 } }), server.url));
    } finally {
      await browser.close();
    }
  }
  console.log(JSON.stringify(rounds.sort((a, b) => a.toVerdict - b.toVerdict)[0]));
} finally {
  server.close();
}
