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
/// Keys that have a live run at one time, for one pattern or requirement.
pub const LIVE_KEYS: usize = 1_000_000;
/// Keys of which anything is remembered at one time, and the bytes in their names.
pub const REMEMBERED_KEYS: usize = 4_000_000;
pub const KEY_BYTES: usize = 128 << 20;
/// Bytes for the runs that wait, over all keys, in a list or in all requirements together.
pub const WAITING_BYTES: usize = 256 << 20;
/// Requirements that are checked together, and the bytes in their text.
pub const SENTENCES: usize = 1000;
pub const SPEC_BYTES: usize = 1 << 20;
/// Bytes in a line of requirements.
pub const SENTENCE_BYTES: usize = 4096;
/// Steps in a `never`, and the count in an `at most`.
pub const STEPS: usize = 1000;
/// The sum, over all requirements, of steps times names.
pub const SPEC_SIZE: usize = 100_000;
