//! Projects: a pattern, requirements, tests, a log and how to read it, as one JSON text.
//!
//! The text is the same in a file, in a [link] and in the browser's storage, and every shell can
//! run it. `docs/projects.md` describes it for users. Two promises shape this module:
//!
//! - Whatever a release has written opens in every later one. `tests/project` holds files and links
//!   of each version.
//! - Nothing is dropped in silence. A top-level field that this release does not know is kept and
//!   written back. An unknown setting could change the answer, so it is refused by name.

pub mod exercise;
mod json;
pub mod link;

pub use json::is_project;

use crate::analysis::Abstraction;
use crate::error::Result;
use crate::log;
use crate::model::{Automaton, Point, Ties};
use crate::pattern::dot;
use crate::pipeline::Pattern;
use crate::requirement;
use crate::validation::{Subjects, Test};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The version of the format that this release writes, and the newest that it reads.
pub const VERSION: u64 = 2;
/// Bytes in a project's text.
pub const MAX_BYTES: usize = 128 << 20;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Project {
    /// The automaton in DOT, as it was typed, comments and all. Reading a project does not parse
    /// it, so that work whose automaton is refused can still be opened and mended.
    pub automaton: String,
    /// Where the page drew the states to which the DOT text gives no position, by name.
    pub positions: BTreeMap<String, Point>,
    /// The text of the page's Expression tab. The automaton is what runs: it may have been edited
    /// since this was compiled.
    pub expression: String,
    /// One sentence a line, as in a spec file.
    pub requirements: String,
    pub tests: Vec<Test>,
    pub options: Options,
    pub word: Word,
    pub unknown: UnknownFields,
}

/// How to match. What a project leaves out is as in format 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    /// Whether Boyer-Moore also skips by the label of the last event, as Δ₁ does on strings.
    pub delta1: bool,
    pub abstraction: Abstraction,
    pub ties: Ties,
    /// The end of the log: `last`, or a time written as the log's times are.
    pub end: Option<String>,
    /// The columns, JSON keys or groups of the rules that together make an event's key.
    pub per: Vec<String>,
    /// Whether to keep only the events whose name differs from the one before under their key.
    pub changes: bool,
}

/// A log, and how to read it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Word {
    /// The name of the file that it came from, or nothing.
    pub name: String,
    pub reading: log::Options,
    /// What was detected of these bytes under these options, and so holds for no other log. With it
    /// the word is the same whatever the pattern. Without it, as in version 1, it is detected afresh.
    pub format: Option<log::Format>,
    pub content: Content,
}

/// The bytes of a log.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    Text(String),
    Bytes(Vec<u8>),
    /// Only in the browser's storage, which keeps the bytes of a large log apart, under `key`.
    InBrowser {
        key: String,
        bytes: u64,
    },
}

impl Default for Content {
    fn default() -> Content {
        Content::Text(String::new())
    }
}

impl Content {
    /// The log, unless only a browser has it.
    pub fn bytes(&self) -> Option<&[u8]> {
        match self {
            Content::Text(text) => Some(text.as_bytes()),
            Content::Bytes(bytes) => Some(bytes),
            Content::InBrowser { .. } => None,
        }
    }
}

/// The top-level fields that this release does not know, each with its JSON text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct UnknownFields(BTreeMap<String, String>);

impl UnknownFields {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }
}

impl Project {
    /// Reads a project of any version up to [`VERSION`].
    pub fn read(text: &str) -> Result<Project> {
        json::read(text)
    }

    /// The text that [`Project::read`] reads back as `self`.
    pub fn write(&self) -> String {
        json::write(self)
    }

    /// What the tests are about.
    pub fn subjects(&self) -> Subjects {
        Subjects {
            pattern: self.parse_automaton().and_then(Pattern::new),
            sentences: requirement::parse(&self.requirements),
            changes: self.options.changes,
        }
    }

    /// The automaton. A project with requirements alone has one without states. The place of an
    /// error is within the DOT text.
    pub fn parse_automaton(&self) -> Result<Automaton> {
        if self.automaton.trim().is_empty() {
            return Ok(Automaton::default());
        }
        dot::parse(&self.automaton).map(|parsed| parsed.automaton)
    }
}
