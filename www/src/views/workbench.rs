//! One document with all its views, and a worker of its own.

use super::bench::{Bench, Quiet, Tab, value};
use super::editor::AutomatonPanel;
use super::panels::{LowerPanel, MatchPanel};
use super::word::{WordPanel, use_word_loader};
use super::{ambient::use_ambient, open};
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
    /// What goes above the panels.
    pub children: Html,
    #[prop_or_default]
    pub tab: Tab,
    #[prop_or_default]
    pub algorithm: Algorithm,
    /// Whether the lower panel starts folded away.
    #[prop_or_default]
    pub compact: bool,
}

#[component]
pub fn Workbench(props: &WorkbenchProps) -> Html {
    let (history, notify) = (props.history.clone(), use_ambient().notify);
    let (engine, on_show) = (
        use_memo((), |()| Engine::default()),
        use_memo((), |()| Quiet::default()),
    );
    let run = use_run(&engine, &history.present);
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

    let bench = Rc::new(Bench {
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
        notify,
        on_show: Quiet::clone(&on_show),
    });
    use_window_event(
        "keydown",
        bench.callback(|bench, event: Event| {
            event
                .dyn_ref()
                .into_iter()
                .for_each(|event| shortcut(bench, event))
        }),
    );
    use_window_event(
        "dragover",
        Callback::from(|event: Event| event.prevent_default()),
    );
    use_window_event(
        "drop",
        bench.callback(|bench, event: Event| {
            if let Some(file) = event
                .unchecked_ref::<DragEvent>()
                .data_transfer()
                .and_then(|data| data.files()?.get(0))
            {
                event.prevent_default();
                open::any_file(bench, file);
            }
        }),
    );
    use_window_event(
        "paste",
        bench.callback(|bench, event: Event| {
            let data = event.unchecked_ref::<ClipboardEvent>().clipboard_data();
            if let Some(data) =
                data.filter(|_| !event.default_prevented() && !comes_from(&event, TEXT_FIELDS))
            {
                open::pasted(bench, &data);
            }
        }),
    );

    html! {
        <ContextProvider<Rc<Bench>> context={bench.clone()}>
            {props.children.clone()}
            <main class={classes!("workbench", (!bench.run.is_current).then_some("stale"))}>
                <AutomatonPanel />
                <WordPanel progress={loader.progress} />
                <MatchPanel />
                <LowerPanel compact={props.compact} />
            </main>
            {loader.dialog}
        </ContextProvider<Rc<Bench>>>
    }
}

fn shortcut(bench: &Bench, event: &KeyboardEvent) {
    let command = event.ctrl_key() || event.meta_key();
    match event.key().to_lowercase().as_str() {
        _ if event.default_prevented() || comes_from(event, TEXT_FIELDS) => return,
        "z" if command && !event.shift_key() => _ = bench.dispatch(Action::Undo),
        "z" | "y" if command => _ = bench.dispatch(Action::Redo),
        "escape" if bench.tab != Tab::Step => bench.set_focus.set(None),
        _ => return,
    }
    event.prevent_default();
}
