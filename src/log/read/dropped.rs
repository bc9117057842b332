//! The events that are dropped because their names are not among those to keep.

use crate::error::quote;
use crate::model::NameId;
use crate::remedy::Note;
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

/// So many different names are counted one by one. Later and longer ones are counted together.
const COUNTED_NAMES: usize = 16_384;
const COUNTED_NAME_BYTES: usize = 256;
/// So many names are listed in the note.
const LISTED: usize = 5;

/// Labels from this one up stand for dropped names, and never reach a word.
pub(super) const FIRST_LABEL: NameId = NameId::MAX - COUNTED_NAMES as NameId;

#[derive(Debug)]
pub(super) struct Dropped {
    keep: HashSet<String>,
    labels: HashMap<String, NameId>,
    /// For each label, how many events had it. The first is for the names that have no label.
    counts: Vec<u64>,
}

impl Dropped {
    pub fn all_but(keep: &[String]) -> Dropped {
        Dropped {
            keep: keep.iter().cloned().collect(),
            labels: HashMap::new(),
            counts: vec![0],
        }
    }

    /// The label under which `name` is dropped, unless it is kept.
    pub fn label(&mut self, name: &str) -> Option<NameId> {
        if self.keep.contains(name) {
            return None;
        }
        if let Some(&label) = self.labels.get(name) {
            return Some(label);
        }
        if self.labels.len() == COUNTED_NAMES || name.len() > COUNTED_NAME_BYTES {
            return Some(FIRST_LABEL);
        }
        let label = FIRST_LABEL + self.counts.len() as NameId;
        self.labels.insert(name.to_owned(), label);
        self.counts.push(0);
        Some(label)
    }

    pub fn count(&mut self, label: NameId) {
        self.counts[(label - FIRST_LABEL) as usize] += 1;
    }

    /// The dropped names with their counts, from the commonest.
    pub fn names(&self) -> Vec<(&str, u64)> {
        let count = |label: NameId| self.counts[(label - FIRST_LABEL) as usize];
        let labels = self.labels.iter();
        let mut names: Vec<_> = labels.map(|(name, &l)| (&**name, count(l))).collect();
        names.sort_by_key(|&(name, count)| (Reverse(count), name));
        names
    }

    /// What was dropped of a log with `events` events, if anything was.
    pub fn note(&self, events: u64) -> Option<Note> {
        let total: u64 = self.counts.iter().sum();
        let mut names = self.names();
        names.truncate(LISTED);
        let unlisted = total - names.iter().map(|(_, count)| count).sum::<u64>();
        let list: Vec<String> = names
            .iter()
            .map(|(name, count)| format!("{} ({count})", quote(name)))
            .chain((unlisted > 0).then(|| format!("others ({unlisted})")))
            .collect();
        (total > 0).then(|| {
            Note::new(format!(
                "Ignored {total} of {events} events, which the pattern never names: {}.",
                list.join(", ")
            ))
        })
    }
}
