//! Which record a tab opens, which records are listed, and which are evicted. These are the
//! decisions that can lose work, so they are pure, and tested without a browser.
//!
//! A record is only ever changed by the tab that made it. It is never evicted for being a copy of
//! another, because the other's tab may change that one at any moment.

use super::record::Record;
use std::collections::HashSet;

/// How many different pieces of the user's work are kept, besides those of open tabs.
const KEPT_PIECES: usize = 30;
/// How many copies and unchanged examples are kept, for the tabs that may come back to them.
const KEPT_SPARES: usize = 30;

/// What a tab's session storage says when its page starts.
#[derive(Clone, Debug, Default)]
pub struct Session {
    /// The key of the record that the tab last wrote.
    pub key: Option<String>,
    /// Whether the page that wrote it has gone. A duplicated tab inherits the key while that page
    /// is still writing to the record.
    pub has_left: bool,
}

#[derive(Debug, PartialEq)]
pub enum Opening<'a> {
    /// The tab goes on writing to this record.
    Resume(&'a Record),
    /// The record may be another tab's, so this tab works on a copy.
    Copy(&'a Record),
}

fn newest_first(records: &[Record]) -> Vec<&Record> {
    let mut sorted: Vec<&Record> = records.iter().collect();
    // A copy has the date of its original, and a later key.
    sorted.sort_by(|a, b| (b.saved.total_cmp(&a.saved)).then_with(|| b.key.cmp(&a.key)));
    sorted
}

/// A reloaded tab goes on with its record, and a new tab starts from the newest.
pub fn opening<'a>(records: &'a [Record], session: &Session) -> Option<Opening<'a>> {
    let last_written = (records.iter()).find(|record| Some(&record.key) == session.key.as_ref());
    match last_written {
        Some(record) if session.has_left => Some(Opening::Resume(record)),
        Some(record) => Some(Opening::Copy(record)),
        None => newest_first(records).first().copied().map(Opening::Copy),
    }
}

/// Splits records into the different pieces of the user's work, and the copies and examples.
fn pieces_and_spares<'a>(
    records: impl IntoIterator<Item = &'a Record>,
) -> (Vec<&'a Record>, Vec<&'a Record>) {
    let mut seen = HashSet::new();
    (records.into_iter()).partition(|record| !record.is_example() && seen.insert(&record.project))
}

/// What the File menu offers, newest first.
pub fn listed(records: &[Record]) -> Vec<&Record> {
    pieces_and_spares(newest_first(records)).0
}

/// The keys of the records to delete. `in_use` has the keys of the records of open tabs.
pub fn evicted<'a>(records: &'a [Record], in_use: &[String]) -> Vec<&'a str> {
    let idle = (newest_first(records).into_iter()).filter(|record| !in_use.contains(&record.key));
    let (pieces, spares) = pieces_and_spares(idle);
    let old = (pieces.into_iter().skip(KEPT_PIECES)).chain(spares.into_iter().skip(KEPT_SPARES));
    old.map(|record| record.key.as_str()).collect()
}

/// Those of the stored `files` that no record needs, once the `evicted` ones are gone.
pub fn unused_files(files: Vec<String>, records: &[Record], evicted: &[&str]) -> Vec<String> {
    let kept = (records.iter()).filter(|record| !evicted.contains(&record.key.as_str()));
    let needed: HashSet<&String> = kept.filter_map(|record| record.file.as_ref()).collect();
    (files.into_iter().filter(|file| !needed.contains(file))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::{Document, WordSource};
    use crate::examples::EXAMPLES;

    /// The record `key` of work that is told apart by `word`.
    fn record(key: &str, saved: u32, word: &str) -> Record {
        let document = Document::new(Default::default(), WordSource::of_text(word));
        Record::new(key.to_owned(), saved.into(), &document)
    }

    fn session(key: &str, has_left: bool) -> Session {
        let key = Some(key.to_owned());
        Session { key, has_left }
    }

    fn later_work(count: u32) -> impl Iterator<Item = Record> {
        (100..100 + count).map(|time| record(&format!("k{time}"), time, &format!("a {time}")))
    }

    #[test]
    fn only_a_reloaded_tab_writes_to_an_old_record() {
        let records = [record("a", 1, "p 1"), record("b", 2, "q 1")];
        for (session, expected) in [
            (session("a", true), Opening::Resume(&records[0])),
            (session("a", false), Opening::Copy(&records[0])),
            (session("gone", true), Opening::Copy(&records[1])),
            (Session::default(), Opening::Copy(&records[1])),
        ] {
            assert_eq!(opening(&records, &session), Some(expected));
        }
        assert_eq!(opening(&[], &session("a", true)), None);
    }

    #[test]
    fn work_that_another_tab_reopens_is_kept_and_listed_once() {
        let records = [record("a", 1, "p 1"), record("b", 2, "p 1")];
        assert_eq!(evicted(&records, &[]), [""; 0]);
        assert_eq!(listed(&records), [&records[1]]);
    }

    #[test]
    fn the_oldest_work_goes_unless_a_tab_has_it_open() {
        let oldest = [record("open", 1, "p 1"), record("closed", 2, "q 1")];
        let records: Vec<Record> = oldest.into_iter().chain(later_work(30)).collect();
        assert_eq!(evicted(&records, &["open".to_owned()]), ["closed"]);
    }

    #[test]
    fn copies_and_examples_never_push_work_out() {
        let example = EXAMPLES[0].document();
        let spares = (200..300).map(|time| match time % 2 {
            0 => Record::new(format!("spare{time}"), time.into(), &example),
            _ => record(&format!("spare{time}"), time, "a 129"),
        });
        let records: Vec<Record> = later_work(30).chain(spares).collect();
        let evicted = evicted(&records, &[]);
        let is_kept = |record: &&Record| !evicted.contains(&record.key.as_str());
        let kept: Vec<Record> = records.iter().filter(is_kept).cloned().collect();
        assert_eq!((listed(&kept).len(), kept.len()), (30, 60));
    }

    #[test]
    fn a_copy_in_an_open_tab_does_not_stand_in_for_its_original() {
        let copies = (2..40).map(|time| record(&format!("k{time}"), time, "p 1"));
        let records: Vec<Record> = copies.chain([record("original", 1, "p 1")]).collect();
        let in_use: Vec<String> = (2..40).map(|time| format!("k{time}")).collect();
        assert_eq!(evicted(&records, &in_use), [""; 0]);
    }

    #[test]
    fn a_file_goes_with_the_last_record_that_needs_it() {
        let records =
            [("a", "shared"), ("b", "shared"), ("c", "single")].map(|(key, file)| Record {
                file: Some(file.to_owned()),
                ..record(key, 1, "")
            });
        let files = ["shared", "single"].map(str::to_owned).to_vec();
        assert_eq!(unused_files(files, &records, &["a", "c"]), ["single"]);
    }
}
