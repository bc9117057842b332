// A strict TypeScript user. The declarations are written by hand, so this also runs, to compare
// them with what the package returns and accepts.

import { Pattern, Requirements, Word } from "tickmatch";
import type { CheckOptions, FindOptions, Meaning, ReadOptions, TableOptions, TickmatchError, TraceOptions } from "tickmatch";

/** Compiles only if `value` is declared as `expected` is written, and throws unless they are equal. */
function same<T>(value: T, expected: NoInfer<T>): void {
  if (JSON.stringify(value) !== JSON.stringify(expected)) {
    throw new Error(`${JSON.stringify(value)} is not ${JSON.stringify(expected)}`);
  }
}

const pattern = Pattern.fromDot('digraph { s [init=1]; e [match=1]; s -> m [label=a, reset=x]; m -> e [label="$"] }');
const reading: Required<Omit<ReadOptions, "rules" | "signal" | "time_format">> = {
  time_columns: [1],
  event_column: "what",
  time_unit: "ms",
  ignore_others: true,
  sort: true,
  start: 0n,
};
const word: Word = pattern.readWord(new TextEncoder().encode("at,what\n2000,a\n1000,b"), reading);
same(word.event(0), ["a", "2"]);
same(word.event(1), null);

const finding: Required<FindOptions> = { algorithm: "bm", delta1: true, abstraction: "regions", max_zones: 1 };
same(pattern.find(word, finding), {
  zones: [
    {
      start: { lower: "0", lower_closed: true, upper: "2", upper_closed: false },
      end: { lower: "2", lower_closed: false, upper: null, upper_closed: false },
      duration: { lower: "0", lower_closed: false, upper: null, upper_closed: false },
    },
  ],
  trials: 1,
  events_read: 1,
});

const tracing: Required<TraceOptions> = { algorithm: "bm", delta1: false, abstraction: "zones", max_trials: 1 };
same(pattern.trace(word, tracing), [
  { first: 0, events_read: 1, ending: "end_of_word", zones: 1, skip: 1, state: 2, delta1: false },
]);

const table: Required<TableOptions> = { abstraction: "zones", ties: true };
same(pattern.skipTable(table), { min_events: 1, skips: [1, null, 1], exact: true });

same(pattern.explain(word, "1", 3), {
  matches: true,
  reason: null,
  events: { start: 0, end: 1 },
  clocks: ["x"],
  steps: [
    { event: 0, time: "2", from: 0, to: 2, clocks: ["1"] },
    { event: null, time: "3", from: 2, to: 1, clocks: ["1"] },
  ],
});

const meaning: Required<Meaning> = { ties: "ordered", end: "last", changes: true };
const keyed = Word.read("time,event,id\n1,a,k", { per: ["id"] });
const entry = { key: "k", first_line: 2, last_line: 2, first_time: "1", last_time: "1", events: 1 };
same(pattern.list(keyed, "shortest", meaning), { entries: [entry], notes: [] });
same(pattern.find(keyed, meaning).keys, ["k"]);
same(pattern.skipTable({ ordered_ties: true }).min_events, 1);
same(pattern.compare(Pattern.fromExpression("a $")), { witness: null, up_to_events: null });

const checking: Required<CheckOptions> = { end: 5, changes: false, episodes: 1, max_violations: 1 };
const reason = "no a within 2";
same(Requirements.parse("a at least every 2").check(keyed, checking), {
  violations: [{ requirement: 0, line: 2, key: "k", time: "1", last_line: 2, reason }],
  requirements: [
    {
      text: "a at least every 2",
      verdict: "fails",
      triggers: 1,
      violations: 1,
      open: 0,
      episodes: 1,
      closest_call: null,
      first_episodes: [{ ...entry, requirement: 0, violations: 1, reason }],
    },
  ],
  notes: [],
});

const [warning] = Pattern.fromDot("digraph { s -> e [label=a, gaurd=x] }").warnings;
same(warning, { line: 1, column: 28, message: warning.message });

function kindThrownBy(call: () => unknown): TickmatchError["kind"] | undefined {
  try {
    call();
  } catch (error) {
    return (error as TickmatchError).kind;
  }
}

// @ts-expect-error: there is no such algorithm.
same(kindThrownBy(() => pattern.find(word, { algorithm: "fast" })), "invalid");
// @ts-expect-error: there is no such option.
same(kindThrownBy(() => pattern.find(word, { maxZones: 1 })), "invalid");
// @ts-expect-error: a date is not a time.
same(kindThrownBy(() => pattern.online().push("a", new Date())), "invalid");
