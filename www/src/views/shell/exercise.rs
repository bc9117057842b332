//! The dialog that turns the present pattern and a sentence into an exercise link.

use super::copy_field::CopyField;
use super::share::page_address;
use crate::browser::value_of;
use crate::hooks::use_answer;
use crate::lessons::exercises::Mark;
use crate::views::widgets::{Dialog, alert, hint};
use crate::views::workspace::{use_workspace, value};
use crate::worker::lessons::Grade;
use std::rc::Rc;
use tickmatch::internals::pattern::dot;
use tickmatch::internals::project::exercise::Exercise;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct ExerciseDialogProps {
    pub onclose: Callback<()>,
}

#[component]
pub fn ExerciseDialog(props: &ExerciseDialogProps) -> Html {
    let (workspace, sentence) = (use_workspace(), use_state_eq(String::new));
    // Written afresh, so that the teacher's comments stay out of the link.
    let solution = use_memo(workspace.document.automaton.clone(), |automaton| {
        automaton.without_layout()
    });
    let blank = use_answer(
        &workspace.engine,
        Some(Grade {
            answer: Rc::default(),
            solution: solution.clone(),
        }),
        0,
    );
    let exercise = Exercise {
        sentence: sentence.trim().to_owned(),
        solution: dot::write(&solution),
    };
    let outcome = match exercise.pack() {
        _ if value(&blank) == Some(&Mark::Correct) => alert(
            "Your pattern matches nothing, so an empty drawing would be a correct answer. Draw the solution first.",
        ),
        _ if exercise.sentence.is_empty() => {
            hint("The link appears here once there is a sentence.")
        }
        Ok(fragment) => {
            html! { <CopyField label="Exercise link" action="Copy the link" text={page_address() + &fragment} /> }
        }
        Err(cause) => alert(&format!("No link was made: {cause}.")),
    };
    let oninput = clone!(sentence => move |event: InputEvent| sentence.set(value_of(&event)));
    let names = solution
        .alphabet()
        .iter()
        .take(12)
        .map(|name| format!("`{name}`"))
        .collect::<Vec<_>>()
        .join(", ");
    html! {
        <Dialog title="Make an exercise" onclose={&props.onclose}>
            <p>{"Your pattern is the solution. A student who opens the link sees your sentence, draws an answer, and is told that it is correct or is given a counterexample."}</p>
            <label class="field"><span>{"What should the student’s automaton match?"}</span>
                <textarea rows="3" value={(*sentence).clone()} {oninput} placeholder="Match an `a` and then a `b` that comes less than 2 after it." />
            </label>
            if !names.is_empty() { {hint(&format!("Name the events ({names}), and say whether each bound is included."))} }
            {outcome}
            {hint("The solution is hidden, but it is not secret. No server is involved, so it is packed into the link, where a determined student can find it. Your timed word is not in the link.")}
        </Dialog>
    }
}
