//! The tracker's fast path against its general one, and `auto` against the paper, however often its
//! matchers hand over.

use crate::strategies::{for_all, pattern_and_log};
use crate::test;
use proptest::collection::vec;
use proptest::sample::select;
use std::sync::Arc;
use tickmatch::internals::analysis::Abstraction;
use tickmatch::internals::matching::{
    Auto, Event, Found, Goal, Lines, Order, Plan, Program, Stream, Tracker, paper,
};
use tickmatch::internals::model::{Automaton, Delays, Machine, Ties, Time, Word, Zone};
use tickmatch::internals::pipeline::Pattern;
use tickmatch::internals::requirement::{Anchor, parse};

/// All that a tracker says of `events`, each a key, a name and a time. `None` if it has no fast path.
fn both_ways(
    automaton: &Automaton,
    goal: Goal,
    events: &[(usize, &str, Time)],
    start: Time,
    end: Option<Time>,
) -> Option<usize> {
    let program = Arc::new(Program::new(&Machine::new(automaton).unwrap()));
    let [tuned, general] = [true, false].map(|is_tuned| {
        let plan = Plan {
            joins: true,
            lines: Lines::OfEpisodes,
            is_tuned,
            ..Plan::new(&program, goal, Ties::Ordered)
        };
        let mut tracker = Tracker::new(plan, start);
        let has_keys = events.iter().any(|event| event.0 > 0);
        for (position, &(key, name, time)) in (0..).zip(events) {
            let (key, symbol) = (
                has_keys.then_some(["k", "l", "m"][key]),
                program.machine().symbol(name),
            );
            tracker
                .read(key, symbol, time, || {
                    Event::new(position, position, time, None)
                })
                .unwrap();
        }
        let left = tracker.finish(has_keys, events.last().map_or(start, |last| last.2), end);
        let mut found = Vec::from_iter(tracker.found().iter().map(|found| match found {
            Found::Match { span, .. } => (vec![span.first.line, span.last.line], 0),
            Found::Episode { span, matches, .. } => (
                span.lines.iter().map(|event| event.line).collect(),
                *matches,
            ),
            Found::Zone(..) => unreachable!(),
        }));
        found.sort();
        (tracker.is_tuned(), found, left.past_the_log)
    });
    assert!(!general.0);
    assert_eq!((&tuned.1, tuned.2), (&general.1, general.2), "{goal:?}");
    tuned.0.then_some(tuned.1.len())
}

#[test]
fn every_form_takes_the_fast_path_and_finds_the_same() {
    let sentences = [
        "every a is followed by b within 4",
        "every a or b is followed by b between 2 and 5",
        "every a is preceded by b within 3",
        "every a is preceded by a or c within 1",
        "no b within 3 after a",
        "at most 3 a or b within 6",
        "at most 0 a within 1",
        "a at least every 2",
        "a at least 2 apart",
        "a every 2 ± 1",
        "a every 1 ± 2",
        "never a then a or b 2 times then c within 9 without b or d",
    ];
    let events = vec(
        (
            0..3_usize,
            select(vec!["a", "a", "a", "b", "b", "c", "d"]),
            select(vec![0, 0, 1, 1, 2, 7]),
        ),
        0..50,
    );
    let mut found = 0;
    for_all(
        100,
        (events, 1..=3_usize, proptest::option::of(0..4_i64)),
        |(events, keys, end)| {
            let (mut now, halves) = (0, |count: i64| Time::from_ticks(count * 500_000_000));
            let events = Vec::from_iter(events.into_iter().map(|(key, name, gap)| {
                now += gap;
                (key % keys, name, halves(now))
            }));
            for sentence in parse(&sentences.join("\n")).unwrap() {
                let compiled = sentence.compile();
                let goals = match compiled.anchor {
                    Anchor::First => [Goal::Shortest, Goal::Shortest],
                    Anchor::Last(_) => [Goal::Ends, Goal::Matches],
                };
                for (automaton, goal) in [&compiled.violations, &compiled.delays]
                    .into_iter()
                    .zip(goals)
                {
                    let count = both_ways(
                        automaton,
                        goal,
                        &events,
                        halves(-20),
                        end.map(|end| halves(now + end)),
                    );
                    found += count.expect(&sentence.text);
                }
            }
        },
    );
    assert!(found > 10_000, "{found}");
}

#[test]
fn any_automaton_that_takes_the_fast_path_finds_the_same() {
    let mut found = 0;
    for_all(1500, pattern_and_log(25), |(mut pattern, log)| {
        // Few random automata are stopwatches, so each is also bent into one.
        let word = &log.word;
        let events =
            Vec::from_iter((0..word.len()).map(|index| (0, word.name(index), word.times()[index])));
        for _ in 0..2 {
            for goal in [Goal::Matches, Goal::Shortest, Goal::Ends] {
                found += both_ways(&pattern.0, goal, &events, word.start(), log.semantics.end)
                    .unwrap_or(0);
            }
            for edge in &mut pattern.0.edges {
                edge.resets = Vec::from_iter((edge.from == 0).then(|| "x".to_owned()));
                edge.guard.retain(|_| edge.from > 0);
                edge.guard
                    .iter_mut()
                    .for_each(|guard| guard.clock = "x".to_owned());
            }
        }
    });
    assert!(found > 2000, "{found}");
}

fn auto_for(pattern: &Pattern, ties: Ties) -> Auto {
    let skips = pattern.skips(Abstraction::Zones, Delays::of_any_word(ties), false);
    Auto::new(pattern.program(), skips.clone(), ties, Order::ByEnd)
}

fn collect(into: &mut Vec<Zone>) -> impl FnMut(&[Zone]) -> Result<(), tickmatch::Error> {
    |zones| {
        into.extend(zones);
        Ok(())
    }
}

#[test]
fn a_hand_over_changes_neither_the_zones_nor_their_order() {
    for_all(
        500,
        (pattern_and_log(40), vec(0..5_u8, 40)),
        |((pattern, log), cuts)| {
            let (pattern, word, semantics) =
                (Pattern::new(pattern.0).unwrap(), &log.word, log.semantics);
            let (mut auto, mut zones) = (auto_for(&pattern, semantics.ties), Vec::new());
            let mut window = Word::starting_at(word.start());
            for (index, cut) in (0..word.len()).zip(cuts) {
                window.push(word.name(index), word.times()[index]).unwrap();
                if cut == 0 || index + 1 == word.len() {
                    auto.feed(&window, collect(&mut zones)).unwrap();
                    window.slide();
                    auto.hand_over(window.start());
                }
            }
            zones.extend(auto.finish(window.start(), semantics.end));

            let (mut online, mut in_order) = (
                Stream::new(
                    pattern.program().clone(),
                    None,
                    semantics.ties,
                    Order::ByEnd,
                ),
                Vec::new(),
            );
            online.feed(word, collect(&mut in_order)).unwrap();
            in_order.extend(online.finish_at(window.start(), semantics.end));
            assert_eq!(zones, in_order);
            zones.sort();
            let machine = pattern.machine();
            assert_eq!(
                zones,
                paper::Problem {
                    machine,
                    word,
                    semantics
                }
                .naive()
            );
        },
    );
}

#[test]
fn auto_stops_stepping_the_trials_that_only_wait() {
    let pattern = Pattern::from_expression("a (_* b)%(<2000)").unwrap();
    let (mut auto, mut word, mut zones) = (
        auto_for(&pattern, Ties::Together),
        Word::default(),
        Vec::new(),
    );
    for time in 1..=30_000 {
        let name = if time == 25_000 { "b" } else { "a" };
        word.push(name, Time::from_ticks(time * Time::TICKS_PER_UNIT))
            .unwrap();
    }
    auto.feed(&word, collect(&mut zones)).unwrap();
    assert_eq!(zones.len(), 1999);
    // Stepping each trial at each event would be 60 million steps.
    assert!(auto.stats().events_read < 1_000_000, "{:?}", auto.stats());
}
