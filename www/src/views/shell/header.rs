//! The bar at the top, with the menus that open other work, and the shorter bar of an embedded page.

use super::exercise::ExerciseDialog;
use super::export::{ExportDialog, save_project};
use super::help::HelpDialog;
use super::share::{ShareDialog, fragment, page_address};
use crate::chart::scene::Theme;
use crate::document::{Action, Document};
use crate::examples::EXAMPLES;
use crate::storage::{Record, Storage};
use crate::views::app_context::{View, use_app_context};
use crate::views::notices::Notice;
use crate::views::open;
use crate::views::widgets::{Menu, button, file_button, icon_button, tabs};
use crate::views::workspace::{Workspace, use_workspace};
use std::rc::Rc;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

/// The browser's storage, as a property of a component.
#[derive(Clone)]
pub struct Records(pub Option<Rc<Storage>>);

impl PartialEq for Records {
    fn eq(&self, other: &Records) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }
}

#[derive(PartialEq, Properties)]
pub struct HeaderProps {
    /// `None` over a document that is not the user's own, which no other work may replace.
    pub records: Option<Records>,
}

const VIEWS: &[(View, &str)] = &[
    (View::Explore, "Explore"),
    (View::Check, "Check"),
    (View::Learn, "Learn"),
];

#[derive(Clone, Copy, PartialEq)]
enum Shown {
    Export,
    Share,
    Exercise,
    Help,
}

fn entry(
    title: impl Into<AttrValue>,
    about: impl Into<AttrValue>,
    onclick: Callback<MouseEvent>,
) -> Html {
    html! { <button type="button" class="entry" {onclick}><b>{title.into()}</b><span>{about.into()}</span></button> }
}

fn undo_buttons(workspace: &Rc<Workspace>) -> Html {
    if !workspace.history.can_undo() && !workspace.history.can_redo() {
        return html! {};
    }
    let act = |possible: bool, action: Action| {
        possible.then(|| workspace.dispatcher(move |()| action.clone()))
    };
    html! { <span class="group">{icon_button("↶", "Undo", act(workspace.history.can_undo(), Action::Undo))}{icon_button("↷", "Redo", act(workspace.history.can_redo(), Action::Redo))}</span> }
}

#[component]
pub fn Header(props: &HeaderProps) -> Html {
    let (workspace, app, dialog) = (use_workspace(), use_app_context(), use_state_eq(|| None));
    let show = |shown: Option<Shown>| Callback::from(clone!(dialog => move |()| dialog.set(shown)));
    let other_theme = if app.theme == Theme::Dark {
        Theme::Light
    } else {
        Theme::Dark
    };
    let is_first_example = use_memo(workspace.document.clone(), |document| {
        crate::examples::find(document).is_some_and(|example| example.title == EXAMPLES[0].title)
    });
    let is_newcomer =
        *is_first_example && !workspace.history.can_undo() && app.view == View::Explore;
    let examples = EXAMPLES.iter().map(|example| {
        entry(
            example.title,
            example.about,
            workspace.dispatcher(|_| Action::open(example.document())),
        )
    });
    html! {
        <header class="bar top">
            <h1>{"Tickmatch"}</h1>
            {tabs("Views", VIEWS, app.view, app.set_view.clone())}
            <p class="grow welcome">
                if is_newcomer {
                    {"New to this? "}<a href="#learn/words/1">{"Take the first lesson"}</a>
                }
            </p>
            <div class="actions">
                if app.view != View::Learn {
                    {undo_buttons(&workspace)}
                    if props.records.is_some() { <Menu name="Examples">{examples.collect::<Html>()}</Menu> }
                    <FileMenu records={props.records.clone()} onexport={show(Some(Shown::Export))} onexercise={show(Some(Shown::Exercise))} />
                    {button("Share", show(Some(Shown::Share)))}
                }
                if app.view == View::Explore { <span class="wide-only">{button("Present", app.set_presenting.reform(|()| true))}</span> }
                {button("Help", show(Some(Shown::Help)))}
                {icon_button("◐", "Switch between light and dark", Some(app.set_theme.reform(move |()| other_theme)))}
            </div>
            {match *dialog {
                Some(Shown::Export) => html! { <ExportDialog onclose={show(None)} /> },
                Some(Shown::Share) => html! { <ShareDialog onclose={show(None)} /> },
                Some(Shown::Exercise) => html! { <ExerciseDialog onclose={show(None)} /> },
                Some(Shown::Help) => html! { <HelpDialog onclose={show(None)} /> },
                None => html! {},
            }}
        </header>
    }
}

#[derive(PartialEq, Properties)]
struct FileMenuProps {
    records: Option<Records>,
    onexport: Callback<()>,
    onexercise: Callback<()>,
}

#[component]
fn FileMenu(props: &FileMenuProps) -> Html {
    let (workspace, records, storage) = (
        use_workspace(),
        use_state(Vec::<Record>::new),
        props.records.clone().and_then(|records| records.0),
    );
    let onopen = Callback::from(clone!(records, storage => move |()| {
        if let Some(storage) = storage.clone() {
            spawn_local(clone!(records => async move { records.set(storage.list().await.unwrap_or_default()) }));
        }
    }));
    let recent = records.iter().map(|record| {
        let saved = js_sys::Date::new(&record.saved.into())
            .to_locale_string("default", &wasm_bindgen::JsValue::UNDEFINED);
        let reopen = workspace.callback(clone!(record, storage => move |workspace, _| {
            let revision = workspace.history.reserve_revision();
            spawn_local(clone!(workspace, record, storage => async move {
                let Some(storage) = storage else { return };
                match storage.load(&record).await {
                    Ok(document) => _ = workspace.dispatch(Action::open(document).begun_at(revision)),
                    Err(cause) => workspace.notify.emit(Notice::error(cause)),
                }
            }));
        }));
        entry(
            record.title.clone(),
            format!("Kept in this browser, {}", String::from(saved)),
            reopen,
        )
    });
    html! {
        <Menu name="File" {onopen}>
            if props.records.is_some() {
                {entry("New", "An empty automaton and an empty word.", workspace.dispatcher(|_| Action::open(Document::default())))}
                {file_button("Open a pattern or a log…", "Open a pattern or a log", workspace.callback(open::any_file))}
                {file_button("Open project…", "Open project", workspace.callback(open::project_file))}
                <hr />
            }
            {entry("Save the project", "One file with the pattern, the word and the options.", save_project(&workspace))}
            {entry("Export…", "Charts for slides, the automaton, or the zones.", props.onexport.reform(|_| ()))}
            {entry("Make an exercise…", "A link that asks a student to draw this pattern.", props.onexercise.reform(|_| ()))}
            if !records.is_empty() { <hr /> }
            {recent.collect::<Html>()}
        </Menu>
    }
}

#[component]
pub fn EmbedHeader() -> Html {
    let (workspace, packed) = (use_workspace(), use_state_eq(|| None));
    use_effect_with(
        workspace.document.clone(),
        clone!(workspace, packed => move |_| {
            // Packing is slow enough to be felt in a drag.
            let timer = gloo_timers::callback::Timeout::new(200, move || spawn_local(async move { packed.set(fragment(&workspace).await) }));
            move || drop(timer)
        }),
    );
    html! {
        <header class="bar top">
            <h1>{"Tickmatch"}</h1>{undo_buttons(&workspace)}<span class="grow" />
            {for packed.iter().map(|fragment| html! { <a href={format!("{}{fragment}", page_address())} target="_blank" rel="noopener">{"Open in a full page"}</a> })}
        </header>
    }
}
