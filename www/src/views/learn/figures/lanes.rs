//! An earlier match and a trial, as two timelines over the same events. Each guard is a bar, which its
//! event has to hit. A timing clash is two bars for one event that do not overlap.

use super::caption;
use super::sheet::{Axis, Sheet, label, line, rect, token};
use super::timeline::{event, flag, spot};
use crate::geometry::xy;
use crate::lessons::findings::{Lane, TrialStart, Window};
use crate::lessons::{Findings, Knob};
use yew::prelude::*;

/// From the top of a lane to its events, from one bar to the next, and from the last to the bottom.
const HEAD: f64 = 50.0;
const BAR: f64 = 42.0;
const FOOT: f64 = 20.0;

fn height(lane: &Lane) -> f64 {
    HEAD + BAR * lane.windows.len() as f64 + FOOT
}

/// The height of a bar, counted from 0.
fn bar_level(top: f64, row: usize) -> f64 {
    top + HEAD + 4.0 + BAR * (row + 1) as f64
}

fn bar(found: &Findings, sheet: &Sheet, window: &Window, y: f64) -> Html {
    let (axis, time) = (sheet.axis(&found.setup), found.setup.time(window.event));
    let (left, right) = axis.stretch(window.times);
    let is_aside = found
        .rival_windows()
        .is_some_and(|[rival, _]| rival.event != window.event);
    let since = match window.reset {
        _ if sheet.is_narrow() => String::new(),
        Some(reset) => format!(", counted from event {}", reset + 1),
        None => ", counted from t".to_owned(),
    };
    let name = format!("event {} needs {}{since}", window.event + 1, window.guard);
    let x = (left + 5.0).min(sheet.width - 8.0 - 7.2 * name.len() as f64);
    html! {
        <>
            {line("delay", xy(axis.at(window.since), y), xy(left, y))}
            {rect(classes!("stretch", if is_aside { "aside" } else { "good" }), xy(left, y - 8.0), xy(right, y + 8.0), 3.0)}
            {label(classes!("from-left", "cleared", if is_aside { "note" } else { "small" }), xy(x, y - 18.0), name)}
            {spot(if window.times.contains(time) { "good" } else { "bad" }, xy(axis.at(time), y))}
        </>
    }
}

fn timeline(found: &Findings, sheet: &Sheet, lane: &Lane, top: f64, title: &str) -> Html {
    let (setup, axis) = (&found.setup, sheet.axis(&found.setup));
    let (class, verdict) = if lane.fits {
        ("good", "✓ possible")
    } else {
        ("bad", "✕ impossible")
    };
    let bars = lane
        .windows
        .iter()
        .enumerate()
        .map(|(row, window)| bar(found, sheet, window, bar_level(top, row)));
    // An event is dragged on either timeline that reads it. The first one stays, to hold the picture still.
    let events = (0..setup.events.len()).map(|index| {
        let misses =
            |window: &Window| window.event == index && !window.times.contains(setup.time(index));
        let is_read = lane.events.contains(&index);
        let class = if !is_read {
            "outside"
        } else if lane.windows.iter().any(misses) {
            "bad"
        } else {
            ""
        };
        event(setup, sheet, index, top + HEAD, class, is_read && index > 0)
    });
    html! {
        <g role="group" aria-label={title.to_owned()}>
            {rect("band paper", xy(4.0, top + 4.0), xy(sheet.width - 4.0, top + 27.0), 0.0)}
            {label("strong from-left", xy(10.0, top + 16.0), title)}{label(classes!("strong", "from-right", class), xy(sheet.width - 10.0, top + 16.0), verdict)}
            {line("axis", xy(axis.origin, top + HEAD), xy(axis.far_end(), top + HEAD))}{for bars}{for events}
        </g>
    }
}

/// Across both timelines, the times that suit both bars of one event, or the room between the two.
fn meeting(found: &Findings, axis: Axis, top: f64, bottom: f64) -> Html {
    let Some([one, other]) = found.rival_windows() else {
        return html! {};
    };
    let (class, text) = match one.times.intersect(other.times).is_empty() {
        true => ("bad", "the bars do not overlap"),
        false => ("good", "the bars overlap"),
    };
    let (one, other) = (axis.stretch(one.times), axis.stretch(other.times));
    let (left, right) = (one.0.max(other.0), one.1.min(other.1));
    let x = ((left + right) / 2.0).clamp(axis.origin + 70.0, axis.far_end() - 70.0);
    html! { <>{rect(classes!("band", class), xy(left, top), xy(right, bottom), 0.0)}{label(classes!("strong", "small", class), xy(x, bottom + 33.0), text)}</> }
}

fn outcome(found: &Findings, earlier: &Lane, trial: &Lane) -> Html {
    let last = found.setup.events.len() - 1;
    let outcome = match (earlier.fits, trial.fits) {
        (true, true) => "This word carries both the match and the trial.",
        (true, false) => "That suits the match, but not the trial.",
        (false, true) => "That suits the trial, but not the match.",
        (false, false) => "Neither the match nor the trial is possible.",
    };
    let text = format!(
        "Event {} comes {} after event {last}. {outcome}",
        last + 1,
        found.setup.delay(last)
    );
    caption((earlier.fits && trial.fits).then_some(true), &text)
}

pub fn timelines(found: &Findings, sheet: &Sheet, start: TrialStart) -> Html {
    let (setup, axis) = (&found.setup, sheet.axis(&found.setup));
    let [earlier, trial] = &found.lanes[..] else {
        return html! {};
    };
    let tops = [22.0, 30.0 + height(earlier)];
    let ground = tops[1] + height(trial) + 6.0;
    let places: Vec<f64> = setup.events.iter().map(|event| axis.at(event.1)).collect();
    let has_room = places.windows(2).all(|pair| pair[1] - pair[0] > 54.0);
    let threads = places.iter().zip(1..).map(|(&x, number): (&f64, usize)| {
        let name = if has_room {
            format!("event {number}")
        } else {
            number.to_string()
        };
        html! { <>{label("note", xy(x, 9.0), name)}{line("guide", xy(x, 18.0), xy(x, ground))}</> }
    });
    let first = trial.events.start + 1;
    let [upper, lower] = match sheet.is_narrow() {
        true => [
            "A match from event 1".to_owned(),
            format!("The trial at event {first}"),
        ],
        false => [
            "A match that starts at event 1".to_owned(),
            format!(
                "A trial that starts at event {first} and reaches s{}",
                trial.events.len()
            ),
        ],
    };
    let frames = [earlier, trial].into_iter().zip(tops).map(|(lane, top)| {
        rect(
            "lane",
            xy(1.0, top),
            xy(sheet.width - 1.0, top + height(lane)),
            8.0,
        )
    });
    let content = html! {
        <>
            <g>{meeting(found, axis, bar_level(tops[0], earlier.windows.len().saturating_sub(1)) - 8.0, ground)}</g>{for frames}
            <g aria-hidden="true">{for threads}</g>{axis.ruler(ground)}
            {timeline(found, sheet, earlier, tops[0], &upper)}{timeline(found, sheet, trial, tops[1], &lower)}
            if start != TrialStart::Hidden {
                {line("pole", xy(axis.origin, tops[0] + HEAD), xy(axis.origin, bar_level(tops[0], 0)))}{token("end", xy(axis.origin - 13.0, bar_level(tops[0], 0)), "t")}
                {flag(setup, sheet, Knob::Start, (tops[1] + HEAD + 13.0, bar_level(tops[1], 0)), start == TrialStart::Movable)}
            }
        </>
    };
    html! { <>{sheet.svg("A match and a trial, as two timelines", ground + 42.0, content)}{outcome(found, earlier, trial)}</> }
}
