//! The project's tests: adding one, and their results, which follow every edit.

use super::examples::ExampleList;
use super::samples::{RunOnSample, held_stretch, load_button, row_button, use_pattern};
use crate::document::Action;
use crate::hooks::use_answer;
use crate::views::notices::Notice;
use crate::views::widgets::{alert_if, answered, hint, pane, prose, select, text_field};
use crate::views::wording::{capitalised, counted, sentence};
use crate::views::workspace::{Tab, Workspace, use_workspace, value};
use crate::worker::Answer;
use crate::worker::validation::{Judge, Pin};
use std::rc::Rc;
use tickmatch::internals::requirement;
use tickmatch::internals::validation::{Expectation, Judged, RequirementRef, Test, read_events};
use yew::prelude::*;

/// The results of the document's tests, unless it has none.
#[hook]
fn use_results(workspace: &Workspace) -> Option<Rc<Answer<Judge>>> {
    let (document, pattern) = (&workspace.document, use_pattern(workspace));
    let query = (!document.tests.is_empty()).then(|| Judge {
        tests: document.tests.clone(),
        automaton: document.dot_error.clone().map_or(Ok(pattern), Err),
        requirements: document.requirements.clone(),
        changes: document.options.changes,
    });
    use_answer(&workspace.engine, query, 0)
}

/// How the tests stand, wherever the user is. It leads to them.
#[component]
pub fn TestStatus() -> Html {
    let workspace = use_workspace();
    let results = use_results(&workspace);
    let Some(results) = value(&results) else {
        return html! {};
    };
    let (count, failing) = (
        results.len(),
        results.iter().filter(|(_, judged)| !judged.passes).count(),
    );
    let text = match (count, failing) {
        (1, 0) => "✓ 1 test passes".to_owned(),
        (_, 0) => format!("✓ {count} tests pass"),
        (_, 1) => format!("✕ 1 of {} fails", counted(count, "test")),
        _ => format!("✕ {failing} of {count} tests fail"),
    };
    let open = workspace.callback(|workspace, _| workspace.set_tab.set(Tab::Tests));
    html! { <button type="button" class={classes!("link", "test-status", (failing > 0).then_some("warn"))} aria-live="polite" onclick={open}>{text}</button> }
}

#[component]
pub fn TestsView() -> Html {
    html! {
        <div class="columns validation">
            <div class="column"><NewTest /><TestList /></div>
            <ExampleList />
        </div>
    }
}

#[component]
fn NewTest() -> Html {
    let (workspace, chosen) = (use_workspace(), use_state_eq(|| 0));
    let (text, error) = (use_state_eq(String::new), use_state_eq(|| None::<String>));
    let kinds = use_memo(workspace.document.requirements.clone(), |text| {
        expectations(text)
    });
    let place = if *chosen < kinds.len() { *chosen } else { 0 };
    let must = kinds[place].0.clone();
    let onsubmit = workspace.callback(clone!(text, error, must => move |workspace, event: SubmitEvent| {
        event.prevent_default();
        let read = match read_events(&text) {
            Ok((events, None)) if events.is_empty() => Err("Type some events, such as `a 1, b 1.5`.".to_owned()),
            Ok((events, end)) => Ok(Test { must: must.clone(), events, end }),
            Err(error) => Err(format!("At character {}: {}", error.column().unwrap_or(1), error.message())),
        };
        if read.clone().is_ok_and(|test| workspace.dispatch(Action::AddTest(test))) {
            text.set(String::new());
        }
        error.set(read.err());
    }));
    let stretch = held_stretch(&workspace);
    let can_pin = stretch.is_some();
    let pin = workspace.callback(move |workspace, _| {
        let Some(stretch) = stretch.clone() else {
            return;
        };
        let (workspace, work, query) = (
            workspace.clone(),
            workspace.history.work,
            Pin(must.clone(), stretch),
        );
        wasm_bindgen_futures::spawn_local(async move {
            match workspace.engine.ask(&query).await {
                Ok(test) if workspace.history.work == work => {
                    _ = workspace.dispatch(Action::AddTest(test))
                }
                Ok(_) => {}
                Err(fault) => workspace.notify.emit(Notice::error(format!(
                    "The interval was not pinned: {fault}"
                ))),
            }
        });
    });
    let choices = kinds
        .iter()
        .map(|(_, name)| name.clone())
        .enumerate()
        .collect();
    html! {
        <>
            <form class="bar tools new-test" {onsubmit}>
                {select("New test", choices, &place, Callback::from(move |place| chosen.set(place)))}
                {text_field("on", (*text).clone(), "a 1, b 1.5, $ 2", Callback::from(clone!(text => move |typed| text.set(typed))))}
                <button type="submit">{"Add"}</button>
                <button type="button" aria-disabled={(!can_pin).then_some("true")} onclick={pin}
                    title="Makes a test of the interval that is held in the word">{"Pin the interval"}</button>
            </form>
            {alert_if(error.as_ref())}
        </>
    }
}

/// What a test can ask of the pattern, and of each of these requirements.
fn expectations(requirements: &str) -> Vec<(Expectation, String)> {
    let mut all = vec![
        (Expectation::Match, "must match".to_owned()),
        (Expectation::NotMatch, "must not match".to_owned()),
    ];
    for (number, sentence) in (1..).zip(requirement::parse(requirements).unwrap_or_default()) {
        let wanted = RequirementRef {
            number,
            text: sentence.text.clone(),
        };
        all.push((
            Expectation::Hold(wanted.clone()),
            format!("must hold: {}", sentence.text),
        ));
        all.push((
            Expectation::Fail(wanted),
            format!("must fail: {}", sentence.text),
        ));
    }
    all
}

#[component]
fn TestList() -> Html {
    let (workspace, toggled) = (use_workspace(), use_state_eq(|| None::<(Test, bool)>));
    let (results, pattern) = (use_results(&workspace), use_pattern(&workspace));
    if workspace.document.tests.is_empty() {
        let advice = "A test is a short word that must match, or must not. Type one, pin the interval that you hold, or judge an example. Tests run again at every edit.";
        return pane("", "Tests", hint(advice));
    }
    let list = answered(&results, |results| {
        let first_failing = results.iter().position(|(_, judged)| !judged.passes);
        let row = |(index, (test, judged)): (usize, &(Test, Judged))| {
            // The first failing test opens by itself.
            let choice = toggled.as_ref().filter(|(chosen, _)| chosen == test);
            let is_open = choice.map_or(first_failing == Some(index), |&(_, is_open)| is_open);
            let toggle =
                clone!(toggled, test => move |_| toggled.set(Some((test.clone(), !is_open))));
            let remove =
                workspace.dispatcher(clone!(test => move |()| Action::RemoveTest(test.clone())));
            html! {
                <li class={classes!("test", if judged.passes { "passes" } else { "fails" })}>
                    <div class="test-line">
                        <b class="sign" role="img" aria-label={if judged.passes { "Passes" } else { "Fails" }}>{if judged.passes { "✓" } else { "✕" }}</b>
                        <button type="button" class="link grow" aria-expanded={is_open.to_string()} onclick={toggle}>{capitalised(&judged.title)}</button>
                        {row_button("Remove", &judged.title, remove)}
                    </div>
                    if let Some(sample) = judged.sample.as_ref().filter(|_| is_open) {
                        <RunOnSample name="The pattern" automaton={pattern.clone()} sample={sample.clone()} />
                        <p>{load_button(&workspace, sample)}</p>
                    } else if is_open || !judged.passes {
                        <p class="hint">{prose(&sentence(&capitalised(&judged.finding)))}</p>
                    }
                </li>
            }
        };
        html! { <ul>{for results.iter().enumerate().map(row)}</ul> }
    });
    pane("", "Tests", list)
}
