//! Why an interval matches or does not, and what nearly matched.

use crate::document::{Action, PlainWord, Revision};
use crate::views::bench::{Bench, use_bench, use_query};
use crate::views::notices::Notice;
use crate::views::widgets::{
    alert_if, answered, button, cells, hint, pane, prose, table, text_field,
};
use crate::views::wording::{counted, event_numbers, parse_time, sentence};
use crate::worker::locate::{Focus, Misses};
use crate::worker::theory::SampleMatch;
use std::rc::Rc;
use tickmatch::internals::explain::{Explanation, NearMiss, NearMisses, Step};
use tickmatch::internals::model::Time;
use tickmatch::internals::pattern::edge_label;
use yew::prelude::*;

#[component]
pub fn ExplainView() -> Html {
    let bench = use_bench();
    let misses = use_query(&bench, Some(Misses));
    let explanation = match &bench.marks.explanation {
        Some(Ok(explanation)) => run(&bench, explanation),
        Some(Err(fault)) => hint(&sentence(&fault.to_string())),
        None => hint(
            "Click a point of the plane, drag over the timeline, type t and t′, or choose a near miss.",
        ),
    };
    html! {
        <div class="columns">
            <div class="column wide"><IntervalForm />{pane("", "Explanation", explanation)}</div>
            {pane("column", "Near misses", html! { <><h3>{"Near misses"}</h3>{answered(&misses, |misses| near_misses(&bench, misses))}</> })}
        </div>
    }
}

#[component]
fn IntervalForm() -> Html {
    let (bench, texts, error) = (
        use_bench(),
        use_state_eq(<[String; 2]>::default),
        use_state_eq(|| None::<String>),
    );
    let point = match bench.focus {
        Some(Focus::Point(start, end)) => Some([start, end]),
        _ => bench.marks.point.map(|(start, end)| [start, end]),
    };
    use_effect_with(
        point,
        clone!(bench, texts, error => move |point: &Option<[Time; 2]>| {
            texts.set(point.map(|point| point.map(|time| bench.show(time))).unwrap_or_default());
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
    let onsubmit = bench.callback(clone!(texts, error => move |bench, event: SubmitEvent| {
        event.prevent_default();
        let Some(summary) = bench.summary() else { return };
        let read = |name: &str, text: &str| parse_time(text, &summary.word).map_err(|cause| format!("{name}: {cause}"));
        let point = read("t", &texts[0]).and_then(|start| Ok(Focus::Point(start, read("t′", &texts[1])?)));
        error.set(point.map(|point| bench.choose(point)).err());
    }));
    html! {
        <>
            <form class={classes!("bar", "tools", "interval", bench.report().dates.then_some("dated"))} {onsubmit}>
                {field(0, "From t")}{field(1, "to t′")}
                <button type="submit">{"Explain"}</button>
                <span class="grow" />
                {button("Show me a match", bench.callback(show_a_match))}
            </form>
            {alert_if(error.as_ref())}
        </>
    }
}

fn show_a_match(bench: &Rc<Bench>, (): ()) {
    let (bench, revision) = (bench.clone(), bench.history.reserve_revision());
    let query = SampleMatch(bench.history.present.automaton.clone());
    wasm_bindgen_futures::spawn_local(async move {
        match bench.engine.ask(&query).await {
            Ok(witness) => {
                let focus = Focus::Point(Time::ZERO, witness.mark);
                show_word(&bench, witness.events, focus, revision);
            }
            Err(fault) => bench.notify.emit(Notice::error(fault)),
        }
    });
}

/// Puts a made-up word in place of the user's, who asked for it at `revision`.
pub(super) fn show_word(
    bench: &Rc<Bench>,
    events: Vec<(String, Time)>,
    focus: Focus,
    revision: Revision,
) {
    let start = Time::ZERO;
    let word = match (PlainWord { events, start }).write() {
        Ok(word) => word,
        Err(cause) => {
            return bench
                .notify
                .emit(Notice::error(format!("The word cannot be shown: {cause}")));
        }
    };
    let replaced = bench.history.present.word.clone();
    let is_new = word != replaced;
    if !bench.dispatch(Action::SetWord(word).begun_at(revision)) {
        return;
    }
    if is_new {
        // The button outlasts the work that it is for, if other work is opened meanwhile.
        let work = bench.history.work;
        let restore = bench.callback(move |bench, ()| {
            if bench.history.work == work {
                bench.dispatch(Action::SetWord(replaced.clone()));
            }
        });
        let button = Some(("Bring mine back", restore));
        bench
            .notify
            .emit(Notice::Info("This word is made up.".to_owned(), button));
    }
    bench.choose(focus);
}

fn run(bench: &Bench, explanation: &Explanation) -> Html {
    let Explanation {
        start,
        end,
        events,
        clocks,
        steps,
        failure,
        missed_turn,
        ..
    } = explanation;
    let interval = format!(
        "({}, {}), which holds {},",
        bench.show(*start),
        bench.show(*end),
        event_numbers(events)
    );
    let row = |(index, step): (usize, &Step)| {
        let label = step
            .edge
            .and_then(|edge| bench.edge(edge.index()))
            .map_or("any time".to_owned(), edge_label::write);
        let way = format!(
            "{} → {}",
            bench.state_name(step.from.index()),
            bench.state_name(step.to.index())
        );
        let texts = [
            step.event
                .map_or("end".to_owned(), |event| (event + 1).to_string()),
            step.name.clone(),
            bench.show(step.time),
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
            if let Some(failure) = failure {
                <p class="verdict miss" aria-live="polite"><b>{format!("✕ {interval} does not match: ")}</b>{prose(&failure.message)}{"."}</p>
            } else {
                <p class="verdict match" aria-live="polite"><b>{format!("✓ {interval} matches.")}</b></p>
            }
            {for missed_turn.iter().map(|turn| html! { <p>{"The nearest way on was "}{prose(&turn.message)}{"."}</p> })}
            if !steps.is_empty() {
                if failure.is_some() { {hint("The run that got furthest:")} }
                {table("", headings, steps.iter().enumerate().map(row))}
            }
        </>
    }
}

fn near_misses(bench: &Rc<Bench>, misses: &NearMisses) -> Html {
    let miss = |&NearMiss {
                    start,
                    end,
                    ref message,
                    ..
                }: &NearMiss| {
        html! {
            <li><button type="button" class="link" onclick={bench.callback(move |bench, _| bench.choose(Focus::Point(start, end)))}>{prose(message)}</button></li>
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
