//! An automaton as an SVG file.

use super::{Curve, FONT_SIZE, Figure};
use crate::geometry::Xy;
use tickmatch::internals::model::Automaton;

pub fn write(automaton: &Automaton) -> String {
    let figure = Figure::new(automaton);
    let bounds = figure.bounds().grown(10.0);
    let (
        Xy { x, y },
        Xy {
            x: width,
            y: height,
        },
    ) = (bounds.min, bounds.size());
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"{x:.0} {y:.0} {width:.0} {height:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" \
         font-family=\"monospace\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\" stroke-width=\"1.4\">\n\
         <rect x=\"{x:.0}\" y=\"{y:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" fill=\"white\"/>\n"
    );
    let text = |at: Xy, text: &str| {
        format!(
            "<text x=\"{:.1}\" y=\"{:.1}\">{}</text>\n",
            at.x,
            at.y + 0.35 * FONT_SIZE,
            escaped(text)
        )
    };
    let arrow = |curve: Curve| {
        format!(
            "<path d=\"{}\" fill=\"none\" stroke=\"black\"/><path d=\"{}\"/>\n",
            curve.path(),
            curve.head()
        )
    };
    for edge in &figure.arrows {
        svg += &arrow(edge.curve);
        svg.extend(edge.placed_lines().map(|(line, at)| text(at, line)));
    }
    for node in &figure.nodes {
        for inset in std::iter::once(0.0).chain(node.accepting.then_some(3.5)) {
            let (Xy { x, y }, rx, ry) = (node.centre, node.radii.x - inset, node.radii.y - inset);
            svg += &format!(
                "<ellipse cx=\"{x}\" cy=\"{y}\" rx=\"{rx:.1}\" ry=\"{ry:.1}\" fill=\"white\" stroke=\"black\"/>\n"
            );
        }
        svg.extend(
            node.entry
                .map(|[from, to]| arrow(Curve::straight(from, to))),
        );
        svg += &text(node.centre, &node.name);
    }
    svg + "</svg>\n"
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
