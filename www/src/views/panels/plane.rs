//! The match set in the plane, with the held interval as a point that can be dragged.

use super::summary::RunSummary;
use super::validation::use_changes;
use crate::browser::magnification;
use crate::chart::legend::PLANE;
use crate::chart::plane::{self, Frame, SKIP_STRIP, View};
use crate::chart::validation::mark_changes;
use crate::geometry::{Rect, Xy, xy};
use crate::hooks::{Gesture, use_gestures, use_size};
use crate::viewport::{Mode, Span};
use crate::views::arrangement::{EnlargeButton, Panel};
use crate::views::charts::{Canvas, Handle, key_gesture, legend, verdict_class, zoom_buttons};
use crate::views::choice::{Change, Origin};
use crate::views::widgets::{icon_button, tabs};
use crate::views::wording::{counted, inequalities};
use crate::views::workspace::{Workspace, use_query, use_workspace, value};
use crate::worker::episodes::Episodes;
use crate::worker::locate::{Focus, StartAt};
use crate::worker::plane::{ZoneNear, ZonesInView};
use std::rc::Rc;
use tickmatch::internals::model::Time;
use yew::prelude::*;

const MODES: &[(Mode, &str)] = &[(Mode::End, "t, t′"), (Mode::Duration, "t, duration")];

#[derive(PartialEq, Properties)]
pub struct MatchPanelProps {
    #[prop_or_default]
    pub episodes: Option<Rc<Episodes>>,
}

#[component]
pub fn MatchPanel(props: &MatchPanelProps) -> Html {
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
    // The steps of one trial would zoom in and out by turns, so the plane only follows them.
    let origin = match workspace.marks.step {
        _ if !workspace.has_fresh_marks() => Origin::Released,
        Some(_) => Origin::Pointed,
        None => workspace.choice.origin,
    };
    let is_violation = matches!(workspace.marks.focus, Some(Focus::MatchAt(_)));
    use_effect_with(
        workspace.marks.stretch,
        clone!(moved => move |stretch: &Option<(Time, Time)>| {
            let shown = stretch.map(|(start, end)| match origin {
                Origin::Picked if is_violation => view.around(start, end),
                Origin::Picked => view.revealing(start, end),
                Origin::Pointed => view.following(start, end),
                Origin::Opening | Origin::Released => view,
            });
            if shown.is_some_and(|shown| shown != view) {
                moved.set(shown);
            }
        }),
    );
    workspace.displayed.0.borrow_mut().plane = Some(view);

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
    let interval = workspace.interval();
    let dot = (interval.map(|(start, end)| corner + viewport.pixel(start, end)))
        .filter(|&at| plot.grown(1.0).contains(at));
    let move_dot = workspace.callback(move |workspace, to: Xy| {
        let (start, end) = viewport.point(plot.nearest(to) - corner);
        let start = start.max(workspace.word().start);
        workspace.point_at(Focus::Point(start, end.max(start)));
    });
    let holds_dot = use_mut_ref(|| false);
    // Several gestures can come between two renders, and each must build on the last.
    let latest = crate::hooks::use_latest(view);
    let gesture = workspace.callback(clone!(moved, hover, move_dot => move |workspace, gesture: Gesture| {
        let mut view = latest.borrow_mut();
        match gesture {
            Gesture::Hover(at) => return hover.set(at.filter(|&at| plot.contains(at))),
            Gesture::Tap(pointer) | Gesture::DoubleTap(pointer) if plot.grown(pointer.slack()).contains(pointer.at) => {
                let is_on_strip = pointer.at.y > plot.max.y - SKIP_STRIP - 2.0;
                return choose_at(workspace.clone(), ZoneNear::new(viewport, plot.nearest(pointer.at) - corner), is_on_strip);
            }
            Gesture::Grab(pointer) => {
                hover.set(None);
                return *holds_dot.borrow_mut() = dot.is_some_and(|dot| (dot - pointer.at).length() <= 7.0 + pointer.slack());
            }
            Gesture::Drag { at, .. } if *holds_dot.borrow() => return move_dot.emit(at),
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
        workspace.change(Change::View(Some(view.across)));
    }));
    use_gestures(&node, gesture.clone());

    let changes = use_changes(&workspace, &viewport);
    let scene = use_memo(
        (
            frame,
            data,
            workspace.marks.clone(),
            interval,
            report,
            changes,
        ),
        |(frame, data, marks, interval, report, changes)| {
            let mut scene = plane::scene(frame, value(data), marks, *interval, report);
            value(changes)
                .into_iter()
                .for_each(|changes| mark_changes(&mut scene, frame, changes));
            scene
        },
    );
    let matches = workspace.held.verdict();
    let handle = dot.zip(interval).map(|(at, (start, end))| Handle {
        class: classes!("dot", verdict_class(matches)),
        name: "The interval as a point",
        text: matches.map_or("", |matches| if matches { "✓" } else { "✕" }),
        value: format!("from {} to {}", workspace.show(start), workspace.show(end)),
        at,
        size,
        onmove: move_dot.reform(move |by| at + by),
    });
    let fit = workspace.callback(clone!(moved => move |workspace, ()| {
        moved.set(None);
        workspace.change(Change::View(None));
    }));
    let zones = workspace.summary().map_or(0, |summary| summary.zones);
    let chosen = workspace.held.zone.map(|(index, _)| index);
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
                <div class="reveal">{tabs("Axes", MODES, view.mode, set_mode)}</div>
                <span class="grow" />
                <span class="group reveal">
                    {icon_button("‹", "Previous match", go_to((chosen.unwrap_or(0) + zones).saturating_sub(1)))}
                    {icon_button("›", "Next match", go_to(chosen.map_or(0, |index| index + 1)))}
                </span>
                {zoom_buttons(["Zoom in on the plane", "Zoom out of the plane", "Fit the plane"], size, &gesture, fit)}
                <EnlargeButton panel={Panel::Plane} />
            </div>
            <div class="stage">
                <div class="surface plane result" ref={node} tabindex="0" role="group" aria-label="Plane"
                    onkeydown={move |event: KeyboardEvent| key_gesture(&event, size).into_iter().for_each(|key| gesture.emit(key))}>
                    <Canvas {scene} label={format!("A plot of {}", counted(zones, "zone"))} />
                    {handle.map(Handle::view).unwrap_or_default()}
                </div>
                if let Some((at, (index, zone))) = hover.zip(value(&hovered).copied().flatten()) {
                    <div class="tooltip" role="tooltip" style={tooltip_place(at, size)}>
                        <b>{format!("Zone {}", index + 1)}</b>{for inequalities(&workspace.report(), &zone).map(|line| html! { <div>{line}</div> })}
                    </div>
                }
            </div>
            {legend(PLANE)}
            <RunSummary episodes={props.episodes.clone()} />
        </section>
    }
}

/// A zone that is too thin to hit is chosen from nearby. On the strip along the axis, a start is meant.
fn choose_at(workspace: Rc<Workspace>, query: ZoneNear, is_on_strip: bool) {
    let work = workspace.history.work;
    wasm_bindgen_futures::spawn_local(async move {
        let (start, end) = query.viewport.point(xy(query.at.0, query.at.1));
        let focus = match workspace.engine.ask(&query).await {
            Ok(Some((index, zone))) if !zone.contains(start, end) => Focus::Zone(index),
            Ok(None) if is_on_strip => match workspace.engine.ask(&StartAt(start)).await {
                Ok(first) if first < workspace.word().len => Focus::Trial(first),
                _ => return,
            },
            _ => Focus::Point(start, end),
        };
        if workspace.history.work == work {
            workspace.point_at(focus);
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
