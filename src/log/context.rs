//! What is known about a log before its first byte.

use super::clock::Clock;
use super::number::{self, Mark};
use super::rules::Matcher;
use super::{Options, hints, limits};
use crate::error::{Error, Result, quote};
use std::collections::HashSet;

/// The options, checked and compiled, and the pattern's event names.
#[derive(Debug)]
pub(super) struct Context {
    pub options: Options,
    pub clock: Clock,
    pub threshold: Option<f64>,
    /// The fields that are wanted.
    pub fields: Vec<String>,
    rules: Vec<Matcher>,
    /// The pattern's names without case and spaces: good enough as evidence.
    alphabet: HashSet<String>,
}

impl Context {
    pub fn new(options: &Options, alphabet: &[String]) -> Result<Context> {
        let mut options = options.clone();
        // A control that was left empty says nothing.
        options.time_columns.retain(|name| !name.trim().is_empty());
        for text in [&mut options.event_column, &mut options.start] {
            text.take_if(|text| text.trim().is_empty());
        }
        if options.signal.is_some() && (options.event_column.is_some() || !options.rules.is_empty())
        {
            return Err(Error::invalid(
                "--signal names the events itself: leave out --event-column and --rule",
            ));
        }
        if options.rules.len() > limits::RULES {
            return Err(Error::limit(format!(
                "there are more than {} rules",
                limits::RULES
            )));
        }
        let threshold = options.signal.as_ref().map(|signal| {
            let value = value_of(signal.threshold.trim(), None).ok().flatten();
            value.ok_or_else(|| {
                Error::invalid(format!(
                    "the threshold {} is not a number such as 40.5",
                    quote(&signal.threshold)
                ))
            })
        });
        Ok(Context {
            clock: Clock::new(&options)?,
            fields: Vec::new(),
            threshold: threshold.transpose()?,
            rules: options
                .rules
                .iter()
                .map(Matcher::new)
                .collect::<Result<_>>()?,
            alphabet: alphabet.iter().map(|name| hints::fold(name)).collect(),
            options,
        })
    }

    pub fn has_rules(&self) -> bool {
        !self.rules.is_empty()
    }

    /// The name that the first matching rule gives.
    pub fn rule_for(&self, text: &str) -> Option<&str> {
        Some(&self.rules.iter().find(|rule| rule.is_match(text))?.name)
    }

    /// The names of the rules' groups.
    pub fn groups(&self) -> impl Iterator<Item = &str> {
        self.rules.iter().flat_map(Matcher::groups)
    }

    /// The value of `group` in the first matching rule that gives it one.
    pub fn capture<'a>(&self, text: &'a str, group: &str) -> Option<&'a str> {
        self.rules.iter().find_map(|rule| rule.capture(text, group))
    }

    /// Whether `text` looks like one of the pattern's events.
    pub fn is_event(&self, text: &str) -> bool {
        !self.alphabet.is_empty() && !text.is_empty() && self.alphabet.contains(&hints::fold(text))
    }
}

/// A signal's value. Rounding keeps order and equality for numbers of up to 15 digits.
pub(super) fn value_of(text: &str, mark: Option<Mark>) -> Result<Option<f64>> {
    Ok(number::plain(text, mark)?.and_then(|plain| plain.parse().ok()))
}
