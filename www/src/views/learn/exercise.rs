//! An exercise: a sentence, the editor on a document of its own, and what the comparison of the
//! drawing with the solution has proved.

use super::counterexample::Counterexample;
use super::frame::{onward, signpost, title};
use super::notebook;
use crate::document::{Action, History};
use crate::lessons::exercises::Mark;
use crate::lessons::{Place, Setup};
use crate::views::editor::AutomatonPanel;
use crate::views::widgets::{alert, icon_button, prose};
use crate::views::wording::counted;
use crate::views::workbench::Workbench;
use crate::views::workspace::{Workspace, use_workspace};
use crate::worker::lessons::Grade;
use crate::worker::locate::Marks;
use crate::worker::{Answer, Engine};
use std::rc::Rc;
use tickmatch::internals::model::Automaton;
use tickmatch::internals::project::exercise::Exercise;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

const FIRST_DRAWING: &str =
    "digraph G {\n  s0 [init=1, pos=\"0,0\"];\n  end [match=1, pos=\"480,0\"];\n}\n";

#[derive(Clone, PartialEq, Properties)]
pub struct ExerciseProps {
    pub engine: Engine,
    /// It has been checked.
    pub exercise: Exercise,
    /// Its place among the exercises that come with the page.
    #[prop_or_default]
    pub number: Option<usize>,
}

#[component]
pub fn ExercisePage(props: &ExerciseProps) -> Html {
    let history = use_reducer(|| {
        let mut loaded = History::default();
        loaded.apply(Action::LoadDot(FIRST_DRAWING.into()));
        (notebook::answer(&props.exercise).into_iter())
            .for_each(|dot| loaded.apply(Action::LoadDot(dot.into())));
        History::new(Rc::unwrap_or_clone(loaded.present))
    });
    html! { <Workbench {history}><Attempt ..props.clone() /></Workbench> }
}

/// An answer that was handed in, and its mark unless that is still being worked out.
struct HandedIn {
    answer: Rc<Automaton>,
    mark: Option<Answer<Grade>>,
}

#[component]
fn Attempt(props: &ExerciseProps) -> Html {
    let (workspace, place) = (use_workspace(), props.number.map(Place::Exercise));
    let solution = use_memo((), |()| {
        props.exercise.checked_solution().unwrap_or_default()
    });
    let answer = use_memo(workspace.document.automaton.clone(), |automaton| {
        automaton.without_layout()
    });
    let (exercise, is_changed) = (
        props.exercise.clone(),
        workspace.history.can_undo() || workspace.history.can_redo(),
    );
    use_effect_with(workspace.document.clone(), move |document| {
        if is_changed {
            notebook::set_answer(&exercise, &document.dot_with_layout());
        }
    });

    let (handed_in, checks) = (use_state(|| None::<HandedIn>), use_mut_ref(|| 0));
    let engine = props.engine.clone();
    // The worker answers in order, so the mark of the last answer is the last to come.
    let check = clone!(handed_in, checks, answer, solution => move |_| {
        *checks.borrow_mut() += 1;
        handed_in.set(Some(HandedIn { answer: answer.clone(), mark: None }));
        spawn_local(clone!(engine, handed_in, answer, solution => async move {
            let mark = engine.ask(&Grade { answer: answer.clone(), solution }).await;
            if let (Ok(Mark::Correct), Some(place)) = (&mark, place) {
                notebook::set_ticks(place, 1);
            }
            handed_in.set(Some(HandedIn { answer, mark: Some(mark) }));
        }));
    });
    let is_current = handed_in
        .as_ref()
        .is_some_and(|handed_in| handed_in.answer == answer);
    let mark = handed_in
        .as_ref()
        .and_then(|handed_in| handed_in.mark.as_ref());
    let verdict = match mark {
        _ if handed_in.is_none() => html! {},
        None => html! { <p class="hint late">{"Checking…"}</p> },
        Some(_) if !is_current => {
            html! { <p class="hint">{"You have changed your automaton since it was checked."}</p> }
        }
        Some(Ok(mark)) => verdict(mark),
        Some(Err(fault)) => alert(&format!("Your answer could not be checked: {fault}.")),
    };
    let marks = use_state_eq(Rc::<Marks>::default);
    let onrun = use_callback(marks.setter(), |run, marks| marks.set(Rc::new(run)));
    let marked = Rc::new(Workspace {
        marks: Rc::clone(&marks),
        ..Workspace::clone(&workspace)
    });
    let counterexample = match mark {
        Some(Ok(Mark::Wrong { counterexample, .. })) => html! {
            <Counterexample key={*checks.borrow()} engine={props.engine.clone()} first={Setup::clone(counterexample)} answer={answer.clone()} {solution} {onrun} />
        },
        _ => html! {},
    };
    let undo = |is_possible: bool, action: Action| {
        is_possible.then(|| workspace.dispatcher(move |()| action.clone()))
    };
    html! {
        <main class="learn exercise">
            {signpost(place)}
            <div class="story">
                <h2 tabindex="-1">{place.map_or("Exercise", title)}</h2>
                <p class="assignment">{prose(&props.exercise.sentence)}</p>
                <p>{"Draw an automaton that matches these intervals and no others. An interval holds only the events that the sentence asks for."}</p>
                <details open={matches!(props.number, None | Some(0)) && handed_in.is_none()}>
                    <summary>{"How to draw"}</summary>
                    <ul>{for HINTS.map(|hint| html! { <li>{prose(hint)}</li> })}</ul>
                </details>
            </div>
            <div class="answer"><ContextProvider<Rc<Workspace>> context={marked}><AutomatonPanel /></ContextProvider<Rc<Workspace>>></div>
            <div class="marking">
                <div class="handing-in">
                    <button type="button" class="check-answer" onclick={check}>{"Check my answer"}</button>
                    <span class="group">{icon_button("↶", "Undo", undo(workspace.history.can_undo(), Action::Undo))}{icon_button("↷", "Redo", undo(workspace.history.can_redo(), Action::Redo))}</span>
                </div>
                <div role="status">{verdict}</div>
            </div>
            {counterexample}
            <div class="ending">
                <p class="hint">{"The solution is hidden, but it is not secret: no server is involved, so it came to your browser with the exercise."}</p>
                {for place.map(|place| onward(place, notebook::is_done(place)))}
            </div>
        </main>
    }
}

const HINTS: [&str; 4] = [
    "Double-click an empty place to add a state. Drag from the rim of a state to add an edge.",
    "An edge has a label, a guard and resets, as in `b, x < 1 / x := 0`.",
    "Finish with an edge labelled `$` into the accepting state `end`.",
    "Two events may have the same time.",
];

fn verdict(mark: &Mark) -> Html {
    let (class, headline, detail) = match *mark {
        Mark::Correct => (
            "good",
            "Correct.",
            "Your automaton and the solution accept exactly the same segments, of any length."
                .to_owned(),
        ),
        Mark::Unrefuted(events) => (
            "",
            "No mistake was found.",
            format!(
                "Your automaton agrees with the solution on every segment of up to {}. The comparison could go no further, so this is not a proof. That can happen when an event has a choice of edges, or when an automaton is large.",
                counted(events, "event")
            ),
        ),
        Mark::Wrong {
            should_match: true, ..
        } => (
            "bad",
            "Not yet.",
            "The counterexample should match, but your automaton rejects it.".to_owned(),
        ),
        Mark::Wrong {
            should_match: false,
            ..
        } => (
            "bad",
            "Not yet.",
            "The counterexample should not match, but your automaton accepts it.".to_owned(),
        ),
    };
    html! { <p class={classes!("reading", class)}><b>{headline}</b>{" "}{detail}</p> }
}
