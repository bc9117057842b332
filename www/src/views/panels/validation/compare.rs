//! The pattern against another: whether they are the same, a word that tells them apart, and what the
//! user's word gains and loses.

use super::samples::{RunOnSample, load_button, picture, use_pattern};
use crate::browser::files;
use crate::hooks::use_answer;
use crate::viewport::Viewport;
use crate::views::widgets::{alert_if, answered, button, file_button, hint, pane, text_field};
use crate::views::wording::{counted, grouped};
use crate::views::workspace::{OtherPattern, Tab, Workspace, use_query, use_workspace};
use crate::worker::Answer;
use crate::worker::locate::Focus;
use crate::worker::theory::Compile;
use crate::worker::validation::{ChangeCounts, ChangesInView, Compare, CountChanges};
use std::rc::Rc;
use tickmatch::internals::limits::PATTERN_BYTES;
use tickmatch::internals::log::decode;
use tickmatch::internals::model::Automaton;
use tickmatch::internals::pattern::dot;
use tickmatch::internals::project::{Project, is_project};
use tickmatch::internals::validation::{Comparison, Difference, Side};
use web_sys::File;
use yew::prelude::*;

/// What the plane should mark in `viewport`, while two patterns are being compared.
#[hook]
pub fn use_changes(
    workspace: &Workspace,
    viewport: &Viewport,
) -> Option<Rc<Answer<ChangesInView>>> {
    let other = workspace
        .other_pattern()
        .filter(|_| workspace.tab == Tab::Compare);
    let starts = (viewport.across.start(), viewport.across.end());
    use_query(
        workspace,
        other.map(|other| ChangesInView {
            other: other.automaton.clone(),
            starts,
        }),
    )
}

#[component]
pub fn CompareView() -> Html {
    let workspace = use_workspace();
    let (pattern, other) = (use_pattern(&workspace), workspace.other_pattern());
    let comparison = use_answer(
        &workspace.engine,
        other.map(|other| Compare([pattern.clone(), other.automaton.clone()])),
        0,
    );
    let counts = use_query(
        &workspace,
        other.map(|other| CountChanges(other.automaton.clone())),
    );
    let body = match other {
        None => hint(
            "Pin this version and go on editing, or give another pattern. You then see whether the two accept the same words, and what your word gains and loses.",
        ),
        Some(other) => html! {
            <>
                {answered(&comparison, |(_, comparison)| outcome(&workspace, &other.name, comparison))}
                {answered(&counts, |counts| changes(&workspace, counts))}
                if let Some(Ok((Compare(automata), Comparison { witness: Some(witness), .. }))) = comparison.as_deref() {
                    <div class="both-runs">
                        <RunOnSample name="This pattern" automaton={automata[0].clone()} sample={witness.sample.clone()} />
                        <RunOnSample name="The other" automaton={automata[1].clone()} sample={witness.sample.clone()} />
                    </div>
                }
            </>
        },
    };
    html! { <div class="columns validation"><div class="column"><OtherForm />{pane("", "Comparison", body)}</div></div> }
}

#[component]
fn OtherForm() -> Html {
    let (workspace, text, error) = (
        use_workspace(),
        use_state_eq(String::new),
        use_state_eq(|| None::<String>),
    );
    let (pattern, latest) = (use_pattern(&workspace), use_mut_ref(|| 0_u32));
    // Gives the way to hand in one choice. Of choices that take time, only the one begun last counts.
    let begin = clone!(workspace, error => move || {
        *latest.borrow_mut() += 1;
        let (number, work) = (*latest.borrow(), workspace.history.work);
        clone!(workspace, error, latest => move |name: String, read: Result<Automaton, String>| {
            if *latest.borrow() == number {
                let other = |automaton: Automaton| OtherPattern { name, automaton: Rc::new(automaton.without_layout()), work };
                error.set(read.map(|automaton| workspace.other.set(Some(other(automaton)))).err());
            }
        })
    });
    let pin = Callback::from(
        clone!(begin => move |()| begin()("the pinned version".to_owned(), Ok(Automaton::clone(&pattern)))),
    );
    let open = Callback::from(clone!(begin => move |file: File| {
        let finish = begin();
        wasm_bindgen_futures::spawn_local(async move {
            finish(file.name(), automaton_in(&file).await.map_err(|cause| format!("{} was not read: {cause}", file.name())));
        });
    }));
    let onsubmit = workspace.callback(clone!(text => move |workspace, event: SubmitEvent| {
        event.prevent_default();
        let (finish, engine, text) = (begin(), workspace.engine.clone(), (*text).clone());
        wasm_bindgen_futures::spawn_local(async move {
            let compiled = engine.ask(&Compile(text.as_str().into())).await;
            finish(text, compiled.map(|compiled| compiled.0).map_err(|fault| fault.to_string()));
        });
    }));
    html! {
        <>
            <form class="bar tools other-pattern" {onsubmit}>
                {button("Pin this version", pin)}
                {file_button("Open…", "Open the other pattern", open)}
                {text_field("Other expression", (*text).clone(), "a b%(<1)", Callback::from(clone!(text => move |typed| text.set(typed))))}
                <button type="submit">{"Compare"}</button>
            </form>
            {alert_if(error.as_ref())}
        </>
    }
}

/// The automaton of a DOT file or of a project.
async fn automaton_in(file: &File) -> Result<Automaton, String> {
    let read = |text: String| match is_project(&text) {
        true => Project::read(&text)?.parse_automaton(),
        false => dot::parse(&text).map(|parsed| parsed.automaton),
    };
    let bytes = files::read(file, 2 * PATTERN_BYTES).await?;
    decode(&bytes)
        .and_then(read)
        .map_err(|error| error.to_string())
}

fn outcome(workspace: &Rc<Workspace>, name: &str, comparison: &Comparison) -> Html {
    let Some(Difference {
        sample,
        accepted_by,
    }) = &comparison.witness
    else {
        let text = match comparison.up_to_events {
            None => {
                html! { <><b>{"The same"}</b>{format!(" as {name}, on words of every length.")}</> }
            }
            Some(events) => {
                html! { <><b>{format!("The same up to {}", counted(events, "event"))}</b>{format!(" as {name}. Longer words were not examined in full.")}</> }
            }
        };
        return html! { <p class="verdict" aria-live="polite">{text}</p> };
    };
    let who = if *accepted_by == Side::First {
        "this pattern"
    } else {
        name
    };
    html! {
        <div class="witness">
            <p class="verdict" aria-live="polite"><b>{"They differ. "}</b>{format!("Only {who} accepts ")}<code>{sample.to_string()}</code></p>
            {picture(sample, *accepted_by == Side::First)}
            {load_button(workspace, sample)}
        </div>
    }
}

fn changes(workspace: &Rc<Workspace>, counts: &ChangeCounts) -> Html {
    let scope = counts
        .stopped_at
        .map_or("In your word".to_owned(), |starts| {
            format!(
                "At the first {} starts of your word",
                grouped(starts as u64)
            )
        });
    let [gained, lost] = [("gains", "+", 0), ("loses", "−", 1)].map(|(verb, sign, side)| {
        let (count, first) = counts.sides[side];
        let text = format!("{verb} {}", counted(count, "zone"));
        match first {
            Some((start, end)) => html! {
                <><button type="button" class="link" onclick={workspace.callback(move |workspace, _| workspace.choose(Focus::Point(start, end)))}>{text}</button>{format!(" ({sign} in the plane)")}</>
            },
            None => html! { {text} },
        }
    });
    html! { <p>{format!("{scope} this pattern ")}{gained}{" and "}{lost}{"."}</p> }
}
