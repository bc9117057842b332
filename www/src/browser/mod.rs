//! Small helpers on the browser's own interfaces.

pub mod files;
pub mod offline;

use wasm_bindgen::{JsCast, JsValue, UnwrapThrowExt};
use web_sys::{Document, Element, Event, HtmlElement, Window};

/// Where keys and the clipboard belong to the text.
pub const TEXT_FIELDS: &str =
    "textarea, input:not([type=file], [type=checkbox], [type=range]), dialog";

pub fn window() -> Window {
    web_sys::window().expect_throw("the page runs in a window")
}

pub fn document() -> Document {
    window().document().expect_throw("a window has a document")
}

/// An embedded page shows its link, and stores nothing in the visitor's browser.
pub fn is_embedded() -> bool {
    query_parameter("embed").is_some()
}

/// A property of any object; `undefined` if it is missing, or throws as some do in a sandboxed frame.
pub fn property(object: &JsValue, name: &str) -> JsValue {
    js_sys::Reflect::get(object, &name.into()).unwrap_or_default()
}

/// Calls a method that `web_sys` lacks or that a browser may lack, which is then an error.
pub fn call(object: &JsValue, method: &str, arguments: &[JsValue]) -> Result<JsValue, JsValue> {
    let method: js_sys::Function = property(object, method).dyn_into()?;
    method.apply(object, &arguments.iter().collect())
}

/// Says whether the browser did it. Without HTTPS there is no clipboard to write to.
pub async fn copy_text(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined()
        && wasm_bindgen_futures::JsFuture::from(clipboard.write_text(text))
            .await
            .is_ok()
}

/// Milliseconds on a steady clock, in the page or in the worker.
pub fn now() -> f64 {
    thread_local! {
        static CLOCK: web_sys::Performance = property(&js_sys::global(), "performance").unchecked_into();
    }
    CLOCK.with(web_sys::Performance::now)
}

/// How many CSS pixels a pixel of a chart or a drawing takes. The styles raise it on large screens.
pub fn magnification() -> f64 {
    let root = document().document_element();
    let style = root.and_then(|root| window().get_computed_style(&root).ok()?);
    let percent = style.and_then(|style| style.get_property_value("--surface-percent").ok());
    f64::from(
        percent
            .and_then(|percent| percent.trim().parse::<u16>().ok())
            .unwrap_or(100),
    ) / 100.0
}

/// A name that no other tab will choose.
pub fn unique_key() -> String {
    format!(
        "{:x}-{:x}",
        js_sys::Date::now() as u64,
        (js_sys::Math::random() * 2_f64.powi(52)) as u64
    )
}

/// What a thrown value says.
pub fn describe(error: &JsValue) -> String {
    property(error, "message")
        .as_string()
        .filter(|message| !message.is_empty())
        .or_else(|| error.as_string())
        .unwrap_or_else(|| "the browser gave no reason".to_owned())
}

/// The value of the field, menu or text area that an event came from.
pub fn value_of(event: &Event) -> String {
    let value = property(&event.target().into(), "value");
    value.as_string().unwrap_or_default()
}

/// Whether an event came from inside something that matches `selector`.
pub fn comes_from(event: &Event, selector: &str) -> bool {
    let target = event
        .target()
        .and_then(|target| target.dyn_into::<Element>().ok());
    target.is_some_and(|target| matches!(target.closest(selector), Ok(Some(_))))
}

/// Moves the keyboard's focus to the first element under `parent` that matches `selector`.
pub fn focus(parent: &Element, selector: &str) {
    if let Ok(Some(element)) = parent.query_selector(selector) {
        // An SVG element has the same method.
        _ = element.unchecked_into::<HtmlElement>().focus();
    }
}

/// Moves the keyboard's focus `by` so many places round the elements under `parent` that match `selector`.
pub fn focus_next(parent: &Element, selector: &str, by: i32) {
    let Ok(list) = parent.query_selector_all(selector) else {
        return;
    };
    let (count, active) = (list.length() as i32, document().active_element());
    let item = |index: i32| list.get(index as u32);
    let present =
        (0..count).find(|&index| item(index).is_some_and(|item| item.contains(active.as_deref())));
    let next = present.map_or(by.min(0), |index| index + by);
    if let Some(next) = item(next.rem_euclid(count.max(1))) {
        _ = next.unchecked_into::<HtmlElement>().focus();
    }
}

/// The value of a parameter in the query of the page's address, which is empty if it has none.
pub fn query_parameter(name: &str) -> Option<String> {
    let search = window().location().search().unwrap_or_default();
    let mut parts = (search.trim_start_matches('?').split('&'))
        .map(|part| part.split_once('=').unwrap_or((part, "")));
    parts
        .find(|&(own, _)| own == name)
        .map(|(_, value)| value.to_owned())
}

/// Moves the keyboard's focus without scrolling, which would shift things under a pointer.
pub fn focus_in_place(element: &HtmlElement) {
    let options = web_sys::FocusOptions::new();
    options.set_prevent_scroll(true);
    _ = element.focus_with_options(&options);
}

/// Scrolls the pane that holds the first match of `selector`, and nothing else, to show it.
pub fn scroll_to(selector: &str) {
    let Ok(Some(element)) = document().query_selector(selector) else {
        return;
    };
    let Ok(Some(pane)) = element.closest(".pane") else {
        return;
    };
    let (target, view) = (
        element.get_bounding_client_rect(),
        pane.get_bounding_client_rect(),
    );
    if target.top() < view.top() + target.height() || target.bottom() > view.bottom() {
        pane.set_scroll_top(
            pane.scroll_top() + (target.top() - view.top() - view.height() / 2.0) as i32,
        );
    }
}
