//! The sizes past which an automaton or a run is refused. `docs/limits.md` lists them for users.

/// States in an automaton.
pub const STATES: usize = 10_000;
/// Edges in an automaton.
pub const EDGES: usize = 100_000;
/// Clocks in an automaton: a set of clocks is one `u64`.
pub const CLOCKS: usize = 64;
/// Bytes in the text of an automaton or an expression.
pub const PATTERN_BYTES: usize = 16 << 20;
/// Bytes for the configurations that are alive at one event.
pub const CONFIGURATION_BYTES: usize = 64 << 20;
/// Different event names in a word.
pub const EVENT_NAMES: usize = 1_000_000;
/// Events in a word that is held whole: in the page, and by the offline algorithms of the command line.
pub const HELD_EVENTS: usize = 25_000_000;
