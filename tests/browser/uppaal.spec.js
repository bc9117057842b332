// UPPAAL models come in, with their questions, and go out again.

import { readFileSync } from "node:fs";
import { expect, test } from "./app.js";

const MODEL = readFileSync("examples/reply.xml", "utf8");

test("a model's template and accepting locations are asked for, and its export comes back", async ({ app, page }) => {
  await app.upload("Open timed word", "pings.txt", "ping 1\npong 2\nping 3\npong 6\nping 7\npong 8\n");
  await app.upload("Open automaton", "reply.xml", MODEL);
  const dialog = page.getByRole("dialog", { name: "Open an UPPAAL model" });
  const load = dialog.getByRole("button", { name: "Load" });
  await expect(dialog).toContainText("late_a");
  await dialog.getByLabel("Template").selectOption({ label: "Prompt" });
  await expect(load).toBeDisabled();
  await dialog.getByLabel("answered").check();
  await load.click();
  await expect(dialog).toBeHidden();
  await app.expectZones(2);

  const exported = await app.exported("Automaton as UPPAAL");
  const before = String(await app.exported("Automaton as DOT"));
  await app.upload("Open automaton", "other.dot", "digraph { a [init=1] b [match=1] a -> b [label=ping] }");
  await app.expectZones(3);
  await app.upload("Open automaton", "automaton.xml", String(exported));
  await app.expectZones(2);
  expect(String(await app.exported("Automaton as DOT"))).toBe(before);
});

test("what a pattern cannot express is named, and nothing is loaded", async ({ app, page }) => {
  await app.upload("Open automaton", "reply.xml", MODEL.replace("<name>idle</name>", "<name>idle</name><urgent/>"));
  const dialog = page.getByRole("dialog");
  await expect(dialog.getByRole("alert")).toContainText("the urgent location");
  await expect(dialog.getByRole("button", { name: "Load" })).toBeDisabled();
});
