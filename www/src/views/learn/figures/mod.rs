//! The small figures of the lessons. Each is a function from the engine's findings to SVG.

mod automaton;
mod lanes;
mod plane;
mod sheet;
mod slide;
mod timeline;
mod trace;
mod untimed;

pub use sheet::{Sheet, Turn, sheet_width};
pub use untimed::search_fields;

use crate::lessons::{Figure, Findings, Movable};
use crate::views::widgets::prose;
use yew::prelude::*;

pub fn figure(figure: Figure, found: &Findings, sheet: &Sheet) -> Html {
    match figure {
        Figure::Automaton | Figure::SkipValues => automaton::automaton(found, sheet),
        Figure::Word => timeline::word(found, sheet),
        Figure::Interval(movable) => timeline::interval(found, sheet, movable),
        Figure::Clocks => timeline::interval(found, sheet, Movable::Events),
        Figure::Trial(movable) => timeline::trial(found, sheet, movable),
        Figure::Segment => timeline::segment(found),
        Figure::Verdict => verdict(found),
        Figure::Plane { dot, zones } => plane::matches(found, sheet, dot, zones),
        Figure::Region { future } => plane::region(found, sheet, future),
        Figure::Product => plane::product(found, sheet),
        Figure::ClockZone => plane::clock_zone(found, sheet),
        Figure::Naive => trace::naive(found, sheet),
        Figure::Online => trace::online(found, sheet),
        Figure::Skipping | Figure::SkippingWith(_) => trace::skipping(found, sheet),
        Figure::SlidString(_) => slide::string(found, sheet),
        Figure::Direction => slide::direction(found, sheet),
        Figure::SlidLabels { by_hand } => slide::labels(found, sheet, by_hand),
        Figure::Timelines(start) => lanes::timelines(found, sheet, start),
        Figure::StringSearch => untimed::string_search(found),
        Figure::PatternSearch { open } => untimed::pattern_search(found, sheet, open),
    }
}

/// A sentence under a figure that says what it shows now: a success, a failure, or neither.
pub fn caption(success: Option<bool>, text: &str) -> Html {
    let (class, sign) = match success {
        Some(true) => ("good", "✓ "),
        Some(false) => ("bad", "✕ "),
        None => ("", ""),
    };
    html! { <p class={classes!("reading", class)} aria-live="polite"><b aria-hidden="true">{sign}</b>{prose(text)}</p> }
}

fn verdict(found: &Findings) -> Html {
    let interval = format!("({}, {})", found.setup.start, found.setup.end);
    match found
        .explanation
        .as_ref()
        .and_then(|run| run.failure.as_ref())
    {
        None => caption(Some(true), &format!("{interval} is a match.")),
        Some(failure) => caption(
            Some(false),
            &format!("{interval} is no match: {}.", failure.message),
        ),
    }
}
