//! Analysis on clock zones, whose number does not depend on the unit of time.
//!
//! A clock zone is a convex set of clock values, kept as a difference-bound matrix (`dbm`). It is not
//! one of the zones that make up a match set. `forward` explores the zones that runs reach, and
//! `backward` finds the zones from which a goal can be reached. `overlap` combines the two to decide
//! whether a match can start shortly before a trial, which gives the skip table (`table`) and the
//! reasons for its values (`why_skip`). `questions` uses the same tools to check an automaton, and
//! `witness` turns a run into a word with concrete times. `difference` looks for a word that tells
//! two automata apart.

mod backward;
mod dbm;
mod difference;
mod forward;
mod overlap;
mod questions;
mod table;
mod why_skip;
mod witness;

pub(crate) use difference::{Found, Wanted, difference};
pub use questions::{Fate, Fates, fates, shortest_match};
pub use table::{size, skip_table};
pub use why_skip::{Clash, Shift, SkipReason, explain_skip};
pub use witness::Witness;
