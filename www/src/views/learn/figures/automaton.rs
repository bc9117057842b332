//! A lesson's automaton, with the run that the other figures are about.

use super::Sheet;
use crate::drawing::Figure;
use crate::lessons::Findings;
use crate::lessons::findings::Trial;
use crate::views::editor::{Decoration, Item, shapes};
use tickmatch::internals::model::{Automaton, Edge, Point};
use tickmatch::internals::pattern::edge_label;
use yew::prelude::*;

/// What to light up, and what stopped the run.
#[derive(Default)]
struct Run {
    lit: Vec<Item>,
    failed: Option<Item>,
}

fn run(found: &Findings) -> Run {
    let along = |count: usize| {
        (0..count)
            .map(Item::Edge)
            .chain((0..=count).map(Item::State))
            .collect()
    };
    // In a row of states, a run of n edges takes the first n, and ends in state n.
    if let Some(explanation) = &found.explanation {
        let edge = explanation
            .failure
            .as_ref()
            .and_then(|failure| failure.edge);
        Run {
            lit: along(explanation.steps.len()),
            failed: edge.map(|edge| Item::Edge(edge.index())),
        }
    } else if let Some(trial) = found.trial.as_ref() {
        Run {
            lit: along(trial.edges.len() + usize::from(trial.matches())),
            failed: trial.blocked.map(Item::Edge),
        }
    } else if let Some(lane) = found.lanes.last() {
        Run {
            lit: vec![Item::State(lane.events.len())],
            failed: None,
        }
    } else if !found.skip_values.is_empty() {
        Run {
            lit: found
                .trace
                .trials
                .last()
                .map(|trial| Item::State(trial.state))
                .into_iter()
                .collect(),
            failed: None,
        }
    } else {
        Run::default()
    }
}

/// The states in one row with room for each label, or on a narrow sheet in rows that run to and fro.
fn placed(automaton: &Automaton, sheet: &Sheet) -> Automaton {
    // Every constant is given the same room, so that a slider moves no state.
    let parts = |edge: &Edge| edge.guard.len().max(edge.resets.len());
    let room = |edge: &Edge| 135.max(70 + 65 * parts(edge) as i32);
    let is_crowded = automaton.edges.iter().any(|edge| parts(edge) > 1);
    let (columns, pitch) = match sheet.is_narrow() {
        true if is_crowded => (2, 195),
        true => (3, 130),
        false => (usize::MAX, 0),
    };
    let (mut placed, mut across) = (automaton.clone(), 0);
    for (index, state) in placed.states.iter_mut().enumerate() {
        let (row, column) = (index / columns, index % columns);
        let column = if row % 2 == 0 {
            column
        } else {
            columns - 1 - column
        };
        let x = if sheet.is_narrow() {
            pitch * column as i32
        } else {
            across
        };
        state.position = Some(Point {
            x,
            y: 90 * row as i32,
        });
        across += automaton.edges.get(index).map_or(0, room);
    }
    placed
}

pub fn automaton(found: &Findings, sheet: &Sheet) -> Html {
    let (automaton, run) = (placed(&found.setup.automaton, sheet), run(found));
    let classes = |item: Item| {
        classes!(
            run.lit.contains(&item).then_some("lit"),
            (run.failed == Some(item)).then_some("failed")
        )
    };
    let edges: Vec<String> = automaton.edges.iter().map(edge_label::write).collect();
    let skips = found
        .skip_values
        .iter()
        .map(|(state, skip)| format!(" The skip value of s{state} is {skip}."));
    let name = format!(
        "An automaton that reads {}.{}",
        edges.join("; then "),
        skips.collect::<String>()
    );
    let matches = found.matches() || found.trial.as_ref().is_some_and(Trial::matches);
    let figure = Figure::new(&automaton);
    let bounds = figure.bounds().grown(8.0);
    let scale = (sheet.width / bounds.size().x).min(1.1);
    let (height, centre) = ((scale * bounds.size().y).ceil(), bounds.centre());
    let transform = format!(
        "translate({} {}) scale({scale}) translate({} {})",
        sheet.width / 2.0,
        height / 2.0,
        -centre.x,
        -centre.y
    );
    let decoration = Decoration {
        classes: &classes,
        badge: &|state| found.skip_value(state),
        onfocus: None,
    };
    html! {
        <svg class="sheet machine" role="img" aria-label={name} viewBox={format!("0 0 {} {height}", sheet.width)}>
            <g class={classes!("figure", matches.then_some("yes"))} {transform}>{shapes(&automaton, &figure, &decoration)}</g>
        </svg>
    }
}
