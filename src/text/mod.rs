//! Patterns and zones as text.

mod clocks;
pub mod dot;
pub mod edge_label;
pub mod expression;
pub mod zones;
