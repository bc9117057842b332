//! The comparisons of `validation`.

use super::accepts;
use crate::definition::{accepting_runs, grid, segments};
use crate::run::automaton_of;
use crate::strategies::{for_all, two_patterns_and_logs};
use crate::test;
use proptest::sample::select;
use tickmatch::internals::analysis::Budget;
use tickmatch::internals::matching::Program;
use tickmatch::internals::model::{Automaton, Label, Semantics};
use tickmatch::internals::pattern::expression::compile;
use tickmatch::internals::validation::{Side, changes, compare};

fn verdict(first: &str, second: &str) -> String {
    let [first, second] = [first, second].map(|text| compile(text).unwrap());
    compare(&first, &second, &mut Budget::new(2_000_000))
        .unwrap()
        .verdict()
}

/// It has one initial state, and no two edges from a state can read the same event.
fn is_deterministic(automaton: &Automaton) -> bool {
    let names = ["a", "b", "c", "d", "other", "e", "f", "unnamed"];
    let has_one_way = |state: usize, name: &str| {
        let out = automaton
            .edges
            .iter()
            .filter(|edge| edge.from == state && edge.label != Label::End);
        out.filter(|edge| edge.label.reads(name)).count() <= 1
    };
    automaton
        .states
        .iter()
        .filter(|state| state.initial)
        .count()
        == 1
        && (0..automaton.states.len())
            .all(|state| names.iter().all(|name| has_one_way(state, name)))
}

#[test]
fn a_witness_is_real_and_no_word_contradicts_what_was_proved() {
    let (mut witnesses, mut same, mut bounded, mut accepted_by_both) = (0, 0, 0, 0);
    let budgets = select(vec![300_000, 300_000, 3_000]);
    for_all(
        700,
        (two_patterns_and_logs(), budgets),
        |(([first, second], logs), units)| {
            let Ok(comparison) = compare(&first.0, &second.0, &mut Budget::new(units)) else {
                return assert!(units < 300_000);
            };
            // The two agree on all segments with fewer events than this.
            let proved = match (&comparison.witness, comparison.up_to_events) {
                (Some(witness), _) => {
                    let expected =
                        [Side::First, Side::Second].map(|side| side == witness.accepted_by);
                    assert_eq!(
                        [&first, &second].map(|pattern| accepts(&pattern.0, &witness.sample)),
                        expected,
                        "{witness:?}"
                    );
                    witnesses += 1;
                    witness.sample.events.len()
                }
                (None, Some(events)) => {
                    bounded += 1;
                    events + 1
                }
                (None, None) => {
                    same += usize::from(first.0 != second.0);
                    usize::MAX
                }
            };
            for log in &logs {
                for (start, end) in grid(log).step_by(5) {
                    let all = segments(&log.word, Semantics::default(), start, end).into_iter();
                    for events in all.filter(|events| events.len() < proved) {
                        let [one, other] = [&first, &second].map(|pattern| {
                            accepting_runs(&pattern.0, &log.word, events.clone(), start, end) > 0
                        });
                        assert_eq!(one, other, "at ({start}, {end}), against {comparison:?}");
                        accepted_by_both += usize::from(one);
                    }
                }
            }
        },
    );
    assert!(
        witnesses > 100 && same > 100 && bounded > 20 && accepted_by_both > 5000,
        "{witnesses}, {same}, {bounded}, {accepted_by_both}"
    );
}

#[test]
fn deterministic_automata_get_an_answer_for_every_length() {
    let mut compared = 0;
    for_all(1500, two_patterns_and_logs(), |([first, second], _)| {
        if is_deterministic(&first.0) && is_deterministic(&second.0) {
            let comparison = compare(&first.0, &second.0, &mut Budget::default()).unwrap();
            assert_eq!(comparison.up_to_events, None);
            compared += 1;
        }
    });
    assert!(compared > 200, "{compared}");
}

#[test]
fn known_pairs_get_their_answers() {
    assert_eq!(verdict("a (b a)*", "(a b)* a"), "the same");
    assert_eq!(verdict("(a%(<1) b%(<1))%(<2)", "a%(<1) b%(<1)"), "the same");
    assert_eq!(
        verdict("a b%(<1)", "a b%(<=1)"),
        "only the second accepts a 1, b 2, $ 3"
    );
    assert_eq!(
        verdict("a b", "a b%(>0)"),
        "only the first accepts a 1, b 1, $ 2"
    );
    assert_eq!(
        verdict("a _", "a (a|b)"),
        "only the first accepts a 1, other 2, $ 3"
    );
    // No event lies at the very start, so the bound makes no difference.
    assert_eq!(verdict("a%(>0)", "a"), "the same");
}

#[test]
fn a_difference_is_found_however_deep_it_lies() {
    // The clock y counts the loops, and only the fortieth tells the two apart.
    let counting = |most: u32| {
        automaton_of(&format!(
            r#"s0 -> s0 [label=a guard="x == 1, y <= {most}" reset=x] s0 -> end [label="$"]"#
        ))
    };
    let comparison = compare(&counting(40), &counting(39), &mut Budget::default()).unwrap();
    assert_eq!(comparison.witness.unwrap().sample.events.len(), 40);
}

#[test]
fn a_language_that_cannot_be_determinized_is_compared_up_to_a_length() {
    // Some two events are exactly 1 apart. Every event of the last unit has to be remembered.
    let (pair, respelled) = ("a* a (a* a)%(=1) a*", "a+ (a+)%(=1) a* | a a%(=1)");
    assert!(
        verdict(pair, respelled).starts_with("the same up to "),
        "{}",
        verdict(pair, respelled)
    );
    assert_eq!(verdict(pair, pair), "the same");
}

#[test]
fn a_difference_that_no_word_can_show_is_not_called_the_same() {
    // Three real delays fit in less than two ticks, but three of a whole tick each do not.
    assert_eq!(
        verdict("(a b%(>0) c%(>0))%(<0.000000002)", "a b c d"),
        "the same up to 2 events"
    );
}

#[test]
fn a_word_gains_and_loses_exactly_what_only_one_pattern_matches() {
    let mut changed = 0;
    for_all(1000, two_patterns_and_logs(), |(patterns, logs)| {
        let ([new, old], log) = (
            patterns
                .each_ref()
                .map(|pattern| Program::new(&pattern.machine())),
            &logs[0],
        );
        let found = changes(
            [&new, &old],
            &log.word,
            log.semantics,
            0..usize::MAX,
            &mut Budget::default(),
        )
        .unwrap();
        for (start, end) in grid(log) {
            // On an ordered tie the segments that begin with different events are compared apart.
            let all = segments(&log.word, log.semantics, start, end);
            let firsts = patterns.each_ref().map(|pattern| {
                let accepted = all.iter().filter(|&events| {
                    accepting_runs(&pattern.0, &log.word, events.clone(), start, end) > 0
                });
                Vec::from_iter(accepted.map(|events| events.start))
            });
            for (zones, [one, other]) in [(&found.gained, [0, 1]), (&found.lost, [1, 0])] {
                let expected = firsts[one]
                    .iter()
                    .any(|first| !firsts[other].contains(first));
                assert_eq!(
                    zones.iter().any(|zone| zone.contains(start, end)),
                    expected,
                    "at ({start}, {end})"
                );
                changed += usize::from(expected);
            }
        }
    });
    assert!(changed > 1000, "{changed}");
}
