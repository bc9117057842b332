//! Patterns as text: DOT, edge labels and expressions.

mod clocks;
pub mod dot;
pub mod edge_label;
pub mod expression;
