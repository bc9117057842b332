//! What DOT attributes mean on states and edges.

use super::lexer::{Kind, Token};
use crate::error::{Error, Result, quote};
use crate::model::{Edge, Label, Point, State};
use crate::pattern::cursor::Cursor;
use crate::pattern::edge_label::excepted_name;

pub(super) const OF_STATES: [&str; 3] = ["init", "match", "pos"];
pub(super) const OF_EDGES: [&str; 5] = ["label", "except", "guard", "reset", "bend"];

/// Graphviz's own attributes for nodes and edges, which change no meaning.
const DECORATIVE: &str = "arrowhead arrowsize arrowtail class color colorscheme comment constraint decorate dir \
    distortion fillcolor fixedsize fontcolor fontname fontsize gradientangle group head_lp headclip headlabel \
    headport height href id image imagescale label labelangle labeldistance labelfloat labelfontcolor \
    labelfontname labelfontsize labelloc layer len lhead lp ltail margin minlen nojustify ordering orientation \
    penwidth peripheries pin pos rects regular samehead sametail shape sides skew style tail_lp tailclip \
    taillabel tailport target tooltip URL weight width xlabel xlp";

/// The farthest that a position or a bend may be from 0.
const REACH: f64 = 1e6;

#[derive(Clone, Debug)]
pub(super) struct Attribute {
    pub name: Token,
    pub value: Token,
}

/// What one of [`OF_STATES`] says.
#[derive(Clone, Copy)]
pub(super) enum Setting {
    Initial(bool),
    Accepting(bool),
    Position(Point),
}

impl Setting {
    pub fn apply(self, state: &mut State) {
        match self {
            Setting::Initial(initial) => state.initial = initial,
            Setting::Accepting(accepting) => state.accepting = accepting,
            Setting::Position(point) => state.position = Some(point),
        }
    }
}

/// What the attributes in [`OF_EDGES`] have said so far.
#[derive(Clone)]
pub(super) struct EdgeSettings {
    /// Its name is empty until a label is given.
    pub edge: Edge,
    pub except: Vec<String>,
    /// Whether the guard was written with a unit.
    pub has_units: bool,
}

impl Default for EdgeSettings {
    fn default() -> Self {
        EdgeSettings {
            edge: Edge::new(0, 0, Label::Event(String::new())),
            except: Vec::new(),
            has_units: false,
        }
    }
}

impl Attribute {
    /// What to tell the user if it means nothing, either among `known` or to Graphviz.
    pub fn complaint(&self, known: &[&str]) -> Option<String> {
        let name = self.name.text.as_str();
        if known.contains(&name) || DECORATIVE.split(' ').any(|decorative| decorative == name) {
            return None;
        }
        let lower: String = name.chars().take(32).flat_map(char::to_lowercase).collect();
        let meant = match lower.as_str() {
            "initial" | "start" => "init",
            "accept" | "accepting" | "final" => "match",
            "event" | "action" => "label",
            "when" | "condition" => "guard",
            other => other,
        };
        let near = (known
            .iter()
            .map(|&known| (strsim::osa_distance(meant, known), known)))
        .filter(|&(distance, known)| distance <= known.len() / 2)
        .min();
        let advice = match near {
            Some((_, near)) => format!("did you mean `{near}`?"),
            None => format!("the ones that count here are {}", known.join(", ")),
        };
        Some(format!(
            "the unknown attribute {} is ignored; {advice}",
            quote(name)
        ))
    }

    /// Reads the value once, however many states it is then applied to.
    pub fn of_state(&self, source: &str) -> Result<Setting> {
        Ok(match self.name.text.as_str() {
            "init" => Setting::Initial(self.flag(source)?),
            "match" => Setting::Accepting(self.flag(source)?),
            _ => {
                let pair = self.value.text.trim().trim_end_matches('!').split_once(',');
                let point = pair.and_then(|(x, y)| {
                    Some(Point {
                        x: pixels(x)?,
                        y: -pixels(y)?,
                    })
                });
                Setting::Position(point.ok_or_else(|| {
                    self.error("two numbers up to a million, as in \"100,-40\"", source)
                })?)
            }
        })
    }

    pub fn apply_to_edge(&self, settings: &mut EdgeSettings, source: &str) -> Result<()> {
        let edge = &mut settings.edge;
        let text = self.value.text.as_str();
        match self.name.text.as_str() {
            "label" if text.is_empty() => {
                return Err(self.error("an event name, `_` or `$`", source));
            }
            "label" => edge.label = Label::new(text),
            "except" => settings.except = self.clock_list(source, exceptions)?,
            "guard" => {
                (edge.guard, settings.has_units) =
                    self.clock_list(source, |cursor| Ok((cursor.guard()?, cursor.saw_unit)))?
            }
            "reset" => edge.resets = self.clock_list(source, Cursor::resets)?,
            "bend" => {
                edge.bend = Some(
                    pixels(text).ok_or_else(|| self.error("a number up to a million", source))?,
                )
            }
            _ => {}
        }
        Ok(())
    }

    fn flag(&self, source: &str) -> Result<bool> {
        match self.value.text.trim().to_ascii_lowercase().as_str() {
            "1" | "true" | "yes" => Ok(true),
            "0" | "false" | "no" => Ok(false),
            _ => Err(self.error("0 or 1", source)),
        }
    }

    fn error(&self, wanted: &str, source: &str) -> Error {
        let message = format!(
            "`{}` must be {wanted}, not {}",
            self.name.text,
            quote(&self.value.text)
        );
        Error::invalid(message).at_offset(source, self.value.offset)
    }

    /// Reads the whole value with `read`, and moves an error to its place in `source`.
    fn clock_list<'a, T>(
        &'a self,
        source: &str,
        read: impl Fn(&mut Cursor<'a>) -> Result<T>,
    ) -> Result<T> {
        let mut cursor = Cursor::new(&self.value.text);
        let list = read(&mut cursor)
            .and_then(|list| cursor.finish("`,` or the end of the value").map(|()| list));
        list.map_err(|error| {
            let opening = usize::from(self.value.kind == Kind::Quoted);
            let (line, column) = crate::error::line_and_column(source, self.value.offset + opening);
            let (down, across) = (error.line().unwrap_or(1), error.column().unwrap_or(1));
            error.at(
                line + down - 1,
                if down == 1 {
                    column + across - 1
                } else {
                    across
                },
            )
        })
    }
}

/// Names joined by `,`.
fn exceptions(cursor: &mut Cursor<'_>) -> Result<Vec<String>> {
    let mut names = Vec::new();
    while (names.is_empty() && !cursor.rest().is_empty()) || cursor.eat(",") {
        names.push(excepted_name(cursor)?);
    }
    Ok(names)
}

fn pixels(text: &str) -> Option<i32> {
    text.trim()
        .parse::<f64>()
        .ok()
        .filter(|value| value.abs() <= REACH)
        .map(|value| value.round() as i32)
}
