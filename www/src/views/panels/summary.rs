//! What the last run found and what it cost, and how the present one is getting on.

use crate::hooks::Activity;
use crate::views::remedies::with_advice;
use crate::views::widgets::{alert, button};
use crate::views::wording::{counted, grouped, milliseconds};
use crate::views::workspace::{Tab, use_workspace};
use crate::worker::running::Work;
use yew::prelude::*;

#[component]
pub fn RunSummary() -> Html {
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
        workspace.set_focus.set(None);
        workspace.set_tab.set(Tab::Explain);
    });
    html! {
        <div class="summary">
            <div role="status" class="result" aria-busy={(!run.is_current).to_string()}>
                if let Some(summary) = workspace.summary() {
                    <p>
                        <strong>{counted(summary.zones, "zone")}</strong>
                        if summary.agree { {" · naive and Boyer-Moore agree "} } else { <b class="warn">{" · naive and Boyer-Moore differ, which is a bug in Tickmatch "}</b> }
                        if summary.zones < 20 && summary.word.len > 0 {
                            <button type="button" class="link" onclick={why_not}>{if summary.zones == 0 { "Why not?" } else { "What nearly matched?" }}</button>
                        }
                    </p>
                    if let Some(from) = summary.partial_from {
                        <p class="warn">{format!("Partial: the search stopped at the limit, so only matches with t from {} are here. The command line gives all.", workspace.show(from))}</p>
                    }
                    <p class="work">{work("Naive", summary.naive)}{" "}{work("Boyer-Moore", summary.boyer_moore)}</p>
                } else {
                    <p>{"No result yet"}</p>
                }
            </div>
            {match &run.activity {
                Activity::Idle => html! {},
                Activity::Reading(part) => progress("Reading", *part),
                Activity::Matching(part) => progress("Matching", *part),
                Activity::Cancelled => html! { <div class="bar"><span class="grow warn">{"Cancelled: what you see is out of date."}</span>{button("Run again", run.restart.clone())}</div> },
                Activity::Failed(fault) => html! { <div class="bar">{alert(&with_advice(fault))}{button("Run again", run.restart.clone())}</div> },
            }}
        </div>
    }
}
