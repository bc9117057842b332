//! The automaton: drawn, as DOT, or as an expression.

mod commands;
mod controls;
mod drawing;
mod folding;
mod picture;
mod pointing;
mod state;
mod texts;

pub use picture::{Decoration, Diagram, shapes};
pub use state::Item;

use super::arrangement::{EnlargeButton, Panel};
use super::open;
use super::widgets::{Remarks, file_button, prose, tabs};
use super::wording::sentence;
use super::workspace::{Workspace, use_workspace};
use crate::document::Selection;
use drawing::Drawing;
use std::rc::Rc;
use texts::{DotText, ExpressionField};
use tickmatch::internals::explain::{Problem, Severity, Subject};
use tickmatch::internals::pattern::dot::{self, Warning};
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
enum View {
    Draw,
    Text,
    Expression,
}

#[component]
pub fn AutomatonPanel() -> Html {
    let (workspace, view) = (use_workspace(), use_state_eq(|| View::Draw));
    // Numbered, so that pointing at the same thing twice is a change.
    let pointed = use_state(|| (0, Selection::default()));
    let point = Callback::from(clone!(view, pointed => move |selection| {
        view.set(if *view == View::Text { View::Draw } else { *view });
        pointed.set((pointed.0 + 1, selection));
    }));
    let warnings = use_memo(workspace.document.dot.clone(), |text| {
        dot::parse(text).unwrap_or_default().warnings
    });
    // Stored work whose automaton is refused has only its text to show.
    use_effect_with(
        (
            workspace.history.work,
            workspace.document.dot_error.is_some(),
        ),
        clone!(view => move |&(_, needs_mending)| if needs_mending { view.set(View::Text) }),
    );
    const VIEWS: &[(View, &str)] = &[
        (View::Draw, "Draw"),
        (View::Text, "Text"),
        (View::Expression, "Expression"),
    ];
    html! {
        <section class="panel automaton" aria-labelledby="automaton-title">
            <div class="bar">
                <h2 id="automaton-title">{"Pattern"}</h2>
                {tabs("Form of the pattern", VIEWS, *view, Callback::from(clone!(view => move |chosen| view.set(chosen))))}
                <span class="grow" />
                <EnlargeButton panel={Panel::Pattern} />
                {file_button("Open…", "Open automaton", workspace.callback(open::automaton_file))}
            </div>
            <ExpressionField shown={*view == View::Expression} />
            <Drawing shown={*view != View::Text} pointed={(*pointed).clone()} />
            <DotText shown={*view == View::Text} />
            {problems(&workspace, &warnings, &point)}
        </section>
    }
}

fn problems(workspace: &Rc<Workspace>, warnings: &[Warning], point: &Callback<Selection>) -> Html {
    let found = workspace
        .summary()
        .filter(|_| !workspace.document.automaton.states.is_empty())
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
        .chain(found.iter().map(item))
        .collect();
    html! { <Remarks name="Problems" {items} /> }
}
