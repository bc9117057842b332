//! The automaton that DOT's statements describe, kept within the limits as it grows.

use super::attributes::{Setting, Settings};
use super::lexer::{Kind, Token, is_bare};
use crate::error::{Error, Result, quote};
use crate::limits;
use crate::model::{Automaton, Edge, Label, State};
use crate::pattern::edge_label;
use crate::pattern::parsed::{Parsed, Warnings};
use std::collections::{HashMap, HashSet};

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
        }
    }

    pub fn finish(self) -> Parsed {
        Parsed {
            automaton: self.automaton,
            warnings: self.warnings.placed_in(self.source),
            has_units: self.has_units,
        }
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
        self.set(index, defaults);
        Ok(index)
    }

    pub fn set(&mut self, state: usize, settings: &Settings) {
        let state = &mut self.automaton.states[state];
        for setting in settings.iter() {
            match *setting {
                Setting::Initial(initial) => state.initial = initial,
                Setting::Accepting(accepting) => state.accepting = accepting,
                Setting::Position(position) => state.position = position,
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
        let (edge, bytes) = (
            self.edge(settings, offset)?,
            settings.iter().map(size).sum(),
        );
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
        Ok(())
    }

    /// An edge with these settings, whose ends are still to be set.
    fn edge(&mut self, settings: &Settings, offset: usize) -> Result<Edge> {
        let mut edge = Edge::new(0, 0, Label::Any);
        let (mut label, mut except) = (None, [].as_slice());
        for setting in settings.iter() {
            match setting {
                Setting::Label(token) => label = Some(token),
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
        let Some(label) = label.filter(|label| !label.text.is_empty()) else {
            let message = "this edge has no label: add [label=\"a\"], or \"_\" for any event";
            return Err(Error::invalid(message).at_offset(self.source, offset));
        };
        if let Some(doubt) = doubt_about_label(label) {
            self.warnings.add(label.span.start, doubt);
        }
        edge.label = Label::new(&label.text);
        if edge.label == Label::Any {
            edge.label = Label::any_but(except.iter().cloned());
        } else if !except.is_empty() {
            self.warnings
                .add(offset, "`except` is ignored unless the label is `_`");
        }
        Ok(edge)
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
