//! Ways out of a problem, as values.
//!
//! The engine knows no flags and no buttons. An error or a note says its cause in words, and lists
//! the changes of settings that would cure it. Each shell words those in its own way.

use serde::{Deserialize, Serialize};

/// Something that a user can set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Setting {
    TimeColumn,
    EventColumn,
    TimeFormat,
    TimeUnit,
    Rule,
    Signal,
    Threshold,
    IgnoreOthers,
    Sort,
    Start,
    Deltas,
    SkipLines,
    SkipBadRows,
    Records,
    Zone,
    End,
    Ties,
    Per,
    Changes,
}

impl Setting {
    /// Its name in the APIs. A flag is the same words, joined by hyphens.
    pub fn name(self) -> &'static str {
        match self {
            Setting::TimeColumn => "time_column",
            Setting::EventColumn => "event_column",
            Setting::TimeFormat => "time_format",
            Setting::TimeUnit => "time_unit",
            Setting::Rule => "rule",
            Setting::Signal => "signal",
            Setting::Threshold => "threshold",
            Setting::IgnoreOthers => "ignore_others",
            Setting::Sort => "sort",
            Setting::Start => "start",
            Setting::Deltas => "deltas",
            Setting::SkipLines => "skip_lines",
            Setting::SkipBadRows => "skip_bad_rows",
            Setting::Records => "records",
            Setting::Zone => "zone",
            Setting::End => "end",
            Setting::Ties => "ties",
            Setting::Per => "per",
            Setting::Changes => "changes",
        }
    }

    /// Turns on a setting that takes no value.
    pub fn on(self) -> Change {
        self.change(Value::On)
    }

    /// Turns the setting off, or leaves it unsaid.
    pub(crate) fn off(self) -> Change {
        self.change(Value::Off)
    }

    /// Gives the setting this value, written as on the command line.
    pub fn to(self, value: impl Into<String>) -> Change {
        self.change(Value::To(value.into()))
    }

    /// Gives the setting a value that only the user knows.
    pub fn chosen(self) -> Change {
        self.change(Value::Chosen)
    }

    fn change(self, value: Value) -> Change {
        Change {
            setting: self,
            value,
        }
    }
}

/// What a setting becomes. The methods of [`Setting`] say what each means.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Value {
    On,
    Off,
    To(String),
    Chosen,
}

/// One setting, changed.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Change {
    pub setting: Setting,
    pub value: Value,
}

/// Changes that cure a problem when all of them are made.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Remedy {
    /// What it does, as a command in lower case: `put the events in order`. It follows "to" in a
    /// sentence, and labels a button.
    pub effect: String,
    pub changes: Vec<Change>,
}

impl Remedy {
    pub fn new(effect: impl Into<String>, changes: impl IntoIterator<Item = Change>) -> Remedy {
        Remedy {
            effect: effect.into(),
            changes: changes.into_iter().collect(),
        }
    }

    /// As the APIs word it: ``set `sort` to put the events in order``.
    fn as_options(&self) -> String {
        let word = |Change { setting, value }: &Change| match value {
            Value::On | Value::Chosen => format!("set `{}`", setting.name()),
            Value::Off => format!("leave out `{}`", setting.name()),
            Value::To(value) => format!("set `{}` to {value:?}", setting.name()),
        };
        let changes: Vec<String> = self.changes.iter().map(word).collect();
        format!("{} to {}", changes.join(" and "), self.effect)
    }
}

/// The remedies as the APIs word them, joined by "or".
pub(crate) fn as_options(remedies: &[Remedy]) -> String {
    let worded: Vec<String> = remedies.iter().map(Remedy::as_options).collect();
    worded.join("; or ")
}

/// Something that the user should know, though the work went on.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Note {
    /// Whole sentences that name no flag.
    pub text: String,
    /// Any one of these would do.
    pub remedies: Vec<Remedy>,
}

impl Note {
    pub fn new(text: impl Into<String>) -> Note {
        Note {
            text: text.into(),
            remedies: Vec::new(),
        }
    }

    #[must_use]
    pub fn remedy(mut self, remedy: Remedy) -> Note {
        self.remedies.push(remedy);
        self
    }

    /// The text, followed by the remedies as the APIs word them.
    pub(crate) fn with_options(&self) -> String {
        match as_options(&self.remedies).split_at_checked(1) {
            Some((first, rest)) => format!("{} {}{rest}.", self.text, first.to_uppercase()),
            None => self.text.clone(),
        }
    }
}

impl From<String> for Note {
    fn from(text: String) -> Note {
        Note::new(text)
    }
}

impl From<&str> for Note {
    fn from(text: &str) -> Note {
        Note::new(text)
    }
}
