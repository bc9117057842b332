//! Rules that name the event of a line.
//!
//! What a rule means is what regex-lite makes of it (`matcher`). That engine takes the same slow
//! step for every byte, so the fast path compiles each rule a second time, for ASCII text and a
//! faster engine (`ascii`), and searches many lines at once.

mod ascii;
mod matcher;

use super::{Rule, limits};
use crate::error::{Error, Result};
use matcher::Matcher;
use std::ops::Range;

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

    /// The name of each rule.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|rule| rule.name.as_str())
    }

    /// The name that the first matching rule gives.
    pub fn name_of(&self, text: &str) -> Option<&str> {
        Some(&self.0.iter().find(|rule| rule.is_match(text))?.name)
    }

    /// The name that `text` gets, if a rule called `name` matches it too but comes later.
    pub fn shadowing(&self, name: &str, text: &str) -> Option<&str> {
        self.0
            .iter()
            .find(|rule| rule.name == name && rule.is_match(text))?;
        self.name_of(text).filter(|&first| first != name)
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

/// The rules, for text that is all ASCII and has no line break.
#[derive(Debug)]
pub(super) struct AsciiRules(Vec<AsciiRule>);

#[derive(Debug)]
struct AsciiRule {
    plain: Matcher,
    /// There is none if the faster engine might read the rule otherwise.
    fast: Option<ascii::Regex>,
    /// Where the next match in the current block of lines ends, once that has been sought.
    next_end: Option<usize>,
}

impl AsciiRule {
    fn is_match(&mut self, text: &[u8]) -> bool {
        match &mut self.fast {
            Some(fast) => fast.first_end(text, 0).is_some(),
            None => str::from_utf8(text).is_ok_and(|text| self.plain.is_match(text)),
        }
    }
}

impl AsciiRules {
    pub fn new(rules: &Rules) -> AsciiRules {
        let compile = |plain: &Matcher| AsciiRule {
            fast: ascii::Regex::new(plain.pattern()),
            plain: plain.clone(),
            next_end: None,
        };
        AsciiRules(rules.0.iter().map(compile).collect())
    }

    /// The index of the first rule that matches `text`, or the number of rules.
    pub fn first_in(&mut self, text: &[u8]) -> usize {
        let found = self.0.iter_mut().position(|rule| rule.is_match(text));
        found.unwrap_or(self.0.len())
    }

    /// Says that the lines to come are those of another block.
    pub fn begin_block(&mut self) {
        self.0.iter_mut().for_each(|rule| rule.next_end = None);
    }

    /// As [`AsciiRules::first_in`] for one whole `line` of `block`. Lines must be asked for in their
    /// order. Each rule runs on to its next match, so that the lines before that cost it nothing.
    #[inline(always)]
    pub fn first_in_line(&mut self, block: &[u8], line: Range<usize>) -> usize {
        let matches = |rule: &mut AsciiRule| match (rule.next_end, &mut rule.fast) {
            (Some(end), _) if end >= line.start => end <= line.end,
            (_, Some(fast)) => {
                *rule
                    .next_end
                    .insert(fast.first_end(block, line.start).unwrap_or(usize::MAX))
                    <= line.end
            }
            (_, None) => rule.is_match(&block[line.clone()]),
        };
        self.0.iter_mut().position(matches).unwrap_or(self.0.len())
    }

    /// As [`Rules::capture`], where no rule before the one at `first` matches.
    pub fn capture(&mut self, text: &str, group: &str, first: usize) -> Option<Range<usize>> {
        self.0[first..]
            .iter_mut()
            .find_map(|rule| match &mut rule.fast {
                Some(fast) => fast.capture(text.as_bytes(), group),
                None => rule.plain.capture_range(text, group),
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed, TestRunner};
    use std::cell::Cell;

    #[test]
    fn every_way_of_matching_agrees_with_the_plain_engine() {
        const SIGNS: [&str; 38] = [
            "a",
            "b",
            "é",
            "a",
            "b",
            "A",
            " ",
            "|",
            "(",
            ")",
            "(?<g>a",
            "(?<g>.",
            "?",
            "*",
            "+",
            "{0}",
            "{2}",
            "[",
            "[^",
            "]",
            "\\",
            "(?i)",
            "(?s)",
            "(?m)",
            "(?x)",
            "(?U)",
            ".",
            "^",
            "$",
            r"\s",
            r"\W",
            r"\b",
            r"\B",
            r"\z",
            r"\n",
            r"\x{212a}",
            "-",
            "[[:^alpha:]]",
        ];
        const LINES: [&str; 10] = ["", "a", "b", "ab", "bA", "k a", "aab", "a(b", " -]", "a\tb"];
        let block = LINES.join("\r\n") + "\n";
        let config = Config {
            cases: 6000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..Config::default()
        };
        let compiled = Cell::new(0);
        let patterns = proptest::collection::vec(proptest::sample::select(&SIGNS[..]), 0..7);
        let outcome = TestRunner::new(config).run(&patterns, |signs| {
            let pattern = signs.concat();
            let Ok(rules) = Rules::new(&[Rule {
                name: "a".into(),
                pattern: pattern.clone(),
            }]) else {
                return Ok(());
            };
            let (plain, mut ascii) = (
                regex_lite::Regex::new(&pattern).unwrap(),
                AsciiRules::new(&rules),
            );
            compiled.set(compiled.get() + usize::from(ascii.0[0].fast.is_some()));
            prop_assert_eq!(rules.name_of("éa").is_some(), plain.is_match("éa"));
            let mut start = 0;
            for line in LINES {
                let expected = usize::from(!plain.is_match(line));
                prop_assert_eq!(
                    usize::from(rules.name_of(line).is_none()),
                    expected,
                    "{:?}",
                    line
                );
                prop_assert_eq!(ascii.first_in(line.as_bytes()), expected, "{:?}", line);
                prop_assert_eq!(
                    ascii.first_in_line(block.as_bytes(), start..start + line.len()),
                    expected,
                    "{:?}",
                    line
                );
                prop_assert_eq!(
                    ascii.capture(line, "g", 0).map(|found| &line[found]),
                    rules.capture(line, "g")
                );
                start += line.len() + 2;
            }
            Ok(())
        });
        outcome.unwrap();
        assert!(compiled.get() > 1500, "{compiled:?}");
    }
}
