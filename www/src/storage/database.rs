//! IndexedDB, as futures.

use crate::browser::window;
use js_sys::Promise;
use wasm_bindgen::{JsCast, JsValue, closure::Closure};
use wasm_bindgen_futures::JsFuture;
use web_sys::{IdbDatabase, IdbObjectStore, IdbRequest, IdbTransactionMode};

/// Records of work, as JSON text, by key.
pub const WORKS: &str = "works";
/// The large words that they refer to, by key.
pub const FILES: &str = "files";

#[derive(Clone)]
pub struct Database(IdbDatabase);

impl Database {
    pub async fn open() -> Result<Database, JsValue> {
        let request = window()
            .indexed_db()?
            .ok_or("this browser has no IndexedDB")?
            .open_with_u32("tickmatch", 1)?;
        let opened = request.clone();
        let create = Closure::once_into_js(move || -> Result<(), JsValue> {
            let database: IdbDatabase = opened.result()?.unchecked_into();
            [WORKS, FILES]
                .into_iter()
                .try_for_each(|name| database.create_object_store(name).map(drop))
        });
        request.set_onupgradeneeded(Some(create.unchecked_ref()));
        Ok(Database(result_of(request.into()).await?.unchecked_into()))
    }

    /// The result of a request that reads from a store.
    pub async fn read(
        &self,
        store: &str,
        ask: impl FnOnce(&IdbObjectStore) -> Result<IdbRequest, JsValue>,
    ) -> Result<JsValue, JsValue> {
        result_of(ask(&self
            .0
            .transaction_with_str(store)?
            .object_store(store)?)?)
        .await
    }

    /// Changes both stores, wholly or not at all.
    pub async fn write(
        &self,
        change: impl FnOnce(&IdbObjectStore, &IdbObjectStore) -> Result<(), JsValue>,
    ) -> Result<(), JsValue> {
        let stores = js_sys::Array::of2(&WORKS.into(), &FILES.into());
        let transaction = self
            .0
            .transaction_with_str_sequence_and_mode(&stores, IdbTransactionMode::Readwrite)?;
        if let Err(error) = change(
            &transaction.object_store(WORKS)?,
            &transaction.object_store(FILES)?,
        ) {
            return transaction.abort().and(Err(error));
        }
        let ended = Promise::new(&mut |resolve, reject| {
            transaction.set_oncomplete(Some(&resolve));
            transaction.set_onabort(Some(&reject));
        });
        JsFuture::from(ended)
            .await
            .map(drop)
            .map_err(|event| transaction.error().map_or(event, JsValue::from))
    }
}

async fn result_of(request: IdbRequest) -> Result<JsValue, JsValue> {
    let ended = Promise::new(&mut |resolve, reject| {
        request.set_onsuccess(Some(&resolve));
        request.set_onerror(Some(&reject));
    });
    match JsFuture::from(ended).await {
        Ok(_) => request.result(),
        Err(event) => Err(request.error()?.map_or(event, JsValue::from)),
    }
}
