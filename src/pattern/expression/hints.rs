//! Catches `login` written for `"login"`, which is valid and means five events.

use super::duration;
use super::parser::QUOTES;
use crate::error::quote;
use crate::pattern::cursor::Cursor;
use crate::pattern::parsed::Warnings;
use std::collections::HashSet;

/// One sentence for each event in `names` that `text` spells without quotes, in the order of the
/// text. The text need not be a valid expression.
pub fn quote_hints(text: &str, names: &[String]) -> Vec<String> {
    let runs = bare_runs(text);
    let written: HashSet<&str> = runs.iter().flat_map(|run| readings(run)).collect();
    let known: HashSet<&str> = (names.iter().map(String::as_str))
        .filter(|name| written.contains(name) && needs_quotes(name))
        .collect();
    let mut found = Vec::new();
    for run in runs {
        let mut readings = readings(run).filter(|name| known.contains(name));
        match readings.next() {
            Some(whole) if whole == run.trim_matches('_') || whole == run => found.push(whole),
            first => found.extend(first.into_iter().chain(readings)),
        }
    }
    let mut said = HashSet::new();
    found.retain(|&name| said.insert(name));
    found.into_iter().map(hint).collect()
}

fn hint(name: &str) -> String {
    format!(
        "the log has an event {}, but without quotes each letter is an event of its own: write {}",
        quote(name),
        quote(&format!("\"{name}\""))
    )
}

fn needs_quotes(name: &str) -> bool {
    name.chars().count() > 1 || name.starts_with(char::is_numeric)
}

/// The names that a run may stand for, longest first: `_` may be part of a name or any event.
fn readings(run: &str) -> impl Iterator<Item = &str> {
    [run, run.trim_matches('_')]
        .into_iter()
        .chain(run.split('_'))
}

/// The stretches that look like names, outside quotes, intervals and counts. The search ends at a
/// quote or an interval that is malformed.
fn bare_runs(text: &str) -> Vec<&str> {
    let in_name = |c: char| c.is_alphanumeric() || "_-.:/".contains(c);
    let (mut cursor, mut runs) = (Cursor::new(text), Vec::new());
    while let Some(c) = cursor.rest().chars().next() {
        if in_name(c) {
            runs.push(cursor.take_while(in_name));
        } else if c == '{' {
            cursor.take_while(|c| c != '}');
        } else if QUOTES.contains(&c) {
            if cursor.quoted(QUOTES).is_err() {
                break;
            }
        } else {
            cursor.offset += c.len_utf8();
            if c == '%' && duration::interval(&mut cursor, &mut Warnings::default()).is_err() {
                break;
            }
        }
    }
    runs
}
