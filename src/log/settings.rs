//! What is known about a log before its first byte.

use super::hints::fold;
use super::rules::Rules;
use super::time::{Spelling, TimeParser, number};
use super::{Options, Wanted};
use crate::error::{Error, Result, quote};
use crate::remedy::{Remedy, Setting};
use std::collections::HashSet;

/// The options, checked and compiled, and what the caller expects and wants of the log.
#[derive(Clone, Debug)]
pub(super) struct Settings {
    pub options: Options,
    /// A parser of times that knows only what the options say.
    pub times: TimeParser,
    pub threshold: Option<f64>,
    pub rules: Rules,
    pub wanted: Wanted,
    /// The names that the log is expected to have, without case and spaces.
    hint: HashSet<String>,
}

impl Settings {
    pub fn new(options: &Options, hint: &[String]) -> Result<Settings> {
        let mut options = options.clone();
        // A control that was left empty says nothing.
        for texts in [&mut options.time_columns, &mut options.zones] {
            texts.retain(|text| !text.trim().is_empty());
        }
        for text in [
            &mut options.event_column,
            &mut options.start,
            &mut options.records,
        ] {
            text.take_if(|text| text.trim().is_empty());
        }
        if options.signal.is_some() && (options.event_column.is_some() || !options.rules.is_empty())
        {
            let column = options
                .event_column
                .is_some()
                .then(|| Setting::EventColumn.off());
            let rules = (!options.rules.is_empty()).then(|| Setting::Rule.off());
            let error =
                Error::invalid("a signal names the events itself, so no column or rule can");
            return Err(error.remedy(Remedy::new(
                "read the signal",
                column.into_iter().chain(rules),
            )));
        }
        let threshold = options.signal.as_ref().map(|signal| {
            let value = number::value_of(signal.threshold.trim(), None)
                .ok()
                .flatten();
            value.ok_or_else(|| {
                let threshold = quote(&signal.threshold);
                Error::invalid(format!(
                    "the threshold {threshold} is not a number such as 40.5"
                ))
            })
        });
        Ok(Settings {
            times: TimeParser::new(Spelling::given(&options), &options)?,
            threshold: threshold.transpose()?,
            rules: Rules::new(&options.rules)?,
            wanted: Wanted::default(),
            hint: hint.iter().map(|name| fold(name)).collect(),
            options,
        })
    }

    /// These settings with other options.
    pub fn with_options(&self, options: &Options) -> Result<Settings> {
        Ok(Settings {
            wanted: self.wanted.clone(),
            hint: self.hint.clone(),
            ..Settings::new(options, &[])?
        })
    }

    pub fn has_rules(&self) -> bool {
        !self.options.rules.is_empty()
    }

    /// The column that the options name for the event or the signal.
    pub fn event_column(&self) -> Option<&String> {
        let signal = self.options.signal.as_ref().map(|signal| &signal.column);
        signal.or(self.options.event_column.as_ref())
    }

    /// Whether `text` looks like one of the names that are expected.
    pub fn is_expected(&self, text: &str) -> bool {
        !self.hint.is_empty() && !text.is_empty() && self.hint.contains(&fold(text))
    }
}
