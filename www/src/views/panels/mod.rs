//! The results: the match set, and the tabs under it.

mod explain;
mod plane;
mod reason;
mod regions;
mod skip_table;
mod speed;
mod stepper;
mod summary;
mod trace;
mod validation;
mod zones;

pub use plane::MatchPanel;
pub use reason::Reason;
pub use regions::automaton_of as region_automaton;

use super::arrangement::{EnlargeButton, Panel};
use super::charts::legend;
use super::widgets::{tabs, toggle_button};
use super::workspace::{Tab, use_workspace};
use crate::chart::legend::TRACE;
use yew::prelude::*;

/// The last two stand for all of [`TESTS`] and all of [`THEORY`].
const TABS: &[(Tab, &str)] = &[
    (Tab::Trace, "Skip trace"),
    (Tab::Zones, "Matches"),
    (Tab::Explain, "Why"),
    (Tab::Tests, "Tests"),
    (Tab::Step, "Theory"),
];
const TESTS: &[(Tab, &str)] = &[
    (Tab::Tests, "Examples"),
    (Tab::Margins, "Margins"),
    (Tab::Compare, "Compare"),
];
const THEORY: &[(Tab, &str)] = &[
    (Tab::Step, "Step"),
    (Tab::Table, "Skip table"),
    (Tab::Regions, "Regions"),
    (Tab::Speed, "Speed"),
];

#[derive(PartialEq, Properties)]
pub struct LowerPanelProps {
    pub compact: bool,
}

#[component]
pub fn LowerPanel(props: &LowerPanelProps) -> Html {
    let (workspace, is_unfolded) = (use_workspace(), use_state_eq(|| false));
    let is_folded = props.compact && !*is_unfolded;
    let onchange = workspace.callback(clone!(is_unfolded => move |workspace, tab| {
        workspace.set_tab.set(tab);
        is_unfolded.set(true);
    }));
    let toggle = Callback::from(clone!(is_unfolded => move |()| is_unfolded.set(!*is_unfolded)));
    let name_in = |tabs: &[(Tab, &'static str)]| {
        tabs.iter()
            .find(|(tab, _)| *tab == workspace.tab)
            .map(|&(_, name)| name)
    };
    let group = [("Tests", TESTS), ("Theory", THEORY)]
        .into_iter()
        .find(|(_, group)| name_in(group).is_some());
    html! {
        <section class={classes!("panel", "lower", is_folded.then_some("folded"))} aria-label="Details">
            <div class="bar">
                <h2 class="unseen">{Panel::Details.title()}</h2>
                {tabs("Views of the run", TABS, group.map_or(workspace.tab, |(_, group)| group[0].0), onchange.clone())}
                if let Some((name, group)) = group { <div class="subtabs">{tabs(name, group, workspace.tab, onchange)}</div> }
                <span class="grow" />
                <validation::TestStatus />
                if workspace.tab == Tab::Trace && !is_folded { {legend(TRACE)} }
                if props.compact { {toggle_button("Unfold", *is_unfolded, toggle)} }
                <EnlargeButton panel={Panel::Details} />
            </div>
            if !is_folded {
                <div class="tab-panel result" role="tabpanel" aria-label={name_in(group.map_or(TABS, |(_, group)| group))}>
                    {match workspace.tab {
                        Tab::Trace => html! { <trace::TraceView /> },
                        Tab::Step => html! { <stepper::Stepper /> },
                        Tab::Zones => html! { <zones::ZoneTable /> },
                        Tab::Explain => html! { <explain::ExplainView /> },
                        Tab::Tests => html! { <validation::TestsView /> },
                        Tab::Margins => html! { <validation::MarginsView /> },
                        Tab::Compare => html! { <validation::CompareView /> },
                        Tab::Table => html! { <skip_table::SkipTableView /> },
                        Tab::Regions => html! { <regions::RegionsView /> },
                        Tab::Speed => html! { <speed::SpeedView /> },
                    }}
                </div>
            }
        </section>
    }
}
