//! How to match, and which skip table to build.

/// A way to find the match set. All give the same zones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Whichever is expected to be fastest. The choice may change between releases.
    #[default]
    Auto,
    /// Tries every start.
    Naive,
    /// Follows all starts at once, from left to right.
    Online,
    /// Timed Boyer-Moore: skips the starts that a trial has ruled out.
    BoyerMoore,
}

/// How sets of clock values are represented while a skip table is built. Both give the same table,
/// unless the work budget runs out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Abstraction {
    /// Clock zones, whose number does not grow with the constants in the guards.
    #[default]
    Zones,
    /// Clock regions.
    Regions,
}

/// Options for [`Pattern::find`](super::Pattern::find) and [`Pattern::trace`](super::Pattern::trace).
#[derive(Clone, Debug)]
#[must_use]
pub struct MatchOptions {
    pub(super) algorithm: Algorithm,
    pub(super) delta1: bool,
    pub(super) abstraction: Abstraction,
    pub(super) max_zones: usize,
}

impl Default for MatchOptions {
    fn default() -> Self {
        MatchOptions {
            algorithm: Algorithm::default(),
            delta1: false,
            abstraction: Abstraction::default(),
            max_zones: 1_000_000,
        }
    }
}

impl MatchOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The algorithm; [`Algorithm::Auto`] by default.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Whether Boyer-Moore also skips by the last event that it read (Δ1); off by default.
    pub fn delta1(self, delta1: bool) -> Self {
        Self { delta1, ..self }
    }

    /// How Boyer-Moore's skip table is built; on zones by default.
    pub fn abstraction(self, abstraction: Abstraction) -> Self {
        Self {
            abstraction,
            ..self
        }
    }

    /// The most zones that `find` keeps; 1,000,000 by default. A match set can be quadratic in the
    /// word, and a larger one is an error of the kind [`Limit`](crate::ErrorKind::Limit).
    pub fn max_zones(self, max_zones: usize) -> Self {
        Self { max_zones, ..self }
    }
}

/// Options for [`Pattern::skip_table`](super::Pattern::skip_table).
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct TableOptions {
    pub(super) abstraction: Abstraction,
    pub(super) ties: bool,
}

impl TableOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// How the table is built; on zones by default.
    pub fn abstraction(self, abstraction: Abstraction) -> Self {
        Self {
            abstraction,
            ..self
        }
    }

    /// Whether the table must hold for words in which two events have the same time; off by default.
    pub fn ties(self, ties: bool) -> Self {
        Self { ties, ..self }
    }
}
