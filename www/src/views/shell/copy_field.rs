//! A text to hand on, such as a link, with a button that copies it.

use crate::browser::window;
use crate::views::widgets::button;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct CopyFieldProps {
    pub label: &'static str,
    /// The text of the button.
    pub action: &'static str,
    pub text: AttrValue,
}

#[component]
pub fn CopyField(props: &CopyFieldProps) -> Html {
    // The text that was last copied, and whether the browser allowed it.
    let copied = use_state_eq(|| None);
    let text = props.text.clone();
    let copy = Callback::from(
        clone!(text, copied => move |()| spawn_local(clone!(text, copied => async move {
            // Without HTTPS there is no clipboard to write to.
            let clipboard = window().navigator().clipboard();
            let is_done = !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(&text)).await.is_ok();
            copied.set(Some((text, is_done)));
        }))),
    );
    let outcome = match copied.as_ref().filter(|(copied, _)| *copied == text) {
        Some((_, true)) => "Copied.",
        Some((_, false)) => "The browser refused to copy: select the text, and copy it yourself.",
        None => "",
    };
    html! {
        <div>
            <div class="bar end"><label class="field grow"><span>{props.label}</span><input readonly=true value={text} /></label>{button(props.action, copy)}</div>
            <p class="hint" aria-live="polite">{outcome}</p>
        </div>
    }
}
