//! Work kept in the browser.
//!
//! Each piece of work in each tab has a record of its own, so a second tab, an example or a link
//! never overwrites one. A reloaded tab goes on with its record; a new tab starts from a copy of
//! the newest.

mod database;

use crate::browser::{describe, files, unique_key, window};
use crate::document::{Content, Document, project};
use database::{Database, FILES, WORKS};
use js_sys::Array;
use serde::{Deserialize, Serialize};
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;
use wasm_bindgen::{JsCast, JsValue};

/// How many records are kept, the newest first.
const KEPT: usize = 30;
/// In the tab's session storage: the key of its record, and whether the page that wrote it has
/// gone. A duplicated tab inherits the key while that page is still writing to it.
const TAB_RECORD: &str = "tickmatch.record";
const TAB_LEFT: &str = "tickmatch.left";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    key: String,
    /// Milliseconds since the epoch.
    pub saved: f64,
    pub title: String,
    /// The key of its word in the store of files.
    file: Option<String>,
    project: String,
}

impl Record {
    /// Whether it is an example that has not been changed.
    pub fn is_example(&self) -> bool {
        crate::examples::EXAMPLES
            .iter()
            .any(|example| example.title == self.title)
    }
}

pub struct Storage {
    database: Database,
    /// The key of the record of each piece of work in this tab.
    keys: RefCell<HashMap<u32, String>>,
    waiting: RefCell<Vec<(u32, Rc<Document>)>>,
    writing: Cell<bool>,
}

fn session() -> Option<web_sys::Storage> {
    window().session_storage().ok().flatten()
}

impl Storage {
    pub async fn open() -> Result<Storage, String> {
        let database = Database::open().await.map_err(|error| describe(&error))?;
        let mark_left =
            |_: &web_sys::Event| _ = session().map(|session| session.set_item(TAB_LEFT, "yes"));
        gloo_events::EventListener::new(&window(), "pagehide", mark_left).forget();
        Ok(Storage {
            database,
            keys: RefCell::default(),
            waiting: RefCell::default(),
            writing: Cell::new(false),
        })
    }

    /// The records, newest first.
    pub async fn records(&self) -> Result<Vec<Record>, String> {
        let all = self
            .database
            .read(WORKS, |works| works.get_all())
            .await
            .map_err(|error| describe(&error))?;
        let mut records: Vec<Record> = Array::from(&all)
            .iter()
            .filter_map(|text| serde_json::from_str(&text.as_string()?).ok())
            .collect();
        records.sort_by(|a, b| b.saved.total_cmp(&a.saved));
        Ok(records)
    }

    /// The work that this tab should open with, as piece number 0.
    pub async fn restore(&self) -> Result<Option<Document>, String> {
        let item = |name: &str| session().and_then(|session| session.get_item(name).ok().flatten());
        let (own, left) = (item(TAB_RECORD), item(TAB_LEFT).is_some());
        _ = session().map(|session| session.remove_item(TAB_LEFT));
        let records = self.records().await?;
        let own = records
            .iter()
            .find(|record| Some(&record.key) == own.as_ref());
        let Some(record) = own.or(records.first()) else {
            return Ok(None);
        };
        let document = self.load(record).await?;
        if own.is_some() && left {
            self.keys.borrow_mut().insert(0, record.key.clone());
        } else {
            _ = session().map(|session| session.remove_item(TAB_RECORD));
        }
        Ok(Some(document))
    }

    pub async fn load(&self, record: &Record) -> Result<Document, String> {
        if let Some(key) = &record.file {
            let file = self
                .database
                .read(FILES, |files| files.get(&key.into()))
                .await
                .map_err(|error| describe(&error))?;
            if let Ok(file) = file.dyn_into() {
                files::register(key, file);
            }
        }
        project::read(&record.project, files::keep_bytes)
    }

    /// Saves a piece of work. Calls that come during a write are merged into one that follows it.
    pub async fn save(&self, work: u32, document: Rc<Document>) -> Result<(), String> {
        self.waiting
            .borrow_mut()
            .retain(|(other, _)| *other != work);
        self.waiting.borrow_mut().insert(0, (work, document));
        if self.writing.replace(true) {
            return Ok(());
        }
        let mut outcome = Ok(());
        while let Some((work, document)) = self.next_waiting() {
            outcome = self
                .write(work, &document)
                .await
                .map_err(|error| describe(&error));
        }
        self.writing.set(false);
        outcome
    }

    fn next_waiting(&self) -> Option<(u32, Rc<Document>)> {
        self.waiting.borrow_mut().pop()
    }

    async fn write(&self, work: u32, document: &Document) -> Result<(), JsValue> {
        let is_new = !self.keys.borrow().contains_key(&work);
        let key = self
            .keys
            .borrow_mut()
            .entry(work)
            .or_insert_with(unique_key)
            .clone();
        let file = match &document.word.content {
            Content::File { key, .. } => Some(key.clone()),
            Content::Text(_) => None,
        };
        let record = Record {
            key,
            saved: js_sys::Date::now(),
            title: title(document),
            file,
            project: project::write(document, None),
        };
        let text = serde_json::to_string(&record).unwrap_or_default();
        _ = session().map(|session| session.set_item(TAB_RECORD, &record.key));
        // The record goes first and alone, so that the automaton is safe even if the word does not fit.
        self.database
            .write(|works, _| {
                works
                    .put_with_key(&text.into(), &record.key.as_str().into())
                    .map(drop)
            })
            .await?;

        let mut has_new_file = false;
        if let Some((key, file)) = record
            .file
            .map(JsValue::from)
            .zip(files::file_of(&document.word.content))
        {
            has_new_file = self
                .database
                .read(FILES, |files| files.get_key(&key))
                .await?
                .is_undefined();
            if has_new_file {
                self.database
                    .write(|_, files| files.put_with_key(&file, &key).map(drop))
                    .await?;
            }
        }
        if is_new || has_new_file {
            self.prune().await
        } else {
            Ok(())
        }
    }

    /// Drops copies of newer records and the oldest ones, then the files that no record needs.
    async fn prune(&self) -> Result<(), JsValue> {
        // Listed first: a file is written after its record, so each of these has its record below.
        let stored = Array::from(
            &self
                .database
                .read(FILES, |files| files.get_all_keys())
                .await?,
        );
        let (mut kept, mut dropped): (Vec<Record>, Vec<Record>) = Default::default();
        for record in self.records().await? {
            let is_copy = kept.iter().any(|newer| newer.project == record.project);
            // Examples can be had again, so they never push the user's own work out.
            let own = kept.iter().filter(|newer| !newer.is_example()).count();
            if is_copy || own >= KEPT {
                &mut dropped
            } else {
                &mut kept
            }
            .push(record);
        }
        let change = |works: &web_sys::IdbObjectStore, files: &web_sys::IdbObjectStore| {
            dropped
                .iter()
                .try_for_each(|record| works.delete(&record.key.as_str().into()).map(drop))?;
            let mut unused = stored
                .iter()
                .filter(|key| !kept.iter().any(|record| record.file == key.as_string()));
            unused.try_for_each(|key| files.delete(&key).map(drop))
        };
        self.database.write(change).await
    }
}

fn title(document: &Document) -> String {
    if let Some(example) = crate::examples::find(document) {
        return example.title.to_owned();
    }
    let labels: std::collections::BTreeSet<&str> = document
        .automaton
        .edges
        .iter()
        .map(|edge| edge.label.as_str())
        .collect();
    let labels: String = labels
        .into_iter()
        .take(5)
        .collect::<Vec<&str>>()
        .join(" ")
        .chars()
        .take(40)
        .collect();
    let word = if document.word.name.is_empty() {
        "a typed word"
    } else {
        &document.word.name
    };
    format!(
        "{} states ({labels}) on {word}",
        document.automaton.states.len()
    )
}
