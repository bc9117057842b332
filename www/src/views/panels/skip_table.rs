//! The skip table, and the reason for each of its values.

use super::explain::show_word;
use crate::document::{Action, Options};
use crate::views::widgets::{answered, checkbox, hint, pane, prose, select, table};
use crate::views::wording::{counted, milliseconds, sentence};
use crate::views::workspace::{Workspace, use_query, use_workspace};
use crate::worker::locate::Focus;
use crate::worker::theory::WhySkip;
use std::rc::Rc;
use tickmatch::internals::analysis::zones::{Clash, Shift, SkipReason};
use tickmatch::internals::analysis::{Abstraction, SkipTable};
use tickmatch::internals::model::{Delays, EdgeId, StateId, Symbol};
use tickmatch::internals::pattern::edge_label;
use yew::prelude::*;

const SHOWN_STATES: usize = 300;
const SHOWN_SHIFTS: usize = 30;
/// The events of a long pattern that are shown for one shift.
const SHOWN_EVENTS: usize = 7;

#[component]
pub fn SkipTableView() -> Html {
    let (workspace, picked) = (use_workspace(), use_state_eq(|| None));
    let values = (workspace.summary()).map_or(&[][..], |summary| &summary.skip_values);
    let trial = (workspace.marks.skipped_by).or(workspace.marks.trial.map(|(trial, _)| trial));
    let from_trial = trial.and_then(|trial| trial.skip.state);
    use_effect_with(from_trial, clone!(picked => move |_| picked.set(None)));
    let chosen = (picked.or(from_trial))
        .filter(|&chosen| values.iter().any(|&(state, _)| state == chosen))
        .or(values.get(1).or(values.first()).map(|&(state, _)| state));
    let reason = use_query(&workspace, chosen.map(WhySkip));
    let Some(summary) = workspace.summary() else {
        return html! {};
    };
    let (skips, options) = (&summary.table, &workspace.document.options);

    let facts = match skips.min_events {
        Some(events) => format!(
            "A match needs at least k = {}. The table is for words {} ties, and took {}.",
            counted(events, "event"),
            if skips.delays == Delays::Positive {
                "without"
            } else {
                "with"
            },
            milliseconds(summary.table_ms),
        ),
        None => "The language is empty, so Boyer-Moore runs no trial at all.".to_owned(),
    };
    let rows = values.iter().take(SHOWN_STATES).map(|&(state, value)| html! {
        <tr class="choice" aria-current={(chosen == Some(state)).then_some("true")} onclick={clone!(picked => move |_| picked.set(Some(state)))}>
            <td>{workspace.state_name(state.index())}</td><td>{value}</td>
            <td><button type="button" class="link" aria-label={format!("Why this skip for {}?", workspace.state_name(state.index()))}>{"Why this skip?"}</button></td>
        </tr>
    });
    let abstractions = vec![
        (Abstraction::Zones, "clock zones".to_owned()),
        (Abstraction::Regions, "regions".to_owned()),
    ];
    let set = workspace.dispatcher(Action::SetOptions);
    let left = html! {
        <>
            <div class="bar tools">
                {select("Built on", abstractions, &options.abstraction, set.reform(clone!(options => move |abstraction| Options { abstraction, ..options.clone() })))}
                {checkbox("Use Δ1 too", options.delta1, set.reform(clone!(options => move |delta1| Options { delta1, ..options.clone() })))}
            </div>
            {hint(&facts)}
            if !skips.exact { <p class="warn">{sentence(SkipTable::INEXACT)}</p> }
            if !values.is_empty() { {table("", ["State", "Skip value Δ2", "Reason"], rows)} }
            if values.len() > SHOWN_STATES { {hint(&format!("These are the first {SHOWN_STATES} states. The command line can list them all."))} }
            if options.delta1 && !skips.symbols_at.is_empty() { {delta1(skips, &summary.alphabet)} }
        </>
    };
    html! {
        <div class="columns">
            {pane("column", "Skip values", left)}
            {pane("column wide", "Reason for the skip", chosen.map(|state| answered(&reason, |reason| why(&workspace, state, reason))).unwrap_or_default())}
        </div>
    }
}

fn delta1(skips: &SkipTable, alphabet: &[String]) -> Html {
    let offsets = 1..=skips.symbols_at.len().min(10);
    let names = alphabet.iter().map(String::as_str).chain(["any other"]);
    let rows = (0..).map(Symbol::new).zip(names).take(SHOWN_STATES).map(|(symbol, name)| html! {
        <tr><td>{name.to_owned()}</td>{for offsets.clone().map(|offset| html! { <td>{skips.delta1(symbol, offset)}</td> })}</tr>
    });
    table(
        "",
        ["Δ1 of a last label at offset".to_owned()]
            .into_iter()
            .chain(offsets.clone().map(|offset| offset.to_string())),
        rows,
    )
}

fn why(workspace: &Rc<Workspace>, state: StateId, reason: &SkipReason) -> Html {
    let lead = format!(
        "A trial that reached {} has read at least {} of the pattern. Could a match start n events earlier?",
        workspace.state_name(state.index()),
        counted(reason.known_events, "event"),
    );
    let (ruled_out, last) = reason
        .shifts
        .split_at(reason.shifts.len().saturating_sub(1));
    html! {
        <>
            <p>{if reason.min_events == 0 { "A match can hold no events, so no start can be ruled out.".to_owned() } else { lead }}</p>
            {for ruled_out.iter().take(SHOWN_SHIFTS).map(|tried| shift(workspace, reason, tried))}
            if ruled_out.len() > SHOWN_SHIFTS { {hint(&format!("And so on, up to n = {}.", ruled_out.len()))} }
            {for last.iter().map(|tried| shift(workspace, reason, tried))}
        </>
    }
}

fn shift(
    workspace: &Rc<Workspace>,
    reason: &SkipReason,
    Shift {
        shift,
        early,
        late,
        clash,
        witness,
    }: &Shift,
) -> Html {
    let (verdict, at) = match *clash {
        Some(Clash::Label(at)) => (
            format!("no, the labels clash at event {}.", shift + at + 1),
            Some(shift + at),
        ),
        Some(Clash::Timing(at)) => (
            format!(
                "no, the labels fit but the timing clashes at event {}.",
                shift + at + 1
            ),
            Some(shift + at),
        ),
        Some(Clash::NoGap) => (
            "no, the match forces a tie where the trial would start.".to_owned(),
            None,
        ),
        None if *shift == reason.min_events => (
            format!(
                "yes, a shortest match is over before the trial begins. The skip value is {shift}."
            ),
            None,
        ),
        None => (
            format!("yes, one word can carry both. The skip value is {shift}."),
            None,
        ),
    };
    let end = early.len().max(shift + late.len());
    let events = end.saturating_sub(SHOWN_EVENTS)..end;
    let row = |name: &'static str, edges: &[EdgeId], first: usize| {
        let cell = |event: usize| {
            let edge = event
                .checked_sub(first)
                .and_then(|offset| workspace.edge(edges.get(offset)?.index()));
            html! { <td class={classes!(edge.map(|_| "used"), (at == Some(event)).then_some("clash"))}>{edge.map(edge_label::write)}</td> }
        };
        html! { <tr><th scope="row">{name}</th>{for events.clone().map(cell)}</tr> }
    };
    let example = witness.clone().map(|witness| {
        let word: Vec<String> = witness.events.iter().take(12).map(|(name, time)| format!("{name} {time}")).collect();
        let more = if witness.events.len() > word.len() { " …" } else { "" };
        let text = format!("For example `{}{more}`: the match starts at t = 0, and the trial at t = {}.", word.join(", "), witness.mark);
        let first = *shift;
        html! {
            <p>{prose(&text)}
                <button type="button" class="link" onclick={workspace.callback(move |workspace, _| show_word(workspace, witness.events.clone(), Focus::Trial(first), workspace.history.reserve_revision()))}>{"Try this word"}</button>
            </p>
        }
    });
    let headings = ["event".to_owned()]
        .into_iter()
        .chain(events.clone().map(|event| (event + 1).to_string()));
    html! {
        <div class="shift">
            <p class={classes!("verdict", clash.is_some().then_some("skip"))}><b>{format!("n = {shift}: ")}</b>{verdict}</p>
            {table("code overlay", headings, [row("match", early, 0), row("trial", late, *shift)])}
            {for example}
        </div>
    }
}
