//! Whether lines are a table or free text.
//!
//! Almost any text can be cut into columns, one of which holds numbers. So unless a header or an
//! option speaks, the best column is weighed against the best place in the lines.

use super::choice::Choice;
use super::clues::Clues;
use super::evidence::Look;
use super::sample::Sample;
use super::table::Table;
use super::time_column::{self, TimeColumns};
use super::time_place::{self, TimePlaces};
use crate::error::{Error, Result};
use crate::log::format::TimeSource;
use crate::log::syntax::place::Shape;
use crate::log::time::{Kind, number};

/// So many lines with a time are evidence enough, whatever follows.
const ENOUGH_LINES: usize = 20;

/// The time of a log of lines, or why it has none.
pub(super) struct Verdict {
    pub time: Result<Option<Choice>>,
    /// Whether the time was sought in the text of the lines.
    pub is_text: bool,
    /// Whether the sample may be all preamble, so that more of the log could change the verdict.
    pub is_tentative: bool,
}

pub(super) fn weigh(sample: Sample<'_>, table: &Table, clues: &Clues) -> Verdict {
    let (settings, columns) = (clues.settings, TimeColumns::of(table, clues));
    let by_table = |time, is_tentative| Verdict {
        time,
        is_text: false,
        is_tentative,
    };
    let is_prose = settings.has_rules() && table.syntax.is_spaced();
    match &settings.options.time_columns[..] {
        [] => {}
        names => {
            // The number of a word also names a time that is only a part of that word.
            if let [name] = names
                && let Some(word) = name
                    .trim()
                    .parse::<usize>()
                    .ok()
                    .and_then(|number| number.checked_sub(1))
                && settings.has_rules()
                && !table.header.is_sure
                && columns.at(word).is_none()
                && let Some(choice) = TimePlaces::of(&sample.lines(), clues).in_word(word)
            {
                return Verdict {
                    time: Ok(Some(choice)),
                    is_text: true,
                    is_tentative: false,
                };
            }
            return by_table(columns.given(names).map(Some), false);
        }
    }
    let has_clock = columns
        .candidates
        .iter()
        .any(|found| found.evidence.look == Look::Time);
    let is_plain_word = table.width <= 2 && !columns.candidates.is_empty() && !settings.has_rules();
    if is_plain_word || (table.header.is_sure && (!is_prose || has_clock || table.is_regular())) {
        return by_table(columns.choose(), false);
    }
    let lines = sample.lines();
    let places = TimePlaces::of(&lines, clues);
    if let Some(place) = places
        .leader()
        .filter(|place| beats_table(place, table, &columns, clues))
    {
        let count = place.evidence.count();
        let is_tentative = !place.opens_lines() && count < ENOUGH_LINES && 2 * count < lines.len();
        return Verdict {
            time: places.choose(),
            is_text: true,
            is_tentative,
        };
    }
    let time = match columns.choose() {
        Ok(Some(mut choice)) => {
            if let (Some(_), [], TimeSource::Columns(chosen)) =
                (places.leader(), &choice.doubts[..], &choice.source)
                && !has_clock
            {
                choice.say_guessed(&format!("Column {}", table.columns.label(chosen[0])));
            }
            Ok(Some(choice))
        }
        Ok(None) if settings.has_rules() => {
            let error = table.no_time(clues);
            Err(places.long_shots().into_iter().fold(error, Error::remedy))
        }
        other => other,
    };
    let is_tentative = match &time {
        // A number somewhere in a banner is no reason to take free text for a table.
        Ok(Some(choice)) => {
            is_prose
                && !has_clock
                && table.width > 2
                && choice.source.columns().first() > Some(&0)
                && table.rows.len() < ENOUGH_LINES
        }
        _ => !columns
            .candidates
            .iter()
            .any(|found| columns.is_plausible(found)),
    };
    by_table(time, is_tentative)
}

/// Whether `place` is a better time than any column of `table`.
fn beats_table(
    place: &time_place::Candidate,
    table: &Table,
    columns: &TimeColumns,
    clues: &Clues,
) -> bool {
    let (settings, stamp) = (clues.settings, &place.evidence.example);
    let (clocks, numbers): (Vec<_>, Vec<_>) = columns
        .candidates
        .iter()
        .partition(|found| found.evidence.look == Look::Time);
    if numbers
        .iter()
        .any(|found| columns.is_plausible(found) && number_beats_place(found, place, table, clues))
        && clocks.is_empty()
    {
        return false;
    }
    // A trace names its own events, unless the names that are sought stand in a column.
    let has_sought_name = || {
        table
            .rows
            .iter()
            .flat_map(|row| &row.cells)
            .any(|cell| settings.is_expected(cell))
    };
    let is_trace =
        place.place.shape == Shape::BeforeColon && !place.opens_lines() && table.width > 3;
    if is_trace
        && table.syntax.is_spaced()
        && settings.event_column().is_none()
        && !has_sought_name()
    {
        return true;
    }
    let names_by_column = !settings.has_rules() || settings.event_column().is_some();
    let is_delimited = !table.syntax.is_spaced() && table.timed_rows() == table.rows.len();
    if clocks.is_empty() || !(names_by_column || is_delimited) {
        return true;
    }
    // In `10:00:01,250:INFO` a comma has cut the stamp. If only digits follow, the table will ask.
    let is_cut = |found: &&time_column::Candidate| {
        let (cell, last) = (
            &found.evidence.example,
            found.columns[found.columns.len() - 1],
        );
        let decimals = stamp
            .strip_prefix(cell.as_str())
            .and_then(|rest| rest.strip_prefix(','));
        decimals.is_some_and(|decimals| number::is_digits(decimals) && decimals.len() % 3 == 0)
            && !table.cells(last + 1).all(number::is_number)
    };
    // A stamp that opens the lines beats an identifier that only looks like a count since 1970, and
    // a date in a later cell.
    let is_missed = place.opens_lines()
        && place.evidence.kind != Kind::Number
        && 2 * place.evidence.count() > table.rows.len()
        && !clocks
            .iter()
            .any(|found| found.columns[0] == 0 || found.evidence.agrees_with(&place.evidence));
    clocks.iter().any(is_cut) || is_missed
}

/// Whether a column of bare numbers or days is a better time than `place`, whose stamps would then
/// belong to a heading or to the messages.
fn number_beats_place(
    found: &time_column::Candidate,
    place: &time_place::Candidate,
    table: &Table,
    clues: &Clues,
) -> bool {
    let (ours, theirs, options) = (&found.evidence, &place.evidence, &clues.settings.options);
    let (Some(&(first, _)), Some(&(last, _))) = (ours.values.first(), ours.values.last()) else {
        return false;
    };
    let is_ordered =
        options.deltas || ours.has_trend() || (ours.look > Look::Integer && found.columns[0] == 0);
    let is_first = found.columns[0] == 0 || ours.look > Look::Integer || !table.syntax.is_spaced();
    let is_in_messages =
        !place.opens_lines() && (theirs.is_stuck() || !theirs.has_trend()) && place.density < 0.5;
    if is_in_messages && ours.moves() && ours.falls() == 0 {
        return true;
    }
    if !is_ordered || !is_first {
        return false;
    }
    let beside = theirs
        .values
        .iter()
        .filter(|(line, _)| (first..=last).contains(line))
        .count();
    if theirs.first_line > last
        && place.density >= 0.5
        && (theirs.count() >= 2 || place.opens_lines())
    {
        // The numbers were part of a preamble.
        return false;
    }
    if beside
        * if ours.look == Look::Integer && table.syntax.is_spaced() {
            10
        } else {
            2
        }
        <= ours.count()
    {
        return true;
    }
    let row = table.rows.iter().find(|row| row.line == theirs.first_line);
    let opening = theirs.example.split([' ', ',']).next().unwrap_or_default();
    let its_column = row.and_then(|row| row.cells.iter().position(|cell| cell.contains(opening)));
    let is_further_left =
        place.offset() > 1 && its_column.is_some_and(|column| found.columns[0] < column);
    let is_better = match table.syntax.is_spaced() {
        true => ours.look == Look::Decimal && (theirs.is_stuck() || !theirs.has_trend()),
        false => ours.look != Look::Day && (!ours.is_counter() || theirs.is_stuck()),
    };
    is_further_left && (ours.moves() || ours.count() == 1) && is_better
}
