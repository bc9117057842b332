//! One document at work. This component owns the document's worker, provides the [`Workspace`] to the
//! views inside it, and handles the keys, drops and pastes that belong to no one panel.

use super::word::use_word_loader;
use super::workspace::{SharedCell, Tab, Workspace, value};
use super::{app_context::use_app_context, open};
use crate::browser::{TEXT_FIELDS, comes_from};
use crate::document::{Action, History};
use crate::hooks::{use_answer, use_run, use_window_event};
use crate::worker::Engine;
use crate::worker::locate::{Focus, Locate};
use crate::worker::stepping::Algorithm;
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
    #[prop_or_default]
    pub algorithm: Algorithm,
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
    let run = use_run(&engine, &history);
    let (focus, tab) = (use_state_eq(|| None), use_state_eq(|| props.tab));
    // A choice does not outlive its subject, unless the two came together.
    let subject = (history.work, history.present.word.name.clone());
    let (last_subject, last_focus) =
        use_mut_ref(|| (subject.clone(), None)).replace((subject.clone(), *focus));
    if last_subject != subject && last_focus == *focus {
        focus.set(None);
    }
    use_effect_with(
        *tab,
        clone!(focus => move |&tab| {
            if tab != Tab::Step && matches!(*focus, Some(Focus::Step(_))) {
                focus.set(None);
            }
        }),
    );
    let run_id = run.outcome.as_ref().map(|outcome| outcome.id);
    let located = use_answer(
        &engine,
        focus.filter(|_| run_id.is_some()).map(Locate),
        run_id.unwrap_or(0),
    );
    let marks = use_memo(located, |located| {
        value(located).cloned().unwrap_or_default()
    });
    let loader = use_word_loader(&engine, &history, &notify);

    let workspace = Rc::new(Workspace {
        document: history.present.clone(),
        history,
        engine: Engine::clone(&engine),
        run,
        focus: *focus,
        set_focus: focus.setter(),
        marks,
        tab: *tab,
        set_tab: tab.setter(),
        first_algorithm: props.algorithm,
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
        </ContextProvider<Rc<Workspace>>>
    }
}

fn shortcut(workspace: &Workspace, event: &KeyboardEvent) {
    let command = event.ctrl_key() || event.meta_key();
    match event.key().to_lowercase().as_str() {
        _ if event.default_prevented() || comes_from(event, TEXT_FIELDS) => return,
        "z" if command && !event.shift_key() => _ = workspace.dispatch(Action::Undo),
        "z" | "y" if command => _ = workspace.dispatch(Action::Redo),
        "escape" if workspace.tab != Tab::Step => workspace.set_focus.set(None),
        _ => return,
    }
    event.prevent_default();
}
