//! An automaton as a LaTeX document for TikZ's `automata` library, in the form that one writes by hand.

use super::{Figure, labels};
use tickmatch::internals::model::{Automaton, Edge, Relation};

const PIXELS_PER_CM: f64 = 45.0;

pub fn write(automaton: &Automaton) -> String {
    let figure = Figure::new(automaton);
    let mut tikz = String::from(
        "\\documentclass[tikz, border=4pt]{standalone}\n\\usetikzlibrary{automata, arrows.meta}\n\\begin{document}\n\
         \\begin{tikzpicture}[>=Stealth, auto, initial text=, every edge/.append style={align=center, font=\\small}]\n",
    );
    for (index, (state, node)) in automaton.states.iter().zip(&figure.nodes).enumerate() {
        let marks = [
            (state.initial, ", initial"),
            (state.accepting, ", accepting"),
        ]
        .map(|(marked, mark)| if marked { mark } else { "" });
        let (x, y) = (
            node.centre.x / PIXELS_PER_CM,
            0.0 - node.centre.y / PIXELS_PER_CM,
        );
        tikz += &format!(
            "  \\node[state{}] (q{index}) at ({x:.2}, {y:.2}) {{{}}};\n",
            marks.concat(),
            escaped(&state.name)
        );
    }
    for (edge, arrow) in automaton.edges.iter().zip(&figure.arrows) {
        let [start, pull, _, end] = arrow.curve.0;
        let angle = (pull - start)
            .unit()
            .dot((figure.nodes[edge.to].centre - figure.nodes[edge.from].centre).unit())
            .clamp(-1.0, 1.0);
        let route = match arrow.bend {
            degrees if edge.from == edge.to => format!(
                "[out={:.0}, in={:.0}, loop]",
                degrees + 18.0,
                degrees - 18.0
            ),
            0.0 => String::new(),
            bend => format!(
                "[bend {}={:.0}]",
                if bend > 0.0 { "left" } else { "right" },
                angle.acos().to_degrees()
            ),
        };
        let is_right = edge.from != edge.to
            && (arrow.label.centre() - arrow.curve.at(0.5)).dot((end - start).left()) < 0.0;
        let side = if is_right { "[swap]" } else { "" };
        tikz += &format!(
            "  \\path[->] (q{}) edge{route} node{side} {{{}}} (q{});\n",
            edge.from,
            label(edge),
            edge.to
        );
    }
    tikz + "\\end{tikzpicture}\n\\end{document}\n"
}

fn label(edge: &Edge) -> String {
    let clock = |name: &str| match name.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() => name.to_owned(),
        [b'x', digits @ ..] if digits.iter().all(u8::is_ascii_digit) => {
            format!("x_{{{}}}", &name[1..])
        }
        _ => format!("\\mbox{{\\itshape {}}}", escaped(name)),
    };
    let mut text = escaped(&labels::reads(&edge.label));
    for constraint in &edge.guard {
        let sign = match constraint.relation {
            Relation::AtMost => "\\le",
            Relation::AtLeast => "\\ge",
            Relation::Equal => "=",
            strict => strict.as_str(),
        };
        text += &format!(
            ", ${} {sign} {}$",
            clock(&constraint.clock),
            constraint.constant
        );
    }
    for (index, reset) in edge.resets.iter().enumerate() {
        text += &format!(
            "{} ${} := 0$",
            if index == 0 { " \\\\" } else { "," },
            clock(reset)
        );
    }
    text
}

fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '<' => "\\textless{}".to_owned(),
        '>' => "\\textgreater{}".to_owned(),
        '|' => "\\textbar{}".to_owned(),
        '"' => "\\texttt{\\char34}".to_owned(),
        // In braces these form no ligature and no optional argument.
        '-' | '`' | '\'' | '[' | ']' => format!("{{{c}}}"),
        _ if c.is_control() => " ".to_owned(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}
