//! The inner loops. Each reads lines until one does not fit, and has no call and no slow case.
//!
//! They are compiled for each order of the columns, for plain and for other numbers, and for keys of
//! up to `WORDS` words.

use super::shape::{END, START, Shape, WINDOW, Window, key_masks};
use super::{BATCH, Batch, NumberPath, Progress};
use crate::log::read::fast::cache::Cache;
use crate::log::read::fast::vector::{self, Wide};
use crate::model::Time;

/// Lines of one length are expected to go on once there have been so many.
const STEADY_LINES: usize = 8;

/// Reads on for as long as the shape and the cache last. The line before had `length` bytes.
pub(super) fn run<const TIME_FIRST: bool, const PLAIN: bool, const WORDS: usize>(
    path: &mut NumberPath,
    text: &[u8],
    length: usize,
    from: Progress,
) -> Progress {
    let NumberPath {
        shape,
        cache,
        batch,
        ..
    } = path;
    let trial = BATCH.min(from.1 + STEADY_LINES);
    let mut reached =
        steady::<TIME_FIRST, PLAIN, WORDS>(shape, cache, batch, text, length, from, trial);
    if reached.1 < trial {
        return varied::<TIME_FIRST, PLAIN, WORDS>(shape, cache, batch, text, reached);
    }
    if PLAIN && let Some(wide) = Wide::detect() {
        reached = wide
            .run(
                #[inline(always)]
                || fours::<TIME_FIRST, WORDS>(wide, shape, cache, batch, text, length, reached),
            )
            .unwrap_or(reached);
    }
    steady::<TIME_FIRST, PLAIN, WORDS>(shape, cache, batch, text, length, reached, BATCH)
}

/// Reads lines of one `length`, four at a time.
#[inline(always)]
fn fours<const TIME_FIRST: bool, const WORDS: usize>(
    wide: Wide,
    shape: &Shape,
    cache: &Cache,
    batch: &mut Batch,
    text: &[u8],
    length: usize,
    (at, count): Progress,
) -> Option<Progress> {
    const SPAN: usize = 3 * 64 + WINDOW;
    let (template, key_length) = (shape.template::<TIME_FIRST>()?, length - shape.fixed);
    let masks = *key_masks::<TIME_FIRST, WORDS>(key_length)?;
    // No line that gets here is as long, and saying so saves the bounds checks.
    let (shape, length) = (*shape, length % 64);
    let mut rest = text.get(window_start::<TIME_FIRST>(at, length)..)?;
    let mut read = 0;
    let labels = batch.labels[count..].as_chunks_mut::<4>().0;
    'lines: for (labels, times) in labels
        .iter_mut()
        .zip(batch.times[count..].as_chunks_mut().0)
    {
        let Some(span) = rest.first_chunk::<SPAN>() else {
            break;
        };
        let mut numbers = [&[0; 16]; 4];
        for line in 0..4 {
            let window = window_at(span, line * length)?;
            let Some(label) = cache.get(shape.key::<TIME_FIRST, WORDS>(window, &masks), key_length)
            else {
                break 'lines;
            };
            labels[line] = label;
            numbers[line] = window[if TIME_FIRST { START } else { END - 16 }..].first_chunk()?;
        }
        let Some([a, b, c, d]) = wide.ticks(&template, numbers) else {
            break;
        };
        *times = [Time(a), Time(b), Time(c), Time(d)];
        (rest, read) = (&rest[4 * length..], read + 4);
    }
    Some((at + read * length, count + read))
}

/// Reads lines of one `length`, until the batch has `most`. A line that passes holds no earlier line
/// feed, since no key does.
#[inline(never)]
fn steady<const TIME_FIRST: bool, const PLAIN: bool, const WORDS: usize>(
    shape: &Shape,
    cache: &Cache,
    batch: &mut Batch,
    text: &[u8],
    length: usize,
    (at, mut count): Progress,
    most: usize,
) -> Progress {
    let (first, key_length) = (count, length - shape.fixed);
    if let Some(masks) = key_masks::<TIME_FIRST, WORDS>(key_length)
        && let Some(mut rest) = text.get(window_start::<TIME_FIRST>(at, length)..)
    {
        while count < most.min(BATCH)
            && let Some(window) = rest.first_chunk()
            && let Some(time) = shape.time::<TIME_FIRST, PLAIN>(window)
            && let Some(label) =
                cache.get(shape.key::<TIME_FIRST, WORDS>(window, masks), key_length)
        {
            (batch.labels[count], batch.times[count]) = (label, time);
            // No line with a cached key is as long as a window, and saying so saves a check.
            (rest, count) = (&rest[length.min(WINDOW)..], count + 1);
        }
    }
    (at + (count - first) * length, count)
}

/// Reads lines of any length.
#[inline(never)]
fn varied<const TIME_FIRST: bool, const PLAIN: bool, const WORDS: usize>(
    shape: &Shape,
    cache: &Cache,
    batch: &mut Batch,
    text: &[u8],
    (mut at, mut count): Progress,
) -> Progress {
    while count < BATCH
        && let Some(ahead) = text.get(at..).and_then(<[u8]>::first_chunk)
        && let length = line_length(ahead, if WORDS == 1 { 2 } else { 3 })
        && let key_length = length.wrapping_sub(shape.fixed)
        && let Some(masks) = key_masks::<TIME_FIRST, WORDS>(key_length)
        && let Some(window) = window_at(text, window_start::<TIME_FIRST>(at, length))
        && let Some(time) = shape.time::<TIME_FIRST, PLAIN>(window)
        && let Some(label) = cache.get(shape.key::<TIME_FIRST, WORDS>(window, masks), key_length)
    {
        (batch.labels[count], batch.times[count]) = (label, time);
        (at, count) = (at + length, count + 1);
    }
    (at, count)
}

/// Where the window of the line at `at` begins. Before the text, it wraps to far beyond it.
#[inline(always)]
fn window_start<const TIME_FIRST: bool>(at: usize, length: usize) -> usize {
    if TIME_FIRST {
        at.wrapping_sub(START)
    } else {
        (at + length).wrapping_sub(END)
    }
}

#[inline(always)]
fn window_at(text: &[u8], start: usize) -> Option<&Window> {
    text.get(start..)?.first_chunk()
}

/// The length of the first line with its line feed, or 65 if that is not in the first `vectors`.
#[inline(always)]
fn line_length(ahead: &[u8; 48], vectors: usize) -> usize {
    let chunks = ahead.as_chunks().0[..vectors].iter();
    let feeds = chunks.rfold(0, |feeds, chunk| {
        feeds << 16 | u64::from(vector::line_feeds(chunk))
    });
    feeds.trailing_zeros() as usize + 1
}
