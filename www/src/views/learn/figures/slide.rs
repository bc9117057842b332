//! The labels of a match, slid along the labels that have been read.

use super::caption;
use super::sheet::{Grip, Sheet, Track, label, rect};
use crate::geometry::{Xy, xy};
use crate::lessons::findings::{Fit, Slide};
use crate::lessons::{Findings, Knob};
use yew::prelude::*;

/// A label in a square box.
pub(super) fn tile(class: &'static str, centre: Xy, size: Xy, text: &str) -> Html {
    let half = size * 0.5 - xy(1.5, 1.5);
    html! { <g class={classes!("tile", class)}>{rect("", centre - half, centre + half, 5.0)}{label("", centre, if text == " " { "␣" } else { text })}</g> }
}

/// What is known in the top row, and under it a row for each shift. There is room for `rows` of them.
fn rows(slide: &Slide, sheet: &Sheet, heading: &str, rows: usize, by_hand: bool) -> Html {
    let columns = slide.known.len() as f64;
    let side = if sheet.is_narrow() { 20.0 } else { 80.0 };
    let cell = ((sheet.width - 2.0 * side) / columns).min(56.0);
    let (left, size) = (
        (sheet.width - cell * columns) / 2.0,
        xy(cell, cell.clamp(30.0, if rows > 4 { 38.0 } else { 48.0 })),
    );
    let centre = |column: f64, row: usize| {
        xy(
            left + cell * (column + 0.5),
            26.0 + size.y * (row as f64 + 0.5) + if row > 0 { 12.0 } else { 0.0 },
        )
    };
    let known = slide
        .known
        .iter()
        .enumerate()
        .map(|(column, known)| match known {
            Some(name) => tile("known", centre(column as f64, 0), size, name),
            None => tile("unknown", centre(column as f64, 0), size, "?"),
        });
    let row = |row: usize, shift: i64| {
        let first = slide.origin as f64 + shift as f64;
        let tiles =
            slide
                .labels
                .iter()
                .zip(slide.fits(shift))
                .zip(0..)
                .map(|((name, fit), offset)| {
                    let class = match fit {
                        Fit::Unknown => "",
                        Fit::Agrees => "good",
                        Fit::Clashes => "bad",
                    };
                    tile(class, centre(first + f64::from(offset), row), size, name)
                });
        let (class, sign, word) = if slide.clashes(shift) {
            ("bad", "✕", " clash")
        } else {
            ("good", "✓", " no clash")
        };
        let after = centre(first + slide.labels.len() as f64 - 0.5, row) + xy(5.0, 0.0);
        html! {
            <>
                {label("note from-right", centre(first - 0.5, row) - xy(6.0, 0.0), if sheet.is_narrow() { shift.abs().to_string() } else { format!("shift {}", shift.abs()) })}
                {for tiles}{label(classes!("from-left", class), after, format!("{sign}{}", if sheet.is_narrow() { "" } else { word }))}
            </>
        }
    };
    let Some((&present, earlier)) = slide.shifts.split_last() else {
        return html! {};
    };
    let last = row(slide.shifts.len(), present);
    let across = Track {
        knob: Knob::Position,
        value: present,
        origin: 0.0,
        notch: cell,
        range: sheet.positions.clone(),
    };
    let (first, half) = (
        slide.origin as f64 + present as f64,
        size * 0.5 + xy(2.0, 2.0),
    );
    let ring = rect(
        "ring",
        centre(first, slide.shifts.len()) - half,
        centre(first + slide.labels.len() as f64 - 1.0, slide.shifts.len()) + half,
        8.0,
    );
    let content = html! {
        <>
            {label("strong from-left", xy(left, 11.0), heading)}{for known}
            <g>{for earlier.iter().zip(1..).map(|(&shift, index)| row(index, shift))}</g>
            if by_hand {
                <Grip sheet={sheet.clone()} name="The sliding match" value={format!("shift {}", present.abs())} {across}>{ring}{last}</Grip>
            } else { {last} }
        </>
    };
    sheet.svg(
        "A match, slid along what has been read",
        centre(0.0, rows).y + size.y / 2.0 + 6.0,
        content,
    )
}

/// What the present shift shows, in a sentence.
fn clash(slide: &Slide) -> Html {
    let shift = slide.shifts.last().copied().unwrap_or(0);
    let clash = slide
        .fits(shift)
        .iter()
        .position(|&fit| fit == Fit::Clashes)
        .and_then(|offset| {
            let known = slide
                .known
                .get((slide.origin + offset).checked_add_signed(shift as isize)?)?;
            Some((&slide.labels[offset], known.as_ref()?))
        });
    match clash {
        Some((needed, read)) => caption(
            Some(false),
            &format!(
                "At a shift of {}, a match needs `{needed}` where `{read}` was read.",
                shift.abs()
            ),
        ),
        None => caption(
            Some(true),
            &format!(
                "At a shift of {}, nothing that was read rules a match out.",
                shift.abs()
            ),
        ),
    }
}

pub fn string(found: &Findings, sheet: &Sheet) -> Html {
    html! { <>{rows(&found.slide, sheet, "What we know of the text", found.slide.labels.len() + 1, true)}{clash(&found.slide)}</> }
}

pub fn labels(found: &Findings, sheet: &Sheet, by_hand: bool) -> Html {
    html! { <>{rows(&found.slide, sheet, "What the state s2 tells us of the word", found.slide.labels.len(), by_hand)}{clash(&found.slide)}</> }
}

pub fn direction(found: &Findings, sheet: &Sheet) -> Html {
    let reading = match found.setup.position {
        0 => caption(
            None,
            "This match starts where the trial did. Slide it either way.",
        ),
        1.. => caption(
            None,
            "A later match does not hold the event that was read, so we have learnt nothing about it.",
        ),
        _ => clash(&found.slide),
    };
    html! { <>{rows(&found.slide, sheet, "What the trial has read of the word", 1, true)}{reading}</> }
}
