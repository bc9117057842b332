//! The sources of a pattern. Each is read into the one [`Automaton`](crate::model::Automaton).

mod clocks;
pub mod dot;
pub mod edge_label;
pub mod expression;
pub mod units;
