//! The paper's own construction: the region automaton, the sets L′, and what it costs.

use crate::views::editor::Diagram;
use crate::views::widgets::{answered, cells, hint, pane, table};
use crate::views::wording::{counted, grouped};
use crate::views::workspace::{Workspace, use_query, use_workspace, value};
use crate::worker::theory::{Regions, Size, Sizes};
use std::rc::Rc;
use tickmatch::internals::analysis::regions::{Description, Node, Picture, Runs};
use tickmatch::internals::model::{Automaton, Edge, Label, State};
use yew::prelude::*;

const SHOWN_STATES: usize = 40;

#[component]
pub fn RegionsView() -> Html {
    let workspace = use_workspace();
    let (description, sizes) = (
        use_query(&workspace, Some(Regions)),
        use_query(&workspace, Some(Sizes)),
    );
    let drawn = use_memo(description.clone(), |description| {
        value(description)?
            .picture
            .as_ref()
            .map(|picture| Rc::new(automaton_of(&workspace, picture)))
    });
    let picture = |description: &Description| match &*drawn {
        Some(automaton) => {
            html! { <Diagram automaton={automaton.clone()} is_legible=true label="The reachable region automaton" /> }
        }
        None => hint(&format!(
            "With {} states it is too large to draw.",
            grouped(description.size as u64)
        )),
    };
    let size = value(&description).map(|description| {
        format!(
            "{}; drag to look, or double-click for the whole",
            counted(description.size, "state")
        )
    });
    html! {
        <div class="columns">
            <div class="column wide"><h3>{"Region automaton "}<span class="hint">{size}</span></h3>{answered(&description, picture)}</div>
            {pane("column narrow", "Sets of runs", html! { <><h3>{"Beginnings of runs"}</h3>{answered(&description, |description| sets(&workspace, description))}</> })}
            {pane("column narrow", "Sizes", html! { <><h3>{"States as the constants grow"}</h3>{answered(&sizes, |sizes| size_table(sizes))}</> })}
        </div>
    }
}

fn node_name(workspace: &Workspace, node: &Node) -> String {
    if node.region == "true" {
        workspace.state_name(node.state.index())
    } else {
        format!(
            "{}: {}",
            workspace.state_name(node.state.index()),
            node.region.replace(' ', "")
        )
    }
}

/// The region automaton, with no positions.
pub fn automaton_of(workspace: &Workspace, picture: &Picture) -> Automaton {
    let state = |node: &Node| State {
        name: node_name(workspace, node),
        initial: node.initial,
        accepting: node.accepting,
        position: None,
    };
    let edges = picture
        .edges
        .iter()
        .map(|edge| Edge::new(edge.from, edge.to, Label::new(&edge.label)));
    Automaton {
        states: picture.nodes.iter().map(state).collect(),
        edges: edges.collect(),
    }
}

fn sets(workspace: &Workspace, description: &Description) -> Html {
    let set = |name: Html, shortest: String, runs: &Runs| {
        let count = match runs.count {
            u64::MAX => "too many runs to count".to_owned(),
            1 => "1 run".to_owned(),
            count => format!("{} runs", grouped(count)),
        };
        let listed = runs.listed.iter().map(|run| {
            let labels = run
                .labels
                .iter()
                .map(|label| format!(" –{label}→ "))
                .chain([String::new()]);
            let parts = run
                .nodes
                .iter()
                .zip(labels)
                .map(|(node, label)| format!("({}){label}", node_name(workspace, node)));
            html! { <li><code>{parts.collect::<String>()}</code></li> }
        });
        html! {
            <details>
                <summary><b>{name}</b>{format!(": {count}; {shortest}")}</summary>
                <ul>{for listed}if runs.count > runs.listed.len() as u64 { <li>{"…"}</li> }</ul>
            </details>
        }
    };
    let length = |name: &str, length: Option<usize>| {
        length.map_or("there is no such run".to_owned(), |length| {
            format!("{name} = {length}")
        })
    };
    let per_state = description
        .prefixes_to
        .iter()
        .zip(description.shortest_to.iter())
        .enumerate()
        .take(SHOWN_STATES);
    html! {
        <>
            {hint("L′ holds how accepting runs begin, and L′ₛ how the runs to state s do. m and mₛ count the states on the shortest.")}
            {set(html! { {"L′"} }, length("m", description.shortest), &description.prefixes)}
            {for per_state.map(|(state, (runs, &shortest))| set(html! { <>{"L′"}<sub>{workspace.state_name(state)}</sub></> }, length("mₛ", shortest), runs))}
        </>
    }
}

fn size_table(sizes: &[Size]) -> Html {
    let shown =
        |size: Option<usize>| size.map_or("over budget".to_owned(), |size| grouped(size as u64));
    let rows = sizes.iter().map(|size| html! { <tr>{cells([format!("× {}", size.factor), shown(size.regions), shown(size.zones)])}</tr> });
    html! {
        <>
            {table("numbers", ["Constants", "Regions", "Clock zones"], rows)}
            {hint("The skip table can be built on either.")}
        </>
    }
}
