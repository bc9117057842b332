//! Each form against a direct loop over the events, with ties, keys and open triggers.

use crate::strategies::for_all;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::subsequence;
use tickmatch::{CheckOptions, List, MatchOptions, ReadOptions, Requirements, Time};

/// Times are whole tenths.
type Tenths = i64;
type Names = Vec<&'static str>;

#[derive(Clone, Debug)]
struct Event {
    line: u64,
    time: Tenths,
    name: &'static str,
    key: usize,
}

#[derive(Clone, Debug)]
struct Case {
    form: usize,
    sets: [Names; 4],
    bounds: (Tenths, Tenths),
    count: usize,
    per_key: bool,
    changes: bool,
    events: Vec<Event>,
    /// How long after the last event the log ends. It may be negative.
    end: Option<Tenths>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fate {
    Met,
    Open,
    Violation,
}

fn time(tenths: Tenths) -> Time {
    Time::from_ticks(tenths * 100_000_000)
}

fn case(form: usize) -> impl Strategy<Value = Case> {
    let names = ["a", "b", "c", "d"];
    let set =
        || prop_oneof![3 => subsequence(names.to_vec(), 1), 1 => subsequence(names.to_vec(), 2)];
    let gap = proptest::sample::select(vec![0, 0, 1, 1, 2, 3, 9]);
    let events = vec(
        (
            gap,
            proptest::sample::select(vec!["a", "a", "b", "b", "c", "d", "e"]),
            0..3_usize,
        ),
        0..40,
    );
    let options = (
        0..4_usize,
        any::<bool>(),
        proptest::bool::weighted(0.2),
        proptest::option::of(-3..8_i64),
    );
    (
        [set(), set(), set(), set()],
        (0..12_i64, 0..12_i64),
        events,
        options,
    )
        .prop_map(
            move |(sets, bounds, gaps, (count, per_key, changes, end))| {
                let mut now = 0;
                let events = gaps.into_iter().zip(2..).map(|((gap, name, key), line)| {
                    now += gap;
                    Event {
                        line,
                        time: now,
                        name,
                        key,
                    }
                });
                Case {
                    form,
                    sets,
                    bounds,
                    count,
                    per_key,
                    changes,
                    events: events.collect(),
                    end,
                }
            },
        )
}

impl Case {
    fn sentence(&self) -> String {
        let [a, b, c, d] = self.sets.clone().map(|names| names.join(" or "));
        let ((first, second), count) = (self.bounds, self.count);
        let [t, j, low, high] = [first, second, first.min(second), first.max(second)].map(time);
        let sentence = match self.form {
            1 => format!("every {a} is followed by {b} within {t}"),
            2 => format!("every {a} is followed by {b} between {low} and {high}"),
            3 => format!("every {a} is preceded by {b} within {t}"),
            4 => format!("no {b} within {t} after {a}"),
            5 => format!("at most {count} {a} within {t}"),
            6 => format!("{a} at least every {t}"),
            7 => format!("{a} at least {t} apart"),
            8 => format!("{a} every {t} ± {j}"),
            _ if count == 0 => format!("never {a} then {b} within {t}"),
            _ => format!("never {a} then {b} {count} times then {c} within {t} without {d}"),
        };
        sentence + if self.per_key { " per key" } else { "" }
    }

    fn end(&self) -> Tenths {
        (self.events.last().map_or(0, |event| event.time) + self.end.unwrap_or(0)).max(0)
    }

    fn words(&self) -> Vec<Vec<&Event>> {
        let word = |key: usize| {
            let has_key = |event: &&Event| {
                if self.per_key {
                    event.key == key
                } else {
                    key == 0
                }
            };
            let events = self.events.iter().filter(|event| event.time <= self.end());
            let mut word = Vec::from_iter(events.filter(has_key));
            word.dedup_by(|later, earlier| self.changes && later.name == earlier.name);
            word
        };
        (0..3).map(word).collect()
    }

    /// What becomes of the trigger at `index`, by the table of the manual, and the delay that decides it.
    fn judge(&self, word: &[&Event], index: usize) -> (Fate, Option<Tenths>) {
        let ([a, b, c, d], (bound, jitter), now) = (&self.sets, self.bounds, word[index].time);
        let later = |names: &Names| {
            let events = word[index + 1..]
                .iter()
                .filter(|event| names.contains(&event.name));
            Vec::from_iter(events.map(|event| event.time - now))
        };
        let awaited = |delay: Option<Tenths>, deadline: Tenths| match delay {
            Some(delay) if delay <= deadline => (Fate::Met, Some(delay)),
            _ if self.end() <= now + deadline => (Fate::Open, delay),
            _ => (Fate::Violation, delay),
        };
        let forbidden = |delay: Option<Tenths>, most: Tenths| match delay {
            Some(delay) if delay <= most => (Fate::Violation, Some(delay)),
            _ => (Fate::Met, delay),
        };
        let next = later(a).first().copied();
        match self.form {
            1 => awaited(later(b).first().copied(), bound),
            2 => awaited(
                later(b)
                    .into_iter()
                    .find(|&delay| delay >= bound.min(jitter)),
                bound.max(jitter),
            ),
            3 => {
                let cause = word[..index].iter().rfind(|event| b.contains(&event.name));
                let delay = cause.map(|cause| now - cause.time);
                let is_met = delay.is_some_and(|delay| delay <= bound);
                (if is_met { Fate::Met } else { Fate::Violation }, delay)
            }
            4 => forbidden(later(b).first().copied(), bound),
            5 if self.count == 0 => (Fate::Violation, Some(0)),
            5 => forbidden(later(a).get(self.count - 1).copied(), bound),
            6 => awaited(next, bound),
            7 => forbidden(next, bound - 1),
            8 if next.is_some_and(|gap| gap < bound - jitter) => (Fate::Violation, next),
            8 => awaited(next, bound + jitter),
            _ => {
                let mut steps = vec![b; self.count.max(1)];
                steps.splice(0..0, (self.count > 0).then_some(c));
                for event in &word[index + 1..] {
                    if steps.pop_if(|step| step.contains(&event.name)).is_some() {
                        if steps.is_empty() {
                            return forbidden(Some(event.time - now), bound);
                        }
                    } else if self.count > 0 && d.contains(&event.name) {
                        break;
                    }
                }
                (Fate::Met, None)
            }
        }
    }

    fn table(&self) -> String {
        let row = |event: &Event| format!("{},{},k{}\n", time(event.time), event.name, event.key);
        "time,event,key\n".to_owned() + &self.events.iter().map(row).collect::<String>()
    }
}

fn agrees_with_the_direct_loop(form: usize) {
    let mut fates = Vec::new();
    for_all(300, case(form), |case| {
        let mut judged = Vec::new();
        for word in case.words() {
            let triggers =
                (0..word.len()).filter(|&index| case.sets[0].contains(&word[index].name));
            judged.extend(triggers.map(|index| (word[index].line, case.judge(&word, index))));
        }
        judged.sort_by_key(|&(line, _)| line);
        let lines = |fate: Fate| {
            Vec::from_iter(judged.iter().filter(|own| own.1.0 == fate).map(|own| own.0))
        };

        let requirements = Requirements::parse(&case.sentence()).unwrap();
        let mut options = CheckOptions::new().changes(case.changes);
        if case.end.is_some() {
            options = options.end(time(case.end()));
        }
        let word = requirements
            .read_word(case.table(), &ReadOptions::new())
            .unwrap();
        let report = requirements.check(&word, &options).unwrap();
        let judgement = &report.requirements[0];
        let found = Vec::from_iter(report.violations.iter().map(|violation| violation.line));
        assert_eq!(found, lines(Fate::Violation), "{}", case.sentence());
        let counts = [judged.len(), found.len(), lines(Fate::Open).len()].map(|count| count as u64);
        assert_eq!(
            [judgement.triggers, judgement.violations, judgement.open],
            counts
        );

        // The closest call is made of the same delays.
        let delays = || judged.iter().filter_map(|own| own.1.1);
        let shown = match form {
            1 | 3 | 6 => vec![delays().max()],
            2 | 8 => vec![delays().min(), delays().max()],
            _ => vec![delays().min()],
        };
        let call = judgement.closest_call.clone().unwrap_or_default();
        assert_eq!(call.is_empty(), shown[0].is_none());
        for delay in shown.into_iter().flatten() {
            assert!(
                call.split(' ').any(|word| word == time(delay).to_string()),
                "{call}"
            );
        }

        let mut monitor = requirements
            .monitor(&ReadOptions::new().event_column("event"), &options)
            .unwrap();
        let table = case.table();
        let pieces = table.as_bytes().chunks(23);
        let mut streamed = Vec::from_iter(pieces.flat_map(|piece| monitor.feed(piece).unwrap()));
        let rest = monitor.finish().unwrap();
        streamed.extend(rest.violations);
        streamed.sort_by_key(|violation| violation.line);
        assert_eq!(
            (streamed, rest.requirements),
            (report.violations, report.requirements)
        );

        fates.extend(judged.iter().map(|own| own.1.0));
        if case.events.iter().all(|event| event.time <= case.end()) && !case.changes {
            the_automaton_alone_finds(&case, &requirements, &found);
        }
    });
    assert!(fates.contains(&Fate::Met) && fates.contains(&Fate::Violation));
    assert_eq!(fates.contains(&Fate::Open), [1, 2, 6, 8].contains(&form));
}

/// The automaton that a user can copy finds the same violations, among all the log's events.
fn the_automaton_alone_finds(case: &Case, requirements: &Requirements, lines: &[u64]) {
    let pattern = tickmatch::Pattern::from_dot(&requirements.pattern(0).unwrap().to_dot()).unwrap();
    let reading = ReadOptions::new().event_column("event").start("-100");
    let reading = if case.per_key {
        reading.per("key")
    } else {
        reading
    };
    let word = pattern.read_word(case.table(), &reading).unwrap();
    let options = MatchOptions::new().end(time(case.end()));
    let entries = pattern
        .list(&word, List::Matches, &options)
        .unwrap()
        .entries;
    let trigger = |entry: &tickmatch::Entry| {
        if case.form == 3 {
            entry.last_line
        } else {
            entry.first_line
        }
    };
    let triggers = std::collections::BTreeSet::from_iter(entries.iter().map(trigger));
    assert_eq!(Vec::from_iter(triggers), lines);
}

macro_rules! forms {
    ($($name:ident: $form:expr),*) => {$(
        #[test]
        fn $name() {
            agrees_with_the_direct_loop($form);
        }
    )*};
}

forms!(followed_within: 1, followed_between: 2, preceded: 3, none_after: 4, at_most: 5, at_least_every: 6, apart: 7, periodic: 8, never: 9);

#[test]
fn a_log_may_have_any_number_of_other_names() {
    let requirements = Requirements::parse("every a is followed by b within 1").unwrap();
    for others in [0, 62, 63, 64, 200] {
        let log = String::from_iter((0..others).map(|name| format!("n{name} 1\n")));
        let log = log + "a 2\nb 3\na 4\nb 6\n";
        let word = requirements.read_word(log, &ReadOptions::new()).unwrap();
        let report = requirements.check(&word, &CheckOptions::new()).unwrap();
        let lines = Vec::from_iter(report.violations.iter().map(|own| own.line));
        assert_eq!(lines, [others + 3]);
    }
}
