//! Event names that were probably meant otherwise.

use crate::error::quote;
use std::collections::{HashMap, HashSet};

/// More hints than this would bury the result.
const MOST: usize = 10;
/// What spreadsheets call a last row, which has the very shape of an event.
const TOTALS: [&str; 5] = ["total", "totals", "grandtotal", "sum", "summe"];

/// A sentence for each of the log's `names` that differs from a name in the pattern's `alphabet`
/// only by case, spaces, full-width letters or a last full stop, and one for a row of totals.
pub fn hints(names: &[String], alphabet: &[String]) -> Vec<String> {
    let exact: HashSet<&String> = alphabet.iter().collect();
    let folded: HashMap<String, &String> = alphabet.iter().map(|n| (fold(n), n)).collect();
    let hint = |name: &String| {
        let meant = folded.get(&fold(name))?;
        Some(format!(
            "The log has {} and the pattern has {}. They are different events, since names must be spelled exactly alike.",
            quote(name),
            quote(meant)
        ))
    };
    let unknown = names.iter().filter(|name| !exact.contains(name));
    let total = names
        .last()
        .filter(|name| !exact.contains(name) && TOTALS.contains(&fold(name).trim_end_matches(':')));
    let total = total.map(|name| {
        format!(
            "{} was read as an event. If its row sums up the table, remove it.",
            quote(name)
        )
    });
    unknown.filter_map(hint).take(MOST).chain(total).collect()
}

/// A name without its case, its spaces, the width of its letters and a full stop at its end.
pub(super) fn fold(name: &str) -> String {
    let narrow = |c: char| match c {
        '！'..='～' => char::from((u32::from(c) - 0xfee0) as u8),
        _ => c,
    };
    let name = name
        .strip_suffix('.')
        .filter(|stem| !stem.is_empty())
        .unwrap_or(name);
    let visible = name.chars().filter(|c| !c.is_whitespace());
    visible.map(narrow).flat_map(char::to_lowercase).collect()
}
