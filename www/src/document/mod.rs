//! The user's work as one value, the [`Document`], and the pure reducer that changes it.
//!
//! The reducer guards the work in two ways. It refuses a change after which the document could not
//! be opened again, and it drops a late result, such as a file that took long to read, if the user
//! has changed that part of the work meanwhile. Nothing here touches the browser.

pub mod bounds;
pub mod command;
pub mod completion;
mod edit;
mod history;
pub mod naming;
mod plain_word;
pub mod project;
pub mod requirements;
mod revision;

pub use edit::{Edit, Selection};
pub use history::{Action, History, Refusal};
pub use plain_word::PlainWord;
pub use revision::{Part, Revision};
pub use tickmatch::internals::project::Options;

use serde::{Deserialize, Serialize};
use std::rc::Rc;
use tickmatch::internals::error::Error;
use tickmatch::internals::log;
use tickmatch::internals::model::{Automaton, Ties};
use tickmatch::internals::pattern::dot;
use tickmatch::internals::pipeline::Reading;
use tickmatch::internals::project::UnknownFields;
use tickmatch::internals::validation::Test;

/// A word with more bytes than this is kept as a file, and is not offered for editing as text.
pub const TEXT_BYTES: usize = 200_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Document {
    /// Every state has a position.
    pub automaton: Rc<Automaton>,
    /// The automaton's text, as it was typed. It parses to `automaton`, but may leave positions out.
    pub dot: Rc<str>,
    /// Set only for stored work whose `dot` is refused. The automaton is then empty, and the text
    /// is kept for the user to mend.
    pub dot_error: Option<Error>,
    /// The text of the Expression tab. The automaton may have been edited since it was compiled.
    pub expression: Rc<str>,
    /// One sentence a line.
    pub requirements: Rc<str>,
    pub tests: Rc<[Test]>,
    pub word: WordSource,
    pub options: Options,
    /// What a project held that this release does not know. It is saved again as it came.
    pub unknown: Rc<UnknownFields>,
}

impl Document {
    /// New work, whose ties are ordered. Every state of `automaton` must have a position.
    pub fn new(automaton: Automaton, word: WordSource) -> Document {
        Document {
            dot: dot::write(&automaton).into(),
            automaton: Rc::new(automaton),
            dot_error: None,
            expression: "".into(),
            requirements: "".into(),
            tests: Rc::default(),
            word,
            options: Options {
                ties: Ties::Ordered,
                ..Options::default()
            },
            unknown: Rc::default(),
        }
    }

    /// The event names in those of the requirements that parse, sorted.
    pub fn required_names(&self) -> Vec<String> {
        let lines = requirements::lines(&self.requirements).into_iter();
        requirements::names(&Vec::from_iter(lines.filter_map(|line| line.parsed.ok())))
    }

    /// The options once `word` has taken the place of this document's. A key belongs to its log, so
    /// only one that the user has just picked, or that the same log still has, is kept.
    pub fn options_for(&self, word: &WordSource, key: Option<String>) -> Options {
        let (old, new) = (
            log::rule_groups(&self.word.reading.rules),
            log::rule_groups(&word.reading.rules),
        );
        let is_lost = |field: &String| {
            word.name != self.word.name || (old.contains(field) && !new.contains(field))
        };
        let mut options = self.options.clone();
        if key.is_some() || options.per.iter().any(is_lost) {
            options.per = Vec::from_iter(key);
        }
        options.changes &= word.reading.signal.is_some() || self.word.reading.signal.is_none();
        options
    }

    /// The automaton's text with every position in it, as a file should have it.
    pub fn dot_with_layout(&self) -> String {
        match self.dot_error {
            Some(_) => self.dot.to_string(),
            None => dot::rewrite(&self.dot, &self.automaton),
        }
    }
}

impl Default for Document {
    fn default() -> Document {
        Document::new(Automaton::default(), WordSource::default())
    }
}

/// A log, and how to read it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WordSource {
    /// The name of the file that it came from, or nothing.
    pub name: String,
    pub content: Content,
    pub reading: log::Options,
    /// What was detected of this content under these options. It is unset only until the first reading.
    pub format: Option<log::Format>,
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
    /// A word with no name and no options.
    pub fn of_text(text: &str) -> WordSource {
        WordSource {
            content: Content::Text(text.into()),
            ..WordSource::default()
        }
    }

    /// The same log with other options, under which its format must be detected again.
    #[must_use]
    pub fn with_reading(&self, reading: log::Options) -> WordSource {
        WordSource {
            format: self.format.clone().filter(|_| reading == self.reading),
            reading,
            ..self.clone()
        }
    }

    /// Other content under the same name and options, whose format must be detected again.
    #[must_use]
    pub fn with_content(&self, content: Content) -> WordSource {
        WordSource {
            format: self.format.clone().filter(|_| content == self.content),
            content,
            ..self.clone()
        }
    }

    /// How the engine is to read it.
    pub fn how_to_read(&self) -> Reading<'_> {
        Reading {
            options: &self.reading,
            format: self.format.as_ref(),
        }
    }
}
