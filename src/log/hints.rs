//! Event names that were probably meant to be the pattern's.

use crate::error::quote;
use std::collections::{HashMap, HashSet};

/// More hints than this would bury the result.
const MOST: usize = 10;

/// A sentence for each of the log's `names` that differs from a name in the pattern's `alphabet`
/// only by case or spaces.
pub fn hints(names: &[String], alphabet: &[String]) -> Vec<String> {
    let exact: HashSet<&String> = alphabet.iter().collect();
    let folded: HashMap<String, &String> = alphabet.iter().map(|n| (fold(n), n)).collect();
    let hint = |name: &String| {
        let meant = folded.get(&fold(name))?;
        Some(format!(
            "The log has {} and the pattern has {}. They are different events: case and spaces count.",
            quote(name),
            quote(meant)
        ))
    };
    let unknown = names.iter().filter(|name| !exact.contains(name));
    unknown.filter_map(hint).take(MOST).collect()
}

/// A name without its case and its spaces.
pub(super) fn fold(name: &str) -> String {
    let visible = name.chars().filter(|c| !c.is_whitespace());
    visible.flat_map(char::to_lowercase).collect()
}
