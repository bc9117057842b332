//! The margins of `validation`.

use crate::run::{REPLY, automaton_of, log_of, paper, time};
use crate::strategies::{for_all, pattern_and_log};
use crate::test;
use proptest::prelude::*;
use proptest::sample::Index;
use tickmatch::internals::analysis::Budget;
use tickmatch::internals::model::{Machine, Relation, Semantics, Ties, Time};
use tickmatch::internals::validation::{Constant, Margin, Threshold, margin};

const LARGEST: i64 = 1_000_000_000 * Time::TICKS_PER_UNIT;

fn margin_of(edges: &str, word: &str) -> Margin {
    let (automaton, log) = (automaton_of(edges), log_of(word, Semantics::default()));
    let constant = Constant::all(&automaton).next().unwrap();
    margin(
        &automaton,
        constant,
        &log.word,
        log.semantics,
        &mut Budget::default(),
    )
    .unwrap()
}

#[test]
fn thresholds_and_steps_are_exact_on_both_sides() {
    let (mut thresholds, mut steps) = ([0; 2], 0);
    for_all(
        700,
        (pattern_and_log(8), any::<Index>()),
        |((pattern, log), choice)| {
            let constants = Vec::from_iter(Constant::all(&pattern.0));
            if constants.is_empty() {
                return;
            }
            let constant = *choice.get(&constants);
            let relation = constant.of(&pattern.0).unwrap().relation;
            let zones = |value: i64| {
                let changed = constant.replaced(&pattern.0, relation, Time::from_ticks(value));
                paper(&Machine::new(&changed).unwrap(), &log).naive()
            };
            let found = margin(
                &pattern.0,
                constant,
                &log.word,
                log.semantics,
                &mut Budget::default(),
            )
            .unwrap();
            let tried = (0..60).map(|half| half * log.step / 2).chain([1, LARGEST]);
            let matching = Vec::from_iter(tried.filter(|&value| !zones(value).is_empty()));
            for (threshold, outward, extreme) in
                [(found.least, -1, 0), (found.greatest, 1, LARGEST)]
            {
                match threshold {
                    Threshold::At(at) => {
                        assert!(
                            !zones(at.ticks()).is_empty() && zones(at.ticks() + outward).is_empty(),
                            "{found:?}"
                        );
                        assert!(
                            matching
                                .iter()
                                .all(|value| (value - at.ticks()) * outward <= 0),
                            "{found:?}"
                        );
                        thresholds[usize::from(relation == Relation::Equal)] += 1;
                    }
                    Threshold::Unbounded => assert!(matching.contains(&extreme), "{found:?}"),
                    Threshold::NoMatch => assert_eq!(matching, [0; 0], "{found:?}"),
                    Threshold::Unknown => assert_eq!(relation, Relation::Equal),
                }
            }
            if log.semantics.ties == Ties::Together {
                // Without ordered ties, a zone's times tell its cell.
                let count = |value: i64| {
                    let times = log.word.times();
                    let mut cells = Vec::from_iter(zones(value).iter().map(|zone| {
                        let (start, end) = (zone.start().lower().time, zone.end().upper());
                        (
                            times.partition_point(|&time| time <= start),
                            times.partition_point(|&time| end.is_none_or(|end| time < end.time)),
                        )
                    }));
                    cells.sort();
                    cells.dedup();
                    cells.len() as u64
                };
                for pair in found
                    .counts
                    .windows(2)
                    .filter(|pair| pair[0].1 != pair[1].1)
                {
                    let [(from, before), (to, after)] = [pair[0], pair[1]];
                    assert_eq!(
                        (count(from.ticks()), count(to.ticks())),
                        (before, after),
                        "from {from} to {to}"
                    );
                    assert!(
                        !found.has_every_step || to.ticks() - from.ticks() == 1,
                        "{found:?}"
                    );
                    steps += 1;
                }
            }
        },
    );
    assert!(
        thresholds[0] > 40 && thresholds[1] > 5 && steps > 80,
        "{thresholds:?}, {steps}"
    );
}

#[test]
fn the_summary_says_on_which_side_a_threshold_lies() {
    let word = "a 1, b 2.2, a 3, b 5.5";
    let summary = |guard: &str| margin_of(&REPLY.replace("x < 1", guard), word).summary();
    assert_eq!(summary("x < 1"), "The first match appears above 1.2.");
    assert_eq!(summary("x <= 1"), "The first match appears at 1.2.");
    assert_eq!(summary("x > 1"), "The last match goes at 2.5.");
    assert_eq!(summary("x >= 7"), "The last match goes above 2.5.");
    assert_eq!(
        summary("x == 2"),
        "The first match appears at 1.2, and the last goes above 2.5."
    );
    assert_eq!(
        margin_of(REPLY, "a 1, a 2").summary(),
        "No value of this constant alone gives a match."
    );
}

#[test]
fn a_spent_budget_leaves_the_thresholds_unknown() {
    let (automaton, log) = (
        automaton_of(REPLY),
        log_of("a 1, b 2.2", Semantics::default()),
    );
    let constant = Constant {
        edge: 1,
        position: 0,
    };
    let found = margin(
        &automaton,
        constant,
        &log.word,
        log.semantics,
        &mut Budget::new(5000),
    )
    .unwrap();
    assert_eq!(
        (found.least, found.has_every_step, found.top),
        (Threshold::Unknown, false, time("2"))
    );
}
