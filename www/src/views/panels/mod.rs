//! The results: the match set, and the tabs under it.

mod compare;
mod explain;
mod plane;
mod regions;
mod skip_table;
mod stepper;
mod summary;
mod trace;
mod zones;

pub use plane::MatchPanel;
pub use trace::whole_trace;

use super::widgets::{tabs, toggle_button};
use super::workspace::{Tab, use_workspace};
use yew::prelude::*;

const TABS: &[(Tab, &str)] = &[
    (Tab::Trace, "Skip trace"),
    (Tab::Step, "Step"),
    (Tab::Zones, "Zones"),
    (Tab::Explain, "Explain"),
    (Tab::Table, "Skip table"),
    (Tab::Regions, "Regions"),
    (Tab::Compare, "Compare"),
];

#[derive(PartialEq, Properties)]
pub struct LowerPanelProps {
    pub compact: bool,
}

#[component]
pub fn LowerPanel(props: &LowerPanelProps) -> Html {
    let (workspace, is_toggled) = (use_workspace(), use_state_eq(|| false));
    // In a compact view the toggle unfolds the panel; elsewhere it enlarges it.
    let is_folded = props.compact && !*is_toggled;
    let onchange = workspace.callback(clone!(is_toggled => move |workspace, tab| {
        workspace.set_tab.set(tab);
        is_toggled.set(*is_toggled || is_folded);
    }));
    let toggle = Callback::from(clone!(is_toggled => move |()| is_toggled.set(!*is_toggled)));
    let name = TABS
        .iter()
        .find(|(tab, _)| *tab == workspace.tab)
        .map(|&(_, name)| name);
    html! {
        <section class={classes!("panel", "lower", is_folded.then_some("folded"), (!props.compact && *is_toggled).then_some("enlarged"))} aria-label="Details">
            <div class="bar">
                {tabs("Views of the run", TABS, workspace.tab, onchange)}
                <span class="grow" />
                <span class={(!props.compact).then_some("wide-only")}>{toggle_button(if props.compact { "Unfold" } else { "Enlarge" }, *is_toggled, toggle)}</span>
            </div>
            if !is_folded {
                <div class="tab-panel result" role="tabpanel" aria-label={name}>
                    {match workspace.tab {
                        Tab::Trace => html! { <trace::TraceView /> },
                        Tab::Step => html! { <stepper::Stepper /> },
                        Tab::Zones => html! { <zones::ZoneTable /> },
                        Tab::Explain => html! { <explain::ExplainView /> },
                        Tab::Table => html! { <skip_table::SkipTableView /> },
                        Tab::Regions => html! { <regions::RegionsView /> },
                        Tab::Compare => html! { <compare::CompareView /> },
                    }}
                </div>
            }
        </section>
    }
}
