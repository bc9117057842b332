//! Work kept in the browser.
//!
//! Each piece of work in each tab has a record of its own, so a second tab, an example or a link
//! never overwrites one. `policy` decides what is opened and what is evicted; this module carries
//! that out on the `database`.

mod database;
mod policy;
mod record;
mod tab;

pub use record::Record;

use crate::browser::{call, describe, files, property, unique_key, window};
use crate::document::{Document, project};
use database::{Database, Transaction, result_of};
use gloo_events::EventListener;
use js_sys::Array;
use policy::Opening;
use std::cell::{Cell, RefCell};
use std::collections::{HashMap, VecDeque};
use std::rc::Rc;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::IdbTransactionMode::{Readonly, Readwrite};

/// The number that a `History` gives to the work that it starts with.
const FIRST_WORK: u32 = 0;

#[derive(Default)]
pub struct Storage {
    database: Database,
    tab: tab::Tab,
    /// The key of the record of each piece of work in this tab.
    keys: RefCell<HashMap<u32, String>>,
    /// What is still to be written: the latest document of each piece of work, oldest first.
    waiting: RefCell<VecDeque<(u32, Rc<Document>)>>,
    is_writing: Cell<bool>,
    has_asked_to_persist: Cell<bool>,
}

impl Storage {
    /// The page's one storage, and the work that this tab should open with.
    pub async fn start() -> (Rc<Storage>, Result<Option<Document>, RestoreError>) {
        let (storage, session) = (Rc::new(Storage::default()), tab::session());
        tab::set_has_left(false);
        let leave = clone!(storage => move |_: &web_sys::Event| {
            storage.write_waiting_at_once();
            tab::set_has_left(true);
        });
        EventListener::new(&window(), "pagehide", leave).forget();
        EventListener::new(&window(), "pageshow", |_| tab::set_has_left(false)).forget();
        let restored = storage.restore(&session).await;
        (storage, restored)
    }

    async fn restore(&self, session: &policy::Session) -> Result<Option<Document>, RestoreError> {
        let records = self.records().await.map_err(RestoreError::Unavailable)?;
        let Some(opening) = policy::opening(&records, session) else {
            return Ok(None);
        };
        let (Opening::Resume(record) | Opening::Copy(record)) = opening;
        let document = self.load(record).await.map_err(|cause| {
            // The next reload must not find the key, which may be that of the tab that this one duplicates.
            self.tab.claim(&unique_key());
            RestoreError::Unreadable(cause)
        })?;
        if let Opening::Resume(_) = opening {
            self.keys
                .borrow_mut()
                .insert(FIRST_WORK, record.key.clone());
            self.tab.claim(&record.key);
        } else {
            let copy = Record {
                key: self.claim_key(FIRST_WORK),
                ..record.clone()
            };
            // The original is safe. If there is no room for a copy, the first change will say so.
            if self.put(&copy).await.is_ok() {
                _ = self.evict().await;
            }
        }
        Ok(Some(document))
    }

    async fn records(&self) -> Result<Vec<Record>, String> {
        let read = async { records_in(&self.database.begin(Readonly).await?).await };
        read.await.map_err(|error| describe(&error))
    }

    /// The different pieces of the user's work, newest first.
    pub async fn list(&self) -> Result<Vec<Record>, String> {
        let records = self.records().await?;
        Ok(policy::listed(&records).into_iter().cloned().collect())
    }

    pub async fn load(&self, record: &Record) -> Result<Document, String> {
        if let Some(key) = &record.file {
            let read = async {
                let transaction = self.database.begin(Readonly).await?;
                result_of(transaction.files.get(&key.into())?).await
            };
            if let Ok(file) = read.await.map_err(|error| describe(&error))?.dyn_into() {
                files::register(key, file);
            }
        }
        project::read(&record.project, files::keep_bytes).map_err(|error| error.to_string())
    }

    /// Saves a piece of work. Calls that come during a write are merged into one that follows it:
    /// they give `None`, and the first call reports on all.
    pub async fn save(&self, work: u32, document: Rc<Document>) -> Option<Result<(), String>> {
        self.waiting
            .borrow_mut()
            .retain(|(other, _)| *other != work);
        self.waiting.borrow_mut().push_back((work, document));
        if self.is_writing.replace(true) {
            return None;
        }
        let mut outcome = Ok(());
        while let Some((work, document)) = self.next_waiting() {
            outcome = outcome.and(self.write(work, &document).await);
        }
        self.is_writing.set(false);
        Some(outcome.map_err(|error| describe(&error)))
    }

    fn next_waiting(&self) -> Option<(u32, Rc<Document>)> {
        self.waiting.borrow_mut().pop_front()
    }

    /// The page is closing, so the write that is under way will never start the next.
    fn write_waiting_at_once(&self) {
        if let Some(transaction) = self.database.begin_if_open(Readwrite) {
            for (work, document) in self.waiting.borrow().iter() {
                _ = put_record(&transaction, &self.record_of(*work, document));
            }
            drop(transaction.commit());
        }
    }

    /// The key of a piece of work, which becomes the tab's.
    fn claim_key(&self, work: u32) -> String {
        let mut keys = self.keys.borrow_mut();
        let key = keys.entry(work).or_insert_with(unique_key);
        self.tab.claim(key);
        key.clone()
    }

    fn record_of(&self, work: u32, document: &Document) -> Record {
        Record::new(self.claim_key(work), js_sys::Date::now(), document)
    }

    async fn write(&self, work: u32, document: &Document) -> Result<(), JsValue> {
        let mut has_grown = !self.keys.borrow().contains_key(&work);
        let record = self.record_of(work, document);
        // The record goes first and alone, so that the automaton is safe even if the word does not fit.
        self.put(&record).await?;
        if !record.is_example() && !self.has_asked_to_persist.replace(true) {
            ask_to_persist();
        }
        if let Some((key, file)) = record.file.zip(files::file_of(&document.word.content)) {
            let (transaction, key) = (self.database.begin(Readwrite).await?, key.into());
            if result_of(transaction.files.get_key(&key)?)
                .await?
                .is_undefined()
            {
                transaction.files.put_with_key(&file, &key)?;
                has_grown = true;
            }
            transaction.commit().await?;
        }
        if has_grown {
            self.evict().await?;
        }
        Ok(())
    }

    async fn put(&self, record: &Record) -> Result<(), JsValue> {
        let transaction = self.database.begin(Readwrite).await?;
        put_record(&transaction, record)?;
        transaction.commit().await
    }

    /// One transaction reads and deletes, so that no other tab writes in between.
    async fn evict(&self) -> Result<(), JsValue> {
        let in_use = tab::keys_in_use().await;
        let transaction = self.database.begin(Readwrite).await?;
        let records = records_in(&transaction).await?;
        let files = Array::from(&result_of(transaction.files.get_all_keys()?).await?);
        let files = files.iter().filter_map(|key| key.as_string()).collect();
        let evicted = policy::evicted(&records, &in_use);
        for key in policy::unused_files(files, &records, &evicted) {
            transaction.files.delete(&key.into())?;
        }
        for key in evicted {
            transaction.works.delete(&key.into())?;
        }
        transaction.commit().await
    }
}

/// Why a tab starts without its saved work.
pub enum RestoreError {
    /// The browser's storage cannot be reached.
    Unavailable(String),
    /// The record is not one that this release can open. It is left as it is.
    Unreadable(String),
}

async fn records_in(transaction: &Transaction) -> Result<Vec<Record>, JsValue> {
    let texts = Array::from(&result_of(transaction.works.get_all()?).await?);
    let record = |text: JsValue| serde_json::from_str(&text.as_string()?).ok();
    Ok(texts.iter().filter_map(record).collect())
}

fn put_record(transaction: &Transaction, record: &Record) -> Result<(), JsValue> {
    let text = serde_json::to_string(record).map_err(|error| error.to_string())?;
    let key = record.key.as_str().into();
    transaction.works.put_with_key(&text.into(), &key).map(drop)
}

/// Asks the browser not to evict the storage when the disk fills. Firefox puts the question to the
/// user, so it is only asked once there is work to lose. Saving goes on whatever the answer.
fn ask_to_persist() {
    let manager = property(&window().navigator(), "storage");
    if let Ok(answer) = call(&manager, "persist", &[]) {
        let answer = wasm_bindgen_futures::JsFuture::from(js_sys::Promise::resolve(&answer));
        wasm_bindgen_futures::spawn_local(async { _ = answer.await });
    }
}
