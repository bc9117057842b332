//! What surrounds the workbench: starting up, saving, and the header.

mod copy_field;
mod exercise;
mod export;
mod header;
mod help;
mod share;
mod slides;
mod theme;
mod visit;

use super::app_context::{AppContext, View, Visit, use_app_context};
use super::arrangement::Panel;
use super::check::Check;
use super::explore::Explore;
use super::learn::{self, Learn};
use super::notices::{Notice, use_notices};
use super::open;
use super::workbench::Workbench;
use crate::browser::{is_embedded, query_parameter, window};
use crate::document::{Action, Document, History};
use crate::examples::EXAMPLES;
use crate::hooks::use_window_event;
use crate::storage::{RestoreError, Storage};
use crate::worker::locate::Focus;
use header::{EmbedHeader, Header};
use std::rc::Rc;
use visit::VisitView;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

/// What the page has when it starts.
#[derive(Clone)]
struct Start {
    document: Document,
    /// The document of the link that the page was opened by.
    linked: Option<Document>,
    storage: Option<Rc<Storage>>,
}

impl PartialEq for Start {
    /// There is only ever one.
    fn eq(&self, _: &Start) -> bool {
        true
    }
}

#[component]
pub fn App() -> Html {
    let ((theme, set_theme), (notify, notices)) = (theme::use_theme(!is_embedded()), use_notices());
    let start = use_state(|| None);
    let view = use_state_eq(|| match learn::is_linked() && !is_embedded() {
        true => View::Learn,
        false => View::default(),
    });
    let (visited, is_presenting) = (use_state(|| None), use_state_eq(|| false));
    let set_view = use_callback(
        (view.setter(), visited.setter()),
        |chosen, (view, visited)| {
            view.set(chosen);
            visited.set(None);
        },
    );
    let visit = use_callback(
        (view.setter(), visited.setter()),
        |visit, (view, visited)| {
            view.set(View::Explore);
            visited.set(Some(Rc::new(visit)));
        },
    );
    let set_presenting = use_callback(is_presenting.setter(), |is_on, setter| setter.set(is_on));
    use_effect_with(
        (),
        clone!(start, notify => move |()| spawn_local(async move { start.set(Some(begin(&notify).await)) })),
    );
    html! {
        <ContextProvider<AppContext> context={AppContext { theme, set_theme, view: *view, set_view, visit, is_presenting: *is_presenting, set_presenting, notify }}>
            {notices}
            if let Some(start) = (*start).clone() {
                <Main {start} visit={(*visited).clone()} />
            } else {
                <main class="startup"><h1>{"Tickmatch"}</h1><label>{"Opening your work… "}<progress /></label></main>
            }
        </ContextProvider<AppContext>>
    }
}

async fn begin(notify: &Callback<Notice>) -> Start {
    let linked = open::linked_document(notify, !is_embedded());
    let mut start = Start {
        document: EXAMPLES[0].document(),
        linked,
        storage: None,
    };
    if is_embedded() {
        // An example in place of a broken link would pass for what the lecturer meant.
        if window()
            .location()
            .hash()
            .is_ok_and(|hash| !hash.is_empty())
        {
            start.document = start.linked.take().unwrap_or_default();
        }
        return start;
    }
    let (storage, restored) = Storage::start().await;
    start.storage = Some(storage);
    match restored {
        Ok(document) => start.document = document.unwrap_or(start.document),
        Err(RestoreError::Unavailable(cause)) => notify.emit(not_saved(&cause)),
        Err(RestoreError::Unreadable(cause)) => notify.emit(Notice::error(format!(
            "Your saved work was not opened, and is left as it is: {cause}"
        ))),
    }
    start
}

fn not_saved(cause: &str) -> Notice {
    Notice::error(format!(
        "The browser’s storage is full or blocked, so a reload may lose your work. File ▸ Save the project keeps it. ({cause})"
    ))
}

#[derive(PartialEq, Properties)]
struct MainProps {
    start: Start,
    visit: Option<Rc<Visit>>,
}

/// The user's own work, in the view that the header has chosen.
#[component]
fn Main(MainProps { start, visit }: &MainProps) -> Html {
    let AppContext {
        notify,
        view,
        set_view,
        ..
    } = use_app_context();
    let history = use_reducer(|| {
        let mut history = History::new(start.document.clone());
        start
            .linked
            .iter()
            .for_each(|linked| history.apply(Action::open(linked.clone())));
        history
    });
    let (storage, has_failed) = (start.storage.clone(), use_mut_ref(|| false));
    let is_changed = history.can_undo() || history.can_redo();
    use_effect_with(
        (history.work, history.present.clone()),
        clone!(notify => move |(work, document): &(u32, Rc<Document>)| {
            let (Some(storage), work, document) = (storage.filter(|_| is_changed), *work, document.clone()) else { return };
            spawn_local(async move {
                match storage.save(work, document).await {
                    Some(Err(cause)) if !has_failed.replace(true) => notify.emit(not_saved(&cause)),
                    Some(Ok(())) => _ = has_failed.replace(false),
                    _ => {}
                }
            });
        }),
    );
    // Work opens in the view that it is for. Empty work leaves the choice as it is.
    use_effect_with(
        history.work,
        clone!(history, set_view => move |_| match &*history.present {
            _ if view == View::Learn => {}
            document if !document.requirements.trim().is_empty() => set_view.emit(View::Check),
            document if !document.automaton.states.is_empty() => set_view.emit(View::Explore),
            _ => {}
        }),
    );
    use_window_event(
        "hashchange",
        Callback::from(clone!(history => move |_| {
            if let Some(linked) = open::linked_document(&notify, !is_embedded()) {
                history.dispatch(Action::open(linked));
                set_view.emit(View::Explore);
            } else if learn::is_linked() {
                set_view.emit(View::Learn);
            }
        })),
    );

    if is_embedded() {
        let figure = query_parameter("embed")
            .and_then(|id| Panel::ALL.into_iter().find(|panel| panel.id() == id));
        let time = |name: &str| query_parameter(name)?.parse().ok();
        let focus = time("from")
            .zip(time("to"))
            .map(|(start, end)| Focus::Point(start, end));
        return html! {
            <div class={classes!("app", "embedded", figure.map(|_| "one-figure"))}>
                <Workbench {history} {focus}><EmbedHeader /><Explore compact={figure.is_none()} {figure} /></Workbench>
            </div>
        };
    }
    let is_covered = view == View::Learn || visit.is_some();
    html! {
        <div class="app">
            <Workbench {history} is_passive={is_covered} is_paused={is_covered || view == View::Check}>
                if let Some(visit) = visit {
                    <VisitView {visit} />
                } else {
                    <Header records={header::Records(start.storage.clone())} />
                    {match view {
                        View::Explore => html! { <Explore /> },
                        View::Check => html! { <Check /> },
                        View::Learn => html! { <Learn /> },
                    }}
                }
            </Workbench>
        </div>
    }
}
