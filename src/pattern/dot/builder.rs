//! The automaton that DOT's statements describe, kept within the limits as it grows.

use super::attributes::{Setting, Settings};
use super::lexer::{Kind, Token, is_bare};
use super::picture::{self, Arrow, Shape};
use crate::error::{Error, Result, quote};
use crate::limits;
use crate::model::{Automaton, Edge, Label, State};
use crate::pattern::edge_label;
use crate::pattern::guard::without_repeats;
use crate::pattern::parsed::{Parsed, Warnings};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// Defaults, chains and subgraphs multiply what is written, so a short text could fill the memory
/// or take hours. This bounds the bytes that are copied for them.
const MAX_COPIED_BYTES: usize = 8 * limits::PATTERN_BYTES;
/// What a comparison, a reset or an exception takes, apart from its name.
const ITEM_BYTES: usize = 64;

pub(super) struct Builder<'a> {
    source: &'a str,
    pub automaton: Automaton,
    pub warnings: Warnings,
    has_units: bool,
    /// Whether the graph is `strict`, in which Graphviz has one edge at most between two states.
    pub strict: bool,
    indexes: HashMap<String, usize>,
    /// The ends and the key of each edge that Graphviz would merge a later one into.
    identities: HashSet<(usize, usize, String)>,
    copied_bytes: usize,
    /// What only the whole text can explain, by being a picture or not: the shape of each state, the
    /// edges with no label, and the labels that look like captions, each with its edges.
    shapes: Vec<Shape>,
    arrows: Vec<Arrow>,
    captions: Vec<(Token, Range<usize>)>,
}

impl<'a> Builder<'a> {
    pub fn new(source: &'a str) -> Self {
        Builder {
            source,
            automaton: Automaton::default(),
            warnings: Warnings::default(),
            has_units: false,
            strict: false,
            indexes: HashMap::new(),
            identities: HashSet::new(),
            copied_bytes: 0,
            shapes: Vec::new(),
            arrows: Vec::new(),
            captions: Vec::new(),
        }
    }

    /// The automaton and, for a picture, the new index of each state that the statements named.
    pub fn finish(mut self) -> Result<(Parsed, Option<Vec<Option<usize>>>)> {
        let indexes = (!self.arrows.is_empty())
            .then(|| {
                picture::apply_shapes(&mut self.automaton, &self.shapes, &self.arrows, self.source)
            })
            .transpose()?;
        for (label, edges) in std::mem::take(&mut self.captions) {
            let offset = label.span.start;
            let caption = if indexes.is_some() {
                picture::caption(&label)
            } else {
                Ok(None)
            };
            let Some(caption) = caption.map_err(|error| error.at_offset(self.source, offset))?
            else {
                self.warnings
                    .add(offset, doubt_about_label(&label).unwrap_or_default());
                continue;
            };
            self.has_units |= caption.has_units;
            let items = caption.edge.guard.len() + caption.edge.resets.len();
            self.charge((ITEM_BYTES * items).saturating_mul(edges.len()), offset)?;
            for edge in &mut self.automaton.edges[edges] {
                edge.label = caption.edge.label.clone();
                edge.guard.extend_from_slice(&caption.edge.guard);
                edge.resets =
                    without_repeats([edge.resets.as_slice(), &caption.edge.resets].concat());
            }
        }
        let parsed = Parsed {
            automaton: self.automaton,
            warnings: self.warnings.placed_in(self.source),
            has_units: self.has_units,
        };
        Ok((parsed, indexes))
    }

    pub fn limit(&self, offset: usize, message: impl Into<String>) -> Error {
        Error::limit(message).at_offset(self.source, offset)
    }

    pub fn too_many_edges(&self, offset: usize) -> Error {
        self.limit(
            offset,
            format!("an automaton has at most {} edges", limits::EDGES),
        )
    }

    /// Counts `bytes` towards [`MAX_COPIED_BYTES`], for the statement at `offset`.
    pub fn charge(&mut self, bytes: usize, offset: usize) -> Result<()> {
        self.copied_bytes = self.copied_bytes.saturating_add(bytes);
        if self.copied_bytes > MAX_COPIED_BYTES {
            return Err(self.limit(offset, "the labels, guards and subgraphs are too large"));
        }
        Ok(())
    }

    /// The index of the state `name`. One that is new is added, and takes the `defaults`.
    pub fn state(&mut self, name: Token, defaults: &Settings) -> Result<usize> {
        if let Some(&index) = self.indexes.get(&name.text) {
            return Ok(index);
        }
        let index = self.indexes.len();
        if index == limits::STATES {
            let message = format!("an automaton has at most {} states", limits::STATES);
            return Err(self.limit(name.span.start, message));
        }
        if let Some(doubt) = doubt_about_state(&name, self.source) {
            self.warnings.add(name.span.start, doubt);
        }
        self.indexes.insert(name.text.clone(), index);
        self.automaton.states.push(State {
            name: name.text,
            ..State::default()
        });
        self.shapes.push(Shape::default());
        self.set(index, defaults);
        Ok(index)
    }

    pub fn set(&mut self, index: usize, settings: &Settings) {
        let state = &mut self.automaton.states[index];
        for setting in settings.iter() {
            match *setting {
                Setting::Initial(initial) => state.initial = initial,
                Setting::Accepting(accepting) => state.accepting = accepting,
                Setting::Position(position) => state.position = position,
                Setting::Shape(shape) => self.shapes[index] = shape,
                _ => {}
            }
        }
    }

    /// Adds an edge from each state of a group to each state of the next group.
    pub fn edges(
        &mut self,
        groups: &[Vec<usize>],
        settings: &Settings,
        offset: usize,
    ) -> Result<()> {
        let mut ends = (groups.windows(2))
            .filter(|pair| !pair[1].is_empty())
            .flat_map(|pair| pair[0].iter().map(move |&from| (from, &pair[1])))
            .flat_map(|(from, targets)| targets.iter().map(move |&to| (from, to)))
            .peekable();
        if ends.peek().is_none() {
            return Ok(());
        }
        let Some(label) = settings.label() else {
            for (from, to) in ends {
                if self.arrows.len() == limits::EDGES {
                    return Err(self.too_many_edges(offset));
                }
                self.arrows.push(Arrow { from, to, offset });
            }
            return Ok(());
        };
        let first = self.automaton.edges.len();
        let edge = self.edge(&label.text, settings, offset);
        let bytes = settings.iter().map(size).sum();
        let key = settings.iter().find_map(|setting| match setting {
            Setting::Key(key) if !key.is_empty() => Some(key.as_str()),
            _ => None,
        });
        let key = if self.strict { Some("") } else { key };
        for (from, to) in ends {
            if self.automaton.edges.len() == limits::EDGES {
                return Err(self.too_many_edges(offset));
            }
            self.charge(bytes, offset)?;
            if key.is_some_and(|key| !self.identities.insert((from, to, key.to_owned()))) {
                let cause = if self.strict { "strict" } else { "key" };
                let message = format!(
                    "`{cause}` is ignored: Graphviz would merge this edge into an earlier one, but they stay apart"
                );
                self.warnings.add(offset, message);
            }
            let edge = edge.clone();
            self.automaton.edges.push(Edge { from, to, ..edge });
        }
        if doubt_about_label(label).is_some() {
            self.captions
                .push((label.clone(), first..self.automaton.edges.len()));
        }
        Ok(())
    }

    /// An edge with these settings, whose ends are still to be set.
    fn edge(&mut self, label: &str, settings: &Settings, offset: usize) -> Edge {
        let mut edge = Edge::new(0, 0, Label::new(label));
        let mut except = [].as_slice();
        for setting in settings.iter() {
            match setting {
                Setting::Except(names) => except = names,
                Setting::Guard {
                    constraints,
                    has_units,
                } => {
                    edge.guard.clone_from(constraints);
                    self.has_units |= has_units;
                }
                Setting::Resets(clocks) => edge.resets.clone_from(clocks),
                Setting::Bend(bend) => edge.bend = *bend,
                _ => {}
            }
        }
        if edge.label == Label::Any {
            edge.label = Label::any_but(except.iter().cloned());
        } else if !except.is_empty() {
            self.warnings
                .add(offset, "`except` is ignored unless the label is `_`");
        }
        edge
    }
}

/// Roughly the bytes that a setting adds to an edge.
fn size(setting: &Setting) -> usize {
    let item = |name: &String| ITEM_BYTES + name.len();
    match setting {
        Setting::Label(Token { text, .. }) | Setting::Key(text) => text.len(),
        Setting::Except(names) | Setting::Resets(names) => names.iter().map(item).sum(),
        Setting::Guard { constraints, .. } => (constraints.iter())
            .map(|constraint| item(&constraint.clock))
            .sum(),
        _ => 0,
    }
}

/// Why a bare name, though valid, is probably not the state that its writer meant.
fn doubt_about_state(name: &Token, source: &str) -> Option<String> {
    let sides_of_arrow = name.text.split_once(['→', '⟶', '⇒']);
    let doubt = if name.kind != Kind::Bare {
        return None;
    } else if sides_of_arrow.is_some_and(|(from, to)| from.is_empty() == to.is_empty()) {
        "an edge is written `->`"
    } else if name.text.starts_with('-') && source[..name.span.start].ends_with(is_bare) {
        "a name with a hyphen goes in quotes"
    } else {
        return None;
    };
    Some(format!(
        "{} is the name of a state; {doubt}",
        quote(&name.text)
    ))
}

/// Why a label looks like a caption for a picture, and not like the name of an event.
fn doubt_about_label(label: &Token) -> Option<String> {
    let name = label.text.as_str();
    let is_whole_edge = || {
        (name.contains(',') || name.contains(":=") || name.starts_with("_ "))
            && edge_label::parse(name, &Edge::new(0, 0, Label::Any)).is_ok()
    };
    let advice = if label.kind == Kind::Html {
        "HTML is not read, so put the name alone in quotes"
    } else if label.has_line_escape || name.contains(['\n', '\r']) {
        "it has several lines, but a guard goes in `guard` and a caption in `xlabel`"
    } else if is_whole_edge() {
        "a guard goes in `guard`, resets in `reset` and exceptions in `except`"
    } else {
        return None;
    };
    Some(format!(
        "all of {} is the event's name; {advice}",
        quote(name)
    ))
}
