//! Which record belongs to which tab.
//!
//! A tab notes the key of its record in session storage, which survives a reload, and holds a Web
//! Lock of that name, which other tabs can see. Where either is missing, the page does without.

use super::policy::Session;
use crate::browser::{call, property, window};
use js_sys::{Array, Function, Promise};
use std::cell::RefCell;
use wasm_bindgen::{JsValue, closure::Closure};
use wasm_bindgen_futures::JsFuture;

const KEY_ITEM: &str = "tickmatch.record";
const LEFT_ITEM: &str = "tickmatch.left";
const LOCK_PREFIX: &str = "tickmatch.record ";

#[derive(Default)]
pub struct Tab {
    /// The key of the tab's record, and the function that releases its lock.
    claim: RefCell<Option<(String, Function)>>,
}

fn session_storage() -> Option<web_sys::Storage> {
    window().session_storage().ok().flatten()
}

fn locks() -> JsValue {
    property(&window().navigator(), "locks")
}

pub fn session() -> Session {
    let item = |name: &str| session_storage()?.get_item(name).ok()?;
    Session {
        key: item(KEY_ITEM),
        has_left: item(LEFT_ITEM).is_some(),
    }
}

/// Notes whether the page has gone, and so will write to its record no more.
pub fn set_has_left(has_left: bool) {
    _ = session_storage().map(|storage| match has_left {
        true => storage.set_item(LEFT_ITEM, "yes"),
        false => storage.remove_item(LEFT_ITEM),
    });
}

/// The keys of the records of all open tabs.
pub async fn keys_in_use() -> Vec<String> {
    let Ok(query) = call(&locks(), "query", &[]) else {
        return Vec::new();
    };
    let state = JsFuture::from(Promise::resolve(&query)).await;
    let held = property(&state.unwrap_or_default(), "held");
    let key = |lock: JsValue| {
        let name = property(&lock, "name").as_string()?;
        name.strip_prefix(LOCK_PREFIX).map(str::to_owned)
    };
    let held = if held.is_array() {
        held.into()
    } else {
        Array::new()
    };
    held.iter().filter_map(key).collect()
}

impl Tab {
    /// Makes `key` this tab's record, in place of the last.
    pub fn claim(&self, key: &str) {
        let mut claim = self.claim.borrow_mut();
        if claim.as_ref().is_some_and(|(claimed, _)| claimed == key) {
            return;
        }
        _ = session_storage().map(|storage| storage.set_item(KEY_ITEM, key));
        let released = Promise::new(&mut |release, _| {
            if let Some((_, release_last)) = claim.replace((key.to_owned(), release)) {
                _ = release_last.call0(&JsValue::NULL);
            }
        });
        let hold = Closure::once_into_js(move || released);
        if let Ok(request) = call(
            &locks(),
            "request",
            &[format!("{LOCK_PREFIX}{key}").into(), hold],
        ) {
            // A browser that blocks storage rejects the request.
            wasm_bindgen_futures::spawn_local(async move {
                _ = JsFuture::from(Promise::resolve(&request)).await;
            });
        }
    }
}
