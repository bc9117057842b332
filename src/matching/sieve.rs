//! A vector scan for the starts that could match, judged by the labels and gaps of a match's first
//! few events. It only saves trials: a start that passes is still tried.
//!
//! The loops are plain, and are written so that the compiler turns them into vector code: AVX2 where
//! the processor has it, simd128 in the browser.

#![cfg_attr(target_arch = "x86_64", allow(unsafe_code))]

use super::program::{Move, Program};
use super::window::Window;
use crate::model::{ClockSet, Interval, Symbol, Time};
use std::collections::BTreeMap;

/// How many events are looked at. Each has a bit of a byte, which is set where an event could be it.
const DEPTH: usize = 8;

/// The default one lets every start pass.
#[derive(Clone, Debug, Default)]
pub(super) struct Sieve {
    by_symbol: Vec<u8>,
    by_name: Vec<u8>,
    /// The least and greatest gap before an event, in ticks, and the bits that need it.
    gaps: Vec<(i64, i64, u8)>,
    /// For each event of the window, the places in a match that it fits.
    fits: Vec<u8>,
    /// A bit for each start of the window.
    passed: Vec<u64>,
}

impl Sieve {
    /// Every match has `min_events` or more.
    pub fn new(program: &Program, min_events: usize) -> Sieve {
        let machine = program.machine();
        let (mut by_symbol, mut gaps) = (vec![u8::MAX; machine.symbol_count()], BTreeMap::new());
        // The states after so many events, each with the clocks that the last event has surely reset.
        let mut layer: BTreeMap<usize, ClockSet> = machine
            .initial
            .iter()
            .map(|&state| (state, ClockSet::MAX))
            .collect();
        for place in 0..min_events.min(DEPTH) {
            let (mut next, mut hull) = (
                BTreeMap::new(),
                Interval {
                    low: i64::MAX,
                    high: 0,
                },
            );
            let (mut readable, mut reads_any) = (vec![false; by_symbol.len()], false);
            for (&state, &fresh) in &layer {
                for own in program.all_moves(state) {
                    own.symbol.map_or_else(
                        || reads_any = true,
                        |symbol| readable[symbol as usize] = true,
                    );
                    *next.entry(own.to).or_insert(ClockSet::MAX) &= own.resets;
                    let gap = gap_before(own, fresh, place == 0);
                    hull = Interval {
                        low: hull.low.min(gap.low),
                        high: hull.high.max(gap.high),
                    };
                }
            }
            for (bits, _) in by_symbol
                .iter_mut()
                .zip(readable)
                .filter(|&(_, readable)| !readable && !reads_any)
            {
                *bits &= !(1 << place);
            }
            if hull != Interval::NON_NEGATIVE {
                *gaps
                    .entry((hull.low.saturating_add(1) >> 1, hull.high >> 1))
                    .or_insert(0) |= 1 << place;
            }
            layer = next;
        }
        let gaps: Vec<(i64, i64, u8)> = gaps
            .into_iter()
            .map(|((least, most), bits)| (least, most, bits))
            .collect();
        let is_useful = !gaps.is_empty() || by_symbol.iter().any(|&bits| bits != u8::MAX);
        if is_useful {
            Sieve {
                by_symbol,
                gaps,
                ..Sieve::default()
            }
        } else {
            Sieve::default()
        }
    }

    /// A bit for each start of the window that passes, given the symbol of each name. Events past
    /// its end fit anything.
    pub fn sift(&mut self, window: Window<'_>, symbols: &[Symbol]) -> &[u64] {
        let len = window.times.len();
        self.passed.clear();
        if self.by_symbol.is_empty() {
            self.passed.resize(len.div_ceil(64), u64::MAX);
        } else {
            self.sift_fastest(window, symbols);
        }
        if let Some(partial) = self.passed.get_mut(len / 64) {
            *partial &= (1 << (len % 64)) - 1;
        }
        &self.passed
    }

    fn sift_fastest(&mut self, window: Window<'_>, symbols: &[Symbol]) {
        self.by_name.extend(
            symbols[self.by_name.len()..]
                .iter()
                .map(|&symbol| self.by_symbol[symbol as usize]),
        );
        #[cfg(target_arch = "x86_64")]
        if std::arch::is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has AVX2, which is all that the function needs.
            return unsafe { self.sift_with_avx2(window) };
        }
        self.sift_anywhere(window);
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn sift_with_avx2(&mut self, window: Window<'_>) {
        self.sift_anywhere(window);
    }

    #[inline(always)]
    fn sift_anywhere(&mut self, window: Window<'_>) {
        let Window { labels, times, .. } = window;
        self.fits.clear();
        if self.by_name.len() <= 4 {
            // A shift of one word can be vector code, which a look-up in a table cannot.
            let table = self
                .by_name
                .iter()
                .rev()
                .fold(0, |table, &bits| table << 8 | u32::from(bits));
            self.fits.extend(
                labels
                    .iter()
                    .map(|&label| table.wrapping_shr(8 * label) as u8),
            );
        } else {
            self.fits
                .extend(labels.iter().map(|&label| self.by_name[label as usize]));
        }
        self.fits
            .resize(labels.len().next_multiple_of(64) + DEPTH, u8::MAX);
        self.gather();
        // Where the labels leave few starts, trying them costs less than looking at every gap.
        if self.gaps.is_empty()
            || self
                .passed
                .iter()
                .map(|word| word.count_ones() as usize)
                .sum::<usize>()
                < labels.len() / 16
        {
            return;
        }
        for &(least, most, places) in &self.gaps {
            // A bit for each event from the block's first on whose gap does not fit.
            let mut misfits = 0_u128;
            for (block, passed) in self.passed.iter_mut().enumerate().rev() {
                let times = &times[64 * block..];
                let first = [window.time_before(64 * block)];
                misfits = misfits << 64
                    | u128::from(outside(times, &times[1..], least, most)) << 1
                    | u128::from(outside(&first, times, least, most));
                for place in (0..DEPTH).filter(|place| places >> place & 1 == 1) {
                    *passed &= !(misfits >> place) as u64;
                }
            }
        }
    }

    /// A start passes if each of the events from it on fits its place.
    #[inline(always)]
    fn gather(&mut self) {
        self.passed.clear();
        for block in self.fits.windows(64 + DEPTH).step_by(64) {
            let mut passes = [1_u8; 64];
            for place in 0..DEPTH {
                passes
                    .iter_mut()
                    .zip(&block[place..])
                    .for_each(|(passes, fits)| *passes &= fits >> place);
            }
            // The product gathers the lowest bit of each of eight bytes in the highest byte.
            let gathered =
                passes.as_chunks().0.iter().map(|&bytes| {
                    u64::from_le_bytes(bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56
                });
            self.passed
                .push(gathered.rev().fold(0, |word, byte| word << 8 | byte));
        }
    }
}

/// A bit for each of the first 64 pairs of times that are less than `least` or more than `most` ticks apart.
#[inline(always)]
fn outside(earlier: &[Time], later: &[Time], least: i64, most: i64) -> u64 {
    const BITS: [u64; 64] = {
        let (mut bits, mut at) = ([0; 64], 0);
        while at < 64 {
            bits[at] = 1 << at;
            at += 1;
        }
        bits
    };
    let gaps = earlier
        .iter()
        .zip(later)
        .map(|(earlier, later)| later.ticks() - earlier.ticks());
    gaps.zip(&BITS).fold(0, |all, (gap, bit)| {
        all | (((gap - least) | (most - gap)) >> 63) as u64 & bit
    })
}

/// The gaps before an event that let it take `own`, where the event before it has reset the `fresh` clocks.
///
/// A clock has run for at least the gap, and for just that if it is fresh. At a match's first event
/// it is the other way round, as t lies within the gap.
fn gap_before(own: &Move, fresh: ClockSet, is_first: bool) -> Interval {
    let gaps = own.guard.iter().map(|&(clock, range)| Interval {
        low: if fresh >> clock & 1 == 1 {
            range.low
        } else {
            0
        },
        high: if is_first {
            Interval::UNBOUNDED
        } else {
            range.high
        },
    });
    gaps.fold(Interval::NON_NEGATIVE, Interval::intersect)
}
