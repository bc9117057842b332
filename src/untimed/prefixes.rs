//! The sets L' and L'_s, listed for people. The search itself never looks at them.

use super::reversed::Reversed;
use crate::analysis::{Budget, Exhausted};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// The most words that are listed for one set.
const MOST_LISTED: usize = 20;

/// A set of words, each in the order of the text. A class stands for itself, as in `[A-Z]MP`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Words {
    /// Sorted. The empty word is the empty string.
    pub listed: Vec<String>,
    /// Whether the set has more than these.
    pub more: bool,
}

/// The first `length` letters of each word that leads to `goal` or, without one, is accepted.
/// No such word is shorter than `length`.
pub(super) fn prefixes(
    automaton: &Reversed,
    goal: Option<usize>,
    length: usize,
    budget: &mut Budget,
) -> Result<Words, Exhausted> {
    let leads = match goal {
        Some(goal) => leading_to(automaton, goal),
        None => vec![true; automaton.edges.len()],
    };
    let mut listed = Vec::new();
    // All the states that a word reaches go together, so no word is found twice.
    let mut pending = vec![(String::new(), length, BTreeSet::from([0]))];
    while listed.len() < MOST_LISTED
        && let Some((word, left, states)) = pending.pop()
    {
        if left == 0 {
            listed.push(word);
            continue;
        }
        let mut by_class: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
        for &(class, to) in states.iter().flat_map(|&state| &automaton.edges[state]) {
            budget.spend(4)?;
            if leads[to] {
                by_class.entry(class).or_default().insert(to);
            }
        }
        for (class, targets) in by_class.into_iter().rev() {
            budget.spend(16 + word.len() / 8)?;
            pending.push((
                automaton.classes[class].text.clone() + &word,
                left - 1,
                targets,
            ));
        }
    }
    listed.sort();
    Ok(Words {
        listed,
        more: !pending.is_empty(),
    })
}

/// For each state, whether some path from it passes `goal`.
fn leading_to(automaton: &Reversed, goal: usize) -> Vec<bool> {
    let mut sources = vec![Vec::new(); automaton.edges.len()];
    for (from, edges) in automaton.edges.iter().enumerate() {
        edges.iter().for_each(|&(_, to)| sources[to].push(from));
    }
    let mut leads = vec![false; sources.len()];
    let mut pending = vec![goal];
    while let Some(state) = pending.pop() {
        leads[state] = true;
        pending.append(&mut sources[state]);
    }
    leads
}
