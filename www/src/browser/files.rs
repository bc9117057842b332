//! Files in and out of the browser.
//!
//! A large log stays a `Blob`, and a document refers to it by a key, so that copying a document for
//! undo never copies the log.

use super::{describe, document, unique_key};
use crate::document::{Content, TEXT_BYTES};
use js_sys::{Array, Uint8Array};
use std::cell::RefCell;
use std::collections::HashMap;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Blob, BlobPropertyBag, CanvasRenderingContext2d, HtmlAnchorElement, HtmlCanvasElement,
    HtmlImageElement, Url,
};

thread_local! {
    /// Kept for as long as the page is open, since undo can bring any of them back. A browser may
    /// hold their bytes on disk.
    static FILES: RefCell<HashMap<String, Blob>> = RefCell::default();
}

pub fn register(key: &str, file: Blob) {
    FILES.with_borrow_mut(|files| files.insert(key.to_owned(), file));
}

/// The bytes of a word that is a file.
pub fn file_of(content: &Content) -> Option<Blob> {
    match content {
        Content::File { key, .. } => FILES.with_borrow(|files| files.get(key).cloned()),
        Content::Text(_) => None,
    }
}

pub fn keep_file(file: Blob) -> Content {
    let (key, bytes) = (unique_key(), file.size() as u64);
    register(&key, file);
    Content::File { key, bytes }
}

pub fn keep_bytes(bytes: &[u8]) -> Content {
    blob(&Uint8Array::from(bytes), "text/plain").map_or_else(
        |_| Content::Text(String::from_utf8_lossy(bytes).into()),
        keep_file,
    )
}

pub fn keep_text(text: &str) -> Content {
    if text.len() <= TEXT_BYTES {
        Content::Text(text.into())
    } else {
        keep_bytes(text.as_bytes())
    }
}

pub fn blob(part: &JsValue, media_type: &str) -> Result<Blob, String> {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    Blob::new_with_blob_sequence_and_options(&Array::of1(part), &options)
        .map_err(|error| describe(&error))
}

/// All of a file, which is refused if it has more than `limit` bytes.
pub async fn read(file: &Blob, limit: usize) -> Result<Vec<u8>, String> {
    if file.size() > limit as f64 {
        return Err(format!(
            "the file is larger than the limit of {} MiB",
            limit >> 20
        ));
    }
    let buffer = JsFuture::from(file.array_buffer()).await;
    buffer
        .map(|buffer| Uint8Array::new(&buffer).to_vec())
        .map_err(|error| format!("the file cannot be read: {}", describe(&error)))
}

pub fn download(name: &str, file: &Blob) -> Result<(), String> {
    let address = Url::create_object_url_with_blob(file).map_err(|error| describe(&error))?;
    download_address(name, &address)?;
    gloo_timers::callback::Timeout::new(60_000, move || _ = Url::revoke_object_url(&address))
        .forget();
    Ok(())
}

pub fn download_text(name: &str, text: &str) -> Result<(), String> {
    download(name, &blob(&text.into(), "application/octet-stream")?)
}

/// Saves an SVG picture as a PNG that fills a slide, or more than one if its text would be too small.
pub async fn download_as_png(name: &str, svg: &str) -> Result<(), String> {
    const SLIDE: (f64, f64) = (1920.0, 1080.0);
    /// A phone's browser gives no larger canvas.
    const MOST_PIXELS: f64 = 16e6;
    let address = Url::create_object_url_with_blob(&blob(&svg.into(), "image/svg+xml")?)
        .map_err(|error| describe(&error))?;
    let painted = async {
        let image = HtmlImageElement::new()?;
        image.set_src(&address);
        JsFuture::from(image.decode()).await?;
        let (width, height) = (f64::from(image.width()), f64::from(image.height()));
        let scale = (SLIDE.0 / width)
            .min(SLIDE.1 / height)
            .max(2.0)
            .min((MOST_PIXELS / width / height).sqrt());
        let canvas: HtmlCanvasElement = document().create_element("canvas")?.unchecked_into();
        let [width, height] = [width, height].map(|length| (length * scale).round());
        canvas.set_width(width as u32);
        canvas.set_height(height as u32);
        let context: CanvasRenderingContext2d = canvas
            .get_context("2d")?
            .ok_or(JsValue::NULL)?
            .unchecked_into();
        context
            .draw_image_with_html_image_element_and_dw_and_dh(&image, 0.0, 0.0, width, height)?;
        canvas.to_data_url()
    }
    .await;
    _ = Url::revoke_object_url(&address);
    download_address(name, &painted.map_err(|error| describe(&error))?)
}

pub fn download_address(name: &str, address: &str) -> Result<(), String> {
    let link: HtmlAnchorElement = document()
        .create_element("a")
        .map_err(|error| describe(&error))?
        .unchecked_into();
    link.set_href(address);
    link.set_download(name);
    link.click();
    Ok(())
}
