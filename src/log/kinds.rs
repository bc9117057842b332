//! The commonest kinds of line in a raw log, so that nobody has to write a regular expression.
//!
//! A line is cut into words, signs and spaces. Whatever has a digit in it is masked at once. A plain
//! word is masked where lines that are otherwise alike have many different words, or where the word
//! before it announces a name. Lines that are then equal are one kind, and a kind can write the rule
//! that finds its lines.

use super::Rule;
use super::rules::Rules;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// A longer line is passed over.
const MOST_TOKENS: usize = 200;
/// So many different words in one place make it a variable. Fewer may well be different events.
const MANY: usize = 6;
/// Words that announce a name, with how many different ones must follow for it to be taken as that.
const CUES: [(&str, usize); 8] = [
    ("user", 2),
    ("username", 2),
    ("host", 2),
    ("for", 3),
    ("from", 3),
    ("by", 3),
    ("to", 3),
    ("as", 3),
];
/// Words that say nothing in the name of an event or a key.
const FILLERS: [&str; 14] = [
    "a", "an", "as", "at", "by", "for", "from", "in", "is", "of", "on", "the", "to", "with",
];
/// The parts of a date within a message that have no digits.
const CALENDAR: &str =
    "Mon Tue Wed Thu Fri Sat Sun Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec";
/// Levels of severity, which make a poor beginning for a name.
const LEVELS: [&str; 7] = [
    "debug", "error", "info", "notice", "trace", "warn", "warning",
];
/// A line of nothing but numbers and ids is told by the first that has at most so many values.
const FEW_VALUES: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LineKind {
    /// Its lines after their stamp.
    pub parts: Vec<Part>,
    pub count: usize,
    /// A name for its event, different from that of every other kind.
    pub name: String,
    /// The index of the part with which the message begins, after any host and program.
    message: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Part {
    Text(String),
    /// What varies, with one of its values and a name for it as a key.
    Masked {
        example: String,
        name: String,
    },
}

/// A token of a template; `None` is masked.
type Template<'a> = Vec<Option<&'a str>>;
type Line<'a> = Vec<&'a str>;

/// The `most` commonest kinds among `lines`, which are given without their stamps.
pub fn line_kinds<'a>(lines: impl IntoIterator<Item = &'a str>, most: usize) -> Vec<LineKind> {
    let mut groups: BTreeMap<Template<'a>, Vec<Line<'a>>> = BTreeMap::new();
    for line in lines.into_iter().map(tokens) {
        if (1..=MOST_TOKENS).contains(&line.len()) {
            let template =
                (0..line.len()).map(|at| Some(line[at]).filter(|_| !is_surely_variable(&line, at)));
            groups.entry(template.collect()).or_default().push(line);
        }
    }
    for at in 0..groups.keys().map(Vec::len).max().unwrap_or(0) {
        mask_where_words_vary(&mut groups, at);
    }
    let mut groups: Vec<_> = groups.into_iter().flat_map(split_if_wordless).collect();
    groups.sort_by_key(|(_, lines)| Reverse(lines.len()));
    let mut kinds: Vec<LineKind> = Vec::new();
    for (template, lines) in groups.into_iter().take(most) {
        kinds.push(LineKind::new(&template, &lines));
    }
    name_apart(&mut kinds);
    kinds
}

fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || "._-:/@".contains(c)
}

fn is_word(token: &str) -> bool {
    token.starts_with(is_word_character) && token.contains(char::is_alphanumeric)
}

/// Words, single signs, and a `" "` for each run of spaces. A word does not end in a sign.
fn tokens(line: &str) -> Line<'_> {
    // What closed the stamp is no part of the line.
    let mut rest = line
        .trim_start_matches([']', ')', ',', ';', '|', ':', '"'])
        .trim();
    let mut tokens = Vec::new();
    while let Some(first) = rest.chars().next().filter(|_| tokens.len() <= MOST_TOKENS) {
        if first.is_whitespace() {
            tokens.push(" ");
            rest = rest.trim_start();
            continue;
        }
        let run = &rest[..rest.find(|c| !is_word_character(c)).unwrap_or(rest.len())];
        let word = run.trim_end_matches(['.', ':', '-']);
        let length = if word.is_empty() {
            run.len().max(first.len_utf8())
        } else {
            word.len()
        };
        tokens.push(&rest[..length]);
        rest = &rest[length..];
    }
    tokens
}

/// The word before the token at `at`, across a space or an equals sign.
fn word_before<'a>(line: &[&'a str], at: usize) -> Option<&'a str> {
    let mut before = line[..at]
        .iter()
        .rev()
        .skip_while(|token| [" ", "=", ":", "\"", "'", "[", "#"].contains(token));
    before.next().copied().filter(|token| is_word(token))
}

fn is_surely_variable(line: &[&str], at: usize) -> bool {
    let token = line[at];
    let is_hexadecimal = token.len() >= 8 && token.chars().all(|c| c.is_ascii_hexdigit());
    let is_calendar = CALENDAR.split(' ').any(|name| name == token);
    // As in `for root from`, `for user root` and `user=root`, where a sample may have only one name.
    let is_account = match line[..at] {
        [.., "for", " "] => line.get(at + 2) == Some(&"from"),
        [.., "for", " ", "user", " "] | [.., "user", "="] => true,
        _ => false,
    };
    let has_digit = token.contains(|c: char| c.is_ascii_digit());
    is_word(token) && (has_digit || is_hexadecimal || is_calendar || is_account)
}

/// Joins the templates that differ only at `at`, if they show that place to be a variable.
fn mask_where_words_vary<'a>(groups: &mut BTreeMap<Template<'a>, Vec<Line<'a>>>, at: usize) {
    let mut alike: BTreeMap<Template<'a>, Vec<Option<&'a str>>> = BTreeMap::new();
    for template in groups.keys().filter(|template| {
        template
            .get(at)
            .is_some_and(|token| token.is_none_or(is_word))
    }) {
        let mut masked = template.clone();
        let word = masked[at].take();
        alike.entry(masked).or_default().push(word);
    }
    for (masked, words) in alike {
        let known: Line<'_> = masked
            .iter()
            .map(|token| token.unwrap_or_default())
            .collect();
        let cue = word_before(&known, at)
            .and_then(|word| CUES.iter().find(|(cue, _)| cue.eq_ignore_ascii_case(word)));
        // After a cue, one name among ids is enough, as in `user 17` and `user root`.
        let is_among_ids = cue.is_some() && words.len() > 1 && words.contains(&None);
        if !is_among_ids && words.len() < cue.map_or(MANY, |&(_, enough)| enough) {
            continue;
        }
        let (mut lines, mut template) = (Vec::new(), masked.clone());
        for word in words {
            template[at] = word;
            lines.extend(groups.remove(&template).unwrap_or_default());
        }
        groups.insert(masked, lines);
    }
}

/// A bus's frames have no words to tell them apart, but an id that takes few values.
fn split_if_wordless<'a>(
    (template, lines): (Template<'a>, Vec<Line<'a>>),
) -> Vec<(Template<'a>, Vec<Line<'a>>)> {
    let words = template
        .iter()
        .flatten()
        .filter(|token| is_word(token) && token.len() > 2)
        .count();
    let has_few_values = |&at: &usize| {
        let values: BTreeSet<&str> = lines.iter().map(|line| line[at]).collect();
        (2..=FEW_VALUES.min(lines.len() / 3)).contains(&values.len())
    };
    let Some(at) = (0..template.len())
        .filter(|_| words == 0)
        .find(has_few_values)
    else {
        return vec![(template, lines)];
    };
    let mut split: BTreeMap<Template<'a>, Vec<Line<'a>>> = BTreeMap::new();
    for line in lines {
        let mut template = template.clone();
        template[at] = Some(line[at]);
        split.entry(template).or_default().push(line);
    }
    split.into_iter().collect()
}

/// Names each kind by its first two words, and by as many more as tell it from the others.
fn name_apart(kinds: &mut [LineKind]) {
    let words: Vec<Vec<String>> = kinds.iter().map(LineKind::words).collect();
    let mut taken = BTreeSet::new();
    for (index, kind) in kinds.iter_mut().enumerate() {
        let is_telling = |word: &&String| !FILLERS.contains(&word.as_str());
        let opening =
            |words: &[String]| Vec::from_iter(words.iter().filter(is_telling).take(2).cloned());
        let mut name = opening(&words[index]);
        let rivals = Vec::from_iter(
            (0..words.len()).filter(|&other| other != index && opening(&words[other]) == name),
        );
        let sets_apart = |word: &&String| {
            !rivals.is_empty() && rivals.iter().all(|&other| !words[other].contains(word))
        };
        name.extend(words[index].iter().find(sets_apart).cloned());
        let name = if name.is_empty() {
            "event".to_owned()
        } else {
            name.join("_")
        };
        kind.name = free_name(&name, &mut taken);
    }
}

fn free_name(name: &str, taken: &mut BTreeSet<String>) -> String {
    let mut names =
        std::iter::once(name.to_owned()).chain((2..).map(|number| format!("{name}_{number}")));
    names
        .find(|name| taken.insert(name.clone()))
        .unwrap_or_default()
}

/// What to call the value at `at` as a key. It is a valid name for a group.
fn key_name(line: &[&str], at: usize) -> String {
    let is_address = line[at]
        .split(':')
        .next()
        .is_some_and(|host| host.parse::<std::net::Ipv4Addr>().is_ok())
        || line[at].parse::<std::net::Ipv6Addr>().is_ok();
    let before = word_before(line, at).unwrap_or_default().to_lowercase();
    let is_plain = !before.is_empty() && before.chars().all(|c| c.is_ascii_lowercase() || c == '_');
    match before.as_str() {
        _ if is_address => "address".to_owned(),
        _ if CALENDAR
            .split(' ')
            .any(|name| name == line[at] || name.eq_ignore_ascii_case(&before)) =>
        {
            "date".to_owned()
        }
        _ if matches!(line[..at], [.., program, "["] if program != " ") => "process".to_owned(),
        "for" | "by" | "as" if line[at].chars().all(char::is_alphabetic) => "user".to_owned(),
        word if is_plain && !FILLERS.contains(&word) && at > 0 => before,
        _ => "id".to_owned(),
    }
}

/// The names of the groups of `rules`, each once. There are none while a rule is refused.
pub fn rule_groups(rules: &[Rule]) -> Vec<String> {
    let rules = Rules::new(rules);
    let groups: BTreeSet<&str> = rules.iter().flat_map(Rules::groups).collect();
    groups.into_iter().map(str::to_owned).collect()
}

impl LineKind {
    fn new(template: &Template<'_>, lines: &[Line<'_>]) -> LineKind {
        let (example, mut taken) = (&lines[0], BTreeSet::new());
        let part = |(at, token): (usize, &Option<&str>)| match token {
            Some(text) => Part::Text((*text).to_owned()),
            None => Part::Masked {
                example: example[at].to_owned(),
                name: free_name(&key_name(example, at), &mut taken),
            },
        };
        // A colon among the first few words ends a header such as `host sshd[17]:`.
        let mut header = (example.windows(2).enumerate())
            .take_while(|&(at, _)| example[..at].iter().filter(|token| **token == " ").count() < 4);
        let colon = header
            .find(|(_, pair)| *pair == [":", " "])
            .map(|(at, _)| at + 2);
        let has_words = |&from: &usize| {
            template[from..]
                .iter()
                .flatten()
                .filter(|token| is_word(token))
                .count()
                >= 2
        };
        LineKind {
            parts: template.iter().enumerate().map(part).collect(),
            count: lines.len(),
            name: String::new(),
            message: colon.filter(has_words).unwrap_or(0),
        }
    }

    /// The words of its message, in lower case and fit for a name.
    fn words(&self) -> Vec<String> {
        let word = |part: &Part| match part {
            Part::Text(text) if is_word(text) => {
                let pieces = text
                    .split(|c: char| !c.is_alphanumeric())
                    .filter(|piece| !piece.is_empty());
                Some(Vec::from_iter(pieces).join("_").to_lowercase())
            }
            _ => None,
        };
        let mut words: Vec<String> = self.parts[self.message..].iter().filter_map(word).collect();
        if words.len() > 1 && LEVELS.contains(&words[0].as_str()) {
            words.remove(0);
        }
        words
    }

    /// The regular expression for its lines. `key` is the index of a masked part and a name, under
    /// which that part is captured.
    pub fn pattern(&self, key: Option<(usize, &str)>) -> String {
        let first = key.map_or(self.message, |(at, _)| at.min(self.message));
        // A header may differ between lines with one message, so only what leads up to a key is kept of it.
        let first = if first < self.message {
            first.saturating_sub(2)
        } else {
            first
        };
        let mut pattern = String::new();
        for (at, part) in self.parts.iter().enumerate().skip(first) {
            // The signs and spaces around a masked part bound it, but the first has none before it.
            let value = if at == first {
                r"[^\s\[(=,;|]+"
            } else {
                r"\S+"
            };
            match (part, key) {
                (Part::Text(text), _) if text == " " => pattern += r"\s+",
                (Part::Text(text), _) => {
                    let begins_word =
                        at == first && text.starts_with(|c: char| c.is_ascii_alphanumeric());
                    pattern += if begins_word { r"\b" } else { "" };
                    pattern += &regex_lite::escape(text);
                }
                (Part::Masked { .. }, Some((key, name))) if key == at => {
                    pattern += &format!("(?<{name}>{value})")
                }
                (Part::Masked { .. }, _) => pattern += value,
            }
        }
        pattern + r"\s*$"
    }

    /// The index of the rule that [`LineKind::pattern`] wrote for this kind, and the part that it
    /// captures under the name `key`.
    pub fn rule_in(&self, rules: &[Rule], key: Option<&str>) -> Option<(usize, Option<usize>)> {
        let masked =
            (0..self.parts.len()).filter(|&at| matches!(self.parts[at], Part::Masked { .. }));
        let mut choices =
            std::iter::once(None).chain(masked.filter_map(|at| Some(Some((at, key?)))));
        choices.find_map(|choice| {
            let pattern = self.pattern(choice);
            let index = rules.iter().position(|rule| rule.pattern == pattern)?;
            Some((index, choice.map(|(at, _)| at)))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use regex_lite::Regex;

    /// Each kind as its name, its count and its template.
    fn summary(lines: &[String]) -> Vec<String> {
        let show = |kind: &LineKind| {
            let part = |part: &Part| match part {
                Part::Text(text) => text.clone(),
                Part::Masked { name, .. } => format!("<{name}>"),
            };
            format!(
                "{} {}: {}",
                kind.name,
                kind.count,
                String::from_iter(kind.parts.iter().map(part))
            )
        };
        line_kinds(lines.iter().map(String::as_str), 10)
            .iter()
            .map(show)
            .collect()
    }

    fn sign_ins() -> Vec<String> {
        let failed = ["root", "root", "root"].map(|user| {
            format!(" gate sshd[17]: Failed password for {user} from 10.0.0.1 port 22")
        });
        let others = [
            " gate sshd[18]: Accepted password for ann from 10.0.0.2 port 23",
            " gate app: user ann signed in",
            " gate app: user bob signed in",
            " gate app: user 17 signed out",
        ];
        failed
            .into_iter()
            .chain(others.map(str::to_owned))
            .collect()
    }

    #[test]
    fn names_and_numbers_are_masked_and_different_messages_stay_apart() {
        let expected = [
            "failed_password 3: gate sshd[<process>]: Failed password for <user> from <address> port <port>",
            "user_signed_in 2: gate app: user <user> signed in",
            "user_signed_out 1: gate app: user <user> signed out",
            "accepted_password 1: gate sshd[<process>]: Accepted password for <user> from <address> port <port>",
        ];
        assert_eq!(summary(&sign_ins()), expected);
    }

    #[test]
    fn a_date_in_a_message_and_a_lone_user_are_masked() {
        let lines = [
            "[info] opened for user ann at Sun Jul 3",
            "[info] opened for user ann at Mon Aug 1",
        ];
        let expected = ["opened_user 2: [info] opened for user <user> at <date> <date_2> <date_3>"];
        assert_eq!(summary(&lines.map(str::to_owned)), expected);
    }

    #[test]
    fn frames_are_told_apart_by_their_ids() {
        let frames =
            (0..9).map(|count| format!(") can0 {}#{count:08X}", ["1A0", "1A0", "2B4"][count % 3]));
        assert_eq!(
            summary(&Vec::from_iter(frames)),
            ["1a0 6: <id> 1A0#<id_2>", "2b4 3: <id> 2B4#<id_2>"]
        );
    }

    #[test]
    fn a_rule_finds_only_its_own_lines_and_captures_the_key() {
        let lines = sign_ins();
        for kind in line_kinds(lines.iter().map(String::as_str), 10) {
            let regex = Regex::new(&kind.pattern(None)).unwrap();
            assert_eq!(
                lines.iter().filter(|line| regex.is_match(line)).count(),
                kind.count
            );
            for (at, part) in kind.parts.iter().enumerate() {
                let Part::Masked { example, .. } = part else {
                    continue;
                };
                let rule = Rule {
                    name: kind.name.clone(),
                    pattern: kind.pattern(Some((at, "key"))),
                };
                let regex = Regex::new(&rule.pattern).unwrap();
                assert!(
                    lines
                        .iter()
                        .filter_map(|line| regex.captures(line))
                        .any(|found| &found["key"] == example)
                );
                assert_eq!(kind.rule_in(&[rule], Some("key")), Some((0, Some(at))));
            }
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 128,
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn every_rule_compiles_and_finds_all_the_lines_of_its_kind(
            lines in prop::collection::vec(r#"( |  |:|\.|-|\[|\]|\(|\\|\$|=|"|user|for|a|b|é|7|1\.2){0,8}"#, 0..30),
        ) {
            for kind in line_kinds(lines.iter().map(String::as_str), 30) {
                let regex = Regex::new(&kind.pattern(None)).unwrap();
                prop_assert!(lines.iter().filter(|line| regex.is_match(line)).count() >= kind.count, "{kind:?}");
            }
        }
    }
}
