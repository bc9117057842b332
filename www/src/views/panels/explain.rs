//! The run of the interval step by step, and what nearly matched.

use super::validation::Repairs;
use crate::document::{Action, PlainWord, Revision};
use crate::views::choice::Change;
use crate::views::notices::Notice;
use crate::views::widgets::{
    alert_if, answered, button, cells, hint, pane, prose, table, text_field,
};
use crate::views::wording::{counted, parse_time};
use crate::views::workspace::{Workspace, use_query, use_workspace};
use crate::worker::locate::{Focus, Misses};
use crate::worker::theory::SampleMatch;
use std::rc::Rc;
use tickmatch::internals::explain::{Explanation, NearMiss, NearMisses, Step};
use tickmatch::internals::model::Time;
use tickmatch::internals::pattern::edge_label;
use yew::prelude::*;

#[component]
pub fn ExplainView() -> Html {
    let workspace = use_workspace();
    let in_view = workspace.choice.in_view;
    let misses = use_query(&workspace, Some(Misses(in_view)));
    let explanation = match &workspace.held.explanation {
        Some(Ok(explanation)) => run(&workspace, explanation),
        _ => hint(
            "Click a point of the plane, drag over the word, type t and t′, or choose a near miss.",
        ),
    };
    let widen = workspace.callback(|workspace, _| workspace.change(Change::View(None)));
    let heading = html! {
        <div class="heading">
            <h3>{"Near misses"}</h3>
            <span class="hint">{if in_view.is_some() { "in view, the closest first" } else { "the closest first" }}</span>
            if in_view.is_some() { <button type="button" class="link" onclick={widen}>{"Look everywhere"}</button> }
        </div>
    };
    html! {
        <div class="columns">
            <div class="column wide"><IntervalForm />{pane("", "Run", html! { <><Repairs />{explanation}</> })}</div>
            {pane("column", "Near misses", html! { <>{heading}{answered(&misses, |misses| near_misses(&workspace, misses))}</> })}
        </div>
    }
}

#[component]
fn IntervalForm() -> Html {
    let (workspace, texts, error) = (
        use_workspace(),
        use_state_eq(<[String; 2]>::default),
        use_state_eq(|| None::<String>),
    );
    // The same times are written anew once the log is known to have dates.
    let shown = (workspace.choice.interval)
        .map(|(start, end)| [start, end].map(|time| workspace.show(time)));
    use_effect_with(
        shown,
        clone!(texts, error => move |shown: &Option<[String; 2]>| {
            texts.set(shown.clone().unwrap_or_default());
            error.set(None);
        }),
    );
    let field = |index: usize, label: &'static str| {
        text_field(
            label,
            texts[index].clone(),
            "",
            Callback::from(clone!(texts => move |text| {
                let mut both = (*texts).clone();
                both[index] = text;
                texts.set(both);
            })),
        )
    };
    let onsubmit = workspace.callback(clone!(texts, error => move |workspace, event: SubmitEvent| {
        event.prevent_default();
        let Some(summary) = workspace.summary() else { return };
        let read = |name: &str, text: &str| parse_time(text, &summary.word).map_err(|cause| format!("{name}: {cause}"));
        let point = read("t", &texts[0]).and_then(|start| Ok(Focus::Point(start, read("t′", &texts[1])?)));
        error.set(point.map(|point| workspace.choose(point)).err());
    }));
    html! {
        <>
            <form class={classes!("bar", "tools", "interval", workspace.report().dates.then_some("dated"))} {onsubmit}>
                {field(0, "From t")}{field(1, "to t′")}
                <button type="submit">{"Explain"}</button>
                <span class="grow" />
                {button("Show me a match", workspace.callback(show_a_match))}
            </form>
            {alert_if(error.as_ref())}
        </>
    }
}

fn show_a_match(workspace: &Rc<Workspace>, (): ()) {
    let (workspace, revision) = (workspace.clone(), workspace.history.reserve_revision());
    let document = workspace.history.present.clone();
    let query = SampleMatch(document.automaton.clone(), document.options.ties);
    wasm_bindgen_futures::spawn_local(async move {
        match workspace.engine.ask(&query).await {
            Ok(witness) => {
                let focus = Focus::Point(Time::ZERO, witness.mark);
                show_word(&workspace, witness.events, focus, revision);
            }
            Err(fault) => workspace.notify.emit(Notice::error(fault)),
        }
    });
}

/// Puts a made-up word in place of the user's, who asked for it at `revision`.
pub(super) fn show_word(
    workspace: &Rc<Workspace>,
    events: Vec<(String, Time)>,
    focus: Focus,
    revision: Revision,
) {
    let start = Time::ZERO;
    let word = match (PlainWord { events, start }).write() {
        Ok(word) => word,
        Err(cause) => {
            return workspace
                .notify
                .emit(Notice::error(format!("The word cannot be shown: {cause}")));
        }
    };
    let replaced = workspace.history.present.word.clone();
    let is_new = word != replaced;
    if !workspace.dispatch(Action::SetWord(word).begun_at(revision)) {
        return;
    }
    if is_new {
        // The button outlasts the work that it is for, if other work is opened meanwhile.
        let work = workspace.history.work;
        let restore = workspace.callback(move |workspace, ()| {
            if workspace.history.work == work {
                workspace.dispatch(Action::SetWord(replaced.clone()));
            }
        });
        let button = Some(("Bring mine back", restore));
        workspace
            .notify
            .emit(Notice::Info("This word is made up.".to_owned(), button));
    }
    workspace.choose(focus);
}

fn run(workspace: &Workspace, explanation: &Explanation) -> Html {
    let Explanation {
        clocks,
        steps,
        failure,
        missed_turn,
        ..
    } = explanation;
    let row = |(index, step): (usize, &Step)| {
        let label = step
            .edge
            .and_then(|edge| workspace.edge(edge.index()))
            .map_or("any time".to_owned(), edge_label::write);
        let way = format!(
            "{} → {}",
            workspace.state_name(step.from.index()),
            workspace.state_name(step.to.index())
        );
        let texts = [
            step.event
                .map_or("end".to_owned(), |event| (event + 1).to_string()),
            step.name.clone(),
            workspace.show(step.time),
            way,
            label,
        ];
        let left_out = step
            .event
            .zip(steps[..index].last().and_then(|last| last.event))
            .map_or(0, |(event, last)| event - last - 1);
        html! {
            <>
                if left_out > 0 { <tr class="faded"><td colspan={(5 + clocks.len()).to_string()}>{format!("… {} more …", counted(left_out, "step"))}</td></tr> }
                <tr>{cells(texts.into_iter().chain(step.clocks.iter().map(Time::to_string)))}</tr>
            </>
        }
    };
    let headings = ["Event", "Name", "Time", "Edge", "Label"]
        .map(str::to_owned)
        .into_iter()
        .chain(clocks.iter().cloned());
    html! {
        <>
            if steps.is_empty() { {hint("No run takes even one edge.")} }
            {for missed_turn.iter().map(|turn| html! { <p>{"The nearest way on was "}{prose(&turn.message)}{"."}</p> })}
            if !steps.is_empty() {
                {table("", headings, steps.iter().enumerate().map(row))}
                if let Some(failure) = failure { <p class="verdict miss">{"This run got furthest. It stops "}{prose(&failure.message)}{"."}</p> }
            }
        </>
    }
}

fn near_misses(workspace: &Rc<Workspace>, misses: &NearMisses) -> Html {
    let miss = |&NearMiss {
                    start,
                    end,
                    ref message,
                    ..
                }: &NearMiss| {
        html! {
            <li><button type="button" class="link" onclick={workspace.callback(move |workspace, _| workspace.explain(Focus::Point(start, end)))}>{prose(message)}</button></li>
        }
    };
    html! {
        <>
            {for misses.causes.iter().map(|cause| html! {
                <div class="cause">
                    <p><b>{format!("{}: ", counted(cause.trials, "trial"))}</b>{prose(&cause.summary)}</p>
                    <ul>{for cause.closest.iter().map(miss)}</ul>
                </div>
            })}
            if misses.causes.is_empty() { {hint("No trial got under way and then failed.")} }
            if misses.never_began > 0 { {hint(&format!("{} began with an event that no initial state reads.", counted(misses.never_began, "trial")))} }
            if misses.tried < misses.starts { {hint(&format!("Counted over the first {} of {} starts.", misses.tried, misses.starts))} }
        </>
    }
}
