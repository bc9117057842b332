//! The inner loops. Each reads lines until one does not fit, and has no call and no slow case.
//!
//! They are compiled for each order of the columns, for plain and for other numbers, and for keys of
//! up to `WORDS` words.

use super::fours::Fours;
use super::shape::{Shape, WINDOW, key_masks, window_at, window_start};
use super::{BATCH, Batch, NumberPath, Progress};
use crate::log::read::fast::cache::Cache;
use crate::log::read::fast::vector;

/// Lines of one length are expected to go on once there have been so many, and so are lines of one
/// shape after so many more. Only then is it worth the vector loops' preparation.
const STEADY_LINES: usize = 8;
const SHAPED_LINES: usize = 12;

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
        vector_lines,
        ..
    } = path;
    let mut trial = BATCH.min(from.1 + STEADY_LINES);
    let mut reached =
        steady::<TIME_FIRST, PLAIN, WORDS>(shape, cache, batch, text, length, from, trial);
    let is_steady = reached.1 == trial;
    if !is_steady {
        trial = BATCH.min(reached.1 + SHAPED_LINES);
        reached = varied::<TIME_FIRST, PLAIN, WORDS>(shape, cache, batch, text, reached, trial);
    }
    if reached.1 < trial {
        return reached;
    }
    if let Some(fours) = Fours::<TIME_FIRST, WORDS>::new(shape, cache) {
        reached = match is_steady {
            true => fours.steady(batch, text, length, reached),
            false => fours.varied(batch, text, reached),
        };
        *vector_lines += (reached.1 - trial) as u64;
    }
    match is_steady {
        true => {
            steady::<TIME_FIRST, PLAIN, WORDS>(shape, cache, batch, text, length, reached, BATCH)
        }
        false => varied::<TIME_FIRST, PLAIN, WORDS>(shape, cache, batch, text, reached, BATCH),
    }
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

/// Reads lines of any length, until the batch has `most`.
#[inline(never)]
fn varied<const TIME_FIRST: bool, const PLAIN: bool, const WORDS: usize>(
    shape: &Shape,
    cache: &Cache,
    batch: &mut Batch,
    text: &[u8],
    (mut at, mut count): Progress,
    most: usize,
) -> Progress {
    while count < most.min(BATCH)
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

/// The length of the first line with its line feed, or 65 if that is not in the first `vectors`.
#[inline(always)]
fn line_length(ahead: &[u8; 48], vectors: usize) -> usize {
    let chunks = ahead.as_chunks().0[..vectors].iter();
    let feeds = chunks.rfold(0, |feeds, chunk| {
        feeds << 16 | u64::from(vector::line_feeds(chunk))
    });
    feeds.trailing_zeros() as usize + 1
}
