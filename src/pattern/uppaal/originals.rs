//! What an export records so that it comes back unchanged.
//!
//! UPPAAL's names are plain identifiers, and a template has one initial location. The rest is kept as
//! one line of JSON in a comment among the template's declarations. It is keyed by the identifiers,
//! so whatever is renamed in UPPAAL simply keeps its new name.

use crate::error::{Error, Result};
use crate::model::Point;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

const PREFIX: &str = "// tickmatch: ";

#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Originals {
    /// What a channel stands for, as an edge label has it: `"door open"`, `$` or `_ except a`.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub events: BTreeMap<String, String>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub states: BTreeMap<String, String>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub clocks: BTreeMap<String, String>,
    /// The initial locations after the first.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub also_initial: BTreeSet<String>,
    /// Whether the automaton had no initial state, or no accepting one.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub incomplete: bool,
    /// The locations that had no position, and were put at their [`default_position`].
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub unplaced: BTreeSet<String>,
    /// By the index of the transition.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub bends: BTreeMap<usize, i32>,
}

impl Originals {
    pub fn read(declarations: &str) -> Result<Originals> {
        let line = declarations
            .lines()
            .find_map(|line| line.trim_start().strip_prefix(PREFIX));
        serde_json::from_str(line.unwrap_or("{}")).map_err(|_| damaged())
    }

    /// The comment, with its line end. It is empty if there is nothing to record.
    pub fn comment(&self) -> String {
        if *self == Originals::default() {
            return String::new();
        }
        // JSON escapes the control characters, and these are the other two that XML forbids.
        let json = serde_json::json!(self).to_string();
        format!(
            "{PREFIX}{}\n",
            json.replace('\u{fffe}', "\\ufffe")
                .replace('\u{ffff}', "\\uffff")
        )
    }
}

/// A place in rows of six for a state that has none, since UPPAAL lays nothing out.
pub(super) fn default_position(state: usize) -> Point {
    let state = state as i32;
    Point {
        x: 204 * (state % 6),
        y: 170 * (state / 6),
    }
}

pub(super) fn damaged() -> Error {
    Error::invalid(
        "the comment `// tickmatch: …` among the template's declarations is damaged: mend it or delete it",
    )
}
