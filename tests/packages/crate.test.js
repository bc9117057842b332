// The Cargo package, and the two ways to install the command line. Run it with `cargo xtask test crate`.

import assert from "node:assert/strict";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { root, run, scratch } from "./support.js";

const workspace = JSON.parse(run(root, "cargo", "metadata", "--no-deps", "--format-version", "1"));
const name = `tickmatch-${workspace.packages.find((member) => member.name === "tickmatch").version}`;
const target = join(workspace.target_directory, "packages");
// One folder for all three builds, so that the dependencies are compiled once.
const quickly = ["--locked", "--target-dir", target, "--config", "profile.dev.package.tickmatch.opt-level=0"];

function installsAndMatches(...source) {
  const folder = scratch();
  run(folder, "cargo", "install", "--debug", "--root", folder, ...quickly, ...source);
  const cases = join(root, "tests/cases");
  const zones = run(cases, join(folder, "bin/tickmatch"), "-f", "worked.dot", "worked.small.txt");
  assert.equal(zones, readFileSync(join(cases, "worked.small.zones"), "utf8"));
}

test("the package holds only what it needs, and installs", () => {
  run(root, "cargo", "package", "--package", "tickmatch", "--allow-dirty", ...quickly);
  const folder = scratch();
  // GNU tar would take the drive of a Windows path for a host.
  cpSync(join(target, "package", `${name}.crate`), join(folder, "package.tgz"));
  // With the archive's old dates, Cargo would take an earlier build as fresh.
  run(folder, "tar", "-xzmf", "package.tgz");
  const files = run(folder, "tar", "-tzf", "package.tgz").trim().split(/\r?\n/);
  const needed = /^(src\/|docs\/rust\.md$|README\.md$|LICENSE-|Cargo\.|\.cargo_vcs_info\.json$)/;
  assert.deepEqual(files.filter((file) => !needed.test(file.slice(name.length + 1))), []);
  assert.ok(files.includes(`${name}/LICENSE-MIT`) && files.includes(`${name}/LICENSE-APACHE`));
  installsAndMatches("--path", join(folder, name));
});

test("it installs from a git URL", () => {
  // A repository of the files as they are now, so that uncommitted changes are tested too.
  const repository = scratch();
  const files = run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((file) => file && existsSync(join(root, file)))) {
    cpSync(join(root, file), join(repository, file));
  }
  const settings = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  run(repository, "git", "init");
  run(repository, "git", "add", "--all");
  run(repository, "git", ...settings, "commit", "--message", "Test");
  installsAndMatches("--git", pathToFileURL(repository).href, "tickmatch");
});

test("each build pulls in only its own shell", () => {
  const shells = (...flags) => {
    const tree = run(root, "cargo", "tree", "--package", "tickmatch", "--edges", "normal", "--prefix", "none", ...flags);
    const crates = tree.split("\n").map((line) => line.split(" ")[0]);
    return ["clap", "js-sys", "wasm-bindgen", "web-sys", "yew"].filter((crate) => crates.includes(crate));
  };
  const wasm = ["--target", "wasm32-unknown-unknown"];
  assert.deepEqual(shells("--no-default-features"), []);
  assert.deepEqual(shells("--no-default-features", ...wasm), []);
  assert.deepEqual(shells(), ["clap"]);
  assert.deepEqual(shells(...wasm), ["js-sys", "wasm-bindgen"]);
});

test("the page does not export the JavaScript API", () => {
  const flags = ["--target", "wasm32-unknown-unknown", "--edges", "normal", "--depth", "1", "--format", "{p} [{f}]"];
  const tree = run(root, "cargo", "tree", "--package", "tickmatch-www", ...flags);
  assert.match(tree, / tickmatch v.* \[internals\]/);
});
