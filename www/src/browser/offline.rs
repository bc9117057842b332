//! Tells `static/service-worker.js` which files this release needs.

use super::{document, window};
use js_sys::{Array, Reflect};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{ServiceWorkerRegistration, Url};

/// Where service workers are missing or blocked, the page just needs the network.
pub async fn keep_for_offline(worker_files: &[String]) -> Result<(), JsValue> {
    let navigator = window().navigator();
    // In a sandboxed frame even reading the property throws.
    if Reflect::get(&navigator, &"serviceWorker".into())?.is_undefined() {
        return Ok(());
    }
    JsFuture::from(navigator.service_worker().register("service-worker.js")).await?;
    let registration: ServiceWorkerRegistration =
        JsFuture::from(navigator.service_worker().ready()?)
            .await?
            .unchecked_into();

    let (files, base) = (Array::new(), window().location().href()?);
    for link in Array::from(&document().query_selector_all("link[href]")?.into()) {
        files.push(&Reflect::get(&link, &"href".into())?);
    }
    for file in worker_files {
        files.push(&Url::new_with_base(file, &base)?.href().into());
    }
    registration
        .active()
        .map_or(Ok(()), |worker| worker.post_message(&files))
}
