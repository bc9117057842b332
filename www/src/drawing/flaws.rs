//! How hard a figure is to read, as a number, so that two drawings of one automaton can be compared.

use super::figure::Figure;
use super::polyline::Polyline;
use super::routing::CAREFUL_EDGES;

/// What each flaw counts for. Text that cannot be read is worse than lines that cross.
const HIDDEN: usize = 6;
const EDGE_THROUGH_STATE: usize = 6;
const LINE_THROUGH_LABEL: usize = 3;
const CROSSING: usize = 2;
const LABEL_NEARER_ANOTHER_EDGE: usize = 1;

/// The weighted count of a figure's flaws. It is 0 for a clean one.
pub(super) fn flaws(figure: &Figure) -> usize {
    let (nodes, arrows) = (&figure.nodes, &figure.arrows);
    // Every pair of lines is compared, so those of a large figure are followed more coarsely.
    let stride = if arrows.len() <= CAREFUL_EDGES { 1 } else { 4 };
    let lines = Vec::from_iter(
        arrows
            .iter()
            .map(|arrow| Polyline::new(arrow.curve, stride)),
    );
    let states = nodes.iter().map(|node| node.bounds().grown(-4.0));
    let boxes = Vec::from_iter(states.chain(arrows.iter().map(|arrow| arrow.label)));

    let mut total = HIDDEN
        * pairs(&boxes)
            .filter(|(one, other)| one.overlap(**other) > 0.0)
            .count();
    total += CROSSING
        * pairs(&lines)
            .filter(|(one, other)| one.crosses(other))
            .count();
    for line in &lines {
        // A line ends on the rims of its own states, so it does not enter them.
        let entered = nodes.iter().filter(|node| {
            line.enters(node.bounds()) && line.distance(node.centre) < node.radii.y - 2.0
        });
        total += EDGE_THROUGH_STATE * entered.count();
    }
    for (arrow, own) in arrows.iter().zip(&lines) {
        let (text, centre) = (arrow.label.grown(-2.0), arrow.label.centre());
        total += LINE_THROUGH_LABEL * lines.iter().filter(|line| line.enters(text)).count();
        let reach = own.distance(centre) - 4.0;
        let is_nearer = |line: &Polyline| {
            line.bounds.grown(reach).contains(centre) && line.distance(centre) < reach
        };
        total += LABEL_NEARER_ANOTHER_EDGE * usize::from(lines.iter().any(is_nearer));
    }
    total
}

fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    (items.iter().enumerate())
        .flat_map(|(index, one)| items[..index].iter().map(move |other| (one, other)))
}
