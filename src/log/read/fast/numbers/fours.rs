//! The inner loops that read four lines at a time, with vector instructions.

use super::shape::{END, START, Shape, WINDOW, key_masks, window_at, window_start};
use super::{BATCH, Batch, Progress};
use crate::log::read::fast::cache::Cache;
use crate::log::read::fast::vector::{Template, Wide};
use crate::model::{NameId, Time};

/// The ends of about so many lines are found at a time. The work is lost if an early one does not fit.
const ROUND: usize = 256;
/// So many line feeds are taken from 64 bytes, whether they have them or not, which saves a branch.
const FEEDS: usize = 6;

#[derive(Clone, Copy)]
pub(super) struct Fours<'a, const TIME_FIRST: bool, const WORDS: usize> {
    wide: Wide,
    template: Template,
    shape: Shape,
    cache: &'a Cache,
}

impl<'a, const TIME_FIRST: bool, const WORDS: usize> Fours<'a, TIME_FIRST, WORDS> {
    /// `None` if the processor cannot, or the numbers are too long.
    pub fn new(shape: &Shape, cache: &'a Cache) -> Option<Self> {
        Some(Fours {
            wide: Wide::detect()?,
            template: shape.template::<TIME_FIRST>()?,
            shape: *shape,
            cache,
        })
    }

    /// Reads lines of one `length`, whose ends need not be searched for.
    pub fn steady(
        self,
        batch: &mut Batch,
        text: &[u8],
        length: usize,
        (at, count): Progress,
    ) -> Progress {
        const SPAN: usize = 3 * 64 + WINDOW;
        self.wide.run(
            #[inline(always)]
            move || {
                // No line that gets here is as long, and saying so saves the bounds checks.
                let (fours, length) = (self, length % 64);
                let first = window_start::<TIME_FIRST>(at, length);
                let (mut rest, mut read) = (text.get(first..).unwrap_or_default(), 0);
                for (labels, times) in batch.fours_from(count) {
                    fours.wide.look_ahead(rest);
                    let lines = [0, 1, 2, 3].map(|line| (line * length, length));
                    match rest.first_chunk::<SPAN>() {
                        Some(span) if fours.read(span, lines, labels, times).is_some() => {
                            (rest, read) = (&rest[4 * length..], read + 4);
                        }
                        _ => break,
                    }
                }
                (at + read * length, count + read)
            },
        )
    }

    /// Reads lines of any length. Their ends are found first, so that no line waits for the one before.
    pub fn varied(self, batch: &mut Batch, text: &[u8], (mut at, mut count): Progress) -> Progress {
        self.wide.run(
            #[inline(always)]
            move || {
                let (fours, mut ends) = (self, [0; ROUND + 64]);
                loop {
                    let found =
                        line_ends(fours.wide, text, at, ROUND.min(BATCH - count), &mut ends);
                    let before = count;
                    for (&[a, b, c, d], (labels, times)) in ends[..found]
                        .as_chunks()
                        .0
                        .iter()
                        .zip(batch.fours_from(count))
                    {
                        let line = |start: usize, end: usize| {
                            (window_start::<TIME_FIRST>(start, end - start), end - start)
                        };
                        let lines = [line(at, a), line(a, b), line(b, c), line(c, d)];
                        if fours.read(text, lines, labels, times).is_none() {
                            return (at, count);
                        }
                        (at, count) = (d, count + 4);
                    }
                    if count == before {
                        return (at, count);
                    }
                }
            },
        )
    }

    /// Reads four `lines`, each given by where its window begins in `text`, and by its length.
    #[inline(always)]
    fn read(
        &self,
        text: &[u8],
        lines: [(usize, usize); 4],
        labels: &mut [NameId; 4],
        times: &mut [Time; 4],
    ) -> Option<()> {
        let mut numbers = [&[0; 16]; 4];
        for line in 0..4 {
            let (start, length) = lines[line];
            let (window, key_length) = (
                window_at(text, start)?,
                length.wrapping_sub(self.shape.fixed),
            );
            let masks = key_masks::<TIME_FIRST, WORDS>(key_length)?;
            labels[line] = self.cache.get(
                self.shape.key::<TIME_FIRST, WORDS>(window, masks),
                key_length,
            )?;
            numbers[line] = window[if TIME_FIRST { START } else { END - 16 }..].first_chunk()?;
        }
        let [a, b, c, d] = self.wide.ticks(&self.template, numbers)?;
        *times = [Time(a), Time(b), Time(c), Time(d)];
        Some(())
    }
}

/// Fills `ends` with where the lines from `at` on end, until it has `wanted`, and returns how many it has.
/// It gives up after so many bytes as that many lines with cached keys can have.
#[inline(always)]
fn line_ends(
    wide: Wide,
    text: &[u8],
    at: usize,
    wanted: usize,
    ends: &mut [usize; ROUND + 64],
) -> usize {
    let (mut found, mut after) = (0, at + 1);
    for bytes in text[at..].as_chunks().0.iter().take(wanted) {
        if found >= wanted.min(ROUND) {
            break;
        }
        wide.look_ahead(bytes);
        let mut feeds = wide.line_feeds(bytes);
        let (room, count) = (&mut ends[found..found + 64], feeds.count_ones() as usize);
        let mut take = |end: &mut usize| {
            *end = after + feeds.trailing_zeros() as usize;
            feeds &= feeds.wrapping_sub(1);
        };
        room[..FEEDS].iter_mut().for_each(&mut take);
        if count > FEEDS {
            room[FEEDS..2 * FEEDS].iter_mut().for_each(&mut take);
            room[2 * FEEDS..count.max(2 * FEEDS)]
                .iter_mut()
                .for_each(take);
        }
        (after, found) = (after + 64, found + count);
    }
    found
}
