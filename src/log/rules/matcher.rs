//! One rule, as regex-lite reads it.

use crate::error::{Error, Result, quote};
use crate::log::{Rule, limits};
use regex_lite::{Regex, RegexBuilder};
use std::ops::Range;

const SPECIAL: &str = r"\.+*?()|[]{}^$";

/// A rule that is ready to match.
///
/// The small regular-expression engine takes the same slow step for every byte. Most rules begin
/// with plain text, and a search for that text spares it most lines.
#[derive(Clone, Debug)]
pub(super) struct Matcher {
    pub name: String,
    regex: Regex,
    /// Every match begins with one of these.
    openings: Vec<String>,
    /// Whether the openings are the whole rule.
    is_plain: bool,
}

impl Matcher {
    pub fn new(rule: &Rule) -> Result<Matcher> {
        let Rule { name, pattern } = rule;
        if name.is_empty() {
            return Err(Error::invalid(format!(
                "the rule for {} has no name",
                quote(pattern)
            )));
        }
        let regex = RegexBuilder::new(pattern)
            .size_limit(limits::COMPILED_RULE_BYTES)
            .build();
        let regex = regex.map_err(|error| {
            Error::invalid(format!("the rule {} cannot be used: {error}", quote(name)))
        })?;
        let is_plain = !pattern.contains(|c| c != '|' && SPECIAL.contains(c));
        let openings = match is_plain {
            true => pattern.split('|').map(str::to_owned).collect(),
            false => vec![opening(pattern).to_owned()],
        };
        Ok(Matcher {
            name: name.clone(),
            regex,
            openings,
            is_plain,
        })
    }

    pub fn pattern(&self) -> &str {
        self.regex.as_str()
    }

    /// The names of the rule's groups.
    pub fn groups(&self) -> impl Iterator<Item = &str> {
        self.regex.capture_names().flatten()
    }

    /// What the group called `name` matches in `line`, unless that is nothing.
    pub fn capture<'a>(&self, line: &'a str, name: &str) -> Option<&'a str> {
        Some(&line[self.capture_range(line, name)?])
    }

    pub fn capture_range(&self, line: &str, name: &str) -> Option<Range<usize>> {
        if !self.groups().any(|group| group == name) || !self.may_match(line) {
            return None;
        }
        let found = self.regex.captures(line)?.name(name)?;
        (!found.is_empty()).then_some(found.range())
    }

    pub fn is_match(&self, line: &str) -> bool {
        self.may_match(line) && (self.is_plain || self.regex.is_match(line))
    }

    fn may_match(&self, line: &str) -> bool {
        let mut openings = self.openings.iter();
        openings.any(|opening| line.contains(opening.as_str()))
    }
}

/// Text with which every match of `pattern` begins. It may be empty.
fn opening(pattern: &str) -> &str {
    let (text, rest) = pattern.split_at(
        pattern
            .find(|c| SPECIAL.contains(c))
            .unwrap_or(pattern.len()),
    );
    // A bar leaves the opening alone only inside a group, and escapes and classes may hide groups.
    let mut depth = 0;
    let has_choice = rest.chars().any(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == '|' && (depth == 0 || rest.contains(['\\', '[', '#']))
    });

    // Repetitions stack, as in `a+*`, and flags match nothing, so one after them reaches back too.
    let last_is_optional = rest.starts_with(['?', '*', '{', '+']) || rest.starts_with("(?");
    match text.char_indices().next_back() {
        _ if has_choice => "",
        Some((last, _)) if last_is_optional => &text[..last],
        _ => text,
    }
}
