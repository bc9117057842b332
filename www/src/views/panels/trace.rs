//! Both algorithms' trials side by side, and the skip values against position.

use crate::browser::value_of;
use crate::chart::scene::{Align, Ink, Scene};
use crate::chart::skips::SkipPlot;
use crate::chart::trace::Grid;
use crate::geometry::xy;
use crate::hooks::{Gesture, use_gestures, use_latest, use_size};
use crate::views::charts::{Canvas, Picture};
use crate::views::wording::{counted, event_numbers};
use crate::views::workspace::{Workspace, use_query, use_workspace, value};
use crate::worker::Fault;
use crate::worker::locate::Focus;
use std::ops::Range;
use std::rc::Rc;
use tickmatch::internals::matching::{Ending, Trial};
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
    use_effect_with(
        chosen,
        clone!(top, starts => move |chosen: &Option<usize>| {
            if let Some(first) = chosen.filter(|first| !starts.contains(first)) {
                top.set((first + starts.len() / 2) as f64);
            }
        }),
    );

    let limits = (starts.len() as f64 - 1.0, len as f64 - 1.0);
    let gesture = workspace.callback(clone!(top, grid => move |workspace, gesture: Gesture| {
        let scroll = |rows: f64| top.set((top.min(limits.1).max(limits.0) + rows).min(limits.1).max(limits.0));
        match gesture {
            Gesture::Tap(pointer) | Gesture::DoubleTap(pointer) => workspace.set_focus.set(grid.start_at(pointer.at).map(Focus::Trial)),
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
                <h3>{name}</h3>
                <div class="surface" ref={node} tabindex="0" role="group" aria-label={format!("{name} trials")} onkeydown={&onkeydown}>
                    <Picture {scene} label={format!("The starts from {} to {}", starts.start + 1, starts.end)} />
                </div>
            </div>
        }
    };
    html! {
        <>
            <div class="columns trace">
                {side("Naive", &naive_node, false)}
                {side("Boyer-Moore", &skipping_node, true)}
                <SkipValues {len} shown={starts.clone()} {chosen} />
            </div>
            <div class="bar caption">
                <p class="hint grow" aria-live="polite">{match workspace.marks.trial {
                    Some((trial, was_tried)) => describe(&workspace, &trial, was_tried),
                    None if len == 0 => "The word has no events, so there are no trials.".to_owned(),
                    None => "Each row tries one start, from the last event back. Its bar covers the events read, and ✕ is where no run survived. Click a row.".to_owned(),
                }}</p>
                if starts.len() < len {
                    <input type="range" aria-label="Position in the word" min={starts.len().to_string()} max={len.to_string()} value={starts.end.to_string()}
                        oninput={move |event: InputEvent| top.set(value_of(&event).parse().unwrap_or(0.0) - 1.0)} />
                }
            </div>
        </>
    }
}

fn describe(workspace: &Workspace, trial: &Trial, was_tried: bool) -> String {
    let (number, read) = (
        trial.first + 1,
        event_numbers(&(trial.first..trial.first + trial.read)),
    );
    let course = match trial.ending {
        Ending::NoStart => {
            "cannot start, for want of an initial state or of a gap before its event".to_owned()
        }
        Ending::Stuck => format!(
            "reads {read}, finds {}, and has no run left at event {}",
            counted(trial.zones, "zone"),
            trial.first + trial.read
        ),
        Ending::EndOfWord => format!(
            "reads {read} to the end of the word, and finds {}",
            counted(trial.zones, "zone")
        ),
    };
    let skip = if was_tried {
        format!("then moves by {}", skip_reason(workspace, trial))
    } else {
        "never runs it".to_owned()
    };
    format!("The trial at i = {number} {course}. Boyer-Moore {skip}.")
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
            <h3>{if are_means { "Mean skip at start i " } else { "Skip at start i " }}<span class="hint"><span class="key best" />{"best possible (Opt)"}</span></h3>
            <div class="surface" ref={node}><Canvas {scene} label="Skip value against position" /></div>
        </div>
    }
}

/// The trace for export: the part in view and more, with the skip values of the whole word under it.
pub async fn whole_trace(workspace: &Workspace) -> Result<Scene, Fault> {
    let (word, len) = (workspace.word(), workspace.word().len);
    let size = xy(700.0, 24.0 + 18.0 * len.clamp(1, 28) as f64);
    let grid = Grid::new(
        size,
        &word,
        workspace.displayed.0.borrow().trace_top.unwrap_or(len),
    );
    let plot = SkipPlot {
        size: xy(2.0 * size.x, 140.0),
        starts: 0..len,
    };
    let (data, values) = (
        workspace.engine.ask(&grid.query()).await?,
        workspace.engine.ask(&plot.query()).await?,
    );
    let mut scene = Scene::new(xy(2.0 * size.x, size.y + 200.0));
    let parts = [
        ("Naive", grid.scene(&data, false, None), xy(0.0, 24.0)),
        (
            "Boyer-Moore",
            grid.scene(&data, true, None),
            xy(size.x, 24.0),
        ),
        (
            "Skip value (bars) and Opt (lines) at start i",
            plot.scene(&values, &grid.starts, None),
            xy(0.0, size.y + 54.0),
        ),
    ];
    for (title, part, corner) in parts {
        scene.bold(Ink::Text, Align::Left, corner + xy(8.0, -12.0), title);
        scene.place(part, corner);
    }
    Ok(scene)
}
