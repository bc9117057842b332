//! Both algorithms' trials side by side, and the skip values against position.

use crate::browser::value_of;
use crate::chart::legend::SKIP_VALUES;
use crate::chart::skips::SkipPlot;
use crate::chart::trace::Grid;
use crate::hooks::{Gesture, use_gestures, use_latest, use_size};
use crate::views::charts::{Picture, legend};
use crate::views::choice::Origin;
use crate::views::workspace::{Workspace, use_query, use_workspace, value};
use crate::worker::locate::Focus;
use std::ops::Range;
use std::rc::Rc;
use tickmatch::internals::matching::Trial;
use yew::prelude::*;

#[component]
pub fn TraceView() -> Html {
    let (workspace, naive_node, skipping_node) = (use_workspace(), use_node_ref(), use_node_ref());
    let (word, len) = (workspace.word(), workspace.word().len);
    // In starts, with a fraction for slow scrolling.
    let top = use_state_eq(|| f64::MAX);
    let grid = Grid::new(use_size(&naive_node), &word, top.round() as usize);
    let (starts, data) = (
        grid.starts.clone(),
        use_query(&workspace, Some(grid.query())),
    );
    let chosen = workspace.marks.trial.map(|(trial, _)| trial.first);
    workspace.displayed.0.borrow_mut().trace_top = starts.end.checked_sub(1);
    use_effect_with(
        workspace.subject(),
        clone!(top => move |_| top.set(f64::MAX)),
    );
    // The opening trial goes near the top, so that the skip which follows it is in view.
    let is_opening = workspace.choice.origin == Origin::Opening;
    use_effect_with(
        (chosen, starts.len(), workspace.subject()),
        clone!(top, starts => move |&(chosen, rows, _): &(Option<usize>, usize, _)| {
            if let Some(first) = chosen.filter(|first| is_opening || !starts.contains(first)) {
                top.set((first + if is_opening { rows / 4 } else { rows / 2 }) as f64);
            }
        }),
    );

    let limits = (starts.len() as f64 - 1.0, len as f64 - 1.0);
    let gesture = workspace.callback(clone!(top, grid => move |workspace, gesture: Gesture| {
        let scroll = |rows: f64| top.set((top.min(limits.1).max(limits.0) + rows).min(limits.1).max(limits.0));
        match gesture {
            Gesture::Tap(pointer) | Gesture::DoubleTap(pointer) => match grid.start_at(pointer.at) {
                Some(first) => workspace.choose(Focus::Trial(first)),
                None => workspace.clear_focus(),
            },
            Gesture::Drag { by, .. } | Gesture::Pan(by) => scroll((by.y - by.x) / grid.row_height()),
            Gesture::Zoom { factor, .. } => scroll(15.0 * factor.ln()),
            _ => {}
        }
    }));
    use_gestures(&naive_node, gesture.clone());
    use_gestures(&skipping_node, gesture);
    let onkeydown = workspace.callback(clone!(starts => move |workspace, event: KeyboardEvent| {
        let next = match event.key().as_str() {
            "ArrowDown" | "ArrowLeft" => chosen.map_or(starts.end, |first| first).checked_sub(1),
            "ArrowUp" | "ArrowRight" => Some(chosen.map_or(starts.start, |first| first + 1)),
            _ => return,
        };
        event.prevent_default();
        next.filter(|&first| first < len).into_iter().for_each(|first| workspace.choose(Focus::Trial(first)));
    }));

    let side = |name: &'static str, node: &NodeRef, skipping: bool| {
        let scene = Rc::new(
            value(&data)
                .map(|data| grid.scene(data, skipping, chosen))
                .unwrap_or_default(),
        );
        html! {
            <div class="column">
                <div class="heading">
                    <h3>{name}</h3>
                    if skipping && starts.len() < len {
                        <input type="range" class="reveal" aria-label="Position in the word" min={starts.len().to_string()} max={len.to_string()} value={starts.end.to_string()}
                            oninput={clone!(top => move |event: InputEvent| top.set(value_of(&event).parse().unwrap_or(0.0) - 1.0))} />
                    } else if !skipping {
                        <span class="hint">{if len == 0 { "has no start to try" } else { "tries every start i, from the last back" }}</span>
                    } else {
                        <span class="hint">{"skips those that cannot match"}</span>
                    }
                </div>
                <div class="surface" ref={node} tabindex="0" role="group" aria-label={format!("{name} trials")} onkeydown={&onkeydown}>
                    <Picture {scene} label={format!("The starts from {} to {}", starts.start + 1, starts.end)} />
                </div>
            </div>
        }
    };
    html! {
        <div class="columns trace">
            {side("Naive", &naive_node, false)}
            {side("Boyer-Moore", &skipping_node, true)}
            <SkipValues {len} shown={starts.clone()} {chosen} />
        </div>
    }
}

/// Such as `3, the skip value of s2`.
pub(super) fn skip_reason(workspace: &Workspace, Trial { skip, .. }: &Trial) -> String {
    match skip.state {
        _ if skip.delta1 => format!("{}, which Δ1 gives for the last label read", skip.by),
        Some(state) => format!(
            "{}, the skip value of {}",
            skip.by,
            workspace.state_name(state.index())
        ),
        None => skip.by.to_string(),
    }
}

#[derive(PartialEq, Properties)]
struct SkipValuesProps {
    len: usize,
    shown: Range<usize>,
    chosen: Option<usize>,
}

#[component]
fn SkipValues(props: &SkipValuesProps) -> Html {
    let (workspace, node, len) = (use_workspace(), use_node_ref(), props.len as f64);
    // The first start and the number of starts, with fractions for slow gestures.
    let window = use_state_eq(|| (0.0, f64::MAX));
    use_effect_with(
        workspace.subject(),
        clone!(window => move |_| window.set((0.0, f64::MAX))),
    );
    let count = window.1.min(len);
    let from = f64::min(window.0, len - count).max(0.0);
    let plot = SkipPlot {
        size: use_size(&node),
        starts: from as usize..from as usize + count as usize,
    };
    let (values, latest) = (
        use_query(&workspace, Some(plot.query())),
        use_latest((from, count)),
    );
    use_gestures(&node, workspace.callback(clone!(plot => move |workspace, gesture: Gesture| {
        let (from, count) = *latest.borrow();
        let moved = match gesture {
            Gesture::Tap(pointer) => return workspace.choose(Focus::Trial(plot.start_at(pointer.at.x))),
            Gesture::DoubleTap(_) => (0.0, f64::MAX),
            Gesture::Drag { by, .. } | Gesture::Pan(by) => (from - (plot.part(by.x) - plot.part(0.0)) * count, count),
            Gesture::Zoom { at, factor, .. } => (from + plot.part(at.x) * (count - (count / factor).max(8.0)), (count / factor).max(8.0)),
            _ => return,
        };
        latest.replace(moved);
        window.set(moved);
    })));
    let scene = Rc::new(plot.scene(
        value(&values).map_or(&[], Vec::as_slice),
        &props.shown,
        props.chosen,
    ));
    let are_means = plot.starts.len() > plot.query().buckets;
    html! {
        <div class="column narrow">
            <div class="heading"><h3>{if are_means { "Mean skip at i" } else { "Skip at i" }}</h3>{legend(&SKIP_VALUES[1..])}</div>
            <div class="surface" ref={node}><Picture {scene} label="Skip value against position" /></div>
        </div>
    }
}
