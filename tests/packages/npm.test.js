// The npm package, packed and installed outside the checkout. Run it with `cargo xtask test npm`.

import { chromium } from "@playwright/test";
import assert from "node:assert/strict";
import { once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { test } from "node:test";
import { launchOptions } from "../browser/chromium.js";
import { root, run, scratch } from "./support.js";

/** A project that depends on the package in `folder`. */
function consumerOf(folder) {
  const project = scratch();
  cpSync(join(root, "tests/packages/consumer"), project, { recursive: true });
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  const [{ filename }] = JSON.parse(run(project, "npm", "pack", "--json", folder));
  run(project, "npm", "install", "--offline", "--no-audit", `./${filename}`);
  return project;
}

const project = consumerOf(join(root, "pkg"));
const manual = readFileSync(join(root, "docs/javascript.md"), "utf8");
const blocks = (tag) => [...manual.matchAll(new RegExp(`^\`\`\`${tag}\n(.*?)^\`\`\``, "gms"))].map((found) => found[1]);

// The examples print with `console.log`, and the comment after each call is what it prints, as JSON.
const examples = blocks("js");
const printed = [...examples.join("").matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map((found) => found[1]);

/** Writes a module that loads the package with `loader`, then runs the examples. */
function writeExamples(folder, name, loader) {
  const imports = examples.map((example, index) => {
    writeFileSync(join(folder, `example-${index}.js`), example);
    return `await import("./example-${index}.js");`;
  });
  const asJson = "const { log } = console; console.log = (value) => log(JSON.stringify(value));";
  writeFileSync(join(folder, name), [loader, asJson, ...imports].join("\n"));
}

function typeCheck(folder, target) {
  const types = readFileSync(join(folder, "node_modules/tickmatch/tickmatch.d.ts"), "utf8");
  assert.doesNotMatch(types.replace(/\/\*.*?\*\//gs, ""), /\bany\b/);
  const flags = ["--strict", "--module", "nodenext", "--target", target, "typed.ts"];
  run(folder, "node", join(root, "node_modules/typescript/bin/tsc"), ...flags);
}

test("the types hold, and describe what is returned", () => {
  typeCheck(project, "es2022");
  writeFileSync(join(project, "run-typed.js"), `${blocks("js node")}await import("./typed.js");`);
  run(project, "node", "run-typed.js");
});

test("the manual's examples run in Node.js", () => {
  assert.ok(printed.length >= 10);
  writeExamples(project, "node.js", blocks("js node")[0]);
  assert.deepEqual(run(project, "node", "node.js").trim().split("\n"), printed);
});

test("the cases match, and bad input is refused", () => {
  writeFileSync(join(project, "load.js"), blocks("js node")[0]);
  run(project, "node", "--import", "./load.js", "behaviour.js", join(root, "tests/cases"));
});

test("the manual's examples run in a plain page", async (context) => {
  writeExamples(project, "page.js", blocks("js page")[0]);
  const types = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };
  const server = createServer(({ url }, response) =>
    readFile(join(project, url)).then(
      (file) => response.writeHead(200, { "content-type": types[extname(url)] }).end(file),
      () => response.writeHead(404).end(),
    ),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.after(() => server.close());
  const browser = await chromium.launch(launchOptions);
  context.after(() => browser.close());

  const page = await browser.newPage();
  const lines = [];
  page.on("console", (message) => lines.push(message.text()));
  await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
  await page.evaluate(() => import("./page.js").then(() => {}));
  assert.deepEqual(lines, printed);
});

test("a plain `wasm-pack build` gives a package that loads itself", () => {
  const built = join(scratch(), "pkg");
  run(root, "wasm-pack", "build", "--mode", "no-install", "--out-dir", built);
  const bundled = consumerOf(built);
  typeCheck(bundled, "esnext");
  writeExamples(bundled, "node.js", "");
  assert.deepEqual(run(bundled, "node", "--experimental-wasm-modules", "node.js").trim().split("\n"), printed);
});
