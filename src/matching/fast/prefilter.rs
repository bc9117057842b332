//! A scan that rules out most starts before any trial is run.
//!
//! Every match has at least k events, and the automaton says which labels each of the first few can
//! have, and how long the gap before it can be. A start is a *candidate* if the events from it on
//! meet all of these conditions. The conditions are necessary but not sufficient, so a candidate is
//! still tried. They do not depend on whether ties are ordered, except through k.
//!
//! The loops are plain, and are written so that the compiler turns them into vector code.

use super::moves::Move;
use super::program::Program;
use super::window::Window;
use crate::model::{ClockSet, IdVec, Interval, StateId, Symbol, Time};
use crate::vectorized::vectorized;
use std::collections::BTreeMap;

/// How many of the first events of a match are looked at.
const DEPTH: usize = Places::BITS as usize;

/// A set of places among the first events of a match, with a bit for each.
type Places = u8;

/// At these places of a match, the gap before the event is from `least` to `most` ticks.
#[derive(Clone, Copy, Debug)]
struct GapCondition {
    least: i64,
    most: i64,
    places: Places,
}

#[derive(Clone, Debug)]
pub(super) struct Prefilter {
    /// The places at which each symbol can stand.
    by_symbol: IdVec<Symbol, Places>,
    /// The same for each name of the word, which saves a look-up for each event.
    by_name: Vec<Places>,
    gaps: Vec<GapCondition>,
    /// Whether any start can be ruled out at all.
    is_useful: bool,
    /// The places at which each event of the window can stand.
    fits: Vec<Places>,
    /// A bit for each start of the window, which is set for a candidate.
    candidates: Vec<u64>,
}

impl Prefilter {
    /// The prefilter of a program whose matches all have `min_events` events or more.
    pub fn new(program: &Program, min_events: usize) -> Prefilter {
        let machine = program.machine();
        let mut by_symbol = IdVec::filled(Places::MAX, machine.symbol_count());
        let mut gaps: BTreeMap<(i64, i64), Places> = BTreeMap::new();
        // The states after so many events, each with the clocks that the last event has surely reset.
        let mut layer: BTreeMap<StateId, ClockSet> =
            (machine.initial.iter().map(|&state| (state, ClockSet::ALL))).collect();
        for place in 0..min_events.min(DEPTH) {
            let (mut next, mut hull) = (
                BTreeMap::new(),
                Interval {
                    low: i64::MAX,
                    high: 0,
                },
            );
            let (mut readable, mut reads_any) = (by_symbol.map(|_| false), false);
            for (&state, &fresh) in &layer {
                for taken in program.all_moves(state) {
                    match taken.symbol {
                        Some(symbol) => readable[symbol] = true,
                        None => reads_any = true,
                    }
                    let reset = next.entry(taken.to).or_insert(ClockSet::ALL);
                    *reset = reset.intersect(taken.resets);
                    let gap = gap_before(taken, fresh, place == 0);
                    (hull.low, hull.high) = (hull.low.min(gap.low), hull.high.max(gap.high));
                }
            }
            for symbol in machine
                .symbols()
                .filter(|&symbol| !reads_any && !readable[symbol])
            {
                by_symbol[symbol] &= !(1 << place);
            }
            if hull != Interval::NON_NEGATIVE {
                let in_ticks = (hull.low.saturating_add(1) >> 1, hull.high >> 1);
                *gaps.entry(in_ticks).or_default() |= 1 << place;
            }
            layer = next;
        }
        Prefilter {
            is_useful: !gaps.is_empty() || by_symbol.iter().any(|&places| places != Places::MAX),
            gaps: (gaps.into_iter())
                .map(|((least, most), places)| GapCondition {
                    least,
                    most,
                    places,
                })
                .collect(),
            by_symbol,
            by_name: Vec::new(),
            fits: Vec::new(),
            candidates: Vec::new(),
        }
    }

    /// A bit for each start of the window, which is set for a candidate. `symbols` has the symbol of
    /// each name. The events past the end of the window are not known, so they fit any place.
    pub fn candidates(&mut self, window: Window<'_>, symbols: &[Symbol]) -> &[u64] {
        let len = window.times.len();
        self.candidates.clear();
        if self.is_useful {
            let new_names = symbols[self.by_name.len()..].iter();
            self.by_name
                .extend(new_names.map(|&symbol| self.by_symbol[symbol]));
            vectorized(
                #[inline(always)]
                || {
                    self.look_up_labels(window);
                    self.filter_by_labels();
                    self.filter_by_gaps(window);
                },
            );
        } else {
            self.candidates.resize(len.div_ceil(64), u64::MAX);
        }
        if let Some(partial) = self.candidates.get_mut(len / 64) {
            *partial &= (1 << (len % 64)) - 1;
        }
        &self.candidates
    }

    /// Fills `fits`, and pads it to whole blocks of 64 starts.
    #[inline(always)]
    fn look_up_labels(&mut self, window: Window<'_>) {
        let labels = window.labels.iter();
        self.fits.clear();
        if self.by_name.len() <= 4 {
            // Four entries fit in an integer. Shifting that can be vector code, and indexing cannot.
            let entries = self.by_name.iter().rev();
            let table = entries.fold(0, |table, &places| table << 8 | u32::from(places));
            self.fits
                .extend(labels.map(|&label| table.wrapping_shr(8 * label) as Places));
        } else {
            self.fits
                .extend(labels.map(|&label| self.by_name[label as usize]));
        }
        let padded = window.labels.len().next_multiple_of(64) + DEPTH;
        self.fits.resize(padded, Places::MAX);
    }

    /// Makes a start a candidate if each of the events from it on has a label that fits its place.
    #[inline(always)]
    fn filter_by_labels(&mut self) {
        for block in self.fits.windows(64 + DEPTH).step_by(64) {
            let mut passes = [1_u8; 64];
            for place in 0..DEPTH {
                (passes.iter_mut().zip(&block[place..]))
                    .for_each(|(passes, fits)| *passes &= fits >> place);
            }
            // The product gathers the lowest bit of each of eight bytes in the highest byte.
            let gathered = (passes.as_chunks().0.iter())
                .map(|&bytes| u64::from_le_bytes(bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56);
            self.candidates
                .push(gathered.rev().fold(0, |bits, byte| bits << 8 | byte));
        }
    }

    /// Drops the candidates that have a gap which does not fit its place.
    #[inline(always)]
    fn filter_by_gaps(&mut self, window: Window<'_>) {
        // Where the labels leave few starts, trying them costs less than looking at every gap.
        let counts = self
            .candidates
            .iter()
            .map(|bits| bits.count_ones() as usize);
        if self.gaps.is_empty() || counts.sum::<usize>() < window.times.len() / 16 {
            return;
        }
        for &GapCondition {
            least,
            most,
            places,
        } in &self.gaps
        {
            // A bit for each event of this block and the next, which is set if its gap does not fit.
            let mut misfits = 0_u128;
            for (block, candidates) in self.candidates.iter_mut().enumerate().rev() {
                let times = &window.times[64 * block..];
                let before = [window.time_before(64 * block)];
                misfits = misfits << 64
                    | u128::from(outside(times, &times[1..], least, most)) << 1
                    | u128::from(outside(&before, times, least, most));
                for place in (0..DEPTH).filter(|place| places >> place & 1 == 1) {
                    *candidates &= !(misfits >> place) as u64;
                }
            }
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
    // A gap is outside if either difference is negative, and the shift spreads that sign over all bits.
    gaps.zip(&BITS).fold(0, |all, (gap, bit)| {
        all | (((gap - least) | (most - gap)) >> 63) as u64 & bit
    })
}

/// The gaps before an event that let it take `taken`, where the event before it has reset the `fresh` clocks.
///
/// A clock has run for at least the gap, and for just that if it is fresh. At a match's first event
/// it is the other way round, as t lies within the gap.
fn gap_before(taken: &Move, fresh: ClockSet, is_first: bool) -> Interval {
    let gaps = taken.guard.iter().map(|&(clock, range)| Interval {
        low: if fresh.contains(clock) { range.low } else { 0 },
        high: if is_first {
            Interval::UNBOUNDED
        } else {
            range.high
        },
    });
    gaps.fold(Interval::NON_NEGATIVE, Interval::intersect)
}
