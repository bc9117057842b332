//! The opening view: the automaton, the word, the match set, and the tabs under them.

use super::editor::AutomatonPanel;
use super::panels::{LowerPanel, MatchPanel};
use super::word::WordPanel;
use super::workspace::use_workspace;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct ExploreProps {
    /// Whether the lower panel starts folded away.
    #[prop_or_default]
    pub compact: bool,
}

#[component]
pub fn Explore(props: &ExploreProps) -> Html {
    let workspace = use_workspace();
    html! {
        <main class={classes!("workbench", (!workspace.run.is_current).then_some("stale"))}>
            <AutomatonPanel />
            <WordPanel progress={workspace.loading.clone()} />
            <MatchPanel />
            <LowerPanel compact={props.compact} />
        </main>
    }
}
