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

/// Holds the fast path, with and without skimming, against the general one on `events`, each a key, a
/// name and a time. Gives how many results there are and how many events were skimmed, or `None` if
/// there is no fast path.
fn every_way(
    automaton: &Automaton,
    goal: Goal,
    events: &[(usize, &str, Time)],
    start: Time,
    end: Option<Time>,
) -> Option<[usize; 2]> {
    let program = Arc::new(Program::new(&Machine::new(automaton).unwrap()));
    let named = Vec::from_iter(
        events
            .iter()
            .map(|&(_, name, time)| (program.machine().symbol(name), time)),
    );
    let mut skimmed = 0;
    // Each way looks so far ahead.
    let [general, tuned, near, far] =
        [(false, 0), (true, 0), (true, 3), (true, 100)].map(|(is_tuned, ahead)| {
            let plan = Plan {
                joins: true,
                lines: Lines::OfEpisodes,
                is_tuned,
                ..Plan::new(&program, goal, Ties::Ordered)
            };
            let mut tracker = Tracker::new(plan, start);
            let has_keys = events.iter().any(|event| event.0 > 0);
            let mut next = 0;
            while next < events.len() {
                let skim = tracker.skim(&named[next..events.len().min(next + ahead)]);
                let rest = next + skim.passed..events.len().min(next + skim.seen + 1);
                (next, skimmed) = (rest.end, skimmed + skim.passed);
                for at in rest {
                    let (key, (symbol, time)) =
                        (has_keys.then_some(["k", "l", "m"][events[at].0]), named[at]);
                    let event = || Event::new(at as u64, at as u64, time, None);
                    tracker.read(key, symbol, time, event).unwrap();
                }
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
    for way in [&tuned, &near, &far] {
        assert_eq!((&way.1, way.2), (&general.1, general.2), "{goal:?}");
    }
    tuned.0.then_some([tuned.1.len(), skimmed])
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
        "at most 9 a or b or c within 12",
        "never a then b 3 times then a or c 4 times within 20",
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
    let (mut found, mut skimmed) = (0, 0);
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
                    let count = every_way(
                        automaton,
                        goal,
                        &events,
                        halves(-20),
                        end.map(|end| halves(now + end)),
                    );
                    let [results, passed] = count.expect(&sentence.text);
                    (found, skimmed) = (found + results, skimmed + passed);
                }
            }
        },
    );
    assert!(found > 10_000 && skimmed > 5000, "{found} {skimmed}");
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
                found += every_way(&pattern.0, goal, &events, word.start(), log.semantics.end)
                    .map_or(0, |[results, _]| results);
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

#[test]
fn a_count_is_stepped_at_once_however_many_triggers_wait() {
    let sentences = parse("at most 500 a within 500").unwrap();
    let machine = Machine::new(&sentences[0].compile().violations).unwrap();
    let plan = Plan::new(
        &Arc::new(Program::new(&machine)),
        Goal::Shortest,
        Ties::Ordered,
    );
    let mut tracker = Tracker::new(plan, Time::ZERO);
    for position in 0..3000 {
        let time = Time::from_ticks(position as i64 * Time::TICKS_PER_UNIT);
        let event = || Event::new(position, position, time, None);
        tracker
            .read(None, machine.symbol("a"), time, event)
            .unwrap();
    }
    assert_eq!(tracker.matches(), 2500);
    // Stepping each trial would be 1.4 million steps.
    assert!(
        tracker.stats().events_read < 10_000,
        "{:?}",
        tracker.stats()
    );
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
