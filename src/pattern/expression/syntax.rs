//! The syntax tree of an expression.
//!
//! A chain of one binary operator is one node, and so is a run of postfix operators. Only
//! parentheses make the tree deeper, so their limit bounds every recursion over it.

use crate::model::Interval;
use std::ops::Range;

pub(super) struct Expression {
    pub root: Node,
    /// Whether a time bound had a unit.
    pub has_units: bool,
}

pub(super) struct Node {
    pub kind: Kind,
    /// Its bytes in the text.
    pub span: Range<usize>,
}

pub(super) enum Kind {
    /// `a` or `"door open"`.
    Event(String),
    /// `_`.
    Any,
    /// `$`.
    End,
    /// `[a b]`, or its complement `[^a b]`.
    Set {
        names: Vec<String>,
        complement: bool,
    },
    /// `(e)`.
    Group(Box<Node>),
    /// A node and the operators after it, each with its offset.
    Postfixed(Box<Node>, Vec<(usize, Postfix)>),
    /// The first operand, and each later one with the offset of the operator before it.
    Chain(Binary, Box<Node>, Vec<(usize, Node)>),
}

/// The binary operators, from the one that binds loosest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binary {
    /// `e|f`.
    Union,
    /// `e&f`.
    Intersection,
    /// `ef`.
    Concatenation,
}

#[derive(Clone, Copy)]
pub(super) enum Postfix {
    /// `*`, `+`, `?` or a count in braces. Without `most` there is no upper limit.
    Repeat { least: usize, most: Option<usize> },
    /// `%I`.
    Within(Interval),
}
