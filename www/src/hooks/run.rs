//! Keeps the worker's result in step with the document.
//!
//! Whenever the inputs change, the word is read and matched again, a slice at a time, and a run that
//! is no longer wanted is dropped between slices. An [`Outcome`] carries the inputs that it is of, so
//! a view can tell whether it is out of date.

use crate::document::{Action, History, Options, WordSource};
use crate::worker::reading::{Read, Slot, WordFacts};
use crate::worker::running::{FirstResult, Match, Summary};
use crate::worker::{Engine, Fault};
use gloo_timers::callback::Timeout;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use tickmatch::internals::model::Automaton;
use yew::prelude::*;

/// A worker that is silent for this long is ended when other work is wanted.
const PATIENCE_MS: u32 = 2500;

/// All that a result depends on. Moving a state changes none of it.
#[derive(Clone, Debug, PartialEq)]
pub struct Inputs {
    pub automaton: Rc<Automaton>,
    pub word: WordSource,
    options: Options,
    key: Option<String>,
}

impl Inputs {
    /// All that decides the word and what counts as a match in it.
    pub fn without_pattern(&self) -> Inputs {
        Inputs {
            automaton: Rc::default(),
            ..self.clone()
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct Outcome {
    /// Different for each run.
    pub id: u32,
    pub inputs: Inputs,
    pub summary: Summary,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Activity {
    Idle,
    Reading(f64),
    Matching(f64),
    /// The zones are in, and the naive and Boyer-Moore algorithms are following.
    Tracing(f64),
    Cancelled,
    Failed(Fault),
}

#[derive(Clone, PartialEq)]
pub struct Running {
    /// The last run that finished, which may be of an earlier document.
    pub outcome: Option<Rc<Outcome>>,
    pub is_current: bool,
    pub activity: Activity,
    pub cancel: Callback<()>,
    pub restart: Callback<()>,
}

struct Driver {
    engine: Engine,
    history: UseReducerDispatcher<History>,
    wanted: RefCell<Option<Inputs>>,
    is_busy: Cell<bool>,
    is_cancelled: Cell<bool>,
    runs: Cell<u32>,
    outcome: UseStateSetter<Option<Rc<Outcome>>>,
    activity: UseStateSetter<Activity>,
}

impl Driver {
    fn want(self: &Rc<Self>, inputs: Inputs) {
        *self.wanted.borrow_mut() = Some(inputs);
        self.is_cancelled.set(false);
        if self.is_busy.replace(true) {
            return self.interrupt_if_stuck(PATIENCE_MS);
        }
        let driver = self.clone();
        wasm_bindgen_futures::spawn_local(async move {
            while let Some(inputs) = driver.wanted.take() {
                let result = driver.run(inputs).await;
                if matches!(result, Err(Fault::Stopped(_))) {
                    driver.outcome.set(None);
                }
                if !driver.is_outdated() {
                    driver
                        .activity
                        .set(result.map_or_else(Activity::Failed, |()| Activity::Idle));
                }
            }
            driver.is_busy.set(false);
        });
    }

    fn is_outdated(&self) -> bool {
        self.is_cancelled.get() || self.wanted.borrow().is_some()
    }

    fn cancel(self: &Rc<Self>) {
        self.wanted.take();
        self.is_cancelled.set(true);
        self.activity.set(Activity::Cancelled);
        self.interrupt_if_stuck(400);
    }

    fn interrupt_if_stuck(self: &Rc<Self>, patience_ms: u32) {
        let driver = self.clone();
        Timeout::new(patience_ms + 50, move || {
            _ = driver.is_outdated() && driver.engine.interrupt(patience_ms.into())
        })
        .forget();
    }

    async fn run(&self, inputs: Inputs) -> Result<(), Fault> {
        let report = |activity: Activity| {
            if !self.is_outdated() {
                self.activity.set(activity);
            }
            !self.is_outdated()
        };
        report(Activity::Matching(0.0));
        let go_on = |part| report(Activity::Reading(part));
        let read = Read {
            source: inputs.word.clone(),
            names: inputs.automaton.alphabet(),
            fields: inputs.options.per.clone(),
            slot: Slot::Document,
        };
        let Some(facts) = self.engine.finish(&read, go_on).await? else {
            return Ok(());
        };
        if let (None, Some(format)) = (&inputs.word.format, facts.report.format) {
            // That changes the inputs, so the match is made by the run that follows.
            self.history
                .dispatch(Action::KeepFormat(inputs.word, Box::new(format)));
            return Ok(());
        }
        let query = Match {
            automaton: inputs.automaton.clone(),
            options: inputs.options.clone(),
            key: inputs.key.clone(),
        };
        let go_on = |part| report(Activity::Matching(part));
        let Some(first) = self
            .engine
            .finish(&FirstResult(query.clone()), go_on)
            .await?
        else {
            return Ok(());
        };
        let is_traced = first.is_traced;
        self.show(&inputs, first);
        let go_on = |part| report(Activity::Tracing(part));
        if !is_traced
            && go_on(0.0)
            && let Some(traced) = self.engine.finish(&query, go_on).await?
        {
            self.show(&inputs, traced);
        }
        Ok(())
    }

    fn show(&self, inputs: &Inputs, summary: Summary) {
        self.runs.set(self.runs.get() + 1);
        self.outcome.set(Some(Rc::new(Outcome {
            id: self.runs.get(),
            inputs: inputs.clone(),
            summary,
        })));
    }
}

/// Reads a word that is on its way in, for as long as `go_on`, which hears of the progress, says so.
pub async fn read_word(
    engine: &Engine,
    source: &WordSource,
    automaton: &Automaton,
    go_on: impl Fn(f64) -> bool,
) -> Result<Option<WordFacts>, Fault> {
    let query = Read {
        source: source.clone(),
        names: automaton.alphabet(),
        fields: Vec::new(),
        slot: Slot::Candidate,
    };
    engine.finish(&query, go_on).await
}

/// `key` says whose word is matched, if the document splits its log by key. While it is
/// paused, no run begins.
#[hook]
pub fn use_run(
    engine: &Engine,
    history: &UseReducerHandle<History>,
    key: Option<String>,
    is_paused: bool,
) -> Running {
    let document = history.present.clone();
    let (outcome, activity) = (use_state(|| None), use_state_eq(|| Activity::Matching(0.0)));
    let driver = use_memo((), |()| Driver {
        engine: engine.clone(),
        history: history.dispatcher(),
        wanted: RefCell::default(),
        is_busy: Cell::default(),
        is_cancelled: Cell::default(),
        runs: Cell::default(),
        outcome: outcome.setter(),
        activity: activity.setter(),
    });
    let automaton = use_memo(document.automaton.clone(), |automaton| {
        automaton.without_layout()
    });
    let inputs = Inputs {
        automaton,
        word: document.word.clone(),
        options: document.options.clone(),
        key,
    };
    let restart = use_callback(
        inputs.clone(),
        clone!(driver => move |(), inputs: &Inputs| driver.want(inputs.clone())),
    );
    let cancel = use_callback((), clone!(driver => move |(), ()| driver.cancel()));
    let wanted = (!is_paused).then(|| (restart.clone(), history.work));
    use_effect_with(wanted, |wanted| {
        wanted.iter().for_each(|(restart, _)| restart.emit(()))
    });
    use_effect_with((), clone!(driver => move |()| move || driver.cancel()));

    // A crash can also come from a view's query, while no run is under way.
    let (outcome_setter, activity_setter) = (outcome.setter(), activity.setter());
    use_effect_with(engine.clone(), move |engine| {
        engine.on_crash(move |fault| {
            outcome_setter.set(None);
            activity_setter.set(Activity::Failed(fault));
        });
    });
    let outcome: Option<Rc<Outcome>> = (*outcome).clone();
    let is_current = outcome
        .as_ref()
        .is_some_and(|outcome| outcome.inputs == inputs);
    Running {
        outcome,
        is_current,
        activity: (*activity).clone(),
        cancel,
        restart,
    }
}
