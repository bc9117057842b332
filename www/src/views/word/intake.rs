//! A word's way into the document. It is read first, so that a broken one changes nothing.

use super::preview::PreviewDialog;
use crate::document::{Action, History, WordSource};
use crate::hooks::{read_word, use_latest};
use crate::views::bench::Offer;
use crate::views::notices::Notice;
use crate::worker::{Engine, Fault};
use tickmatch::internals::error::ErrorKind;
use yew::prelude::*;

#[derive(Clone, PartialEq)]
pub struct Loading {
    pub part: f64,
    pub cancel: Callback<()>,
}

pub struct Intake {
    pub offer: Callback<Offer>,
    pub progress: Option<Loading>,
    pub dialog: Html,
}

#[hook]
pub fn use_intake(
    engine: &Engine,
    history: &UseReducerHandle<History>,
    notify: &Callback<Notice>,
) -> Intake {
    let (part, attempts) = (use_state_eq(|| None), use_mut_ref(|| 0_u32));
    // The word under review, with the fault that reading all of it met.
    let review = use_state(|| None::<(WordSource, Option<Fault>)>);
    let (automaton, dispatcher) = (
        use_latest(history.present.automaton.clone()),
        history.dispatcher(),
    );
    let cancel = use_callback(
        (),
        clone!(part, attempts => move |(), ()| {
            *attempts.borrow_mut() += 1;
            part.set(None);
        }),
    );

    let read = use_callback(
        (),
        clone!(engine, notify, part, review => move |(word, is_reviewed): (WordSource, bool), ()| {
            let (attempt, automaton) = (attempts.replace_with(|last| *last + 1) + 1, automaton.borrow().clone());
            review.set(None);
            notify.emit(Notice::Clear);
            wasm_bindgen_futures::spawn_local(clone!(engine, notify, part, review, attempts, dispatcher => async move {
                let is_latest = || *attempts.borrow() == attempt;
                let go_on = |done: f64| is_latest().then(|| part.set(Some(done))).is_some();
                let result = read_word(&engine, &word, &automaton, true, go_on).await;
                if !is_latest() {
                    return;
                }
                part.set(None);
                match result {
                    Ok(Some(facts)) if facts.report.clean || is_reviewed => dispatcher.dispatch(Action::SetWord(word)),
                    Ok(_) => review.set(Some((word, None))),
                    Err(Fault::Input(error)) if is_reviewed || error.kind() == ErrorKind::Ambiguous => review.set(Some((word, Some(error.into())))),
                    Err(fault) => {
                        let name = if word.name.is_empty() { "The text" } else { &word.name };
                        let message = format!("{name} was not loaded: {fault}");
                        let can_help = matches!(fault, Fault::Input(_));
                        let help = Callback::from(move |()| review.set(Some((word.clone(), Some(fault.clone())))));
                        notify.emit(Notice::Error(message, can_help.then_some(("Say how to read it", help))));
                    }
                }
            }));
        }),
    );
    let offer = use_callback(
        (),
        clone!(read, review => move |offer: Offer, ()| match offer {
            Offer::Word(word) => read.emit((word, false)),
            Offer::Review(word) => review.set(Some((word, None))),
        }),
    );
    let dialog = (*review).clone().map(|(word, fault)| {
        html! { <PreviewDialog {word} {fault} onaccept={read.reform(|word| (word, true))} onclose={Callback::from(clone!(review => move |()| review.set(None)))} /> }
    });
    Intake {
        offer,
        progress: part.map(|part| Loading { part, cancel }),
        dialog: dialog.unwrap_or_default(),
    }
}
