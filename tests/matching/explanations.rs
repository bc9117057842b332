//! Why a segment matches or not, what nearly matched, and the steps of a trial.

use crate::definition::{accepting_runs, grid, matches, segments};
use crate::run::{ORDERED, REPLY, automaton_of, paper, time, word_of};
use crate::strategies::{for_all, pattern_and_log};
use crate::test;
use tickmatch::internals::explain::{
    Inquiry, Replay, best_attempt, explain, explain_events, near_misses, near_misses_from,
};
use tickmatch::internals::matching::{Ending, Program, Search, find_all};
use tickmatch::internals::model::{ClockId, EdgeId, Machine, Semantics, Time, Word, Zone};

fn show(time: Time) -> String {
    time.to_string()
}

#[test]
fn explanations_agree_with_the_definition() {
    let mut choices = 0;
    for_all(
        700,
        (pattern_and_log(7), 0..23_usize),
        |((pattern, log), offset)| {
            let (automaton, word) = (&pattern.0, &log.word);
            let inquiry = Inquiry::new(automaton, word, &show)
                .unwrap()
                .with_semantics(log.semantics);
            let is_on_an_event = |time| word.times().contains(&time);
            for (index, (start, end)) in grid(&log).enumerate() {
                if index % 23 != offset && !(is_on_an_event(start) && is_on_an_event(end)) {
                    continue;
                }
                let possible = segments(word, log.semantics, start, end);
                let Ok(explanation) = explain(&inquiry, start, end) else {
                    assert!(possible.is_empty(), "({start}, {end}) is refused");
                    continue;
                };
                assert!(possible.contains(&explanation.events), "{explanation:?}");
                assert_eq!(
                    explanation.failure.is_none(),
                    matches(automaton, word, log.semantics, start, end),
                    "{explanation:?}"
                );
                match explanation.failure {
                    None => assert_eq!(explanation.steps.len(), explanation.events.len() + 1),
                    Some(failure) => assert!(!failure.message.contains("needs ,"), "{failure:?}"),
                }
                for events in possible.iter().filter(|_| possible.len() > 1) {
                    let named = explain_events(&inquiry, start, end, events.clone()).unwrap();
                    let runs = accepting_runs(automaton, word, events.clone(), start, end);
                    assert_eq!(named.failure.is_none(), runs > 0, "{named:?}");
                    choices += 1;
                }
            }
        },
    );
    assert!(choices > 1000, "{choices}");
}

#[test]
fn no_near_miss_is_a_match() {
    let mut seen = [0; 2];
    for_all(1000, pattern_and_log(8), |(pattern, log)| {
        let inquiry = Inquiry::new(&pattern.0, &log.word, &show)
            .unwrap()
            .with_semantics(log.semantics);
        for miss in near_misses(&inquiry)
            .unwrap()
            .causes
            .iter()
            .flat_map(|cause| &cause.closest)
        {
            let (start, end) = (miss.start, miss.end);
            assert!(
                segments(&log.word, log.semantics, start, end).contains(&miss.events),
                "{miss:?}"
            );
            assert_eq!(
                accepting_runs(&pattern.0, &log.word, miss.events.clone(), start, end),
                0,
                "{miss:?}"
            );
            seen[log.semantics.ties as usize] += 1;
        }
    });
    assert!(seen.iter().all(|&seen| seen > 200), "{seen:?}");
}

#[test]
fn the_steps_of_the_online_algorithm_show_every_zone() {
    for_all(400, pattern_and_log(8), |(pattern, log)| {
        let machine = pattern.machine();
        let (program, mut zones) = (Program::new(&machine), Vec::new());
        for event in 0..=log.word.len() {
            zones.extend(
                Replay::new(&program, &log.word, log.semantics)
                    .frame(0..=event, event)
                    .zones_before,
            );
        }
        zones.sort();
        assert_eq!(zones, paper(&machine, &log).naive());
    });
}

#[test]
fn a_segment_on_a_tie_takes_the_events_that_match_or_come_nearest() {
    let (automaton, word) = (
        automaton_of(REPLY),
        word_of("c 1, a 1, a 1, b 1, c 1, c 4, a 4, c 4, b 6"),
    );
    let inquiry = Inquiry::new(&automaton, &word, &show)
        .unwrap()
        .with_semantics(ORDERED);
    let instant = explain(&inquiry, time("1"), time("1")).unwrap();
    assert_eq!((instant.events, instant.failure), (2..4, None));

    let miss = explain(&inquiry, time("4"), time("7")).unwrap();
    assert_eq!(miss.events, 6..9);
    assert_eq!(
        miss.failure.unwrap().message,
        "at event 8 (`c` at 4), s1 has no edge for `c`; it waits for `b`"
    );

    let named = explain_events(&inquiry, time("1"), time("1"), 1..4).unwrap();
    assert_eq!(named.failure.unwrap().event, Some(2));
    let refused = explain_events(&inquiry, time("1"), time("1"), 0..4).unwrap_err();
    assert_eq!(
        refused.message(),
        "no segment from 1 to 1 holds just these events"
    );
}

#[test]
fn a_segment_must_end_by_the_end_of_the_log() {
    let (automaton, word) = (automaton_of(REPLY), word_of("a 1, b 1.5"));
    let semantics = Semantics {
        end: Some(time("2")),
        ..Semantics::default()
    };
    let inquiry = Inquiry::new(&automaton, &word, &show)
        .unwrap()
        .with_semantics(semantics);
    assert_eq!(
        explain(&inquiry, time("0"), time("2")).unwrap().failure,
        None
    );
    let refused = explain(&inquiry, time("0"), time("2.1")).unwrap_err();
    assert_eq!(
        refused.message(),
        "t' must be 2 or earlier, where the log ends"
    );
}

#[test]
fn a_miss_names_the_exceptions_of_an_edge() {
    let automaton = automaton_of(r#"s0 -> s1 [label="_" except="a, b"] s1 -> end [label="$"]"#);
    let word = word_of("b 1");
    let miss = explain(
        &Inquiry::new(&automaton, &word, &show).unwrap(),
        time("0"),
        time("2"),
    )
    .unwrap();
    assert_eq!(
        miss.failure.unwrap().message,
        "at event 1 (`b` at 1), s0 has no edge for `b`; it waits for `_ except a or b`"
    );
}

#[test]
fn a_miss_is_put_in_words() {
    let (automaton, word) = (
        automaton_of(REPLY),
        word_of("a 1, b 1.5, a 3.4, b 4.6, a 5, a 6"),
    );
    let inquiry = Inquiry::new(&automaton, &word, &show).unwrap();
    let why = |start, end| {
        explain(&inquiry, time(start), time(end))
            .unwrap()
            .failure
            .unwrap()
            .message
    };
    assert_eq!(
        why("2", "4.8"),
        "at event 4 (`b` at 4.6), s1 → s2 needs x < 1, but x is 1.2"
    );
    assert_eq!(
        why("4.7", "7"),
        "at event 6 (`a` at 6), s1 has no edge for `a`; it waits for `b`"
    );
    assert_eq!(
        why("0", "1.2"),
        "at the end (t' = 1.2), the run is in s1, which has no `$` edge; it waits for `b`"
    );
    let run = explain(&inquiry, time("0.5"), time("2")).unwrap();
    assert_eq!(
        run.steps
            .iter()
            .map(|step| step.clocks[ClockId::new(0)])
            .collect::<Vec<_>>(),
        ["0.5", "0.5", "1"].map(time)
    );
    assert_eq!(
        explain(&inquiry, time("2"), time("2"))
            .unwrap_err()
            .message(),
        "t' must be later than t"
    );
}

#[test]
fn near_misses_lead_to_the_wrong_constant() {
    let (automaton, word) = (
        automaton_of(REPLY),
        word_of("a 1, b 2.5, a 3.4, b 4.6, a 5, b 8, a 9, a 10"),
    );
    let misses = near_misses(&Inquiry::new(&automaton, &word, &show).unwrap()).unwrap();
    let cause = &misses.causes[0];
    assert_eq!(
        (cause.edge, cause.trials, misses.never_began),
        (Some(EdgeId::new(1)), 3, 3)
    );
    assert_eq!(
        cause.closest[0].message,
        "at event 4 (`b` at 4.6), s1 → s2 needs x < 1, but x is 1.2"
    );
}

#[test]
fn the_widest_word_overflows_nothing() {
    let automaton =
        automaton_of(r#"s0 -> s1 [label=a] s1 -> end [label="$" guard="x <= 1000000000"]"#);
    for (start, event) in [("-3600000000", "-1"), ("0", "3599999999")] {
        let mut word = Word::starting_at(time(start));
        word.push("b", time(event)).unwrap();
        let misses = near_misses(&Inquiry::new(&automaton, &word, &show).unwrap()).unwrap();
        assert_eq!(misses.never_began, 1);
        let anything = Machine::new(&automaton_of(r#"s0 -> end [label="$"]"#)).unwrap();
        for zone in find_all(&Program::new(&anything), &word, None).unwrap().0 {
            assert_eq!(
                Zone::new(zone.start(), zone.end(), zone.duration()),
                Some(zone)
            );
        }
    }
}

#[test]
fn near_misses_rank_by_closeness_among_the_starts_that_are_asked_for() {
    let (automaton, word) = (
        automaton_of(REPLY),
        word_of("a 1, a 2, a 3, a 4, b 5.1, a 6, b 9"),
    );
    let inquiry = Inquiry::new(&automaton, &word, &show).unwrap();
    let causes = near_misses(&inquiry).unwrap().causes;
    assert_eq!(
        Vec::from_iter(causes.iter().map(|cause| cause.trials)),
        [2, 3]
    );
    assert_eq!(causes[0].closest[0].events, 3..5);
    let late = near_misses_from(&inquiry, 5..7).unwrap();
    assert_eq!((late.starts, late.causes.len()), (2, 1));
    assert_eq!(late.causes[0].closest[0].events, 5..7);
}

#[test]
fn the_best_attempt_in_a_stretch_need_not_begin_with_its_first_event() {
    let (automaton, word) = (
        automaton_of(REPLY),
        word_of("b 1, c 2, a 3, b 4.5, c 5, a 6, b 7.1"),
    );
    let inquiry = Inquiry::new(&automaton, &word, &show).unwrap();
    let attempt = |from, to| {
        best_attempt(&inquiry, time(from), time(to))
            .unwrap()
            .map(|miss| miss.events)
    };
    assert_eq!(attempt("0.5", "8"), Some(5..7));
    assert_eq!(attempt("0.5", "6.5"), Some(2..4));
    assert_eq!(attempt("0.5", "4"), Some(2..3));
    assert_eq!(attempt("0.5", "2.5"), None);
}

#[test]
fn a_best_attempt_lies_in_its_stretch_and_is_no_match() {
    let mut seen = 0;
    for_all(600, pattern_and_log(8), |(pattern, log)| {
        let word = &log.word;
        let inquiry = Inquiry::new(&pattern.0, word, &show)
            .unwrap()
            .with_semantics(log.semantics);
        let (from, to) = (
            word.time_before(word.len() / 4),
            word.time_before(word.len()),
        );
        if let Some(miss) = best_attempt(&inquiry, from, to).unwrap() {
            assert!(from <= miss.start && miss.end <= to, "{miss:?}");
            assert_eq!(
                accepting_runs(&pattern.0, word, miss.events, miss.start, miss.end),
                0
            );
            seen += 1;
        }
    });
    assert!(seen > 100, "{seen}");
}

#[test]
fn a_replay_ends_with_the_matcher_and_a_plain_trial_with_the_explanations() {
    let mut pruned = 0;
    for_all(600, pattern_and_log(8), |(pattern, log)| {
        let (program, word) = (Program::new(&pattern.machine()), &log.word);
        let plain = Program::keeping_doomed_runs(&pattern.machine());
        let replay = Replay::new(&program, word, log.semantics);
        for first in 0..word.len() {
            let [real, unpruned] = [&program, &plain].map(|program| {
                let mut search = Search::with_semantics(program, word, None, log.semantics);
                search.trial_at(first, &mut Vec::new()).unwrap()
            });
            let shown = replay.plain_trial(first).unwrap();
            assert_eq!(
                (shown.read, shown.is_stuck),
                (unpruned.read, unpruned.ending == Ending::Stuck)
            );
            let mut has_pruned = false;
            for event in first..first + real.read {
                let frame = replay.frame([first], event);
                let is_last = real.ending == Ending::Stuck && event + 1 == first + real.read;
                assert_eq!(frame.alive == 0, is_last);
                // The run that would have gone on may have been pruned at an earlier event, while
                // the others were alive.
                has_pruned |= !frame.pruned.is_empty();
                let would_go_on = unpruned.read > real.read || unpruned.ending != Ending::Stuck;
                assert_eq!(shown.pruned_at == Some(event), is_last && would_go_on);
                assert!(!is_last || would_go_on || frame.pruned.is_empty());
                assert!(!is_last || !would_go_on || has_pruned);
            }
            pruned += usize::from(shown.pruned_at.is_some());
        }
    });
    assert!(pruned > 50, "{pruned}");
}
