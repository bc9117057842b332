//! Names that a question mentions and the log never has. A typo must not pass for an answer.

use crate::error::quote;
use crate::remedy::Note;
use std::collections::HashSet;

/// More notes than this would bury the result; the rest are counted.
const MOST: usize = 20;
/// The nearest name is looked for among so many of the log's.
const COMPARED: usize = 10_000;
const LONGEST_COMPARED: usize = 100;

/// A note for each of `wanted` that is not among the log's `names`, with the nearest that is.
pub(super) fn missing<'a>(wanted: impl IntoIterator<Item = &'a str>, names: &[&str]) -> Vec<Note> {
    let known: HashSet<&str> = names.iter().copied().collect();
    let missing = Vec::from_iter(wanted.into_iter().filter(|name| !known.contains(name)));
    let note = |name: &&str| match nearest(name, names) {
        Some(nearest) => format!(
            "No event is called {}. The nearest name in the log is {}.",
            quote(name),
            quote(nearest)
        ),
        None => format!("No event is called {}.", quote(name)),
    };
    let more = missing.len().saturating_sub(MOST);
    let more = (more > 0).then(|| format!("The log lacks {more} more of the names."));
    let notes = missing.iter().take(MOST).map(note).chain(more);
    notes.map(Note::new).collect()
}

fn nearest<'a>(name: &str, names: &[&'a str]) -> Option<&'a str> {
    let folded = |name: &str| -> String {
        let letters = name.chars().take(LONGEST_COMPARED);
        letters.flat_map(char::to_lowercase).collect()
    };
    let name = folded(name);
    let likeness = |other: &str| {
        let other = folded(other);
        let is_part = other.contains(&name) || name.contains(&other);
        let is_part = is_part && name.len().min(other.len()) > 2;
        strsim::jaro_winkler(&name, &other) + if is_part { 0.5 } else { 0.0 }
    };
    let candidates = names.iter().take(COMPARED).filter(|name| !name.is_empty());
    let scored = candidates.rev().map(|&other| (likeness(other), other));
    scored
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, name)| name)
}
