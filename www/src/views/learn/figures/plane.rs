//! The two planes: that of the intervals (t, t′), and that of the values of two clocks.

use super::caption;
use super::sheet::{Axis, Grip, Sheet, arrow, halo, label, line, polygon, rect};
use crate::geometry::{Xy, xy};
use crate::lessons::{Findings, Knob, Setup};
use crate::viewport::{Mode, Outline, Side, Viewport};
use crate::views::wording::counted;
use tickmatch::internals::model::{Time, Zone};
use yew::prelude::*;

const UNIT: i64 = Time::TICKS_PER_UNIT;
const TOP: f64 = 24.0;

#[derive(Clone, Copy)]
struct Plane {
    across: Axis,
    up: Axis,
}

impl Plane {
    /// A plane of this size, with its left edge at `left`, which shows the times up to `spans`.
    fn new(setup: &Setup, left: f64, size: Xy, spans: [Time; 2]) -> Plane {
        Plane {
            across: Axis {
                span: spans[0],
                ..Axis::new(setup, left, size.x)
            },
            up: Axis {
                span: spans[1],
                ..Axis::new(setup, TOP + size.y, -size.y)
            },
        }
    }

    fn at(self, across: Time, up: Time) -> Xy {
        xy(self.across.at(across), self.up.at(up))
    }

    fn corners(self) -> (Xy, Xy) {
        (
            xy(self.across.origin, self.up.origin),
            xy(self.across.far_end(), self.up.far_end()),
        )
    }

    fn axes(self, names: [&str; 2]) -> Html {
        let (origin, far) = self.corners();
        html! {
            <g aria-hidden="true">
                {self.across.ruler(origin.y)}{line("axis", origin, xy(origin.x, far.y))}
                {for self.up.marks().map(|time| label("note from-right", xy(origin.x - 8.0, self.up.at(time)), time))}
                {label("strong", xy(far.x + 20.0, origin.y + 15.0), names[0])}{label("strong", xy(origin.x - 32.0, far.y), names[1])}
            </g>
        }
    }

    fn zone(self, zone: &Zone) -> Html {
        let viewport = Viewport {
            mode: Mode::End,
            across: self.across.view(),
            up: self.up.view(),
            width: self.across.length,
            height: -self.up.length,
        };
        let Some(outline) = Outline::new(zone, &viewport) else {
            return html! {};
        };
        let corners = outline
            .corners(&viewport)
            .map(|(at, side)| (at + xy(self.across.origin, TOP), side));
        let sides = (0..6).map(|index| match corners[index] {
            (_, Side::Cut) => html! {},
            (from, side) => line(
                classes!("side", (side == Side::Open).then_some("open")),
                from,
                corners[(index + 1) % 6].0,
            ),
        });
        html! { <g class="patch">{polygon("", corners.map(|(at, _)| at))}{for sides}</g> }
    }

    fn dot(
        self,
        sheet: &Sheet,
        setup: &Setup,
        knobs: [Knob; 2],
        times: [Time; 2],
        names: [&str; 2],
        class: &'static str,
    ) -> Html {
        let ((origin, far), at) = (self.corners(), self.at(times[0], times[1]));
        html! {
            <Grip sheet={sheet.clone()} name="The dot" value={format!("{} = {}, {} = {}", names[0], times[0], names[1], times[1])}
                across={self.across.track(setup, knobs[0])} up={self.up.track(setup, knobs[1])}>
                {rect("field", origin, far, 0.0)}{halo(at, 26.0)}{rect(classes!("dot", class), at - xy(7.0, 7.0), at + xy(7.0, 7.0), 7.0)}
            </Grip>
        }
    }
}

pub fn matches(found: &Findings, sheet: &Sheet, has_dot: bool, has_zones: bool) -> Html {
    let setup = &found.setup;
    let side = (sheet.width - 76.0).min(if has_dot { 270.0 } else { 300.0 });
    let left = if sheet.is_narrow() {
        46.0
    } else if has_zones {
        sheet.width / 2.0 - side + 50.0
    } else {
        (sheet.width - side) / 2.0
    };
    let plane = Plane::new(setup, left, xy(side, side), [setup.span; 2]);
    let (origin, far) = plane.corners();
    let events = setup.events.iter().map(|(name, time)| {
        let at = plane.at(*time, *time);
        html! {
            <>
                {line("rule", at, xy(at.x, far.y))}{line("rule", at, xy(origin.x, at.y))}
                {label("note name", at + xy(9.0, 9.0), name)}
            </>
        }
    });
    // A guard in this plane is on `$`, and bounds the length of a match.
    let guard = setup
        .automaton
        .edges
        .iter()
        .flat_map(|edge| &edge.guard)
        .next();
    let bound = guard.map(|guard| {
        let rest = Time::from_ticks(setup.span.ticks() - guard.constant.ticks());
        let (from, to) = (plane.at(Time::ZERO, guard.constant), plane.at(rest, setup.span));
        html! { <>{line("bound", from, to)}{label("small", to - xy(0.0, 12.0), format!("t′ − t = {}", guard.constant))}</> }
    });
    let zones = if has_zones { &found.zones[..] } else { &[] };
    // The inequalities of each zone stand beside the plane, or else under it.
    let legend = zones.iter().enumerate().map(|(index, zone)| {
        let (corner, is_held) = match sheet.is_narrow() {
            true => (xy(left + 150.0 * index as f64, origin.y + 46.0), false),
            false => (xy(far.x + 60.0, origin.y - 125.0 - 105.0 * index as f64), has_dot && zone.contains(setup.start, setup.end)),
        };
        let parts = [(zone.start(), "t"), (zone.end(), "t′"), (zone.duration(), "t′ − t")].map(|(interval, name)| interval.describe(name, |time| time.to_string()));
        let lines = parts.into_iter().take(if guard.is_some() { 3 } else { 2 }).zip(1..);
        html! {
            <g class={is_held.then_some("good")}>
                {label("strong from-left", corner, if zone.start().contains(Time::ZERO) || zone.start().lower().time < setup.time(0) { "Lower zone" } else { "Upper zone" })}
                {for lines.map(|(text, row)| label("from-left", corner + xy(0.0, 21.0 * f64::from(row)), text))}
            </g>
        }
    });
    let at = plane.at(setup.start, setup.end);
    let content = html! {
        <>
            {polygon("band", [origin, far, xy(far.x, origin.y)])}<g aria-hidden="true">{for events}</g>
            {for zones.iter().map(|zone| plane.zone(zone))}{plane.axes(["t", "t′"])}{for legend}{bound.unwrap_or_default()}
            if has_dot {
                {line("guide", at, xy(at.x, origin.y))}{line("guide", at, xy(origin.x, at.y))}
                {plane.dot(sheet, setup, [Knob::Start, Knob::End], [setup.start, setup.end], ["t", "t′"], if found.matches() { "good" } else { "" })}
            }
        </>
    };
    sheet.svg(
        "The plane of all intervals",
        origin.y
            + if has_zones && sheet.is_narrow() {
                122.0
            } else {
                28.0
            },
        content,
    )
}

/// A plane of clock values that reaches one unit past each ceiling, with the lines between its regions.
fn clock_plane(found: &Findings, sheet: &Sheet, tallest: f64) -> (Plane, Html) {
    let [wide, tall] = found.clock_values.ceilings;
    let unit = ((sheet.width - 80.0) / (wide + 1) as f64).min(tallest / (tall + 1) as f64);
    let (size, whole) = (
        xy((wide + 1) as f64, (tall + 1) as f64) * unit,
        |units: i64| Time::from_ticks(units * UNIT),
    );
    let plane = Plane::new(
        &found.setup,
        (sheet.width - size.x) / 2.0 + 8.0,
        size,
        [whole(wide + 1), whole(tall + 1)],
    );
    let rule = |from: (i64, i64), to: (i64, i64)| {
        line(
            "border",
            plane.at(whole(from.0), whole(from.1)),
            plane.at(whole(to.0), whole(to.1)),
        )
    };
    let uprights = (1..=wide).map(|x| rule((x, 0), (x, tall + 1)));
    let levels = (1..=tall).map(|y| rule((0, y), (wide + 1, y)));
    let diagonals = (0..wide)
        .flat_map(|x| (0..tall).map(move |y| (x, y)))
        .map(|(x, y)| rule((x, y), (x + 1, y + 1)));
    (
        plane,
        html! { <>{for uprights}{for levels}{for diagonals}{plane.axes(["x", "y"])}</> },
    )
}

pub fn region(found: &Findings, sheet: &Sheet, has_future: bool) -> Html {
    let (setup, values) = (&found.setup, &found.clock_values);
    let ((plane, grid), Some(region), Some(sides)) =
        (clock_plane(found, sheet, 340.0), values.set, values.sides)
    else {
        return html! {};
    };
    let [x, y] = setup.clocks;
    let wait = (plane.across.span.ticks() - x.ticks()).min(plane.up.span.ticks() - y.ticks());
    let later = plane.at(
        Time::from_ticks(x.ticks() + wait),
        Time::from_ticks(y.ticks() + wait),
    );
    let content = html! {
        <>
            {grid}<g class={["point", "thread", "area"][values.dimension()]}>{plane.zone(&region)}</g>
            if has_future && wait > 0 { {arrow("future", plane.at(x, y), later)} }
            {plane.dot(sheet, setup, [Knob::Clock(0), Knob::Clock(1)], setup.clocks, ["x", "y"], if values.dimension() == 0 { "good" } else { "" })}
        </>
    };
    let [across, up] = [(sides[0], "x"), (sides[1], "y")]
        .map(|(interval, name)| interval.describe(name, |time| time.to_string()));
    let shape = match (values.dimension(), values.leader()) {
        (0, _) => "a point".to_owned(),
        (1, _) => "a line".to_owned(),
        (_, Some(clock)) if has_future => format!(
            "a triangle, from which {} reaches a whole number first",
            ["x", "y"][clock]
        ),
        (_, Some(_)) => "a triangle".to_owned(),
        (_, None) => "an area without end".to_owned(),
    };
    let text = format!("x = {x} and y = {y}. Their region has {across} and {up}, and is {shape}.");
    html! { <>{sheet.svg("The plane of clock values", plane.up.origin + 28.0, content)}{caption(None, &text)}</> }
}

pub fn clock_zone(found: &Findings, sheet: &Sheet) -> Html {
    let ((plane, grid), values) = (clock_plane(found, sheet, 270.0), &found.clock_values);
    let content = html! { <>{for values.set.iter().map(|zone| plane.zone(zone))}{grid}</> };
    let text = format!(
        "One zone covers {}, counting the lines inside it.",
        counted(values.regions, "region")
    );
    html! { <>{sheet.svg("The plane of clock values", plane.up.origin + 28.0, content)}{caption(None, &text)}</> }
}

pub fn product(found: &Findings, sheet: &Sheet) -> Html {
    let ((plane, grid), values) = (clock_plane(found, sheet, 300.0), &found.clock_values);
    let far = plane.across.span.min(plane.up.span);
    let content = html! {
        <>
            {for values.set.iter().map(|zone| plane.zone(zone))}{grid}
            {arrow("passing", plane.at(Time::ZERO, Time::ZERO), plane.at(far, far))}
        </>
    };
    let reading = match values.is_reached {
        true => caption(
            Some(true),
            "Time runs through the box, so event 3 can suit both guards.",
        ),
        false => caption(
            Some(false),
            "No region on the way of time lies inside the box, so the guards clash.",
        ),
    };
    html! { <>{sheet.svg("The plane of clock values", plane.up.origin + 28.0, content)}{reading}</> }
}
