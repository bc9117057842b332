//! IndexedDB, as futures, over a connection that is opened again whenever it has been closed.
//!
//! A browser closes the connection when site data is cleared, and some do so in a tab that has been
//! in the background. The page closes it itself when another tab wants to upgrade or delete the
//! database, which would otherwise wait for ever.

use crate::browser::{call, window};
use gloo_timers::callback::Timeout;
use js_sys::{Array, Promise};
use std::cell::RefCell;
use wasm_bindgen::{JsCast, JsValue, closure::Closure};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    DomException, IdbDatabase, IdbObjectStore, IdbRequest, IdbTransaction, IdbTransactionMode,
};

const NAME: &str = "tickmatch";
const VERSION: u32 = 1;
/// Records of work, as JSON text, by key.
const WORKS: &str = "works";
/// The large words that they refer to, by key.
const FILES: &str = "files";
/// A request to open that is queued behind another tab's blocked request gets no event at all.
const OPEN_PATIENCE_MS: u32 = 8000;
const BLOCKED: &str = "another tab is holding it up: close the other Tickmatch tabs";

#[derive(Default)]
pub struct Database {
    connection: RefCell<Option<IdbDatabase>>,
}

/// Access to both stores. Its changes are made wholly or not at all.
pub struct Transaction {
    inner: IdbTransaction,
    pub works: IdbObjectStore,
    pub files: IdbObjectStore,
}

impl Database {
    pub async fn begin(&self, mode: IdbTransactionMode) -> Result<Transaction, JsValue> {
        if let Some(transaction) = self.begin_if_open(mode) {
            return Ok(transaction);
        }
        let connection = connect().await?;
        let transaction = Transaction::new(&connection, mode);
        if let Some(old) = self.connection.replace(Some(connection)) {
            old.close();
        }
        transaction
    }

    /// Like [`Database::begin`], for when there is no time to wait. A closed connection throws.
    pub fn begin_if_open(&self, mode: IdbTransactionMode) -> Option<Transaction> {
        Transaction::new(self.connection.borrow().as_ref()?, mode).ok()
    }
}

impl Transaction {
    fn new(connection: &IdbDatabase, mode: IdbTransactionMode) -> Result<Transaction, JsValue> {
        let stores = Array::of2(&WORKS.into(), &FILES.into());
        let inner = connection.transaction_with_str_sequence_and_mode(&stores, mode)?;
        Ok(Transaction {
            works: inner.object_store(WORKS)?,
            files: inner.object_store(FILES)?,
            inner,
        })
    }

    /// Commits at once, so that the changes are made even if the page is closed before the future ends.
    pub fn commit(self) -> impl Future<Output = Result<(), JsValue>> {
        let ended = Promise::new(&mut |resolve, reject| {
            self.inner.set_oncomplete(Some(&resolve));
            self.inner.set_onabort(Some(&reject));
        });
        // It throws if the transaction is already ending, which the events then report.
        _ = call(&self.inner, "commit", &[]);
        let ended = JsFuture::from(ended);
        async move {
            let cause = |event| self.inner.error().map_or(event, JsValue::from);
            ended.await.map(drop).map_err(cause)
        }
    }
}

async fn connect() -> Result<IdbDatabase, JsValue> {
    let factory = window()
        .indexed_db()?
        .ok_or("this browser has no IndexedDB")?;
    let request = factory.open_with_u32(NAME, VERSION)?;
    let opening = request.clone();
    let create_stores = Closure::once_into_js(move || -> Result<(), JsValue> {
        let connection: IdbDatabase = opening.result()?.unchecked_into();
        connection.create_object_store(WORKS)?;
        connection.create_object_store(FILES).map(drop)
    });
    request.set_onupgradeneeded(Some(create_stores.unchecked_ref()));

    let mut timer = None;
    let ended = Promise::new(&mut |resolve, reject| {
        // This runs even if the wait has been given up, so that no connection ever blocks another tab.
        let opening = request.clone();
        let opened = Closure::once_into_js(move || -> Result<JsValue, JsValue> {
            let connection: IdbDatabase = opening.result()?.unchecked_into();
            let close = Closure::once_into_js(clone!(connection => move || connection.close()));
            connection.set_onversionchange(Some(close.unchecked_ref()));
            resolve.call1(&JsValue::NULL, &connection)
        });
        request.set_onsuccess(Some(opened.unchecked_ref()));
        request.set_onerror(Some(&reject));
        request.set_onblocked(Some(&reject));
        timer = Some(Timeout::new(OPEN_PATIENCE_MS, move || {
            _ = reject.call0(&JsValue::NULL);
        }));
    });
    let connection = JsFuture::from(ended).await;
    drop(timer);
    connection
        .map(JsCast::unchecked_into)
        .map_err(|_| why_not_open(request.error().ok().flatten()))
}

fn why_not_open(error: Option<DomException>) -> JsValue {
    match error {
        None => BLOCKED.into(),
        Some(error) if error.name() == "VersionError" => {
            "a newer release has taken it over: export your work, and then reload".into()
        }
        Some(error) => error.into(),
    }
}

/// What a request within a transaction gives.
pub async fn result_of(request: IdbRequest) -> Result<JsValue, JsValue> {
    let ended = Promise::new(&mut |resolve, reject| {
        request.set_onsuccess(Some(&resolve));
        request.set_onerror(Some(&reject));
    });
    match JsFuture::from(ended).await {
        Ok(_) => request.result(),
        Err(event) => Err(request.error()?.map_or(event, JsValue::from)),
    }
}
