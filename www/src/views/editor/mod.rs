//! The automaton: drawn, as DOT, or as an expression.

mod commands;
mod controls;
mod drawing;
mod picture;
mod pointing;
mod state;
mod texts;

pub use picture::Diagram;

use super::bench::{Bench, use_bench};
use super::open;
use super::widgets::{Remarks, file_button, prose, tabs, toggle_button};
use super::wording::sentence;
use crate::document::Selection;
use drawing::Drawing;
use std::rc::Rc;
use texts::{DotText, ExpressionField};
use tickmatch::internals::explain::{Problem, Severity, Subject};
use tickmatch::internals::pattern::dot::{self, Warning};
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Draw,
    Text,
    Expression,
}

#[component]
pub fn AutomatonPanel() -> Html {
    let (bench, form) = (use_bench(), use_state_eq(|| Form::Draw));
    // Numbered, so that pointing at the same thing twice is a change.
    let pointed = use_state(|| (0, Selection::default()));
    let point = Callback::from(clone!(form, pointed => move |selection| {
        form.set(if *form == Form::Text { Form::Draw } else { *form });
        pointed.set((pointed.0 + 1, selection));
    }));
    let is_enlarged = use_state_eq(|| false);
    let warnings = use_memo(bench.document.dot.clone(), |text| {
        dot::parse(text).unwrap_or_default().warnings
    });
    // Stored work whose automaton is refused has only its text to show.
    use_effect_with(
        (bench.history.work, bench.document.dot_error.is_some()),
        clone!(form => move |&(_, needs_mending)| if needs_mending { form.set(Form::Text) }),
    );
    const FORMS: &[(Form, &str)] = &[
        (Form::Draw, "Draw"),
        (Form::Text, "Text"),
        (Form::Expression, "Expression"),
    ];
    html! {
        <section class={classes!("panel", "automaton", is_enlarged.then_some("enlarged"))} aria-labelledby="automaton-title">
            <div class="bar">
                <h2 id="automaton-title">{"Automaton"}</h2>
                {tabs("Form of the pattern", FORMS, *form, Callback::from(clone!(form => move |chosen| form.set(chosen))))}
                <span class="grow" />
                <span class="wide-only">{toggle_button("Enlarge", *is_enlarged, Callback::from(clone!(is_enlarged => move |()| is_enlarged.set(!*is_enlarged))))}</span>
                {file_button("Open…", "Open automaton", bench.callback(open::automaton_file))}
            </div>
            <ExpressionField shown={*form == Form::Expression} />
            <Drawing shown={*form != Form::Text} pointed={(*pointed).clone()} />
            <DotText shown={*form == Form::Text} />
            {problems(&bench, &warnings, &point)}
        </section>
    }
}

fn problems(bench: &Rc<Bench>, warnings: &[Warning], point: &Callback<Selection>) -> Html {
    let own = bench
        .summary()
        .filter(|_| !bench.document.automaton.states.is_empty())
        .map_or(&[][..], |summary| &summary.problems);

    let item = |Problem {
                    severity,
                    subject,
                    message,
                }: &Problem| {
        let selection = match *subject {
            Subject::State(state) => Selection::state(state),
            Subject::Edge(edge) => Selection::edge(edge),
            Subject::Automaton => Selection::default(),
        };
        html! {
            <li class={(*severity != Severity::Note).then_some("warning")}>
                {prose(&sentence(message))}
                if selection.len() > 0 {
                    <button type="button" class="link" onclick={point.reform(move |_| selection.clone())}>{"Show"}</button>
                }
            </li>
        }
    };
    let warning = |Warning {
                       line,
                       column,
                       message,
                   }: &Warning| html! { <li class="warning">{prose(&format!("Line {line}, column {column}: {message}"))}</li> };
    let items: Vec<Html> = warnings
        .iter()
        .map(warning)
        .chain(own.iter().map(item))
        .collect();
    html! { <Remarks name="Problems" {items} /> }
}
