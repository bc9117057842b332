//! A search as a table: the events across, a row for each trial, and the skips as arcs over the word.

use super::caption;
use super::sheet::{Sheet, arrowhead, label, rect};
use super::slide::tile;
use crate::geometry::xy;
use crate::lessons::Findings;
use crate::lessons::findings::Trial;
use crate::views::wording::counted;
use yew::prelude::*;

const ROW: f64 = 30.0;

/// `note` says what became of a trial. With `skips` there are arcs, and the skipped starts are marked.
fn table(
    found: &Findings,
    sheet: &Sheet,
    arrived: usize,
    skips: bool,
    note: &dyn Fn(&Trial) -> String,
) -> Html {
    let (setup, trace) = (&found.setup, &found.trace);
    let count = setup.events.len();
    let cell = ((sheet.width - 30.0) / count as f64).min(if count > 4 { 54.0 } else { 90.0 });
    let left = (sheet.width - cell * count as f64) / 2.0 + 10.0;
    let across = |event: f64| left + cell * (event + 0.5);
    let top = if skips { 46.0 } else { 0.0 };
    let (word, first_row) = (top + 36.0, top + 90.0);
    let rows = if skips {
        trace.length.max(3)
    } else {
        trace.naive_length
    };
    let bottom = first_row + ROW * (rows as f64 - 0.5) + 4.0;
    let has_delays = skips
        && setup
            .automaton
            .edges
            .iter()
            .any(|edge| !edge.guard.is_empty());
    let is_skipped = |event: usize| {
        trace
            .trials
            .iter()
            .any(|trial| event < trial.first && event + trial.skip > trial.first)
    };
    let header = setup.events.iter().enumerate().map(|(event, (name, time))| {
        let x = across(event as f64);
        let (class, name) = if event >= arrived { ("unknown", "?") } else if is_skipped(event) { ("skipped", &name[..]) } else { ("known", &name[..]) };
        html! {
            <>
                if is_skipped(event) { {rect("band skipped", xy(x - cell / 2.0 + 1.5, word), xy(x + cell / 2.0 - 1.5, bottom), 4.0)} }
                {label("note", xy(x, top + 9.0), event + 1)}{tile(class, xy(x, word), xy(cell, 34.0), name)}
                if !skips && event < arrived { {label("note time", xy(x, word + 27.0), time)} }
                else if has_delays && event > 0 { {label("note time", xy(x - cell / 2.0, word + 27.0), format!("{}{}", if sheet.is_narrow() { "" } else { "+" }, setup.delay(event)))} }
            </>
        }
    });
    let arcs = trace.trials.iter().filter(|_| skips).map(|trial| {
        // A skip past the first event ends the search, and its arc leaves the word.
        let (from, to) = (across(trial.first as f64) - 3.0, across((trial.first as f64 - trial.skip as f64).max(-0.85)) + 3.0);
        let rise = if trial.skip > 1 { 34.0 } else { 20.0 };
        html! {
            <g class={classes!("hop", (trial.skip > 1).then_some("skipped"))}>
                <path d={format!("M{from} {top}C{from} {0} {to} {0} {to} {1}", top - rise, top - 5.0)} />{arrowhead(xy(to, top + 1.0), xy(-0.15, 1.0).unit())}
                {label("strong", xy((from + to) / 2.0, top - 0.75 * rise - 11.0), trial.skip)}
            </g>
        }
    });
    let row = |row: usize, trial: &Trial, is_lost: bool| {
        let y = first_row + ROW * row as f64;
        let fails = trial.is_stuck && !trial.matches();
        let read = trial.first..trial.stop() + usize::from(fails);
        let tiles = read.clone().map(|event| {
            let class = if is_lost {
                "lost"
            } else if trial.matches() {
                "good"
            } else if event == trial.stop() {
                "bad"
            } else {
                ""
            };
            tile(
                class,
                xy(across(event as f64), y),
                xy(cell, ROW),
                &setup.events[event].0,
            )
        });
        let (before, after) = (
            across(read.start as f64 - 0.5) - 6.0,
            across(read.end as f64 - 0.5) + 6.0,
        );
        let (side, x) = if before > sheet.width - after {
            ("from-right", before)
        } else {
            ("from-left", after)
        };
        let (class, text) = if is_lost {
            ("bad", "this match is lost".to_owned())
        } else {
            (if trial.matches() { "good" } else { "note" }, note(trial))
        };
        html! { <g>{for tiles}{label(classes!(side, class), xy(x, y), text)}</g> }
    };
    let made = trace.trials.iter().map(|trial| (trial, false));
    let all = made
        .chain(trace.lost.iter().map(|trial| (trial, true)))
        .enumerate();
    let content = html! {
        <>
            if !sheet.is_narrow() { {label("note from-right", xy(left - 4.0, top + 10.0), "event")}if has_delays || !skips { {label("note from-right", xy(left - 4.0, word + 27.0), if skips { "delay" } else { "time" })} } }
            {for header}{for arcs}{for all.map(|(index, (trial, is_lost))| row(index, trial, is_lost))}
        </>
    };
    sheet.svg("The trials of the search", bottom + 2.0, content)
}

fn fate(trial: &Trial) -> &'static str {
    match (trial.matches(), trial.blocked, trial.is_stuck) {
        (true, ..) => "✓ a match",
        (_, Some(_), _) => "the guard fails",
        (_, _, true) => "wrong label",
        _ => "no more events",
    }
}

fn matches(count: usize) -> String {
    format!("{count} match{}", if count == 1 { "" } else { "es" })
}

pub fn naive(found: &Findings, sheet: &Sheet) -> Html {
    let trace = &found.trace;
    let text = format!(
        "{} of {} trials made, and {} found.",
        trace.trials.len(),
        trace.length,
        matches(trace.matches())
    );
    html! { <>{table(found, sheet, usize::MAX, false, &|trial| fate(trial).to_owned())}{caption(None, &text)}</> }
}

pub fn online(found: &Findings, sheet: &Sheet) -> Html {
    let (trace, arrived) = (&found.trace, found.setup.position as usize);
    let text = format!(
        "After {}: {} alive, and {} reported.",
        counted(arrived, "event"),
        counted(trace.alive(), "trial"),
        matches(trace.matches())
    );
    let note = |trial: &Trial| if trial.is_stuck { fate(trial) } else { "alive" }.to_owned();
    html! { <>{table(found, sheet, arrived, false, &note)}{caption(None, &text)}</> }
}

pub fn skipping(found: &Findings, sheet: &Sheet) -> Html {
    let trace = &found.trace;
    let note = |trial: &Trial| {
        format!(
            "{}s{}: skip {}",
            if trial.matches() { "✓ match, " } else { "" },
            trial.state,
            trial.skip
        )
    };
    let reading = match trace.trials.last() {
        _ if !trace.lost.is_empty() => caption(
            Some(false),
            &format!(
                "The search ends with {}, but the naive algorithm finds {}.",
                matches(trace.matches()),
                trace.matches() + trace.lost.len()
            ),
        ),
        _ if trace.is_finished() => caption(
            Some(true),
            &format!(
                "Done: {} in {}. The naive algorithm needs {}.",
                matches(trace.matches()),
                counted(trace.length, "trial"),
                trace.naive_length
            ),
        ),
        Some(trial) => caption(
            None,
            &format!(
                "The trial at event {} ended in s{}, so the next one is {} back.",
                trial.first + 1,
                trial.state,
                trial.skip
            ),
        ),
        None => caption(None, "No trial has been made yet."),
    };
    html! { <>{table(found, sheet, usize::MAX, true, &note)}{reading}</> }
}
