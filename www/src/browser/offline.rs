//! The page's side of `static/service-worker.js`, which keeps a release for use offline.
//!
//! The worker's loader has a fixed name, so during a deploy a host may answer for it with another
//! release's. It is therefore stored only once it has worked, and dropped if it fails to start.
//! Where service workers are missing or blocked, the page just needs the network.

use super::{document, is_embedded, property, window};
use js_sys::{Array, Object, Reflect};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{ServiceWorkerRegistration, Url};

/// Asks for this release to be stored: the page, what it links to, and the worker's loader.
pub async fn keep(loader: &str) -> Result<(), JsValue> {
    if is_embedded() {
        return Ok(());
    }
    let files = addresses(loader)?;
    for link in Array::from(&document().query_selector_all("link[href]")?.into()) {
        files.push(&property(&link, "href"));
    }
    tell_service_worker(&files).await
}

/// Asks for any stored copy of the worker's loader to be dropped.
pub async fn forget(loader: &str) -> Result<(), JsValue> {
    let message = Object::new();
    Reflect::set(&message, &"forget".into(), &addresses(loader)?.into())?;
    tell_service_worker(&message).await
}

/// The loader's whole address, in a list of files.
fn addresses(loader: &str) -> Result<Array, JsValue> {
    let address = Url::new_with_base(loader, &window().location().href()?)?;
    Ok(Array::of1(&address.href().into()))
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
