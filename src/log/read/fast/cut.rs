//! A line of ASCII cut into its cells, as the general path would cut it, or else declined.

use super::signs::{Signs, after_line_end, trimmed};
use crate::log::format::Width;
use crate::log::limits;
use crate::log::read::details::Span;

/// The span of a cell that only the general path can read. No text has these bytes.
const UNREADABLE: Span = (1, 0);

/// A record, and where the line after it begins.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub record: Span,
    pub next: usize,
}

impl Line {
    /// The line from `start` to the line break at `end`, unless it may be a comment or too long.
    #[inline(always)]
    fn new(text: &[u8], start: usize, end: usize) -> Option<Line> {
        let first = text[start..end].iter().find(|&&byte| byte > b' ')?;
        let is_usual =
            !matches!(first, b'#' | b';' | b'/' | b'`') && end - start <= limits::LINE_BYTES;
        Some(Line {
            record: (start, end),
            next: after_line_end(text, end).filter(|_| is_usual)?,
        })
    }
}

/// The line at `start`, when its cells are not needed.
#[inline(always)]
pub(super) fn line(text: &[u8], start: usize) -> Option<Line> {
    let mut signs = Signs::new(text, start, [])?;
    loop {
        match signs.next()? {
            (_, b'\t') => {}
            (end, _) => return Line::new(text, start, end),
        }
    }
}

/// The line at `start`, whose first cells, between each `separator`, go into `cells` untrimmed.
#[inline(always)]
pub(super) fn fields(
    text: &[u8],
    start: usize,
    separator: u8,
    width: Width,
    cells: &mut [Span],
) -> Option<Line> {
    let mut signs = Signs::new(text, start, [separator, b'"'])?;
    let (mut from, mut count, mut filled) = (start, 0, 0);
    let end = loop {
        let (mut to, mut sign) = signs.next()?;
        let mut cell = (from, to);
        if sign == b'"' {
            text[from..to]
                .iter()
                .all(|&byte| byte == b' ')
                .then_some(())?;
            (cell, (to, sign)) = quoted(&mut signs, to + 1, separator)?;
        }
        if let Some(slot) = cells.get_mut(count) {
            *slot = cell;
        }
        count += 1;
        filled = if to > from { count } else { filled };
        if sign != separator {
            break to;
        }
        from = to + 1;
    };
    let fits = match width {
        Width::Any => true,
        Width::Require(width) | Width::Expect(width) => filled <= width,
    };
    // A row without tabs is cut at spaces.
    (fits && (cells.len().max(2)..=limits::COLUMNS).contains(&count))
        .then(|| Line::new(text, start, end))?
}

/// The text in quotes that begins at `from`, and the sign right after them.
#[inline(always)]
fn quoted(signs: &mut Signs<'_, 2>, from: usize, separator: u8) -> Option<(Span, (usize, u8))> {
    let mut is_plain = true;
    loop {
        match signs.next()? {
            (closing, b'"') => match signs.next()? {
                (after, _) if after > closing + 1 => return None,
                (_, b'"') => is_plain = false,
                after => {
                    return Some((
                        if is_plain {
                            (from, closing)
                        } else {
                            UNREADABLE
                        },
                        after,
                    ));
                }
            },
            (_, sign) if sign == separator && sign != b'\t' => {}
            _ => return None,
        }
    }
}

/// The line at `start`, whose first words go into `cells`.
#[inline(always)]
pub(super) fn words(text: &[u8], start: usize, width: Width, cells: &mut [Span]) -> Option<Line> {
    // A quote may join words, and a `#` may begin a comment.
    let mut signs = Signs::new(text, start, [b' ', b'"', b'#'])?;
    let (mut from, mut count) = (start, 0);
    let end = loop {
        let (to, sign) = signs.next()?;
        if matches!(sign, b'"' | b'#') && to > from {
            continue;
        }
        if to > from {
            if let Some(slot) = cells.get_mut(count) {
                *slot = (from, to);
            }
            count += 1;
        }
        if sign != b' ' && sign != b'\t' {
            break to;
        }
        from = to + 1;
    };
    let fits = match width {
        Width::Any => true,
        Width::Require(width) | Width::Expect(width) => count == width,
    };
    (fits && (cells.len()..=limits::COLUMNS).contains(&count))
        .then(|| Line::new(text, start, end))?
}

/// A cell as the general path gives it, unless only that can read it.
#[inline(always)]
pub(super) fn cell(text: &[u8], (from, to): Span) -> Option<Span> {
    (from <= to).then(|| trimmed(text, from, to))
}
