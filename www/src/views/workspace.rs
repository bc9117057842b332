//! The context that the views of one document share: the document and its history, the worker and its
//! last run, and what the user has chosen.

use super::choice::{Change, Choice, Origin, Subject};
use super::notices::Notice;
use crate::chart::lines::Series;
use crate::chart::plane;
use crate::chart::scene::Scene;
use crate::document::{Action, Document, History, Refusal, Revision, WordSource};
use crate::geometry::Xy;
use crate::hooks::{Outcome, Running, use_answer};
use crate::viewport::Span;
use crate::worker::locate::{Focus, Marks};
use crate::worker::reading::WordFacts;
use crate::worker::running::Summary;
use crate::worker::{Answer, Engine, Fault, Query};
use std::borrow::Cow;
use std::cell::RefCell;
use std::pin::Pin;
use std::rc::Rc;
use tickmatch::internals::log::Report;
use tickmatch::internals::model::{Automaton, Time};
use wasm_bindgen::UnwrapThrowExt;
use yew::prelude::*;

/// The tabs of the lower panel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tab {
    #[default]
    Trace,
    Step,
    Zones,
    Explain,
    Tests,
    Margins,
    Compare,
    Table,
    Regions,
    Speed,
}

type Drawing = Pin<Box<dyn Future<Output = Result<Scene, Fault>>>>;

/// A chart as its panel has it now, which can be laid out afresh for another size.
#[derive(Clone)]
pub struct Redrawable {
    pub title: String,
    draw: Rc<dyn Fn(Xy) -> Drawing>,
}

impl Redrawable {
    pub fn new(
        title: String,
        draw: impl AsyncFn(Xy) -> Result<Scene, Fault> + 'static,
    ) -> Redrawable {
        let draw = Rc::new(draw);
        let draw = Rc::new(move |size| -> Drawing {
            Box::pin(clone!(draw => async move { draw(size).await }))
        });
        Redrawable { title, draw }
    }

    pub async fn scene(&self, size: Xy) -> Result<Scene, Fault> {
        (self.draw)(size).await
    }
}

/// What is on show, for exporting.
#[derive(Clone, Default)]
pub struct Displayed {
    pub plane: Option<plane::View>,
    pub timeline: Option<Span>,
    /// The times and the events read of the last measurement.
    pub speed: Option<[Vec<Series>; 2]>,
    /// The start at the top of the trace.
    pub trace_top: Option<usize>,
    pub margin: Option<Redrawable>,
    /// The two charts of Check.
    pub log: Option<Redrawable>,
    pub delays: Option<Redrawable>,
}

/// A cell whose changes render nothing.
#[derive(Clone, Debug, Default)]
pub struct SharedCell<T>(pub Rc<RefCell<T>>);

impl<T> PartialEq for SharedCell<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

/// A word on its way into the document.
#[derive(Clone, Debug, PartialEq)]
pub struct IncomingWord {
    pub source: WordSource,
    /// Reserved when the user asked for it.
    pub revision: Revision,
    pub ask: Ask,
}

/// An UPPAAL model that the user must be asked about.
#[derive(Clone, Debug, PartialEq)]
pub struct IncomingModel {
    pub text: Rc<str>,
    /// The names to choose among. There are none if it has only one template.
    pub templates: Vec<String>,
}

/// When to ask the user how a word is to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ask {
    First,
    /// If anything had to be guessed.
    InDoubt,
    /// The user has already said how.
    OnError,
}

/// A pattern that the document's is compared with. It is not saved.
#[derive(Clone, Debug, PartialEq)]
pub struct OtherPattern {
    pub name: String,
    pub automaton: Rc<Automaton>,
    /// The piece of work that it was chosen for.
    pub work: u32,
}

/// A word that is being read.
#[derive(Clone, PartialEq)]
pub struct Loading {
    /// From 0 to 1.
    pub part: f64,
    pub cancel: Callback<()>,
}

#[derive(Clone, PartialEq)]
pub struct Workspace {
    pub history: UseReducerHandle<History>,
    pub document: Rc<Document>,
    pub engine: Engine,
    pub run: Running,
    pub choice: Choice,
    pub change_choice: UseReducerDispatcher<Choice>,
    /// What is being looked at, if not the interval.
    pub focus: Option<Focus>,
    /// The marks of the focus, or else of the interval.
    pub marks: Rc<Marks>,
    /// The marks of the interval, whatever has the focus.
    pub held: Rc<Marks>,
    pub tab: Tab,
    pub set_tab: UseStateSetter<Tab>,
    pub ask_about_model: Callback<IncomingModel>,
    pub other: UseStateHandle<Option<OtherPattern>>,
    pub load_word: Callback<IncomingWord>,
    /// The word that is on its way in, if one is.
    pub loading: Option<Loading>,
    pub notify: Callback<Notice>,
    pub displayed: SharedCell<Displayed>,
}

impl Workspace {
    /// Makes a change, and says whether it was kept. The user is told of one that is invalid; a late
    /// result that the user has overtaken is just dropped.
    pub fn dispatch(&self, action: Action) -> bool {
        match self.try_dispatch(action) {
            Ok(()) => return true,
            Err(Refusal::Superseded) => {}
            Err(refusal) => {
                (self.notify).emit(Notice::error(format!("Nothing was changed: {refusal}")))
            }
        }
        false
    }

    pub fn try_dispatch(&self, action: Action) -> Result<(), Refusal> {
        self.history.dispatch(action);
        self.history.refusal.clone().map_or(Ok(()), Err)
    }

    /// A callback that makes a change.
    pub fn dispatcher<T: 'static>(
        self: &Rc<Self>,
        action: impl Fn(T) -> Action + 'static,
    ) -> Callback<T> {
        self.callback(move |workspace, value| _ = workspace.dispatch(action(value)))
    }

    /// Sends a word on its way into the document, as of now.
    pub fn load(&self, source: WordSource, ask: Ask) {
        self.load_word.emit(IncomingWord {
            source,
            revision: self.history.reserve_revision(),
            ask,
        });
    }

    /// A callback that has the workspace at hand.
    pub fn callback<T: 'static>(
        self: &Rc<Self>,
        act: impl Fn(&Rc<Workspace>, T) + 'static,
    ) -> Callback<T> {
        let workspace = self.clone();
        Callback::from(move |value| act(&workspace, value))
    }

    pub fn change(&self, change: Change) {
        self.change_choice
            .dispatch((subject_of(&self.history), change));
    }

    /// Chooses something, and brings it into view.
    pub fn choose(&self, focus: Focus) {
        self.change(Change::Focus(focus, Origin::Picked));
    }

    /// Chooses something in a picture, which therefore stays still.
    pub fn point_at(&self, focus: Focus) {
        self.change(Change::Focus(focus, Origin::Pointed));
    }

    /// Goes back to the interval.
    pub fn clear_focus(&self) {
        self.change(Change::Release);
    }

    /// The interval that the user holds. It is put away while a trial or a step has the focus.
    pub fn interval(&self) -> Option<(Time, Time)> {
        (self.choice.interval)
            .filter(|_| !matches!(self.focus, Some(Focus::Step(_) | Focus::Trial(_))))
    }

    pub fn explain(&self, focus: Focus) {
        self.choose(focus);
        self.set_tab.set(Tab::Explain);
    }

    pub fn other_pattern(&self) -> Option<&OtherPattern> {
        self.other
            .as_ref()
            .filter(|other| other.work == self.history.work)
    }

    /// Whether the marks are of the document as it is now, so that a view may move to them.
    pub fn has_fresh_marks(&self) -> bool {
        self.run.is_current
            && self
                .summary()
                .is_some_and(|summary| summary.number == self.marks.run)
    }

    pub fn outcome(&self) -> Option<&Outcome> {
        self.run.outcome.as_deref()
    }

    pub fn summary(&self) -> Option<&Summary> {
        self.outcome().map(|outcome| &outcome.summary)
    }

    /// What is known of the word; before the first run, of an empty one.
    pub fn word(&self) -> Cow<'_, WordFacts> {
        self.summary()
            .map(|summary| Cow::Borrowed(&summary.word))
            .unwrap_or_default()
    }

    pub fn report(&self) -> Report {
        self.word().report.clone()
    }

    /// A timestamp, as the log writes it.
    pub fn show(&self, time: Time) -> String {
        self.word().report.show_local(time)
    }

    /// A state's name in the automaton that the results are of.
    pub fn state_name(&self, state: usize) -> String {
        let state = self
            .outcome()
            .and_then(|outcome| outcome.inputs.automaton.states.get(state));
        state.map(|state| state.name.clone()).unwrap_or_default()
    }

    pub fn edge(&self, edge: usize) -> Option<&tickmatch::internals::model::Edge> {
        self.outcome()?.inputs.automaton.edges.get(edge)
    }

    /// Changes with the work, its word or the key that is shown, but not when the word is edited.
    pub fn subject(&self) -> (Subject, Option<String>) {
        (self.choice.subject.clone(), self.choice.key.clone())
    }
}

pub(super) fn subject_of(history: &History) -> Subject {
    (history.work, history.present.word.name.clone())
}

#[hook]
pub fn use_workspace() -> Rc<Workspace> {
    use_context::<Rc<Workspace>>().expect_throw("a view is inside a workbench")
}

/// The newest answer to a query on the last run.
#[hook]
pub fn use_query<Q: Query>(workspace: &Workspace, query: Option<Q>) -> Option<Rc<Answer<Q>>> {
    use_answer(
        &workspace.engine,
        query.filter(|_| workspace.outcome().is_some()),
        workspace.outcome().map_or(0, |outcome| outcome.id),
    )
}

/// The answer, if it has come and is no fault.
pub fn value<T, E>(answer: &Option<Rc<Result<T, E>>>) -> Option<&T> {
    answer.as_deref()?.as_ref().ok()
}
