//! What all figures are made of: a sheet of known width, a few shapes, a time axis, and grips.
//!
//! A figure is laid out for the width that it has, so its text keeps its size on a phone. Past a full
//! width it is magnified instead, so that it grows on a projector.

use crate::browser::comes_from;
use crate::geometry::{Xy, xy};
use crate::lessons::{Knob, Setup};
use crate::viewport::Span;
use gloo_events::{EventListener, EventListenerOptions};
use std::ops::RangeInclusive;
use tickmatch::internals::model::{Interval, Time};
use web_sys::Element;
use yew::prelude::*;

const FULL_WIDTH: f64 = 740.0;
/// Room at each end of a time axis.
const MARGIN: f64 = 30.0;

/// The width to lay figures out for, in a place of this size.
pub fn sheet_width(size: Xy) -> f64 {
    size.x.clamp(300.0, FULL_WIDTH)
}

/// A request to turn a knob to `notches`, or by that many.
#[derive(Clone, Debug, PartialEq)]
pub struct Turn {
    pub knob: Knob,
    pub notches: i64,
    pub is_relative: bool,
    pub range: RangeInclusive<i64>,
}

impl Turn {
    pub fn apply(&self, setup: &mut Setup) {
        let from = if self.is_relative {
            setup.get(self.knob)
        } else {
            0
        };
        let to = from.saturating_add(self.notches);
        setup.set(
            self.knob,
            to.min(*self.range.end()).max(*self.range.start()),
        );
    }
}

#[derive(Clone, PartialEq)]
pub struct Sheet {
    pub width: f64,
    /// The values that [`Knob::Position`] may take.
    pub positions: RangeInclusive<i64>,
    pub onturn: Callback<Turn>,
}

impl Sheet {
    pub(super) fn is_narrow(&self) -> bool {
        self.width < 560.0
    }

    pub(super) fn svg(&self, name: &str, height: f64, content: Html) -> Html {
        html! { <svg class="sheet" role="group" aria-label={name.to_owned()} viewBox={format!("0 0 {} {height}", self.width)}>{content}</svg> }
    }

    /// A time axis across the whole sheet.
    pub(super) fn axis(&self, setup: &Setup) -> Axis {
        Axis::new(setup, MARGIN, self.width - 2.0 * MARGIN)
    }
}

/// Where the times from 0 to a span lie. An upright axis has a negative length.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub origin: f64,
    pub length: f64,
    pub span: Time,
    pub grain: Time,
}

impl Axis {
    pub fn new(setup: &Setup, origin: f64, length: f64) -> Axis {
        Axis {
            origin,
            length,
            span: setup.span,
            grain: setup.grain,
        }
    }

    pub fn view(self) -> Span {
        Span {
            from: 0,
            to: self.span.ticks(),
        }
    }

    pub fn at(self, time: Time) -> f64 {
        self.origin + self.length * self.view().part(time).clamp(0.0, 1.0)
    }

    pub fn far_end(self) -> f64 {
        self.origin + self.length
    }

    pub fn stretch(self, interval: Interval) -> (f64, f64) {
        let upper = interval.upper().map_or(self.span, |bound| bound.time);
        (self.at(interval.lower().time), self.at(upper))
    }

    /// Round times to put numbers at: the whole numbers, unless there are too many or too few.
    pub fn marks(self) -> impl Iterator<Item = Time> {
        let (span, power) = (
            self.span.ticks(),
            10_i64.pow((self.span.ticks() / 2).max(1).ilog10()),
        );
        let room = |step: &i64| self.length.abs() * *step as f64 / span as f64;
        let width =
            |step: &i64| 14.0 + 9.0 * Time::from_ticks(span / step * step).to_string().len() as f64;
        let steps = [1, 2, 5].map(|digit| digit * power);
        let step = steps
            .into_iter()
            .find(|step| room(step) >= width(step))
            .unwrap_or(steps[2]);
        (0..=span / step).map(move |count| Time::from_ticks(count * step))
    }

    /// The level axis at height `y`, with its numbers.
    pub fn ruler(self, y: f64) -> Html {
        let mark = |time: Time| {
            let x = self.at(time);
            html! { <>{line("axis", xy(x, y), xy(x, y + 5.0))}{label("note", xy(x, y + 16.0), time)}</> }
        };
        html! { <g aria-hidden="true">{line("axis", xy(self.origin, y), xy(self.far_end(), y))}{for self.marks().map(mark)}</g> }
    }

    pub fn track(self, setup: &Setup, knob: Knob) -> Track {
        let notches = self.span.ticks() / self.grain.ticks();
        Track {
            knob,
            value: setup.get(knob),
            origin: self.origin,
            notch: self.length * self.view().part(self.grain),
            range: 0..=notches,
        }
    }
}

fn number(value: f64) -> String {
    format!("{value:.1}")
}

pub(super) fn line(class: impl Into<Classes>, from: Xy, to: Xy) -> Html {
    html! { <line class={class.into()} x1={number(from.x)} y1={number(from.y)} x2={number(to.x)} y2={number(to.y)} /> }
}

/// A box between two opposite corners.
pub(super) fn rect(class: impl Into<Classes>, one: Xy, other: Xy, radius: f64) -> Html {
    let [x, y, width, height, rx] = [
        one.x.min(other.x),
        one.y.min(other.y),
        (one.x - other.x).abs(),
        (one.y - other.y).abs(),
        radius,
    ]
    .map(number);
    html! { <rect class={class.into()} {x} {y} {width} {height} {rx} /> }
}

pub(super) fn polygon(class: &'static str, corners: impl IntoIterator<Item = Xy>) -> Html {
    let points: Vec<String> = corners
        .into_iter()
        .map(|at| format!("{:.1},{:.1}", at.x, at.y))
        .collect();
    html! { <polygon {class} points={points.join(" ")} /> }
}

/// A line that ends in an arrowhead.
pub(super) fn arrow(class: &'static str, from: Xy, to: Xy) -> Html {
    html! { <g {class}>{line("", from, to)}{arrowhead(to, (to - from).unit())}</g> }
}

pub(super) fn arrowhead(tip: Xy, direction: Xy) -> Html {
    let (base, side) = (tip - direction * 9.0, direction.left() * 4.5);
    polygon("arrowhead", [tip, base + side, base - side])
}

/// Text that is centred on a point, unless its class is `from-left` or `from-right`.
pub(super) fn label(class: impl Into<Classes>, at: Xy, text: impl ToString) -> Html {
    html! { <text class={class.into()} x={number(at.x)} y={number(at.y)} dy="0.35em">{text.to_string()}</text> }
}

/// A short text in a rounded box, such as an event. One character makes it a circle.
pub(super) fn token(class: impl Into<Classes>, at: Xy, text: &str) -> Html {
    let half = xy(token_width(text) / 2.0, 13.0);
    html! { <g class={classes!("token", class.into())}>{rect("", at - half, at + half, 13.0)}{label("", at, text)}</g> }
}

pub(super) fn token_width(text: &str) -> f64 {
    (8.0 + 9.0 * text.chars().count() as f64).max(26.0)
}

/// How one coordinate of a grip turns a knob.
#[derive(Clone, PartialEq)]
pub(super) struct Track {
    pub knob: Knob,
    pub value: i64,
    /// The coordinate of the value 0, and its change with each notch.
    pub origin: f64,
    pub notch: f64,
    pub range: RangeInclusive<i64>,
}

impl Track {
    fn turn(&self, notches: i64, is_relative: bool) -> Turn {
        Turn {
            knob: self.knob,
            notches,
            is_relative,
            range: self.range.clone(),
        }
    }

    fn place(&self) -> f64 {
        self.origin + self.notch * self.value as f64
    }
}

#[derive(PartialEq, Properties)]
pub(super) struct GripProps {
    pub sheet: Sheet,
    pub name: AttrValue,
    pub value: AttrValue,
    pub across: Track,
    /// With this it is a dot in a plane, which goes to wherever the plane is pressed.
    #[prop_or_default]
    pub up: Option<Track>,
    pub children: Html,
}

/// Something to drag, or to move with the arrow keys.
#[component]
pub(super) fn Grip(props: &GripProps) -> Html {
    let (node, held) = (use_node_ref(), use_mut_ref(|| None::<f64>));
    let (across, up, onturn) = (
        props.across.clone(),
        props.up.clone(),
        props.sheet.onturn.clone(),
    );
    let width = props.sheet.width;
    // Browsers ignore `touch-action` inside an SVG, and would scroll the page under a finger that drags the dot.
    use_effect_with(
        up.is_some(),
        clone!(node, held => move |&is_free| {
            let options = EventListenerOptions::enable_prevent_default();
            let hold = move |event: &Event| if held.borrow().is_some() { event.prevent_default() };
            let listener = (node.get().filter(|_| is_free)).map(|grip| EventListener::new_with_options(&grip, "touchmove", options, hold));
            move || drop(listener)
        }),
    );
    let locate = clone!(node => move |event: &PointerEvent| {
        let sheet = node.cast::<Element>()?.closest("svg").ok()??.get_bounding_client_rect();
        let at = xy(f64::from(event.client_x()) - sheet.left(), f64::from(event.client_y()) - sheet.top());
        Some(at * (width / sheet.width()))
    });
    let follow = clone!(across, up, onturn, held, locate => move |event: PointerEvent| {
        let (Some(offset), Some(at)) = (*held.borrow(), locate(&event)) else { return };
        let turn = |track: &Track, place: f64| onturn.emit(track.turn(((place - track.origin) / track.notch).round() as i64, false));
        turn(&across, at.x - offset);
        if let Some(up) = &up {
            // Each of the two may have been in the other's way.
            turn(up, at.y);
            turn(&across, at.x);
        }
    });
    let onpointerdown = clone!(node, across, up, held, follow => move |event: PointerEvent| {
        let (Some(grip), Some(at), 0) = (node.cast::<Element>(), locate(&event), event.button()) else { return };
        // A finger that misses the dot is scrolling the page.
        if event.pointer_type() == "touch" && comes_from(&event, ".field") {
            return;
        }
        _ = grip.set_pointer_capture(event.pointer_id());
        held.replace(Some(if up.is_some() { 0.0 } else { at.x - across.place() }));
        follow(event);
    });
    let release = move |_: PointerEvent| _ = held.take();
    let onkeydown = clone!(across => move |event: KeyboardEvent| {
        let upright = up.as_ref().unwrap_or(&across);
        let (track, notches) = match event.key().as_str() {
            _ if event.alt_key() || event.ctrl_key() || event.meta_key() => return,
            "ArrowLeft" => (&across, -1),
            "ArrowRight" => (&across, 1),
            "ArrowDown" => (upright, -1),
            "ArrowUp" => (upright, 1),
            _ => return,
        };
        event.prevent_default();
        onturn.emit(track.turn(if event.shift_key() { 5 * notches } else { notches }, true));
    });
    html! {
        <g ref={node} class={classes!("movable", props.up.is_some().then_some("freely"))} role="slider" tabindex="0" aria-label={&props.name} aria-valuetext={&props.value}
            aria-valuenow={across.value.to_string()} aria-valuemin={across.range.start().to_string()} aria-valuemax={across.range.end().to_string()}
            {onpointerdown} onpointermove={follow} onpointerup={release.clone()} onpointercancel={release} {onkeydown}>
            <g aria-hidden="true">{props.children.clone()}</g>
        </g>
    }
}

/// The ring round something that moves. It is also what a finger has to hit.
pub(super) fn halo(at: Xy, width: f64) -> Html {
    let half = xy(width / 2.0 + 6.0, 19.0);
    rect("ring", at - half, at + half, 19.0)
}
