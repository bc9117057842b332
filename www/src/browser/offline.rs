//! The page's side of `static/service-worker.js`, which keeps a release for use offline.
//!
//! The worker's files have fixed names, so during a deploy a host may answer for them with another
//! release's. They are therefore stored only once they have worked, and dropped if they fail to start.
//! Where service workers are missing or blocked, the page just needs the network.

use super::{document, is_embedded, property, window};
use js_sys::{Array, Object, Reflect};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{ServiceWorkerRegistration, Url};

/// Asks for this release to be stored: the page, what it links to, and the worker's files.
pub async fn keep(worker_files: &[String]) -> Result<(), JsValue> {
    if is_embedded() {
        return Ok(());
    }
    let files = addresses(worker_files)?;
    for link in Array::from(&document().query_selector_all("link[href]")?.into()) {
        files.push(&property(&link, "href"));
    }
    tell_service_worker(&files).await
}

/// Asks for any stored copies of the worker's files to be dropped.
pub async fn forget(worker_files: &[String]) -> Result<(), JsValue> {
    let message = Object::new();
    Reflect::set(&message, &"forget".into(), &addresses(worker_files)?.into())?;
    tell_service_worker(&message).await
}

fn addresses(files: &[String]) -> Result<Array, JsValue> {
    let base = window().location().href()?;
    let address = |file: &String| Ok(JsValue::from(Url::new_with_base(file, &base)?.href()));
    files.iter().map(address).collect()
}

async fn tell_service_worker(message: &JsValue) -> Result<(), JsValue> {
    let navigator = window().navigator();
    if property(&navigator, "serviceWorker").is_undefined() {
        return Ok(());
    }
    let container = navigator.service_worker();
    JsFuture::from(container.register("service-worker.js")).await?;
    let registration: ServiceWorkerRegistration =
        JsFuture::from(container.ready()?).await?.unchecked_into();
    registration
        .active()
        .map_or(Ok(()), |worker| worker.post_message(message))
}
