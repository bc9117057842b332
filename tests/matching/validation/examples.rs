//! The examples of `validation`.

use super::accepts;
use crate::definition::{accepting_runs, grid, segments};
use crate::run::{REPLY, automaton_of};
use crate::strategies::{for_all, pattern_and_log};
use crate::test;
use tickmatch::internals::analysis::Budget;
use tickmatch::internals::model::{Automaton, Semantics, Time, Word};
use tickmatch::internals::pattern::expression::compile;
use tickmatch::internals::validation::{Constant, Example, examples};

fn lines(automaton: &Automaton) -> Vec<String> {
    let found = examples(automaton, &mut Budget::default()).unwrap();
    assert!(found.is_complete);
    let line = |example: &Example| {
        format!(
            "{} {}: {}",
            if example.matches { '+' } else { '-' },
            example.sample,
            example.shows
        )
    };
    found.examples.iter().map(line).collect()
}

/// The automaton in which no run can take the edge. Removing it might remove the last `$`.
fn blocked(automaton: &Automaton, edge: usize) -> Automaton {
    let mut blocked = automaton.clone();
    blocked.edges[edge].guard = automaton_of(r#"s0 -> end [label=a guard="x < 0"]"#).edges[0]
        .guard
        .clone();
    blocked
}

fn without(automaton: &Automaton, bound: Constant) -> Automaton {
    let mut loose = automaton.clone();
    loose.edges[bound.edge].guard.remove(bound.position);
    loose
}

#[test]
fn examples_are_judged_as_claimed_and_cover_each_edge_and_bound() {
    let (mut seen, mut covered_bounds, mut complete) = ([0; 2], 0, 0);
    for_all(400, pattern_and_log(5), |(pattern, log)| {
        let automaton = &pattern.0;
        let found = examples(automaton, &mut Budget::new(1_000_000)).unwrap();
        for example in &found.examples {
            assert_eq!(
                accepts(automaton, &example.sample),
                example.matches,
                "{example:?}"
            );
            seen[usize::from(example.matches)] += 1;
        }
        let all_runs = |automaton: &Automaton, word: &Word, end| {
            accepting_runs(automaton, word, 0..word.len(), Time::ZERO, end)
        };
        let changes_an_example = |changed: &Automaton, matches: bool| {
            found
                .examples
                .iter()
                .filter(|example| example.matches == matches)
                .any(|example| {
                    let (word, end) = (example.sample.word().unwrap(), example.sample.end);
                    all_runs(changed, &word, end) != all_runs(automaton, &word, end)
                })
        };
        if found.is_complete {
            complete += 1;
            for edge in 0..automaton.edges.len() {
                assert_eq!(
                    changes_an_example(&blocked(automaton, edge), true),
                    !found.unused_edges.contains(&edge),
                    "edge {edge}"
                );
            }
            let is_needed = |bound: &Constant| {
                !found.idle_bounds.contains(bound) && !found.unused_edges.contains(&bound.edge)
            };
            for bound in Constant::all(automaton).filter(is_needed) {
                assert!(
                    changes_an_example(&without(automaton, bound), false),
                    "{bound:?}"
                );
                covered_bounds += 1;
            }
        }
        for &edge in &found.unused_edges {
            let blocked = blocked(automaton, edge);
            for (start, end) in grid(&log).step_by(7) {
                for events in segments(&log.word, Semantics::default(), start, end) {
                    let runs = |automaton| {
                        accepting_runs(automaton, &log.word, events.clone(), start, end)
                    };
                    assert_eq!(
                        runs(&blocked),
                        runs(automaton),
                        "edge {edge} is used at ({start}, {end})"
                    );
                }
            }
        }
    });
    assert!(
        seen.iter().all(|&seen| seen > 400) && covered_bounds > 200 && complete > 350,
        "{seen:?}, {covered_bounds}, {complete}"
    );
}

#[test]
fn examples_have_round_numbers_on_both_sides_of_a_bound() {
    assert_eq!(
        lines(&automaton_of(REPLY)),
        [
            "+ a 0.1, b 1, $ 1.1: x = 0.9 meets x < 1 on s1 → s2",
            "- a 1, b 2, $ 3: x = 1 misses x < 1 on s1 → s2",
            "- a 0.1, $ 1.1: lacks the last `b`",
            "- a 0.1, a 1, $ 1.1: has `a` for the last `b`",
            "- a 0.1, b 1, b 1.05, $ 1.1: has one `b` more"
        ]
    );
    let slow = lines(&compile(r#""down" $%(>=600)"#).unwrap());
    assert_eq!(
        slow[..2],
        [
            "+ down 100, $ 700: x0 = 600 meets x0 >= 600 on s1 → s2",
            "- down 100, $ 690: x0 = 590 misses x0 >= 600 on s1 → s2"
        ]
    );
}

#[test]
fn a_bound_that_another_implies_is_named() {
    let automaton = automaton_of(
        r#"s0 -> s1 [label=a guard="x < 5"] s1 -> end [label="$" guard="x < 3"] s1 -> lost [label=b]"#,
    );
    let found = examples(&automaton, &mut Budget::default()).unwrap();
    assert_eq!(
        (found.idle_bounds, found.unused_edges),
        (
            vec![Constant {
                edge: 0,
                position: 0
            }],
            vec![2]
        )
    );
}

#[test]
fn a_large_pattern_gets_some_examples_and_says_that_they_are_not_all() {
    let found = examples(
        &compile(&"a%(<1) b%(>2) ".repeat(40)).unwrap(),
        &mut Budget::new(3_000_000),
    )
    .unwrap();
    assert!(!found.is_complete && found.examples.iter().any(|example| example.matches));
}
