//! Times, words, automata and zones: plain values that know of no algorithm and no file format.

mod automaton;
mod index;
mod interval;
mod machine;
mod semantics;
mod time;
mod word;
mod zone;

pub use automaton::{Automaton, Constraint, Edge, Label, Point, Relation, State};
pub use index::{ClockId, ClockSet, EdgeId, Id, IdVec, StateId, Symbol};
pub use interval::{Bound, Interval};
pub use machine::{Exit, Guard, Machine, Transition};
pub use semantics::{Delays, Semantics, Ties};
pub use time::{Decimal, Time, latest_time};
pub use word::{Events, NameId, Word};
pub use zone::Zone;
