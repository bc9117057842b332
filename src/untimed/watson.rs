//! Watson and Watson's Boyer-Moore search for a regular pattern.

use super::prefixes::{Words, prefixes};
use super::reversed::Reversed;
use crate::analysis::{Budget, Exhausted};
use crate::error::{self, Error};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PatternSearch {
    /// The states s0, s1, … of the reversed automaton. The first is the initial one.
    pub states: Vec<PatternState>,
    pub edges: Vec<Arrow>,
    /// m: the length of a shortest word of the pattern.
    pub shortest: usize,
    /// L': the last m characters of each word of the pattern.
    pub endings: Words,
    pub visits: Vec<Visit>,
    /// By end, then from the shortest. An empty stretch is never a match.
    pub matches: Vec<(usize, usize)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PatternState {
    pub accepting: bool,
    /// m_s: the length of a shortest word that leads here.
    pub shortest: usize,
    /// L'_s: the last min(m, m_s) characters of each stretch that leads here.
    pub endings: Words,
    pub delta2: usize,
}

/// An edge of the reversed automaton.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Arrow {
    pub from: usize,
    /// A character or a class, as it was written.
    pub label: String,
    pub to: usize,
}

/// One reading of the text, leftwards from `end`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Visit {
    /// The paper's j.
    pub end: usize,
    /// How many characters were read.
    pub read: usize,
    /// Whether the last of them left no state. If not, the reading met the start of the text or
    /// states with no way on.
    pub failed: bool,
    /// The last set of states that was not empty.
    pub states: Vec<usize>,
    /// How many matches end here.
    pub matches: usize,
    /// The largest Δ2 of those states.
    pub shift: usize,
}

/// Finds every stretch of `text` that `pattern` matches. The pattern has `| * + ? ( )`, `.` for
/// any character, classes such as `[A-Z]` and `[^ ,]`, and `\` before a sign.
pub fn pattern_search(pattern: &str, text: &str) -> error::Result<PatternSearch> {
    let (_, text) = super::inputs(pattern, text)?;
    search(&Reversed::new(pattern)?, &text, &mut Budget::default()).map_err(|Exhausted| {
        Error::limit("this search is too much work to trace; shorten the pattern or the text")
    })
}

fn search(
    automaton: &Reversed,
    text: &[char],
    budget: &mut Budget,
) -> Result<PatternSearch, Exhausted> {
    let (distances, skips) = (automaton.distances(), automaton.skips(budget)?);
    let accepted =
        (distances.iter().zip(&automaton.accepting)).filter(|(_, accepting)| **accepting);
    let shortest = accepted.map(|(&distance, _)| distance).min().unwrap_or(0);
    let mut search = PatternSearch {
        states: Vec::new(),
        edges: Vec::new(),
        shortest,
        endings: prefixes(automaton, None, shortest, budget)?,
        visits: Vec::new(),
        matches: Vec::new(),
    };
    for (state, &distance) in distances.iter().enumerate() {
        search.states.push(PatternState {
            accepting: automaton.accepting[state],
            shortest: distance,
            endings: prefixes(automaton, Some(state), distance.min(shortest), budget)?,
            delta2: skips[state],
        });
        search
            .edges
            .extend(automaton.edges[state].iter().map(|&(class, to)| Arrow {
                from: state,
                label: automaton.classes[class].text.clone(),
                to,
            }));
    }

    let mut end = shortest.max(1);
    while end <= text.len() {
        let visit = visit(automaton, &skips, &text[..end], &mut search.matches, budget)?;
        end += visit.shift;
        search.visits.push(visit);
    }
    Ok(search)
}

/// Reads `text` from its end, and adds the matches that end there.
fn visit(
    automaton: &Reversed,
    skips: &[usize],
    text: &[char],
    matches: &mut Vec<(usize, usize)>,
    budget: &mut Budget,
) -> Result<Visit, Exhausted> {
    let (end, known) = (text.len(), matches.len());
    let (mut states, mut read, mut failed) = (vec![0], 0, false);
    for (index, &c) in text.iter().enumerate().rev() {
        if states
            .iter()
            .all(|&state| automaton.edges[state].is_empty())
        {
            break;
        }
        let next = automaton.step(&states, c, budget)?;
        (read, failed) = (read + 1, next.is_empty());
        if failed {
            break;
        }
        states = next;
        if states.iter().any(|&state| automaton.accepting[state]) {
            matches.push((index + 1, end));
        }
    }
    Ok(Visit {
        end,
        read,
        failed,
        shift: states.iter().map(|&state| skips[state]).max().unwrap_or(1),
        states,
        matches: matches.len() - known,
    })
}
