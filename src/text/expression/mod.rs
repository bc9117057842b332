//! Timed regular expressions.
