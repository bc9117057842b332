//! The checks on an automaton, and the words that are made up for it.

use crate::definition::matches;
use crate::run::{REPLY, automaton_of, paper};
use crate::strategies::{for_all, pattern, pattern_and_log, ties};
use crate::test;
use tickmatch::internals::analysis::Budget;
use tickmatch::internals::analysis::zones::{Fate, fates, shortest_match, skip_table};
use tickmatch::internals::error::ErrorKind;
use tickmatch::internals::explain::{Inquiry, Severity, Subject, check_names, check_with, explain};
use tickmatch::internals::model::{
    Automaton, Delays, Edge, Interval, Label, Machine, Semantics, Ties, Time, Word, Zone,
};
use tickmatch::internals::pattern::dot;

fn problems(automaton: &Automaton, ties: Ties) -> Vec<(Subject, String)> {
    let machine = Machine::new(automaton).unwrap();
    let all = check_with(automaton, &machine, ties, &mut Budget::default());
    all.into_iter()
        .map(|problem| (problem.subject, problem.message))
        .collect()
}

#[test]
fn a_word_is_made_up_exactly_if_the_language_is_not_empty() {
    for_all(2500, (pattern(), ties()), |(pattern, ties)| {
        let machine = pattern.machine();
        let min_events =
            skip_table(&machine, Delays::of_any_word(ties), &mut Budget::default()).min_events;
        let problems = check_with(&pattern.0, &machine, ties, &mut Budget::default());
        let is_fatal = problems
            .iter()
            .any(|problem| problem.severity == Severity::Fatal);
        assert_eq!(is_fatal, min_events.is_none());
        let witness = shortest_match(&machine, ties, &mut Budget::default()).unwrap();
        assert_eq!(witness.is_some(), min_events.is_some());
        if let Some(witness) = witness {
            let mut word = Word::default();
            for (name, time) in &witness.events {
                word.push(name, *time).unwrap();
            }
            let semantics = Semantics { ties, end: None };
            assert!(
                matches(&pattern.0, &word, semantics, Time::ZERO, witness.mark),
                "{witness:?}"
            );
        }
    });
}

#[test]
fn an_edge_that_a_match_takes_is_never_called_dead() {
    let mut taken = 0;
    for_all(1000, pattern_and_log(10), |(pattern, log)| {
        let (machine, show) = (pattern.machine(), |time: Time| time.to_string());
        let fates = fates(
            &machine,
            pattern.0.edges.len(),
            log.semantics.ties,
            &mut Budget::default(),
        )
        .unwrap();
        let inquiry = Inquiry::new(&pattern.0, &log.word, &show)
            .unwrap()
            .with_semantics(log.semantics);
        for zone in paper(&machine, &log).naive() {
            let start = zone.start().roundest().unwrap();
            let point = Interval::point(start);
            let Some(end) = Zone::new(point, zone.end(), zone.duration())
                .unwrap()
                .end()
                .roundest()
            else {
                continue;
            };
            for edge in explain(&inquiry, start, end).unwrap().edges {
                assert_eq!(
                    fates.edges[edge],
                    Some(Fate::Useful),
                    "{edge:?} at ({start}, {end})"
                );
                taken += 1;
            }
        }
    });
    assert!(taken > 1000, "{taken}");
}

#[test]
fn a_guard_that_needs_no_time_to_pass_can_hold_only_with_ordered_ties() {
    let at_once =
        automaton_of(r#"s0 -> s1 [label=a guard="x == 0"] s1 -> end [label="$" guard="x == 0"]"#);
    let empty = "the language is empty: no timed word can match".to_owned();
    assert_eq!(
        problems(&at_once, Ties::Together)[0],
        (Subject::Edge(0), empty.clone())
    );
    assert_eq!(problems(&at_once, Ties::Ordered), []);
    let without_events = automaton_of(r#"s0 -> end [label="$" guard="x == 0"]"#);
    assert_eq!(
        problems(&without_events, Ties::Ordered)[0],
        (Subject::Edge(0), empty)
    );
}

#[test]
fn a_made_up_word_avoids_the_excepted_names() {
    let automaton =
        automaton_of(r#"s0 -> s1 [label="_" except="any, other"] s1 -> end [label="$"]"#);
    let witness = shortest_match(
        &Machine::new(&automaton).unwrap(),
        Ties::Together,
        &mut Budget::default(),
    );
    assert_eq!(witness.unwrap().unwrap().events[0].0, "other2");
}

#[test]
fn an_excepted_name_that_never_occurs_is_pointed_out() {
    let automaton = automaton_of(r#"s0 -> s1 [label="_" except="a, typo"] s1 -> end [label="$"]"#);
    let absent = check_names(&automaton, &["a".to_owned()]);
    assert_eq!(
        Vec::from_iter(absent.iter().map(|problem| &problem.message)),
        ["`typo` never occurs in the word"]
    );
}

#[test]
fn edges_with_exceptions_count_once_for_each_name_that_they_read() {
    let with_edges = |count: usize| {
        let mut automaton = automaton_of("");
        let edges = (0..count).map(|name| Edge::new(0, 1, Label::any_but([format!("n{name}")])));
        automaton.edges.extend(edges);
        Machine::new(&automaton)
    };
    assert_eq!(
        with_edges(316).unwrap().all_transitions().count(),
        316 * 316
    );
    assert_eq!(with_edges(317).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(with_edges(100_000).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn each_problem_points_at_its_cause() {
    let problems = |automaton: &Automaton| problems(automaton, Ties::Together);
    assert_eq!(problems(&automaton_of(REPLY)), []);
    for (extra, subject, message) in [
        ("lost", Subject::State(4), "no run reaches lost"),
        (
            "s1 -> trap [label=c]",
            Subject::State(4),
            "trap is dead: no run that reaches it can accept",
        ),
        (
            "s1 -> s1 [label=c guard=\"x > 2\"]",
            Subject::Edge(3),
            "after s1 → s1 the clocks leave no way to accept",
        ),
        (
            "s1 -> s2 [label=c guard=\"2 < x < 1\"]",
            Subject::Edge(3),
            "the guard x > 2, x < 1 of s1 → s2 can never hold",
        ),
        (
            "s2 [match=1]",
            Subject::State(2),
            "s2 is accepting, but no `$` edge enters it, so it ends no match",
        ),
        (
            "s1 -> s2 [label=\"$\"]",
            Subject::Edge(3),
            "the `$` edge s1 → s2 leads to a state that is not accepting",
        ),
        (
            "s0 [init=0]",
            Subject::Automaton,
            "no state is initial, so nothing matches",
        ),
    ] {
        assert_eq!(
            problems(&automaton_of(&format!("{REPLY} {extra}"))),
            [(subject, message.to_owned())]
        );
    }
    let impossible = dot::parse(include_str!("../cases/impossible.dot"))
        .unwrap()
        .automaton;
    assert_eq!(
        problems(&impossible)[0],
        (
            Subject::Edge(1),
            "the language is empty: no timed word can match".to_owned()
        )
    );
    let absent = check_names(&automaton_of(REPLY), &["a".to_owned()]);
    assert_eq!(
        absent
            .iter()
            .map(|problem| (problem.subject, &*problem.message))
            .collect::<Vec<_>>(),
        [(Subject::Edge(1), "`b` never occurs in the word")]
    );
}
