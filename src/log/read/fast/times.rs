//! The time of a record, read by the parser's templates or as a plain number, or else declined.

use crate::log::read::details::Span;
use crate::log::syntax::place::{Anchor, Place, Shape};
use crate::log::time::{Kind, TimeParser, WINDOW};
use crate::model::Time;

/// The time that is just these bytes of `text`: a number if it has `decimals`, and else a stamp.
#[inline(always)]
pub(super) fn time_in(
    text: &[u8],
    (from, to): Span,
    decimals: Option<usize>,
    times: &TimeParser,
) -> Option<Time> {
    let Some(decimals) = decimals else {
        let (time, length) = times.templates().read(text[from..].first_chunk()?)?;
        return (length == to - from).then_some(time);
    };
    let digits = &text[from..to];
    let point = digits.iter().position(|&byte| byte == b'.');
    let (whole, fraction) = point.map_or((digits, &[][..]), |point| {
        (&digits[..point], &digits[point + 1..])
    });
    let missing = decimals
        .checked_sub(fraction.len())
        .filter(|_| !whole.is_empty() && whole.len() + fraction.len() < 20)?;
    let mut value = 0_u64;
    for part in [whole, fraction] {
        for byte in part {
            value = 10 * value + u64::from(Some(byte ^ b'0').filter(|&digit| digit < 10)?);
        }
    }
    let ticks = value.checked_mul(10_u64.pow(missing as u32))?;
    (ticks <= Time::MAX.0 as u64).then_some(Time(ticks as i64))
}

/// The stamp that these cells of `text` are, when they are joined by spaces.
#[inline(never)]
pub(super) fn joined_time(
    text: &[u8],
    cells: impl Iterator<Item = Option<Span>>,
    times: &TimeParser,
) -> Option<Time> {
    let (mut window, mut length) = ([b' '; WINDOW], 0);
    for cell in cells {
        let (from, to) = cell?;
        window
            .get_mut(length..length + to - from)?
            .copy_from_slice(&text[from..to]);
        length += to - from + 1;
    }
    time_in(&window, (0, length - 1), None, times)
}

/// The time that opens `line`, if that is where the log has them, and it surely ends where its
/// template does.
#[inline(always)]
pub(super) fn opening_time(
    text: &[u8],
    line: Span,
    place: Place,
    times: &TimeParser,
) -> Option<(Time, Span)> {
    let (Anchor::Start, Shape::Stamp(kind)) = (place.anchor, place.shape) else {
        return None;
    };
    let from = line.0 + usize::from(text[line.0] == b'[' && !times.has_pattern());
    let (time, length) = times.templates().read(text[from..].first_chunk()?)?;
    let is_whole = match *text.get(from + length..line.1)? {
        [] | [b']' | b'|' | b'"', ..] => true,
        // What follows a space may yet be a half of the day, a zone or a year.
        [b' ' | b'\t', first, second, third, ..] => {
            match [first, second, third].map(|byte| byte.to_ascii_lowercase()) {
                [b' ' | b'\t' | b'+', ..]
                | [b'-', b'0'..=b'9', _]
                | [b'a' | b'p', b'm' | b'.', _] => false,
                [b'u', b't', b'c'] | [b'g', b'm', b't'] => false,
                [b'1' | b'2', b'0' | b'9', _] => kind != Kind::Yearless,
                [b'a'..=b'z', ..] => !times.spelling.detached_zones,
                _ => true,
            }
        }
        _ => false,
    };
    is_whole.then_some((time, (from, from + length)))
}

/// The time at its `place` anywhere in `line`.
#[inline(never)]
pub(super) fn found_time(
    text: &[u8],
    line: Span,
    place: Place,
    decimals: Option<usize>,
    times: &TimeParser,
) -> Option<(Time, Span)> {
    let found = place.find(str::from_utf8(&text[line.0..line.1]).ok()?, times)?;
    let stamp = (line.0 + found.start, line.0 + found.end);
    Some((time_in(text, stamp, decimals, times)?, stamp))
}
