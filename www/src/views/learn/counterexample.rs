//! A counterexample to an answer. It is a word to move about, and the student's run on it is lit in the editor.

use super::figures::{Sheet, caption, figure, sheet_width};
use super::frame::bring_into_view;
use super::play::{Change, Play};
use crate::hooks::{use_answer, use_size};
use crate::lessons::{Figure, Movable, Setup};
use crate::views::widgets::alert;
use crate::views::workspace::value;
use crate::worker::Engine;
use crate::worker::lessons::RunBoth;
use crate::worker::locate::Marks;
use std::rc::Rc;
use tickmatch::internals::explain::Explanation;
use tickmatch::internals::model::{Automaton, StateId};
use yew::prelude::*;

fn marks(run: &Explanation) -> Marks {
    let failure = run.failure.iter();
    Marks {
        states: run
            .steps
            .iter()
            .flat_map(|step| [step.from, step.to])
            .map(StateId::index)
            .collect(),
        edges: run.edges.iter().map(|edge| edge.index()).collect(),
        failed_states: failure
            .clone()
            .filter_map(|failure| Some(failure.state?.index()))
            .collect(),
        failed_edges: failure
            .filter_map(|failure| Some(failure.edge?.index()))
            .collect(),
        explanation: Some(Ok(run.clone())),
        ..Marks::default()
    }
}

#[derive(PartialEq, Properties)]
pub struct CounterexampleProps {
    pub engine: Engine,
    /// As the comparison found it.
    pub first: Setup,
    pub answer: Rc<Automaton>,
    pub solution: Rc<Automaton>,
    /// Takes what the drawing should light up.
    pub onrun: Callback<Marks>,
}

#[component]
pub fn Counterexample(props: &CounterexampleProps) -> Html {
    let (play, node) = (
        use_reducer_eq(|| Play::of(props.first.clone())),
        use_node_ref(),
    );
    let width = sheet_width(use_size(&node));
    let setup = Setup {
        automaton: Automaton::clone(&props.answer),
        ..play.setup.clone()
    };
    let runs = use_answer(
        &props.engine,
        Some(RunBoth(setup, props.solution.clone())),
        0,
    );
    use_effect_with(
        runs.is_some(),
        clone!(node => move |_| bring_into_view(&node)),
    );
    let (run, onrun) = (
        value(&runs).and_then(|(found, _)| found.explanation.clone()),
        props.onrun.clone(),
    );
    use_effect_with(run, move |run| {
        onrun.emit(run.as_ref().map(marks).unwrap_or_default());
        move || onrun.emit(Marks::default())
    });
    let onturn = Callback::from(clone!(play => move |turn| play.dispatch(Change::Turn(turn))));
    let sheet = Sheet {
        width,
        positions: 0..=0,
        onturn,
    };
    let content = value(&runs).map(|(found, should_match)| {
        let events: Vec<String> = found.segment().iter().map(|(name, time)| format!("`{name}` at {time}, ")).collect();
        let segment = format!("{}`$` at {}", if events.is_empty() { "No event, and ".to_owned() } else { events.concat() }, found.setup.end);
        let yours = match found.explanation.as_ref().and_then(|run| run.failure.as_ref()) {
            Some(failure) => format!("Your automaton rejects it: {}.", failure.message),
            None => "Your automaton accepts it.".to_owned(),
        };
        let text = format!("{segment}: this should {}match. {yours}", if *should_match { "" } else { "not " });
        html! { <>{figure(Figure::Interval(Movable::Both), found, &sheet)}{caption(Some(found.matches() == *should_match), &text)}</> }
    });
    html! {
        <section class="scene" aria-label="Counterexample">
            <p><b>{"Counterexample."}</b>{" Drag its events and its end, or change your drawing. The verdict follows."}</p>
            <div class="sheets" ref={node}>{content.unwrap_or_default()}</div>
            {for runs.as_deref().and_then(|runs| runs.as_ref().err()).map(|fault| alert(&fault.to_string()))}
        </section>
    }
}
