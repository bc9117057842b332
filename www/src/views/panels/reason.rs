//! One line that says what is chosen, and why it came out as it did.

use super::stepper::headline;
use super::trace::skip_reason;
use crate::views::charts::verdict_class;
use crate::views::widgets::prose;
use crate::views::wording::{counted, event_numbers, sentence};
use crate::views::workspace::{Tab, Workspace, use_query, use_workspace, value};
use crate::worker::locate::Focus;
use crate::worker::theory::WhySkip;
use tickmatch::internals::analysis::zones::{Clash, SkipReason};
use tickmatch::internals::explain::Explanation;
use tickmatch::internals::matching::{Ending, Trial};
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct ReasonProps {
    /// Whether it speaks for the stepper, which is out of sight.
    pub tells_steps: bool,
}

#[component]
pub fn Reason(props: &ReasonProps) -> Html {
    let workspace = use_workspace();
    let marks = &workspace.marks;
    let is_of_trial = matches!(marks.focus, Some(Focus::Trial(_)));
    let jumper = marks
        .skipped_by
        .filter(|trial| is_of_trial && !trial.skip.delta1);
    let reason = use_query(
        &workspace,
        jumper.and_then(|trial| trial.skip.state).map(WhySkip),
    );
    let (class, content) = match (marks.focus, marks.trial, &marks.explanation) {
        (Some(Focus::Step(_)), ..) => match marks.step.as_ref().filter(|_| props.tells_steps) {
            Some(step) => (classes!(), prose(&headline(&workspace, step))),
            None => (
                classes!("hint"),
                prose("← and → move by a step, and with Shift by a trial. Space plays."),
            ),
        },
        (Some(Focus::Trial(_)), Some((trial, true)), _) => {
            (classes!(), prose(&tried(&workspace, &trial)))
        }
        (Some(Focus::Trial(_)), Some((trial, false)), _) => {
            let see = workspace.callback(|workspace, _| workspace.set_tab.set(Tab::Table));
            let link =
                html! { <button type="button" class="link" onclick={see}>{"See why"}</button> };
            let text = skipped(&workspace, trial.first, value(&reason));
            (
                classes!("skip"),
                html! { <>{prose(&text)}{for (jumper.is_some() && !props.tells_steps).then_some(link)}</> },
            )
        }
        (Some(Focus::Event(index)), Some(_), _) => {
            let edges = match marks.edges.len() {
                0 => "No edge reads it.",
                1 => "The bold edge can read it.",
                _ => "The bold edges can read it.",
            };
            (
                classes!(),
                prose(&format!("Event {} is chosen. {edges}", index + 1)),
            )
        }
        (.., Some(Ok(explanation))) => (
            verdict_class(marks.verdict()),
            verdict(&workspace, explanation),
        ),
        (.., Some(Err(fault))) => (classes!(), prose(&sentence(&fault.to_string()))),
        _ => (
            classes!("hint"),
            prose(
                "Click a point of the plane, or drag over the word, to see whether that interval matches.",
            ),
        ),
    };
    let back = (is_of_trial && workspace.choice.interval.is_some()).then(|| {
        html! { <button type="button" class="link" onclick={workspace.callback(|workspace, _| workspace.clear_focus())}>{"Back to the interval"}</button> }
    });
    html! { <div class={classes!("reason", "result", class)} role="group" aria-label="Explanation"><p class="grow" aria-live="polite">{content}</p>{for back}</div> }
}

fn verdict(workspace: &Workspace, explanation: &Explanation) -> Html {
    let [start, end] = [explanation.start, explanation.end].map(|time| workspace.show(time));
    let interval = format!(
        "({start}, {end}), which holds {},",
        event_numbers(&explanation.events)
    );
    let Some(failure) = &explanation.failure else {
        let states = (explanation.steps.first().map(|step| step.from).into_iter())
            .chain(explanation.steps.iter().map(|step| step.to));
        let mut states: Vec<String> = states
            .map(|state| workspace.state_name(state.index()))
            .collect();
        states.dedup();
        if states.len() > 8 {
            states.splice(4..states.len() - 3, ["…".to_owned()]);
        }
        return html! { <><b>{format!("✓ {interval} matches.")}</b>{format!(" Its run is {}.", states.join(" → "))}</> };
    };
    // A run that circles in a loop ends for want of an edge. The guard that kept it there says more.
    let cause = match explanation
        .missed_turn
        .as_ref()
        .filter(|_| failure.edge.is_none())
    {
        Some(turn) => format!("{}, and the run finds no other way", turn.message),
        None => failure.message.clone(),
    };
    html! { <><b>{format!("✕ {interval} does not match: ")}</b>{prose(&cause)}{"."}</> }
}

fn tried(workspace: &Workspace, trial: &Trial) -> String {
    let (read, zones) = (
        event_numbers(&(trial.first..trial.first + trial.read)),
        counted(trial.zones, "zone"),
    );
    let last = trial.first + trial.read;
    let course = match (
        trial.ending,
        workspace
            .marks
            .plain_trial
            .as_ref()
            .filter(|plain| plain.pruned_at.is_some()),
    ) {
        (Ending::NoStart, _) => {
            "cannot start, for want of an initial state or of a gap before its event".to_owned()
        }
        (_, Some(plain)) => {
            let end = match plain.is_stuck {
                true => format!("fail at event {}", plain.first + plain.read),
                false => "read on in vain".to_owned(),
            };
            format!(
                "reads {read} and finds {zones}. It is then pruned, as no run can still accept; left alone, it would {end}"
            )
        }
        (Ending::Stuck, _) => {
            format!("reads {read}, finds {zones}, and has no run left at event {last}")
        }
        (Ending::EndOfWord, _) => format!("reads {read} to the end of the word, and finds {zones}"),
    };
    format!(
        "The trial at i = {} {course}. Boyer-Moore then moves by {}.",
        trial.first + 1,
        skip_reason(workspace, trial)
    )
}

/// Why Boyer-Moore never ran the trial at `first`.
fn skipped(workspace: &Workspace, first: usize, reason: Option<&SkipReason>) -> String {
    let lead = format!("Boyer-Moore skips i = {}", first + 1);
    let Some(before) = workspace.marks.skipped_by else {
        return match workspace
            .summary()
            .and_then(|summary| summary.table.min_events)
        {
            Some(events) => {
                let left = workspace.word().len.saturating_sub(first);
                format!(
                    "{lead}: a match needs {}, and the word has only {left} from there on.",
                    counted(events, "event")
                )
            }
            None => format!("{lead}, and every other start: the pattern can match nothing at all."),
        };
    };
    let (shift, from) = (before.first - first, before.first + 1);
    let clash = reason.and_then(|reason| {
        reason
            .shifts
            .iter()
            .find(|tried| tried.shift == shift)?
            .clash
    });
    let cause = match clash {
        _ if before.skip.delta1 => "has no place for the label that the trial read last",
        Some(Clash::Label(_)) => "would need other labels than the trial read",
        Some(Clash::Timing(_)) => "would need other timing than the trial saw",
        Some(Clash::NoGap) => "would need a tie where the trial began",
        None => "cannot agree with what the trial read",
    };
    format!(
        "{lead}: the trial at i = {from} moves by {}. A match that began {} earlier {cause}.",
        skip_reason(workspace, &before),
        counted(shift, "event"),
    )
}
