//! The sources of a pattern. Each is read into the one [`Automaton`](crate::model::Automaton).

mod cursor;
pub mod dot;
pub mod edge_label;
pub mod expression;
mod guard;
mod parsed;
pub mod units;
pub mod uppaal;

pub use parsed::{Parsed, Warning};
