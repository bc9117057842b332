//! The user's work: one value, changed by a pure reducer. Nothing here touches the browser.

mod edit;
mod history;
pub mod link;
pub mod project;

pub use edit::{Edit, Selection};
pub use history::{Action, History};

use serde::{Deserialize, Serialize};
use std::rc::Rc;
use tickmatch::internals::analysis::Abstraction;
use tickmatch::internals::log;
use tickmatch::internals::model::{Automaton, Time};

/// A word with more bytes than this is kept as a file, and is not offered for editing as text.
pub const TEXT_BYTES: usize = 200_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document {
    /// Every state has a position.
    pub automaton: Rc<Automaton>,
    /// The text of the Expression tab. The automaton may have been edited since it was compiled.
    pub expression: Rc<str>,
    pub word: WordSource,
    pub options: Options,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    pub delta1: bool,
    pub abstraction: Abstraction,
}

/// A log, and how to read it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WordSource {
    /// The name of the file that it came from, or nothing.
    pub name: String,
    pub content: Content,
    pub reading: log::Options,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Content {
    Text(Rc<str>),
    /// Bytes that the browser holds under this key.
    File {
        key: String,
        bytes: u64,
    },
}

impl Default for Content {
    fn default() -> Content {
        Content::Text("".into())
    }
}

impl WordSource {
    pub fn plain(text: &str) -> WordSource {
        WordSource {
            content: Content::Text(text.into()),
            ..WordSource::default()
        }
    }

    /// A word in the plain form or, if a name is more than a simple word, as JSON Lines.
    pub fn of_events(events: &[(String, Time)], start: Time) -> WordSource {
        let is_bare = |name: &str| {
            name.starts_with(char::is_alphabetic)
                && name.chars().all(|c| c.is_alphanumeric() || c == '_')
        };
        let are_bare = events.iter().all(|(name, _)| is_bare(name));
        let line = |(name, time): &(String, Time)| {
            if are_bare {
                format!("{name} {time}\n")
            } else {
                format!(
                    "{{\"event\": {}, \"time\": {time}}}\n",
                    serde_json::json!(name)
                )
            }
        };
        let reading = log::Options {
            start: (start != Time::ZERO).then(|| start.to_string()),
            ..log::Options::default()
        };
        WordSource {
            reading,
            ..WordSource::plain(&events.iter().map(line).collect::<String>())
        }
    }
}
