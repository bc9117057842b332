// What the tests of both packages need: the checkout, scratch folders outside it, and programs.

import { execFileSync, execSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** A new folder, which is removed when the tests end. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "tickmatch-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a program and returns its output. If it fails, the error holds all that it printed. */
export function run(cwd, program, ...parameters) {
  const options = { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] };
  try {
    // On Windows npm is a batch file, which only the shell can start. No path there holds a quote.
    if (process.platform === "win32" && program === "npm") {
      return execSync(["npm.cmd", ...parameters.map((parameter) => `"${parameter}"`)].join(" "), options);
    }
    return execFileSync(program, parameters, options);
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout ?? ""}`);
  }
}
