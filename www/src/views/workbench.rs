//! One document at work. This component owns the document's worker, provides the [`Workspace`] to the
//! views inside it, and handles the keys, drops and pastes that belong to no one panel.

use super::choice::{Change, Choice};
use super::model_dialog::ModelDialog;
use super::word::use_word_loader;
use super::workspace::{SharedCell, Tab, Workspace, subject_of, value};
use super::{app_context::use_app_context, open};
use crate::browser::{TEXT_FIELDS, comes_from};
use crate::document::{Action, History};
use crate::hooks::{Running, use_answer, use_run, use_window_event};
use crate::worker::Engine;
use crate::worker::locate::{Focus, Locate, Marks};
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::ClipboardEvent;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct WorkbenchProps {
    pub history: UseReducerHandle<History>,
    pub children: Html,
    #[prop_or_default]
    pub tab: Tab,
    /// What it opens on, in place of the first match.
    #[prop_or_default]
    pub focus: Option<Focus>,
    /// The key whose word it opens on.
    #[prop_or_default]
    pub first_key: Option<String>,
    /// Whether the pattern need not be matched, as no view shows the result.
    #[prop_or_default]
    pub is_paused: bool,
    /// Whether it leaves the window's keys, drops and pastes alone, as when another document is in front.
    #[prop_or_default]
    pub is_passive: bool,
}

#[component]
pub fn Workbench(props: &WorkbenchProps) -> Html {
    let (history, notify) = (props.history.clone(), use_app_context().notify);
    let (engine, displayed) = (
        use_memo((), |()| Engine::default()),
        use_memo((), |()| SharedCell::default()),
    );
    let chosen =
        use_reducer_eq(|| Choice::new(subject_of(&history), props.first_key.clone(), props.focus));
    let (choice, tab) = (
        chosen.about(subject_of(&history)),
        use_state_eq(|| props.tab),
    );
    let run = use_run(&engine, &history, choice.key.clone(), props.is_paused);
    let current = run.outcome.as_ref().filter(|_| run.is_current);
    let focus = choice.focus(current.map(|outcome| outcome.id));
    let (located, held) = (
        use_marks(&engine, &run, focus),
        use_marks(
            &engine,
            &run,
            choice.interval.map(|(start, end)| Focus::Point(start, end)),
        ),
    );
    let change = Callback::from(
        clone!(chosen, history => move |change| chosen.dispatch((subject_of(&history), change))),
    );
    let found = current
        .filter(|outcome| outcome.summary.number == located.run)
        .and_then(|outcome| {
            Some((
                located.focus.filter(|focus| focus.seeks_interval())?,
                located.point?,
                outcome.id,
            ))
        });
    use_effect_with(
        (
            found,
            choice.subject.clone(),
            focus.filter(|&focus| located.focus == Some(focus)),
        ),
        clone!(change => move |&(found, ..)| {
            found.into_iter().for_each(|(focus, interval, run)| change.emit(Change::Found(focus, interval, run)));
        }),
    );
    use_effect_with(*tab, move |&tab| {
        if tab != Tab::Step && matches!(focus, Some(Focus::Step(_))) {
            change.emit(Change::Release);
        }
    });
    let marks = if located.focus.is_some() {
        located
    } else {
        held.clone()
    };
    let held = if marks.point.is_some() {
        marks.clone()
    } else {
        held
    };
    let model = use_state(|| None);
    let ask_about_model = use_callback(model.setter(), |incoming, model| model.set(Some(incoming)));
    let other = use_state_eq(|| None);
    let loader = use_word_loader(&engine, &history, &notify);

    let workspace = Rc::new(Workspace {
        document: history.present.clone(),
        history,
        engine: Engine::clone(&engine),
        run,
        choice,
        change_choice: chosen.dispatcher(),
        focus,
        marks,
        held,
        tab: *tab,
        set_tab: tab.setter(),
        ask_about_model,
        other,
        load_word: loader.load,
        loading: loader.progress,
        notify,
        displayed: SharedCell::clone(&displayed),
    });
    let listener = |act: fn(&Rc<Workspace>, Event)| match props.is_passive {
        true => Callback::noop(),
        false => workspace.callback(act),
    };
    use_window_event(
        "keydown",
        listener(|workspace, event: Event| {
            event
                .dyn_ref()
                .into_iter()
                .for_each(|event| shortcut(workspace, event))
        }),
    );
    use_window_event(
        "dragover",
        Callback::from(|event: Event| event.prevent_default()),
    );
    use_window_event(
        "drop",
        listener(|workspace, event: Event| {
            if let Some(file) = event
                .unchecked_ref::<DragEvent>()
                .data_transfer()
                .and_then(|data| data.files()?.get(0))
            {
                event.prevent_default();
                open::any_file(workspace, file);
            }
        }),
    );
    use_window_event(
        "paste",
        listener(|workspace, event: Event| {
            let data = event.unchecked_ref::<ClipboardEvent>().clipboard_data();
            if let Some(data) =
                data.filter(|_| !event.default_prevented() && !comes_from(&event, TEXT_FIELDS))
            {
                open::pasted(workspace, &data);
            }
        }),
    );

    html! {
        <ContextProvider<Rc<Workspace>> context={workspace.clone()}>
            {props.children.clone()}
            {loader.dialog}
            if let Some(incoming) = (*model).clone() {
                <ModelDialog model={incoming} onclose={move |()| model.set(None)} />
            }
        </ContextProvider<Rc<Workspace>>>
    }
}

/// The newest marks of `focus`, which are empty without one.
#[hook]
fn use_marks(engine: &Engine, run: &Running, focus: Option<Focus>) -> Rc<Marks> {
    let run = run.outcome.as_ref().map(|outcome| outcome.id);
    let located = use_answer(
        engine,
        focus.filter(|_| run.is_some()).map(Locate),
        run.unwrap_or(0),
    );
    use_memo(located, |located| {
        value(located).cloned().unwrap_or_default()
    })
}

fn shortcut(workspace: &Workspace, event: &KeyboardEvent) {
    let command = event.ctrl_key() || event.meta_key();
    match event.key().to_lowercase().as_str() {
        _ if event.default_prevented() || comes_from(event, TEXT_FIELDS) => return,
        "z" if command && !event.shift_key() => _ = workspace.dispatch(Action::Undo),
        "z" | "y" if command => _ = workspace.dispatch(Action::Redo),
        "escape" if workspace.tab != Tab::Step => workspace.clear_focus(),
        _ => return,
    }
    event.prevent_default();
}
