//! Times, words, automata and zones: plain values that know of no algorithm and no file format.
//!
//! A [`Word`] is a list of named events, each at an exact [`Time`]. An [`Automaton`] is a pattern as
//! people write it, and a [`Machine`] is the same pattern checked and numbered for the algorithms. The
//! answer to matching one against the other is a list of [`Zone`]s, each made of three [`Interval`]s.
//! [`Semantics`] says what counts as a match where events tie and where the log ends.

mod automaton;
mod index;
mod interval;
mod machine;
mod semantics;
mod time;
mod word;
mod zone;

pub use automaton::{Automaton, Constraint, Edge, Label, Point, Relation, State};
pub use index::{ClockId, ClockSet, EdgeId, IdVec, StateId, Symbol};
pub use interval::{Bound, Interval};
pub use machine::{Exit, Guard, Machine, Transition};
pub use semantics::{Delays, Semantics, Ties};
pub use time::{Decimal, Time, latest_time};
pub(crate) use word::Spacing;
pub use word::{Events, NameId, Word};
pub use zone::Zone;
