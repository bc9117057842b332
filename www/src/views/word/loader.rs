//! A word's way into the document.
//!
//! The whole word is read first, so that a broken one changes nothing. A word that leaves no doubt
//! is then taken, and any other goes to the dialog that asks how to read it. One word is on its way
//! at a time: the one that the user asked for last.

use super::preview::PreviewDialog;
use crate::browser::now;
use crate::document::{Action, History, Part, Refusal, Revision, WordSource};
use crate::hooks::new_gesture;
use crate::views::app_context::{View, use_app_context};
use crate::views::notices::Notice;
use crate::views::remedies;
use crate::views::workspace::{Ask, IncomingWord, Loading};
use crate::worker::reading::{Read, Slot};
use crate::worker::{Engine, Fault};
use std::cell::Cell;
use std::rc::Rc;
use tickmatch::internals::error::ErrorKind;
use yew::prelude::*;

/// A word that is read by then shows no progress, which would only flicker and take time to draw.
const QUIET_MS: f64 = 250.0;

pub struct WordLoader {
    pub load: Callback<IncomingWord>,
    pub progress: Option<Loading>,
    pub dialog: Html,
}

/// A word that the dialog asks about, with the fault that reading all of it met.
type Question = (IncomingWord, Option<Fault>);

#[derive(Clone)]
struct Loader {
    engine: Engine,
    history: UseReducerHandle<History>,
    notify: Callback<Notice>,
    /// Whether the word is for the requirements, rather than for the pattern.
    is_for_check: bool,
    /// The revision of the word that was asked for last, or of the last cancelling.
    latest: Rc<Cell<Revision>>,
    part: UseStateSetter<Option<f64>>,
    question: UseStateSetter<Option<Question>>,
}

impl Loader {
    /// `key` is the one that the user picked in the dialog.
    fn load(&self, word: IncomingWord, key: Option<String>) {
        if word.revision < self.latest.get() {
            return;
        }
        self.latest.set(word.revision);
        self.part.set(None);
        if word.ask == Ask::First {
            return self.question.set(Some((word, None)));
        }
        self.question.set(None);
        self.notify.emit(Notice::Clear);
        wasm_bindgen_futures::spawn_local(self.clone().read(word, key));
    }

    fn cancel(&self) {
        self.latest.set(self.history.reserve_revision());
        self.part.set(None);
    }

    async fn read(self, word: IncomingWord, key: Option<String>) {
        let began = now();
        let is_latest = || self.latest.get() == word.revision;
        let is_superseded = || self.history.is_superseded(word.revision, Part::Word);
        let go_on = |part: f64| {
            let is_wanted = is_latest() && !is_superseded();
            if is_wanted && now() - began > QUIET_MS {
                self.part.set(Some(part));
            }
            is_wanted
        };
        let signal = word
            .source
            .reading
            .signal
            .as_ref()
            .filter(|_| self.is_for_check);
        let query = Read {
            source: word.source.clone(),
            names: self.names(),
            // With the fields that will be wanted of it, the log is not read a second time.
            fields: key
                .iter()
                .chain(signal.map(|signal| &signal.column))
                .cloned()
                .collect(),
            slot: Slot::Candidate,
        };
        let result = self.engine.finish(&query, go_on).await;
        if !is_latest() {
            return;
        }
        self.part.set(None);
        let is_confirmed = word.ask == Ask::OnError;
        match result {
            _ if is_superseded() => {
                let message = not_loaded(&word.source, &Refusal::Superseded);
                self.notify.emit(Notice::Info(message, None));
            }
            Ok(Some(facts)) if facts.report.clean || is_confirmed => {
                self.take(facts.with_format(word.source), key, word.revision);
            }
            Ok(_) => self.question.set(Some((word, None))),
            Err(Fault::Input(error)) if is_confirmed || error.kind() == ErrorKind::Ambiguous => {
                self.question.set(Some((word, Some(error.into()))));
            }
            Err(fault) => self.report(word, fault),
        }
    }

    /// The hint for detection.
    fn names(&self) -> Vec<String> {
        match self.is_for_check {
            true => self.history.present.required_names(),
            false => self.history.present.automaton.alphabet(),
        }
    }

    fn take(&self, word: WordSource, key: Option<String>, revision: Revision) {
        let (document, gesture) = (self.history.present.clone(), new_gesture());
        let mut options = document.options_for(&word, key);
        // Requirements on a signal are about how long it stays high or low, not about its samples.
        let is_new_signal = word.reading.signal.is_some()
            && (document.word.reading.signal.is_none() || word.name != document.word.name);
        options.changes |= self.is_for_check && is_new_signal;
        self.history
            .dispatch(Action::SetWord(word).part_of(gesture).begun_at(revision));
        self.history
            .dispatch(Action::SetOptions(options).part_of(gesture));
    }

    fn report(&self, word: IncomingWord, fault: Fault) {
        let message = not_loaded(&word.source, &remedies::with_advice(&fault));
        let (can_help, question) = (matches!(fault, Fault::Input(_)), self.question.clone());
        let history = self.history.clone();
        let ask = Callback::from(move |()| {
            // To press the button is to ask for this word anew.
            let revision = history.reserve_revision();
            question.set(Some((
                IncomingWord {
                    revision,
                    ..word.clone()
                },
                Some(fault.clone()),
            )));
        });
        let button = can_help.then_some(("Say how to read it", ask));
        self.notify.emit(Notice::Error(message, button));
    }
}

fn not_loaded(word: &WordSource, cause: &dyn std::fmt::Display) -> String {
    match word.name.as_str() {
        "" => format!("The text was not loaded: {cause}"),
        name => format!("{name} was not loaded: {cause}"),
    }
}

#[hook]
pub fn use_word_loader(
    engine: &Engine,
    history: &UseReducerHandle<History>,
    notify: &Callback<Notice>,
) -> WordLoader {
    let (part, question) = (use_state_eq(|| None), use_state(|| None));
    let loader = Loader {
        engine: engine.clone(),
        history: history.clone(),
        notify: notify.clone(),
        is_for_check: use_app_context().view == View::Check,
        latest: use_memo((), |()| Cell::default()),
        part: part.setter(),
        question: question.setter(),
    };
    let is_open = |(word, _): &Question| !history.is_superseded(word.revision, Part::Word);
    let dialog = (*question).clone().filter(is_open).map(|(word, fault)| {
        let onaccept = clone!(loader, word => move |(source, key)| loader.load(IncomingWord { source, ask: Ask::OnError, revision: word.revision }, key));
        html! { <PreviewDialog word={word.source} names={loader.names()} {fault} {onaccept} onclose={move |()| question.set(None)} /> }
    });
    let cancel = Callback::from(clone!(loader => move |()| loader.cancel()));
    WordLoader {
        load: Callback::from(move |word| loader.load(word, None)),
        progress: part.map(|part| Loading { part, cancel }),
        dialog: dialog.unwrap_or_default(),
    }
}
