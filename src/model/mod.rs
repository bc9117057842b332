//! Times, words, automata and zones: plain values that know of no algorithm and no file format.

mod automaton;
mod interval;
mod machine;
mod semantics;
mod time;
mod word;
mod zone;

pub use automaton::{Automaton, Constraint, Edge, Label, Point, Relation, State};
pub use interval::{Bound, Interval};
pub(crate) use machine::members;
pub use machine::{ClockSet, Delays, Exit, Guard, Machine, Symbol, Transition};
pub use semantics::{Semantics, Ties};
pub use time::{Decimal, Time, latest_time};
pub use word::{Events, NameId, Word};
pub use zone::Zone;
