//! The button that copies the command line which gives the same verdicts, and shows it.

use crate::browser::copy_text;
use crate::document::command::command;
use crate::views::notices::Notice;
use crate::views::widgets::{Dialog, button, hint};
use crate::views::workspace::use_workspace;
use crate::worker::check::CommandReading;
use yew::prelude::*;

#[component]
pub(super) fn CopyAsCommand() -> Html {
    let (workspace, shown) = (use_workspace(), use_state(|| None::<(String, bool)>));
    let copy = workspace.callback(clone!(shown => move |workspace, ()| {
        let document = workspace.history.present.clone();
        let query = CommandReading { source: document.word.clone(), names: document.required_names() };
        wasm_bindgen_futures::spawn_local(clone!(workspace, shown => async move {
            match workspace.engine.ask(&query).await {
                Ok(reading) => {
                    let text = command(&document, &reading);
                    let is_copied = copy_text(&text).await;
                    shown.set(Some((text, is_copied)));
                }
                Err(fault) => workspace.notify.emit(Notice::error(format!("The command was not made: {fault}"))),
            }
        }));
    }));
    if workspace.document.requirements.trim().is_empty() {
        return html! {};
    }
    html! {
        <>
            {button("Copy as command", copy)}
            if let Some((text, is_copied)) = (*shown).clone() {
                <Dialog title="The same check on the command line" onclose={move |()| shown.set(None)}>
                    <label class="field"><span>{"Command"}</span><textarea class="code" rows="5" readonly=true value={text} /></label>
                    {hint(if is_copied { "Copied. It is quoted for a POSIX shell, and reads the log’s file as it is on disk." } else { "The browser refused to copy: select the text, and copy it yourself." })}
                </Dialog>
            }
        </>
    }
}
