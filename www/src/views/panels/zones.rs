//! The zones as a list, and the log lines of the chosen one.

use crate::views::widgets::{answered, cells, hint, icon_button, pane, table};
use crate::views::wording::{event_numbers, inequalities};
use crate::views::workspace::{use_query, use_workspace, value};
use crate::worker::locate::Focus;
use crate::worker::plane::ZoneList;
use crate::worker::words::LogLines;
use yew::prelude::*;

const PAGE: usize = 100;

#[component]
pub fn ZoneTable() -> Html {
    let (workspace, page) = (use_workspace(), use_state_eq(|| 0));
    let (count, chosen) = (
        workspace.summary().map_or(0, |summary| summary.zones),
        workspace.marks.zone.map(|(index, _)| index),
    );
    use_effect_with(
        chosen,
        clone!(page => move |chosen: &Option<usize>| chosen.iter().for_each(|index| page.set(index / PAGE))),
    );
    let last_page = count.saturating_sub(1) / PAGE;
    let shown = (*page).min(last_page);
    let zones = use_query(&workspace, Some(ZoneList(shown * PAGE..(shown + 1) * PAGE)));
    let events = workspace.marks.events.clone();
    let lines = use_query(
        &workspace,
        (!events.is_empty()).then(|| LogLines(events.clone())),
    );
    use_effect_with((chosen, zones.clone()), |_| {
        crate::browser::scroll_to("tr[aria-current]")
    });
    if count == 0 {
        return hint("There are no zones. The Why tab shows what nearly matched.");
    }

    let rows = value(&zones).into_iter().flatten().map(|&(index, zone, ref events)| html! {
        <tr class="choice" aria-current={(chosen == Some(index)).then_some("true")} onclick={workspace.callback(move |workspace, _| workspace.choose(Focus::Zone(index)))}>
            <td><button type="button" class="link" aria-label={format!("Zone {}", index + 1)}>{index + 1}</button></td>
            {cells(inequalities(&workspace.report(), &zone).into_iter().chain([event_numbers(events)]))}
        </tr>
    });
    let turn =
        |to: usize| (to != shown).then(|| Callback::from(clone!(page => move |()| page.set(to))));
    let excerpt = |lines: &Vec<(usize, String)>| {
        html! {
            <>
                {table("code", ["Line", "In the log"], lines.iter().map(|(number, text)| html! { <tr>{cells([number.to_string(), text.clone()])}</tr> }))}
                if lines.len() < events.len() { {hint(&format!("These are the first lines of {} events.", events.len()))} }
            </>
        }
    };
    html! {
        <div class="columns">
            <div class="column wide">
                {pane("", "List of zones", table("", ["Zone", "Start", "End", "Duration", "Holds"], rows))}
                if last_page > 0 {
                    <div class="bar caption">
                        <span class="hint">{format!("{}–{} of {count}", shown * PAGE + 1, count.min((shown + 1) * PAGE))}</span>
                        <span class="group">
                            {icon_button("«", "First page", turn(0))}{icon_button("‹", "Previous page", turn(shown.saturating_sub(1)))}
                            {icon_button("›", "Next page", turn(last_page.min(shown + 1)))}{icon_button("»", "Last page", turn(last_page))}
                        </span>
                    </div>
                }
            </div>
            {pane("column", "Log lines", if events.is_empty() { hint("Choose a zone with events to see their lines in the log.") } else { answered(&lines, excerpt) })}
        </div>
    }
}
