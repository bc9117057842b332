// What a JavaScript user can rely on. The argument is the folder of cases.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Pattern, Requirements, Word } from "tickmatch";

const folder = process.argv[2];
const refused = (call, kind, message) => assert.throws(call, { name: "TickmatchError", kind, message });

/** The zones of a `.zones` file, as JSON gives them. */
function expectedZones(text) {
  const decimal = (digits) => digits.replace(/\.?0*$/, "");
  const interval = (line) => {
    const words = line.trim().split(/ +/);
    const [lower, below, above, upper] = [...words.slice(0, 2), ...words.slice(-2)];
    return {
      lower: decimal(lower),
      lower_closed: below === "<=",
      upper: upper === "inf" ? null : decimal(upper),
      upper_closed: above === "<=",
    };
  };
  return text.split(/=+\n/).slice(0, -1).map((zone) => {
    const [start, end, duration] = zone.trim().split("\n").map(interval);
    return { start, end, duration };
  });
}

test("every case gives its zones", () => {
  const cases = readdirSync(folder).filter((file) => file.endsWith(".zones"));
  assert.ok(cases.length >= 20);
  for (const file of cases) {
    const pattern = Pattern.fromDot(readFileSync(join(folder, `${file.split(".")[0]}.dot`), "utf8"));
    const word = Word.read(readFileSync(join(folder, file.replace(/zones$/, "txt"))));
    const expected = expectedZones(readFileSync(join(folder, file), "utf8"));
    for (const algorithm of ["auto", "naive", "online", "bm"]) {
      assert.deepEqual(pattern.find(word, { algorithm }).zones, expected, `${file} with ${algorithm}`);
    }
    const matcher = Pattern.fromDot(pattern.toDot()).online(word.start);
    const pushed = Array.from({ length: word.length }, (_, index) => matcher.push(...word.event(index)));
    assert.deepEqual(new Set([...pushed.flat(), ...matcher.finish()]), new Set(expected), file);
  }
});

const eventCases = (name) => JSON.parse(readFileSync(join(folder, "../events", name), "utf8"));

test("ordered ties give the known zones and lists", () => {
  for (const known of eventCases("ties.json")) {
    const pattern = Pattern.fromDot(known.automaton);
    const word = pattern.readWord(known.word);
    for (const algorithm of ["auto", "naive", "online", "bm"]) {
      assert.deepEqual(pattern.find(word, { algorithm, ties: "ordered" }).zones, expectedZones(known.zones));
    }
    for (const list of ["matches", "shortest", "episodes"]) {
      assert.deepEqual(pattern.list(word, list).entries.map((entry) => [entry.first_line, entry.last_line]), known[list]);
    }
  }
});

test("requirements give the known violations, on a word and as a monitor", () => {
  for (const known of eventCases("requirements.json")) {
    const requirements = Requirements.parse(known.requirement);
    const report = requirements.check(requirements.readWord(known.log));
    assert.deepEqual(report.violations.map((violation) => violation.line), known.violations);
    assert.deepEqual([report.requirements[0].triggers, report.requirements[0].open], [known.triggers, known.open]);
    const monitor = requirements.monitor();
    const early = monitor.feed(known.log);
    const rest = monitor.finish();
    assert.deepEqual(new Set([...early, ...rest.violations]), new Set(report.violations));
    refused(() => monitor.feed(""), "invalid", /has finished/);
  }
});

test("a time is exact or refused", () => {
  for (const [given, exact] of [[2.3, "2.3"], [1e-9, "0.000000001"], [-0, "0"], [-5n, "-5"], [1700000000.123, "1700000000.123"]]) {
    assert.equal(new Word(given).start, exact);
  }
  for (const inexact of [0.1 + 0.2, Number("1700000000.123456789"), NaN, Infinity, 1e300]) {
    refused(() => new Word(inexact), "invalid", /may not be exact/);
  }
  for (const past of [1e-10, "0.0000000001", 2n ** 64n, -4e9]) {
    refused(() => new Word(past), "limit", /too large|decimals/);
  }
});

test("reading options reach the reader", () => {
  const first = (log, options) => Word.read(log, options).event(0);
  assert.deepEqual(first("1.5 door opened", { rules: [{ name: "a", pattern: "open" }] }), ["a", "1.5"]);
  assert.deepEqual(first("t,v\n1,0.5", { signal: { column: 2, threshold: 0.5 }, sort: undefined }), ["high", "1"]);
  assert.deepEqual(first("at,event\n02/01/1970 00:01,a", { time_format: "%d/%m/%Y %H:%M" }), ["a", "86460"]);
  const long = Array.from({ length: 300_000 }, (_, index) => `é ${index}\n`).join("");
  assert.deepEqual(Word.read(Buffer.from(long)).event(299_999), ["é", "299999"]);
});

test("errors say where and why", () => {
  assert.throws(() => Word.read("a 2\nb 1"), { kind: "out_of_order", line: 2, message: /^line 2, / });
  assert.throws(() => Word.read("a 1", { srot: true }), { line: null, column: null, message: /no key `srot`/ });
  assert.throws(() => Pattern.fromDot("digraph {"), Error);
  refused(() => Word.read("a 1", { rules: [{ name: "a", regex: "a" }] }), "invalid", /no key `regex`/);
  refused(() => Word.read("a 1", { sort: "yes" }), "invalid", /`sort` must be true or false/);

  const [pattern, word] = [Pattern.fromExpression("a+ $"), Word.read("a 1\na 2")];
  refused(() => pattern.find(word, { max_zones: 2 }), "limit", /more than 2 zones/);
  refused(() => pattern.trace(word, { max_trials: 1 }), "limit", /more than 1 trials/);
  assert.equal(pattern.find(word, { max_zones: Infinity }).zones.length, 3);
  const matcher = pattern.online();
  matcher.finish();
  refused(() => matcher.push("a", 1), "invalid", /has finished/);
});

test("a wrong argument throws, and harms nothing", () => {
  const [pattern, word] = [Pattern.fromExpression("a $"), Word.read("a 1")];
  const matcher = pattern.online();
  for (const wrong of [null, true, Symbol(), [1], new Map([["sort", true]]), () => {}, { length: 1 }]) {
    for (const call of [
      () => Pattern.fromDot(wrong),
      () => Pattern.fromExpression(wrong),
      () => Word.read(wrong),
      () => Requirements.parse(wrong),
      () => Requirements.parse("").check(word, wrong),
      () => Requirements.parse("").monitor().feed(wrong),
      () => pattern.list(word, wrong),
      () => Word.read("a 1", wrong),
      () => word.push(wrong, 2),
      () => word.push("a", wrong),
      () => word.event(wrong),
      () => matcher.push("a", wrong),
      () => pattern.online(wrong),
      () => pattern.find(word, wrong),
      () => pattern.find(word, { max_zones: wrong }),
      () => pattern.skipTable(wrong),
      () => pattern.explain(word, wrong, 2),
    ]) {
      refused(call, "invalid", /must be|has no key/);
    }
    assert.throws(() => pattern.find(wrong), /instance of Word/);
  }
  word.push("b", 2);
  assert.equal(pattern.find(word).zones.length, 1);
  assert.deepEqual(matcher.finish(), []);
});
