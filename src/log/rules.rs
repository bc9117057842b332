//! Rules that name the event of a line.

use super::{Rule, limits};
use crate::error::{Error, Result, quote};
use regex_lite::{Regex, RegexBuilder};

const SPECIAL: &str = r"\.+*?()|[]{}^$";

/// The rules, in their order and ready to match.
#[derive(Clone, Debug)]
pub(super) struct Rules(Vec<Matcher>);

impl Rules {
    pub fn new(rules: &[Rule]) -> Result<Rules> {
        if rules.len() > limits::RULES {
            return Err(Error::limit(format!(
                "there are more than {} rules",
                limits::RULES
            )));
        }
        rules
            .iter()
            .map(Matcher::new)
            .collect::<Result<_>>()
            .map(Rules)
    }

    /// The name that the first matching rule gives.
    pub fn name_of(&self, text: &str) -> Option<&str> {
        Some(&self.0.iter().find(|rule| rule.is_match(text))?.name)
    }

    /// The names of the rules' groups.
    pub fn groups(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(Matcher::groups)
    }

    pub fn has_group(&self, name: &str) -> bool {
        self.groups().any(|group| group == name)
    }

    /// The value of `group` in the first matching rule that gives it one.
    pub fn capture<'a>(&self, text: &'a str, group: &str) -> Option<&'a str> {
        self.0.iter().find_map(|rule| rule.capture(text, group))
    }
}

/// A rule that is ready to match.
///
/// The small regular-expression engine takes the same slow step for every byte. Most rules begin
/// with plain text, and a search for that text spares it most lines.
#[derive(Clone, Debug)]
struct Matcher {
    name: String,
    regex: Regex,
    /// Every match begins with one of these.
    openings: Vec<String>,
    /// Whether the openings are the whole rule.
    is_plain: bool,
}

impl Matcher {
    fn new(rule: &Rule) -> Result<Matcher> {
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

    fn groups(&self) -> impl Iterator<Item = &str> {
        self.regex.capture_names().flatten()
    }

    /// What the group called `name` matches in `line`, unless that is nothing.
    fn capture<'a>(&self, line: &'a str, name: &str) -> Option<&'a str> {
        if !self.groups().any(|group| group == name) || !self.may_match(line) {
            return None;
        }
        let found = self.regex.captures(line)?.name(name)?;
        (!found.is_empty()).then_some(found.as_str())
    }

    fn is_match(&self, line: &str) -> bool {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_for_an_opening_loses_no_match() {
        let signs = [
            "a", "b", "é", "a", "b", "|", "(", ")", "?", "*", "+", "{0}", "[", "]", "\\", "(?i)",
            ".", "^",
        ];
        let (mut random, mut compiled) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..30_000 {
            let pattern: String = (0..random.usize(..7))
                .map(|_| signs[random.usize(..signs.len())])
                .collect();
            let Ok(matcher) = Matcher::new(&Rule {
                name: "a".into(),
                pattern,
            }) else {
                continue;
            };
            compiled += 1;
            for line in ["", "a", "b", "ab", "bA", "éa", "aab", "a(b"] {
                assert_eq!(
                    matcher.is_match(line),
                    matcher.regex.is_match(line),
                    "{matcher:?} {line}"
                );
            }
        }
        assert!(compiled > 5000);
    }
}
