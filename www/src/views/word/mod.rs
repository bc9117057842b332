//! The timed word: on a timeline, as text, and on its way in from a file.

mod kinds;
mod loader;
mod options;
mod preview;
mod reading_controls;
mod threshold;
mod timeline;

pub use loader::use_word_loader;
pub use options::note;

use super::arrangement::{EnlargeButton, Panel};
use super::widgets::{Remarks, alert, button, file_button, hint, tabs};
use super::wording::about_word;
use super::workspace::{Ask, Loading, use_workspace};
use super::{open, remedies};
use crate::browser::{files::keep_text, value_of};
use crate::document::{Action, Content, Part, TEXT_BYTES, WordSource};
use crate::hooks::{read_word, use_typing};
use crate::worker::episodes::Episodes;
use options::{OptionsDialog, key_field};
use std::rc::Rc;
use timeline::TimelineView;
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
enum View {
    Timeline,
    Text,
}

#[derive(PartialEq, Properties)]
pub struct WordPanelProps {
    pub progress: Option<Loading>,
    #[prop_or_default]
    pub episodes: Option<Rc<Episodes>>,
}

#[component]
pub fn WordPanel(props: &WordPanelProps) -> Html {
    let (workspace, view) = (use_workspace(), use_state_eq(|| View::Timeline));
    let shows_options = use_state_eq(|| false);
    let show_options =
        |shows: bool| Callback::from(clone!(shows_options => move |()| shows_options.set(shows)));
    const VIEWS: &[(View, &str)] = &[(View::Timeline, "Timeline"), (View::Text, "Text")];
    let (word, summary) = (&workspace.document.word, workspace.summary());
    let about = about_word(&word.name, summary.map(|summary| summary.word.len));
    let notes = (summary.iter().flat_map(|summary| &summary.notes))
        .map(|text| html! { <li>{note(&workspace, text)}</li> });
    html! {
        <section class={classes!("panel", "word", (*view == View::Text).then_some("tall"))} aria-labelledby="word-title">
            <div class="bar">
                <h2 id="word-title">{"Timed word"}</h2>
                {tabs("Form of the word", VIEWS, *view, Callback::from(clone!(view => move |chosen| view.set(chosen))))}
                if let Some(Loading { part, cancel }) = &props.progress {
                    <progress class="grow" aria-label="Reading the file" value={part.to_string()} />{button("Cancel", cancel.clone())}
                } else {
                    <span class="grow about" title={about.clone()}>{about}</span>
                }
                {key_field(&workspace, props.episodes.as_deref())}
                <span class="reveal">
                    {button("Options…", show_options(true))}
                    {button("Read as…", workspace.callback(|workspace, ()| workspace.load(workspace.document.word.clone(), Ask::First)))}
                </span>
                <EnlargeButton panel={Panel::Word} />
                {file_button("Open…", "Open timed word", workspace.callback(open::word_file))}
            </div>
            if *view == View::Timeline { <TimelineView /> }
            <WordText shown={*view == View::Text} />
            <Remarks name="Notes on the word" items={notes.collect::<Vec<Html>>()} />
            if *shows_options { <OptionsDialog onclose={show_options(false)} /> }
        </section>
    }
}

#[derive(PartialEq, Properties)]
struct WordTextProps {
    shown: bool,
}

#[component]
fn WordText(props: &WordTextProps) -> Html {
    let (workspace, typing) = (use_workspace(), use_typing());
    // The text while it is being checked or is wrong. A change from elsewhere drops it.
    let (draft, error) = (
        use_state_eq(|| None::<String>),
        use_state_eq(|| None::<String>),
    );
    let (latest, sent) = (
        use_mut_ref(Default::default),
        use_mut_ref(|| None::<WordSource>),
    );
    use_effect_with(
        (workspace.history.work, workspace.document.word.clone()),
        clone!(draft, error, sent => move |(_, word): &(u32, WordSource)| {
            if sent.take().as_ref() != Some(word) || matches!(word.content, Content::File { .. }) {
                draft.set(None);
                error.set(None);
            }
        }),
    );
    let text = match &workspace.document.word.content {
        _ if !props.shown => return html! {},
        Content::Text(text) => text.to_string(),
        Content::File { bytes, .. } => {
            let start_afresh = workspace.dispatcher(|()| Action::SetWord(WordSource::default()));
            let reason = match *bytes > TEXT_BYTES as u64 {
                true => format!(
                    "At {:.1} MB, this log is too long to edit here.",
                    *bytes as f64 / 1e6
                ),
                false => "This log is not plain text, so it cannot be edited here.".to_owned(),
            };
            return html! { <div class="bar">{hint(&reason)}{button("Type a new word", start_afresh)}</div> };
        }
    };
    let oninput = workspace.callback(clone!(draft, error => move |workspace, event: InputEvent| {
        let text = value_of(&event);
        let word = workspace.history.present.word.with_content(keep_text(&text));
        let (revision, gesture) = (workspace.history.reserve_revision(), typing.emit(()));
        latest.replace(revision);
        draft.set(Some(text));
        wasm_bindgen_futures::spawn_local(clone!(workspace, error, latest, sent => async move {
            let is_latest = || *latest.borrow() == revision && !workspace.history.is_superseded(revision, Part::Word);
            match read_word(&workspace.engine, &word, &workspace.document.automaton, |_| is_latest()).await {
                _ if !is_latest() => {}
                Ok(None) => {}
                Ok(Some(facts)) => {
                    let word = facts.with_format(word);
                    error.set(None);
                    sent.replace(Some(word.clone()));
                    workspace.dispatch(Action::SetWord(word).part_of(gesture).begun_at(revision));
                }
                Err(fault) => error.set(Some(remedies::with_advice(&fault))),
            }
        }));
    }));
    let value = (*draft).clone().unwrap_or(text);
    let review = workspace.callback(clone!(value => move |workspace, _| {
        workspace.load(workspace.document.word.with_content(keep_text(&value)), Ask::First);
    }));
    html! {
        <>
            <textarea class="source" aria-label="Log text" placeholder="One event on each line, such as\na 0.5\nb 1.2" spellcheck="false" autocapitalize="off" wrap="off" {value} {oninput} />
            if let Some(error) = &*error {
                <div class="bar">{alert(error)}<button type="button" class="link" onclick={review}>{"Say how to read it"}</button></div>
            }
        </>
    }
}
