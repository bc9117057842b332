//! Mistakes that can be seen in an automaton without running it.
//!
//! Some show in its shape, such as a missing initial state. The others are found on clock zones: a
//! guard that can never hold, a state that no run reaches, or an empty language.

use super::edge_name;
use crate::analysis::zones::{Fate, Fates, fates};
use crate::analysis::{Budget, Exhausted};
use crate::error::quote;
use crate::model::{Automaton, Constraint, Edge, EdgeId, Interval, Label, Machine, Ties};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

/// The note on an automaton that leaves its `$` edges implied.
pub const NO_END_EDGE: &str =
    "there is no `$` edge, so every accepting state may end the match at any time";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Severity {
    /// Nothing can match.
    Fatal,
    /// Probably a mistake.
    Warning,
    /// Worth knowing.
    Note,
}

/// What a problem points at, by its position in the automaton that the user edits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Subject {
    Automaton,
    State(usize),
    Edge(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Problem {
    pub severity: Severity,
    pub subject: Subject,
    pub message: String,
}

fn problem(severity: Severity, subject: Subject, message: impl Into<String>) -> Problem {
    Problem {
        severity,
        subject,
        message: message.into(),
    }
}

/// The problems of an automaton, the worst first. `machine` is made from it. With ordered ties a
/// guard can hold that needs no time to pass after t or before t', so fewer edges are dead.
pub fn check_with(
    automaton: &Automaton,
    machine: &Machine,
    ties: Ties,
    budget: &mut Budget,
) -> Vec<Problem> {
    let fatal = |message: &str| problem(Severity::Fatal, Subject::Automaton, message);
    if automaton.states.is_empty() {
        return vec![fatal("the automaton has no states, so nothing matches")];
    }
    let mut problems = Vec::new();
    if machine.initial.is_empty() {
        problems.push(fatal("no state is initial, so nothing matches"));
    }
    if !automaton.states.iter().any(|state| state.accepting) {
        problems.push(fatal("no state is accepting, so nothing matches"));
    }
    if !problems.is_empty() {
        return problems;
    }

    problems.extend(endings(automaton));
    match fates(machine, automaton.edges.len(), ties, budget) {
        Ok(fates) => problems.extend(timing(automaton, &fates)),
        Err(Exhausted) => {
            problems.push(problem(
                Severity::Note,
                Subject::Automaton,
                "the automaton is too large to check its timing",
            ));
            if let Ok(fates) = fates(
                &machine.untimed(),
                automaton.edges.len(),
                ties,
                &mut Budget::default(),
            ) {
                problems.extend(timing(automaton, &fates));
            }
        }
    }
    problems.sort_by_key(|problem| problem.severity);
    problems
}

/// The names that the automaton reads or excepts and that no event of a word has,
/// given the word's `names`.
pub fn check_names(automaton: &Automaton, names: &[String]) -> Vec<Problem> {
    let mut known: HashSet<&str> = names.iter().map(String::as_str).collect();
    let mut problems = Vec::new();
    for (index, edge) in automaton.edges.iter().enumerate() {
        for name in edge.label.names().iter().filter(|name| known.insert(name)) {
            let message = format!("{} never occurs in the word", quote(name));
            problems.push(problem(Severity::Warning, Subject::Edge(index), message));
        }
    }
    problems
}

fn endings(automaton: &Automaton) -> Vec<Problem> {
    if !automaton.has_end_edge() {
        return vec![problem(Severity::Note, Subject::Automaton, NO_END_EDGE)];
    }
    let (mut problems, mut entered) = (Vec::new(), vec![false; automaton.states.len()]);
    for (index, edge) in automaton
        .edges
        .iter()
        .enumerate()
        .filter(|(_, edge)| edge.label == Label::End)
    {
        entered[edge.to] = true;
        if !automaton.states[edge.to].accepting {
            let message = format!(
                "the `$` edge {} leads to a state that is not accepting",
                edge_name(automaton, EdgeId::new(index))
            );
            problems.push(problem(Severity::Warning, Subject::Edge(index), message));
        }
    }
    for (index, state) in automaton
        .states
        .iter()
        .enumerate()
        .filter(|&(index, state)| state.accepting && !entered[index])
    {
        let message = format!(
            "{} is accepting, but no `$` edge enters it, so it ends no match",
            state.name
        );
        problems.push(problem(Severity::Warning, Subject::State(index), message));
    }
    problems
}

fn timing(automaton: &Automaton, fates: &Fates) -> Vec<Problem> {
    let mut problems = Vec::new();
    let reached = |state| fates.states[state] != Fate::Unreached;
    let mut ends_a_run = vec![false; automaton.states.len()];
    for (index, (edge, fate)) in automaton.edges.iter().zip(fates.edges.iter()).enumerate() {
        ends_a_run[edge.to] |=
            edge.label == Label::End && reached(edge.source()) && *fate != Some(Fate::Unreached);
        let guard = edge
            .guard
            .iter()
            .map(Constraint::to_string)
            .collect::<Vec<_>>()
            .join(", ");
        let name = edge_name(automaton, EdgeId::new(index));
        let message = match fate {
            _ if contradicts_itself(edge) => format!("the guard {guard} of {name} can never hold"),
            Some(Fate::Unreached) if reached(edge.source()) => {
                format!(
                    "the guard {guard} of {name} can never hold, given the timing of the runs that get there"
                )
            }
            Some(Fate::Dead)
                if fates.states[edge.source()] == Fate::Useful
                    && fates.states[edge.target()] == Fate::Useful =>
            {
                format!("after {name} the clocks leave no way to accept")
            }
            _ => continue,
        };
        problems.push(problem(Severity::Warning, Subject::Edge(index), message));
    }

    // In an empty language every state is dead, and only the first cause is worth pointing at.
    let empty = !fates.states.as_slice().contains(&Fate::Useful);
    if empty {
        let subject = problems
            .first()
            .map_or(Subject::Automaton, |cause| cause.subject);
        problems.push(problem(
            Severity::Fatal,
            subject,
            "the language is empty: no timed word can match",
        ));
    }
    for (index, (state, fate)) in automaton.states.iter().zip(fates.states.iter()).enumerate() {
        let message = match fate {
            Fate::Unreached if !ends_a_run[index] => format!("no run reaches {}", state.name),
            Fate::Dead if !empty && !ends_a_run[index] => {
                format!("{} is dead: no run that reaches it can accept", state.name)
            }
            _ => continue,
        };
        problems.push(problem(Severity::Warning, Subject::State(index), message));
    }
    problems
}

fn contradicts_itself(edge: &Edge) -> bool {
    let mut ranges = std::collections::HashMap::new();
    edge.guard.iter().any(|constraint| {
        let range = ranges
            .entry(&constraint.clock)
            .or_insert(Interval::NON_NEGATIVE);
        *range = range.intersect(constraint.values());
        range.is_empty()
    })
}
