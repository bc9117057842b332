//! Sets of configurations, which are the paper's (s, ρ, T), stored without an allocation for each.
//!
//! A set is one array of integers. Each configuration takes a row of it: the state, the two ends of
//! T, and a reset time for each clock. Times are in the half ticks of [`Interval`].

use crate::model::{ClockId, Interval, StateId, Time};

/// The reset time of a clock that has run since t. An `Option` would double the size of a row.
pub(in crate::matching) const NOT_RESET: i64 = i64::MAX;
/// The state and the two ends of T come before the resets in a row.
const HEAD: usize = 3;

/// One run so far: its state, the values of t that allow it, and when each clock was last reset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Configuration<'a> {
    pub state: StateId,
    pub start: Interval,
    /// For each clock, the time of its last reset in half ticks, or [`NOT_RESET`].
    pub(in crate::matching) resets: &'a [i64],
}

impl Configuration<'_> {
    /// When the clock was last reset, or `None` if it has run since t. Once a clock is past every
    /// constant ahead of it, this may be any time that keeps it so.
    pub fn reset(&self, clock: ClockId) -> Option<Time> {
        let reset = self.resets[clock.index()];
        (reset != NOT_RESET).then(|| Time::from_ticks(reset / 2))
    }
}

/// Configurations as rows of one flat array, so that stepping allocates nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Configurations {
    width: usize,
    rows: Vec<i64>,
}

impl Configurations {
    pub(super) fn new(clocks: usize) -> Self {
        Configurations {
            width: HEAD + clocks,
            rows: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.rows.len() / self.width
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    #[inline]
    pub(in crate::matching) fn is_single(&self) -> bool {
        self.rows.len() == self.width
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.rows.as_slice())
    }

    #[inline]
    pub fn clear(&mut self) {
        self.rows.clear();
    }

    /// The rows, one by one. `chunks_exact` would do the same, but it begins with a costly division.
    #[inline]
    fn rows(&self) -> impl Iterator<Item = &[i64]> {
        let mut rest = self.rows.as_slice();
        std::iter::from_fn(move || rest.split_off(..self.width))
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = Configuration<'_>> {
        self.rows().map(|row| Configuration {
            state: StateId::new(row[0] as usize),
            start: Interval {
                low: row[1],
                high: row[2],
            },
            resets: &row[HEAD..],
        })
    }

    /// Adds a configuration, and returns its resets.
    #[inline]
    pub(in crate::matching) fn push(
        &mut self,
        state: StateId,
        start: Interval,
        resets: &[i64],
    ) -> &mut [i64] {
        self.rows
            .extend([state.index() as i64, start.low, start.high]);
        let at = self.rows.len();
        // A call to copy so few numbers costs more than the copying, above all in Wasm.
        resets.iter().for_each(|&reset| self.rows.push(reset));
        &mut self.rows[at..]
    }

    /// Adds a copy of a configuration of the same program.
    pub fn insert(&mut self, configuration: Configuration<'_>) {
        self.push(
            configuration.state,
            configuration.start,
            configuration.resets,
        );
    }

    /// Lets `change` rewrite the resets of each configuration, given its state and its T.
    pub(in crate::matching) fn rewrite(&mut self, change: impl Fn(StateId, Interval, &mut [i64])) {
        let mut rest = self.rows.as_mut_slice();
        while let Some(row) = rest.split_off_mut(..self.width) {
            let (head, resets) = row.split_at_mut(HEAD);
            change(
                StateId::new(head[0] as usize),
                Interval {
                    low: head[1],
                    high: head[2],
                },
                resets,
            );
        }
    }

    /// Makes this set the distinct configurations of `other`, which is left with arbitrary ones.
    #[inline]
    pub(in crate::matching) fn take_distinct(&mut self, other: &mut Configurations) {
        const FEW: usize = 8;
        if other.rows.len() <= FEW * self.width {
            other.drop_repeats();
            return std::mem::swap(self, other);
        }
        let mut sorted: Vec<&[i64]> = other.rows.chunks_exact(self.width).collect();
        sorted.sort_unstable();
        sorted.dedup();
        self.rows.clear();
        sorted
            .into_iter()
            .for_each(|row| self.rows.extend_from_slice(row));
    }

    /// Keeps the first of equal rows. It takes quadratic time, but beats sorting for a few rows.
    #[inline]
    fn drop_repeats(&mut self) {
        let mut index = 1;
        while let Some(row) = self.rows.get(index * self.width..(index + 1) * self.width) {
            if self.rows().take(index).any(|kept| kept.iter().eq(row)) {
                self.rows
                    .drain(index * self.width..(index + 1) * self.width);
            } else {
                index += 1;
            }
        }
    }
}
