//! An automaton as an SVG file.

use super::{Curve, FONT_SIZE, Figure};
use crate::geometry::{Rect, Xy, xy};
use tickmatch::internals::model::Automaton;

/// `skip_values` are pairs of a state and its value. If there are any, a legend explains them.
pub fn write(automaton: &Automaton, skip_values: &[(usize, usize)]) -> String {
    let figure = Figure::new(automaton);
    let mut bounds = figure.bounds().grown(10.0);
    let legend = xy(bounds.min.x + 20.0, bounds.max.y + 10.0);
    if !skip_values.is_empty() {
        bounds = bounds.union(Rect::between(legend, legend + xy(110.0, 18.0)));
    }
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
    let badge = |at: Xy, value: &str| {
        format!(
            "<circle cx=\"{:.1}\" cy=\"{:.1}\" r=\"8.5\" fill=\"#f8edf9\" stroke=\"#96309f\"/>\
             <g fill=\"#96309f\" font-size=\"11\" font-weight=\"bold\">{}</g>\n",
            at.x,
            at.y,
            text(at, value)
        )
    };
    for &(state, value) in skip_values {
        svg.extend(
            (figure.nodes.get(state)).map(|node| badge(node.shoulder(), &value.to_string())),
        );
    }
    if !skip_values.is_empty() {
        svg += &(badge(legend, "n") + &text(legend + xy(56.0, 0.0), "skip value"));
    }
    svg + "</svg>\n"
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
