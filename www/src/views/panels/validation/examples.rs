//! Made-up words that match and that just fail, each of which can be pinned as right or wrong.

use super::samples::{picture, row_button, use_pattern, way};
use crate::document::Action;
use crate::hooks::use_answer;
use crate::views::widgets::{answered, hint, pane, prose};
use crate::views::workspace::{Workspace, use_workspace};
use crate::worker::validation::MakeExamples;
use std::rc::Rc;
use tickmatch::internals::model::Automaton;
use tickmatch::internals::validation::{Example, Examples, Expectation, Test};
use yew::prelude::*;

/// How many unused edges and idle bounds are named.
const NAMED: usize = 6;

#[component]
pub fn ExampleList() -> Html {
    let workspace = use_workspace();
    let pattern = use_pattern(&workspace);
    let examples = use_answer(&workspace.engine, Some(MakeExamples(pattern)), 0);
    let list = answered(&examples, |(automaton, found)| {
        html! {
            <>
                <ul>{for found.examples.iter().map(|example| row(&workspace, example))}</ul>
                {for remarks(automaton, found).iter().map(|remark| hint(remark))}
            </>
        }
    });
    pane(
        "column",
        "Examples",
        html! { <><h3>{"Examples "}<span class="hint">{"Is each what you meant?"}</span></h3>{list}</> },
    )
}

fn row(
    workspace: &Rc<Workspace>,
    Example {
        sample,
        matches,
        shows,
    }: &Example,
) -> Html {
    let test = |must_match: bool| Test {
        must: if must_match {
            Expectation::Match
        } else {
            Expectation::NotMatch
        },
        events: sample.events.clone(),
        end: Some(sample.end),
    };
    let judge = |text, test: Test| {
        if workspace.document.tests.contains(&test) {
            return html! { <button type="button" aria-label={format!("{text}: {sample}")} aria-pressed="true"
            onclick={workspace.dispatcher(move |_| Action::RemoveTest(test.clone()))}>{text}</button> };
        }
        row_button(
            text,
            &sample.to_string(),
            workspace.dispatcher(move |()| Action::AddTest(test.clone())),
        )
    };
    html! {
        <li class={classes!("example", if *matches { "passes" } else { "fails" })}>
            {picture(sample, *matches)}
            <span class="grow"><b class="sign">{if *matches { "✓ Matches: " } else { "✕ Fails: " }}</b>{prose(shows)}</span>
            {judge("Right", test(*matches))}{judge("Wrong", test(!*matches))}
        </li>
    }
}

fn remarks(automaton: &Automaton, found: &Examples) -> Vec<String> {
    let listed = |names: Vec<String>| {
        let more = if names.len() > NAMED {
            ", and others"
        } else {
            ""
        };
        (!names.is_empty()).then(|| format!("{}{more}", names[..names.len().min(NAMED)].join(", ")))
    };
    let unused = found.unused_edges.iter().map(|&edge| way(automaton, edge));
    let idle = (found.idle_bounds.iter()).filter_map(|bound| {
        Some(format!(
            "{} on {}",
            bound.of(automaton)?,
            way(automaton, bound.edge)
        ))
    });
    let is_empty = found.examples.is_empty() && found.is_complete;
    let remarks = [
        is_empty.then(|| {
            "The pattern accepts no word whose events lie strictly inside the interval.".to_owned()
        }),
        listed(unused.collect())
            .filter(|_| !is_empty)
            .map(|edges| format!("No such match takes {edges}.")),
        listed(idle.collect()).map(|bounds| format!("No word fails by this alone: {bounds}.")),
        (!found.is_complete).then(|| {
            "The search stopped early, so some edges or bounds have no example.".to_owned()
        }),
    ];
    remarks.into_iter().flatten().collect()
}
