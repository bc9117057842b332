//! What the last run found and what it cost, and how the present one is getting on.

use crate::hooks::Activity;
use crate::views::remedies::with_advice;
use crate::views::widgets::{alert, button};
use crate::views::word::note;
use crate::views::wording::{counted, grouped, milliseconds};
use crate::views::workspace::{Tab, use_workspace};
use crate::worker::episodes::Episodes;
use crate::worker::running::Work;
use std::rc::Rc;
use tickmatch::internals::remedy::Note;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct RunSummaryProps {
    pub episodes: Option<Rc<Episodes>>,
}

#[component]
pub fn RunSummary(props: &RunSummaryProps) -> Html {
    let workspace = use_workspace();
    let run = &workspace.run;
    let work = |name: &'static str, Work { stats, ms }: Work| {
        let trials = if stats.trials == 1 { "trial" } else { "trials" };
        html! { <span><b>{name}</b>{format!(" {} {trials}, {} events read, {}", grouped(stats.trials), grouped(stats.events_read), milliseconds(ms))}</span> }
    };
    let progress = |doing: &'static str, part: f64| {
        html! {
            <div class="bar activity late"><span>{doing}</span><progress class="grow" aria-label={doing} value={part.to_string()} />{button("Cancel", run.cancel.clone())}</div>
        }
    };
    let why_not = workspace.callback(|workspace, _| {
        workspace.clear_focus();
        workspace.set_tab.set(Tab::Explain);
    });
    let episodes = props
        .episodes
        .as_ref()
        .filter(|episodes| episodes.shown > 0);
    // When nothing matches, the last of the notes gives the likeliest cause.
    let cause = workspace
        .summary()
        .filter(|summary| summary.zones == 0)
        .and_then(|summary| {
            match props
                .episodes
                .as_ref()
                .filter(|_| summary.word.len > 0 || summary.keys.is_some())
            {
                _ if workspace.document.automaton.states.is_empty() => {
                    Some(Note::new("The pattern has no states yet."))
                }
                Some(episodes) if episodes.all > 0 => Some(Note::new(
                    "Nothing matches under this key, but something does under others.",
                )),
                Some(episodes) if summary.word.len > 0 => episodes.notes.last().cloned(),
                _ => (summary.word.len == 0).then(|| Note::new("The word has no events.")),
            }
        });
    html! {
        <div class="summary">
            <div role="status" class="result" aria-busy={(!run.is_current).to_string()}>
                if let Some(summary) = workspace.summary() {
                    <p class="count">
                        <span class={(summary.zones > 0).then_some("found")}>
                            if let Some(episodes) = episodes { <b>{counted(episodes.shown as usize, "episode")}</b>{" · "} }
                            <strong>{counted(summary.zones, "zone")}</strong>
                        </span>
                        if !summary.is_traced { <span class="hint">{" from the fastest algorithm "}</span> }
                        else if summary.agree { <span class="hint">{" naive and Boyer-Moore agree "}</span> } else { <b class="warn">{" naive and Boyer-Moore differ, which is a bug in Tickmatch "}</b> }
                        if summary.zones == 0 && summary.word.len > 0 { <button type="button" class="link" onclick={why_not}>{"Why not?"}</button> }
                    </p>
                    if let Some(cause) = &cause { <p class="cause">{note(&workspace, cause)}</p> }
                    if let Some((keys, episodes)) = summary.keys.as_ref().zip(props.episodes.as_ref()) {
                        <p class="hint">{format!("That is for the key {}. The whole log has {} in {}.", keys.shown, counted(episodes.all as usize, "episode"), counted(keys.count, "key"))}</p>
                    }
                    if let Some(from) = summary.partial_from {
                        <p class="warn">{format!("Partial: the search stopped at the limit, so only matches with t from {} are here. The command line gives all.", workspace.show(from))}</p>
                    }
                    <p class="work">
                        if summary.is_traced { {work("Naive", summary.naive)}{" "}{work("Boyer-Moore", summary.boyer_moore)} }
                        else { {"Naive and Boyer-Moore have not finished, so there is no trace yet."} }
                    </p>
                } else {
                    <p>{"No result yet"}</p>
                }
            </div>
            {match &run.activity {
                Activity::Idle => html! {},
                Activity::Reading(part) => progress("Reading", *part),
                Activity::Matching(part) => progress("Matching", *part),
                Activity::Tracing(part) => progress("Tracing", *part),
                Activity::Cancelled if run.is_current => html! { <div class="bar"><span class="grow hint">{"Cancelled: the zones are all here."}</span>{button("Run again", run.restart.clone())}</div> },
                Activity::Cancelled => html! { <div class="bar"><span class="grow warn">{"Cancelled: what you see is out of date."}</span>{button("Run again", run.restart.clone())}</div> },
                Activity::Failed(fault) => html! { <div class="bar">{alert(&with_advice(fault))}{button("Run again", run.restart.clone())}</div> },
            }}
        </div>
    }
}
