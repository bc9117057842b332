//! A timed word on a line: by itself, with an interval and its clocks, or with a trial.

use super::caption;
use super::sheet::{Axis, Grip, Sheet, halo, label, line, rect, token, token_width};
use crate::geometry::{Xy, xy};
use crate::lessons::findings::{Gauge, Trial};
use crate::lessons::{Findings, Knob, Movable, Setup};
use tickmatch::internals::model::{Interval, Time};
use yew::prelude::*;

/// How far an event is raised when it would cover the one before.
const RAISE: f64 = 27.0;
const GAUGE_HEIGHT: f64 = 112.0;

/// An event as a token that may be dragged along the axis.
pub(super) fn event(
    setup: &Setup,
    sheet: &Sheet,
    index: usize,
    y: f64,
    class: &'static str,
    movable: bool,
) -> Html {
    let (axis, (name, time)) = (sheet.axis(setup), &setup.events[index]);
    let at = xy(axis.at(*time), y);
    if !movable {
        return token(class, at, name);
    }
    html! {
        <Grip sheet={sheet.clone()} name={format!("Event {}, {name}", index + 1)} value={format!("at {time}")} across={axis.track(setup, Knob::Event(index))}>
            {halo(at, token_width(name))}{token(class, at, name)}
        </Grip>
    }
}

/// The events above an axis, and the height at which that axis lies. Over each is its time, or its number.
fn events(
    setup: &Setup,
    sheet: &Sheet,
    movable: bool,
    numbered: bool,
    class: &dyn Fn(usize) -> &'static str,
) -> (Html, f64) {
    let axis = sheet.axis(setup);
    let place = |index: usize| axis.at(setup.time(index));
    // Each event takes the lowest level at which there is room for it.
    let (mut taken, mut levels) = (Vec::<f64>::new(), Vec::new());
    for (index, (name, _)) in setup.events.iter().enumerate() {
        let half = token_width(name) / 2.0;
        let level = taken
            .iter()
            .position(|&right| right <= place(index) - half)
            .unwrap_or(taken.len());
        taken.resize(taken.len().max(level + 1), 0.0);
        taken[level] = place(index) + half;
        levels.push(level);
    }
    let base = 20.0 + RAISE * (taken.len().max(2) - 1) as f64;
    let (ground, height) = (base + 42.0, |index: usize| {
        base - RAISE * levels[index] as f64
    });
    let indexes = 0..setup.events.len();
    let stems = indexes.clone().map(|index| {
        let is_alone = |other: usize| other == index || (place(other) - place(index)).abs() > 28.0;
        let gap = index.checked_sub(1).map(|before| (place(before), place(index))).filter(|(left, right)| movable && right - left > 30.0);
        html! {
            <>
                {line("stem", xy(place(index), height(index)), xy(place(index), ground))}
                if numbered && (levels[index] > 0 || levels.get(index + 1).is_none_or(|&next| next == 0)) { {label("note", xy(place(index), height(index) - 27.0), if sheet.is_narrow() { format!("{}", index + 1) } else { format!("event {}", index + 1) })} }
                else if !numbered && levels[index] == 0 && indexes.clone().all(is_alone) { {label("note", xy(place(index), base - 29.0), setup.time(index))} }
                if let Some((left, right)) = gap {
                    {line("delay", xy(left, ground - 11.0), xy(right, ground - 11.0))}
                    {label("note cleared", xy((left + right) / 2.0, ground - 12.0), format!("+{}", setup.delay(index)))}
                }
            </>
        }
    });
    let tokens = indexes
        .clone()
        .map(|index| event(setup, sheet, index, height(index), class(index), movable));
    (
        html! { <>{axis.ruler(ground)}<g aria-hidden="true">{for stems}</g>{for tokens}</> },
        ground,
    )
}

pub fn word(found: &Findings, sheet: &Sheet) -> Html {
    let (events, ground) = events(&found.setup, sheet, true, false, &|_| "");
    sheet.svg("The timed word", ground + 28.0, events)
}

/// One end of an interval: a pole from `top`, with a flag at height `y` on its outer side.
pub(super) fn flag(
    setup: &Setup,
    sheet: &Sheet,
    knob: Knob,
    (top, y): (f64, f64),
    movable: bool,
) -> Html {
    let axis = sheet.axis(setup);
    let (name, time, side) = if knob == Knob::Start {
        ("t", setup.start, -13.0)
    } else {
        ("t′", setup.end, 13.0)
    };
    let (x, at) = (axis.at(time), xy(axis.at(time) + side, y));
    let drawn = html! { <>{line("pole", xy(x, top), xy(x, y))}{token("end", at, name)}</> };
    if !movable {
        return drawn;
    }
    html! { <Grip sheet={sheet.clone()} {name} value={time.to_string()} across={axis.track(setup, knob)}>{halo(at, 26.0)}{drawn}</Grip> }
}

pub fn interval(found: &Findings, sheet: &Sheet, movable: Movable) -> Html {
    let (setup, axis) = (&found.setup, sheet.axis(&found.setup));
    let run = found.explanation.as_ref();
    // Without an automaton on show, there is no talk of matching yet.
    let is_judged = !setup.automaton.edges.is_empty();
    let matches = is_judged && found.matches();
    let failed = run
        .and_then(|run| run.failure.as_ref()?.event)
        .filter(|_| is_judged);
    let class = |index: usize| match run {
        Some(run) if !run.events.contains(&index) => "outside",
        _ if failed == Some(index) => "bad",
        _ if matches => "good",
        _ => "",
    };
    let (events, ground) = events(
        setup,
        sheet,
        matches!(movable, Movable::Events | Movable::Both),
        false,
        &class,
    );
    let flags = [
        (Knob::Start, movable == Movable::Interval),
        (
            Knob::End,
            matches!(movable, Movable::Interval | Movable::Both),
        ),
    ];
    let below = ground + 64.0;
    let gauges = found
        .gauges
        .iter()
        .enumerate()
        .map(|(row, clock)| gauge(clock, axis, below + GAUGE_HEIGHT * row as f64));
    let content = html! {
        <>
            {rect(classes!("band", matches.then_some("good")), xy(axis.at(setup.start), 4.0), xy(axis.at(setup.end), ground), 0.0)}
            {events}
            {for flags.map(|(knob, movable)| flag(setup, sheet, knob, (4.0, ground + 42.0), movable))}
            {for gauges}
        </>
    };
    sheet.svg(
        "The timed word and the interval",
        below + GAUGE_HEIGHT * found.gauges.len() as f64,
        content,
    )
}

/// The graph of a clock, with the values that a guard allows.
fn gauge(gauge: &Gauge, axis: Axis, top: f64) -> Html {
    let bound = |allowed: Interval| allowed.upper().unwrap_or(allowed.lower()).time.ticks();
    let highest = gauge
        .readings
        .iter()
        .map(|reading| bound(reading.allowed))
        .max()
        .unwrap_or(0);
    let floor = top + GAUGE_HEIGHT - 22.0;
    let up = Axis {
        origin: floor,
        length: 38.0 - GAUGE_HEIGHT,
        span: (gauge.readings.iter().map(|reading| reading.value)).fold(
            Time::from_ticks(highest + 2 * Time::TICKS_PER_UNIT),
            Time::max,
        ),
        ..axis
    };
    let ends = gauge.zeros.iter().skip(1).chain([&gauge.until]);
    let teeth = gauge.zeros.iter().zip(ends).map(|(&from, &to)| {
        let value = Time::from_ticks(to.ticks() - from.ticks()).min(up.span);
        let peak = xy(axis.at(Time::from_ticks(from.ticks() + value.ticks())), up.at(value));
        html! {
            <>
                {line("clock", xy(axis.at(from), floor), peak)}
                if to != gauge.until { {line("reset", xy(axis.at(to), peak.y), xy(axis.at(to), floor))} }
            </>
        }
    });
    let bands = gauge.readings.iter().map(|reading| {
        let (low, high) = up.stretch(reading.allowed);
        let name = format!("the guard allows {}", reading.guard);
        html! { <>{rect("band good", xy(axis.origin, low), xy(axis.far_end(), high), 0.0)}{label("note good from-right", xy(axis.far_end(), floor + 11.0), name)}</> }
    });
    let readings = gauge.readings.iter().map(|reading| {
        let (at, class) = (xy(axis.at(reading.time), up.at(reading.value)), if reading.allowed.contains(reading.value) { "good" } else { "bad" });
                html! { <>{spot(class, at)}{label(classes!("strong", "cleared", "from-right", class), xy((at.x - 4.0).max(axis.origin + 62.0), at.y - 15.0), format!("{} = {}", gauge.clock, reading.value))}</> }
    });
    html! {
        <g>
            {for bands}{line("axis", xy(axis.origin, floor), xy(axis.far_end(), floor))}{line("axis", xy(axis.origin, floor), xy(axis.origin, up.far_end()))}
            {label("strong", xy(axis.origin - 14.0, floor - 36.0), &gauge.clock)}{for teeth}{for readings}
        </g>
    }
}

pub(super) fn spot(class: &'static str, at: Xy) -> Html {
    rect(
        classes!("spot", class),
        at - xy(5.5, 5.5),
        at + xy(5.5, 5.5),
        5.5,
    )
}

/// The events of the interval as the automaton will read them.
pub fn segment(found: &Findings) -> Html {
    let setup = &found.setup;
    let item = |name: &str, time: Time| {
        html! { <li><code>{name.to_owned()}</code>{format!(" at {}", Time::from_ticks(time.ticks() - setup.start.ticks()))}</li> }
    };
    html! {
        <div class="segment" aria-live="polite">
            <p>{format!("The segment from t = {} to t′ = {}:", setup.start, setup.end)}</p>
            <ol>{for found.segment().iter().map(|(name, time)| item(name, *time))}{item("$", setup.end)}</ol>
        </div>
    }
}

/// What a trial did, in a sentence.
fn outcome(trial: &Trial, setup: &Setup) -> String {
    let (first, stop, state) = (trial.first + 1, trial.stop() + 1, trial.state);
    match trial.zones.first() {
        Some(zone) => {
            let [start, end] = [(zone.start(), "t"), (zone.end(), "t′")]
                .map(|(interval, name)| interval.describe(name, |time| time.to_string()));
            format!("The trial at event {first} finds the zone `{start}`, `{end}`.")
        }
        None if trial.blocked.is_some() => format!(
            "The trial at event {first} is stuck in s{state}: event {stop} fails the guard."
        ),
        None if trial.is_stuck => format!(
            "The trial at event {first} is stuck in s{state}, which has no edge for `{}`.",
            setup.events[trial.stop()].0
        ),
        None => format!("The trial at event {first} runs out of events in s{state}."),
    }
}

pub fn trial(found: &Findings, sheet: &Sheet, movable: Movable) -> Html {
    let (setup, axis) = (&found.setup, sheet.axis(&found.setup));
    let Some(trial) = &found.trial else {
        return html! {};
    };
    let class = |index: usize| match index {
        _ if (trial.first..trial.stop()).contains(&index) => "good",
        _ if index == trial.stop() && !trial.matches() => "bad",
        _ => "outside",
    };
    let (events, ground) = events(
        setup,
        sheet,
        movable == Movable::Events,
        movable == Movable::Nothing,
        &class,
    );
    let bar = |class: &'static str, interval: Interval, row: f64, name: String| {
        let ((left, right), y) = (axis.stretch(interval), ground + 36.0 + 26.0 * row);
        let (side, x) = if right < sheet.width / 2.0 + 30.0 {
            ("from-left", right + 8.0)
        } else {
            ("from-right", left - 8.0)
        };
        html! { <>{rect(classes!("stretch", class), xy(left, y - 7.0), xy(right, y + 7.0), 3.0)}{label(classes!(side, class), xy(x, y), name)}</> }
    };
    let (left, right) = axis.stretch(trial.gap);
    let content = html! {
        <>
            {rect("band", xy(left, 4.0), xy(right, ground), 0.0)}{events}
            {bar("", trial.gap, 0.0, "the gap for t".to_owned())}
            if movable == Movable::Events { {bar("good", trial.starts, 1.0, "where t works".to_owned())} }
            else if let Some(zone) = trial.zones.first() { {bar("good", zone.end(), 1.0, "the gap for t′".to_owned())} }
        </>
    };
    html! { <>{sheet.svg("The timed word and the trial", ground + 76.0, content)}{caption(Some(trial.matches()), &outcome(trial, setup))}</> }
}
