//! The repairs of `validation`.

use crate::definition::{accepting_runs, grid, segments};
use crate::run::{REPLY, automaton_of, time, word_of};
use crate::strategies::{for_all, pattern_and_log};
use crate::test;
use tickmatch::internals::analysis::Budget;
use tickmatch::internals::model::{Time, Word};
use tickmatch::internals::validation::{Constant, Repair, repairs};

/// The word with one event at another time, unless that changes the order.
fn moved(word: &Word, event: usize, to: Time) -> Option<Word> {
    let mut moved = Word::starting_at(word.start());
    for (index, &time) in word.times().iter().enumerate() {
        moved
            .push(word.name(index), if index == event { to } else { time })
            .ok()?;
    }
    Some(moved)
}

/// No change that works may be smaller than this, in ticks.
fn size<T>(repair: Option<Repair<T>>) -> u64 {
    repair.map_or(u64::MAX, |repair| {
        repair.from.ticks().abs_diff(repair.limit.time.ticks()) + u64::from(!repair.limit.closed)
    })
}

#[test]
fn a_repair_makes_the_segment_match_and_none_is_smaller() {
    let (mut constants, mut events_moved) = (0, 0);
    for_all(
        500,
        (pattern_and_log(5), 0..13_usize),
        |((pattern, log), offset)| {
            let (automaton, word) = (&pattern.0, &log.word);
            for (start, end) in grid(&log).skip(offset).step_by(13) {
                for events in segments(word, log.semantics, start, end) {
                    let accepts = |automaton: &_, word: &Word| {
                        accepting_runs(automaton, word, events.clone(), start, end) > 0
                    };
                    let found = repairs(
                        automaton,
                        word,
                        (start, end),
                        events.clone(),
                        &mut Budget::default(),
                    )
                    .unwrap();
                    assert!(found.is_complete);
                    if accepts(automaton, word) {
                        assert_eq!((found.constant, found.event), (None, None));
                        continue;
                    }
                    let with = |constant: Constant, value| {
                        constant.replaced(
                            automaton,
                            constant.of(automaton).unwrap().relation,
                            value,
                        )
                    };
                    if let Some(Repair {
                        what, to, limit, ..
                    }) = found.constant
                    {
                        assert!(
                            accepts(&with(what, to), word),
                            "{found:?} at ({start}, {end})"
                        );
                        assert_eq!(
                            accepts(&with(what, limit.time), word),
                            limit.closed,
                            "{found:?}"
                        );
                        constants += 1;
                    }
                    if let Some(Repair { what, to, .. }) = found.event {
                        assert!(
                            accepts(automaton, &moved(word, what, to).unwrap()),
                            "{found:?} at ({start}, {end})"
                        );
                        assert!(
                            segments(&moved(word, what, to).unwrap(), log.semantics, start, end)
                                .contains(&events)
                        );
                        events_moved += 1;
                    }
                    // Looking for smaller changes is slow, so it is done only where the labels fit.
                    let mut untimed = automaton.clone();
                    untimed.edges.iter_mut().for_each(|edge| edge.guard.clear());
                    if !accepts(&untimed, word) {
                        continue;
                    }
                    let values = |from: Time| {
                        (0..24)
                            .map(move |half| Time::from_ticks(from.ticks() + half * log.step / 2))
                    };
                    for constant in Constant::all(automaton) {
                        let written = constant.of(automaton).unwrap().constant.ticks();
                        for value in values(Time::ZERO)
                            .filter(|value| value.ticks().abs_diff(written) < size(found.constant))
                        {
                            assert!(
                                !accepts(&with(constant, value), word),
                                "{constant:?} = {value} beats {found:?}"
                            );
                        }
                    }
                    for event in events.clone() {
                        let is_smaller = |to: &Time| {
                            to.ticks().abs_diff(word.times()[event].ticks()) < size(found.event)
                        };
                        for to in values(start)
                            .filter(|&to| start < to && to < end)
                            .filter(is_smaller)
                        {
                            let works = moved(word, event, to)
                                .is_some_and(|moved| accepts(automaton, &moved));
                            assert!(
                                !works,
                                "event {event} at {to} beats {found:?} at ({start}, {end})"
                            );
                        }
                    }
                }
            }
        },
    );
    assert!(
        constants > 300 && events_moved > 50,
        "{constants}, {events_moved}"
    );
}

#[test]
fn an_open_bound_is_passed_by_a_round_step() {
    let (automaton, word) = (automaton_of(REPLY), word_of("a 3.4, b 4.6"));
    let found = repairs(
        &automaton,
        &word,
        (time("2"), time("5")),
        0..2,
        &mut Budget::default(),
    )
    .unwrap();
    let (constant, event) = (found.constant.unwrap(), found.event.unwrap());
    assert_eq!(
        (constant.to, constant.limit.time, constant.limit.closed),
        (time("1.3"), time("1.2"), false)
    );
    assert_eq!(
        (event.what, event.to, event.limit.time),
        (0, time("3.7"), time("3.6"))
    );
}
