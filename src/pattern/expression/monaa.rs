//! Warns where MONAA would group an expression otherwise.
//!
//! MONAA's three binary operators have one precedence and group to the right, so the left operand
//! of each is always a single postfixed atom: `ab|c` is `a(b|c)` there. The two readings differ
//! exactly where one chain is an operand of another, and not its last.

use super::syntax::{Expression, Kind, Node};
use crate::error::quote;
use crate::pattern::parsed::Warnings;

/// An expression that MONAA would refuse has no other meaning there, and gets no warning.
pub(super) fn warn_of_grouping(text: &str, expression: &Expression, warnings: &mut Warnings) {
    let is_monaas = |c: char| c.is_ascii_alphanumeric() || " \t\r\n$|&*+%()[]<>=,".contains(c);
    if expression.has_units || !text.chars().all(is_monaas) {
        return;
    }
    let mut regrouped = Vec::new();
    let mut pending = vec![&expression.root];
    while let Some(node) = pending.pop() {
        match &node.kind {
            Kind::Set { .. } => return,
            Kind::Event(_) | Kind::Any | Kind::End => {}
            Kind::Group(inside) | Kind::Postfixed(inside, _) => pending.push(inside),
            Kind::Chain(_, first, rest) => {
                let operands = [&**first]
                    .into_iter()
                    .chain(rest.iter().map(|(_, operand)| operand));
                let before_operators = operands.clone().zip(rest.iter().map(|&(at, _)| at));
                regrouped.extend(
                    before_operators.filter(|(left, _)| matches!(left.kind, Kind::Chain(..))),
                );
                pending.extend(operands);
            }
        }
    }
    regrouped.sort_by_key(|&(_, at)| at);
    for (left, at) in regrouped {
        let (operator, all) = (&text[at..=at], &text[left.span.clone()]);
        let message = format!(
            "this `{operator}` has all of {} on its left, where MONAA would take only {}; parentheses make both agree",
            quote(all),
            quote(&text[last_operand(left).span.clone()]),
        );
        warnings.add(at, message);
    }
}

fn last_operand(node: &Node) -> &Node {
    match &node.kind {
        Kind::Chain(_, first, rest) => last_operand(rest.last().map_or(first, |(_, last)| last)),
        _ => node,
    }
}
