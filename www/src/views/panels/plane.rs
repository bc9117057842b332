//! The match set in the plane.

use super::summary::RunSummary;
use crate::browser::magnification;
use crate::chart::plane::{self, Frame, View};
use crate::geometry::{Rect, Xy, xy};
use crate::hooks::{Gesture, use_gestures, use_size};
use crate::viewport::{Mode, Span};
use crate::views::charts::{Canvas, key_gesture, zoom_buttons};
use crate::views::widgets::{icon_button, tabs};
use crate::views::wording::{counted, inequalities};
use crate::views::workspace::{Workspace, use_query, use_workspace, value};
use crate::worker::locate::Focus;
use crate::worker::plane::{ZoneNear, ZonesInView};
use std::rc::Rc;
use tickmatch::internals::model::Time;
use yew::prelude::*;

const MODES: &[(Mode, &str)] = &[(Mode::End, "t, t′"), (Mode::Duration, "t, duration")];

#[component]
pub fn MatchPanel() -> Html {
    let (workspace, node) = (use_workspace(), use_node_ref());
    let (size, mode, moved, hover) = (
        use_size(&node),
        use_state_eq(|| None),
        use_state_eq(|| None),
        use_state_eq(|| None::<Xy>),
    );
    let blank = Span::around(Time::ZERO, Time::ZERO, 0.0);
    let fitting = workspace.summary().map_or(
        View {
            mode: Mode::End,
            across: blank,
            up: blank,
        },
        |summary| View::fitting(summary, *mode),
    );
    let (view, report) = (moved.unwrap_or(fitting), workspace.report());
    let frame = Frame::new(view, size, &workspace.word());
    let (viewport, corner) = (frame.viewport, frame.corner);
    use_effect_with(
        workspace.subject(),
        clone!(mode, moved => move |_| {
            mode.set(None);
            moved.set(None);
        }),
    );
    // What is chosen here is in view already; what is chosen elsewhere is brought into view.
    let chosen_here = use_mut_ref(|| None);
    let is_chosen_here = workspace.marks.focus == *chosen_here.borrow();
    use_effect_with(
        workspace.marks.stretch,
        clone!(moved => move |stretch: &Option<(Time, Time)>| {
            if let Some(shown) = stretch.map(|(start, end)| view.revealing(start, end)).filter(|&shown| shown != view && !is_chosen_here) {
                moved.set(Some(shown));
            }
        }),
    );

    let data = use_query(
        &workspace,
        (size.x > 0.0).then(|| ZonesInView {
            viewport,
            reveal: workspace.marks.reveal,
        }),
    );
    let plot = Rect {
        min: corner,
        max: corner + xy(viewport.width, viewport.height),
    };
    let hovered = use_query(
        &workspace,
        hover.map(|at| ZoneNear::new(viewport, at - corner)),
    );
    // Several gestures can come between two renders, and each must build on the last.
    let latest = crate::hooks::use_latest(view);
    let gesture = workspace.callback(clone!(moved, hover => move |workspace, gesture: Gesture| {
        let mut view = latest.borrow_mut();
        match gesture {
            Gesture::Hover(at) => return hover.set(at.filter(|&at| plot.contains(at))),
            Gesture::Tap(pointer) | Gesture::DoubleTap(pointer) if plot.contains(pointer.at) => {
                return choose_at(workspace.clone(), ZoneNear::new(viewport, pointer.at - corner), chosen_here.clone());
            }
            Gesture::Drag { by, .. } | Gesture::Pan(by) => {
                (view.across, view.up) = (view.across.panned(-by.x / viewport.width), view.up.panned(by.y / viewport.height));
            }
            Gesture::Zoom { at, factor, sideways } => {
                // Over an axis only that axis zooms. Against duration the plot itself zooms in time alone.
                let (on_up_axis, on_across_axis) = (at.x < plot.min.x, at.y > plot.max.y);
                if !on_up_axis {
                    view.across = view.across.zoomed((at.x - corner.x) / viewport.width, factor);
                }
                if on_up_axis || (view.mode == Mode::End && !on_across_axis && !sideways) {
                    view.up = view.up.zoomed(1.0 - (at.y - corner.y) / viewport.height, factor);
                }
            }
            _ => return,
        }
        hover.set(None);
        moved.set(Some(*view));
    }));
    use_gestures(&node, gesture.clone());

    let scene = use_memo(
        (frame, data, workspace.marks.clone(), report),
        |(frame, data, marks, report)| plane::scene(frame, value(data), marks, report),
    );
    use_effect_with(
        scene.clone(),
        clone!(workspace => move |scene: &Rc<_>| workspace.displayed.0.borrow_mut().plane = Rc::clone(scene)),
    );
    let zones = workspace.summary().map_or(0, |summary| summary.zones);
    let chosen = workspace.marks.zone.map(|(index, _)| index);
    let go_to = |index: usize| {
        (zones > 0).then(|| {
            workspace.callback(move |workspace, ()| workspace.choose(Focus::Zone(index % zones)))
        })
    };
    let set_mode = Callback::from(clone!(moved => move |chosen| {
        mode.set(Some(chosen));
        moved.set(None);
    }));
    html! {
        <section class="panel match" aria-labelledby="match-title">
            <div class="bar">
                <h2 id="match-title">{"Match set"}</h2>
                {tabs("Axes", MODES, view.mode, set_mode)}
                <span class="grow" />
                <span class="group">
                    {icon_button("‹", "Previous match", go_to((chosen.unwrap_or(0) + zones).saturating_sub(1)))}
                    {icon_button("›", "Next match", go_to(chosen.map_or(0, |index| index + 1)))}
                </span>
                {zoom_buttons(["Zoom in on the plane", "Zoom out of the plane", "Fit the plane"], size, &gesture, Callback::from(move |()| moved.set(None)))}
            </div>
            <div class="stage">
                <div class="surface plane result" ref={node} tabindex="0" role="group" aria-label="Plane"
                    onkeydown={move |event: KeyboardEvent| key_gesture(&event, size).into_iter().for_each(|key| gesture.emit(key))}>
                    <Canvas {scene} label={format!("A plot of {}", counted(zones, "zone"))} />
                </div>
                if let Some((at, (index, zone))) = hover.zip(value(&hovered).copied().flatten()) {
                    <div class="tooltip" role="tooltip" style={tooltip_place(at, size)}>
                        <b>{format!("Zone {}", index + 1)}</b>{for inequalities(&workspace.report(), &zone).map(|line| html! { <div>{line}</div> })}
                    </div>
                }
            </div>
            <p class="hint advice">
                <span class="key zone" />{"A blue zone holds intervals (t, t′) that match; a dashed side is left out. "}
                <span class="key skipped" />{"Grey starts were skipped. Click any point to see why."}
            </p>
            <RunSummary />
        </section>
    }
}

/// A zone that is too thin to hit is chosen from nearby.
fn choose_at(
    workspace: Rc<Workspace>,
    query: ZoneNear,
    chosen_here: Rc<std::cell::RefCell<Option<Focus>>>,
) {
    let work = workspace.history.work;
    wasm_bindgen_futures::spawn_local(async move {
        let (start, end) = query.viewport.point(xy(query.at.0, query.at.1));
        let focus = match workspace.engine.ask(&query).await {
            Ok(Some((index, zone))) if !zone.contains(start, end) => Focus::Zone(index),
            _ => Focus::Point(start, end),
        };
        if workspace.history.work == work {
            chosen_here.replace(Some(focus));
            workspace.explain(focus);
        }
    });
}

/// Beside the pointer, on the side that has more room.
fn tooltip_place(at: Xy, size: Xy) -> String {
    let (at, size) = (at * magnification(), size * magnification());
    let across = if at.x < size.x / 2.0 {
        format!("left: {}", at.x + 14.0)
    } else {
        format!("right: {}", size.x - at.x + 14.0)
    };
    let down = if at.y < size.y / 2.0 {
        format!("top: {}", at.y + 14.0)
    } else {
        format!("bottom: {}", size.y - at.y + 14.0)
    };
    format!("{across}px; {down}px")
}
