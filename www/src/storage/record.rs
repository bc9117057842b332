//! One piece of work as the browser stores it: a project's text, with a title and a date for the
//! File menu. Records outlive releases, so the names of the fields never change.

use crate::document::{Content, Document, project, requirements};
use crate::examples::{self, EXAMPLES};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub(super) key: String,
    /// Milliseconds since the epoch.
    pub saved: f64,
    pub title: String,
    /// The key of its word in the store of files.
    pub(super) file: Option<String>,
    pub(super) project: String,
}

impl Record {
    pub(super) fn new(key: String, saved: f64, document: &Document) -> Record {
        let file = match &document.word.content {
            Content::File { key, .. } => Some(key.clone()),
            Content::Text(_) => None,
        };
        Record {
            key,
            saved,
            title: title(document),
            file,
            project: project::write(document, None),
        }
    }

    /// Whether it is an example that has not been changed.
    pub(super) fn is_example(&self) -> bool {
        EXAMPLES.iter().any(|example| example.title == self.title)
    }
}

fn title(document: &Document) -> String {
    if let Some(example) = examples::find(document) {
        return example.title.to_owned();
    }
    let automaton = &document.automaton;
    let labels: BTreeSet<&str> = (automaton.edges.iter().map(|edge| edge.label.as_str())).collect();
    let labels = Vec::from_iter(labels.into_iter().take(5)).join(" ");
    let labels: String = labels.chars().take(40).collect();
    let word = match document.word.name.as_str() {
        "" => "a typed word",
        name => name,
    };
    if let Some(first) = requirements::lines(&document.requirements).first() {
        let sentence: String = first.text.trim().chars().take(60).collect();
        return format!("“{sentence}” on {word}");
    }
    format!("{} states ({labels}) on {word}", automaton.states.len())
}
