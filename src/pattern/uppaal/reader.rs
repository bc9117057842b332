//! A template as an automaton.
//!
//! A pattern has no invariants, so each is folded into guards. UPPAAL's are upper bounds, which hold
//! throughout a stay in a location if they hold at its end. It is therefore enough to check one on
//! every edge that leaves the location, at the end of a match there, and, for the clocks that are not
//! reset on the way, on every edge that enters it.

use super::evaluate::{self, Value, unsupported};
use super::originals::{Originals, damaged, default_position};
use super::scope::{Scope, label_tokens};
use super::tokens::{is_name, items};
use super::xml::{self, Element};
use crate::error::{Error, Result, quote};
use crate::limits;
use crate::model::{Automaton, Constraint, Edge, Label, Machine, Point, Relation, State, Time};
use crate::pattern::cursor::Cursor;
use crate::pattern::edge_label;
use crate::pattern::guard::{clock_number, without_repeats};
use crate::pattern::parsed::{Parsed, Warnings};
use std::collections::{HashMap, HashSet};

/// The ending of an accepting location's name, as in MoniTAal.
pub(super) const ACCEPTING_SUFFIX: &str = "_a";
/// Bytes on all edges together, which invariants and recorded names multiply.
const MAX_COPIED_BYTES: usize = 8 * limits::PATTERN_BYTES;
/// The farthest that a position or a bend may be from 0, as in DOT.
const MAX_COORDINATE: u32 = 1_000_000;
/// The labels that say nothing about which runs there are.
const HARMLESS_LABELS: [&str; 6] = [
    "comments",
    "exponentialrate",
    "probability",
    "testcode",
    "testcodeEnter",
    "testcodeExit",
];

/// The user's answers to any [`Question`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Choices {
    pub template: Option<String>,
    /// The locations that accept, in place of those whose names end in `_a`.
    pub accepting: Vec<String>,
}

/// What the file leaves open, with the names to choose among.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Question {
    Template(Vec<String>),
    Accepting(Vec<String>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reading {
    Automaton(Parsed),
    Question(Question),
}

/// Reads one template of a model. States are its locations, in order.
pub fn read(source: &str, choices: &Choices) -> Result<Reading> {
    let document = xml::parse(source)?;
    let refusal = |message: String| Err(Error::invalid(message).at(1, 1));
    let Some(model) = document.all("nta").next() else {
        return refusal("this XML is not an UPPAAL model, whose root is `nta`".to_owned());
    };
    let templates: Vec<&Element> = model.all("template").collect();
    let names = Vec::from_iter(
        templates
            .iter()
            .map(|template| template.text_of("name").to_owned()),
    );
    let template = match (&choices.template, templates.as_slice()) {
        (_, []) => return refusal("the model has no template".to_owned()),
        (None, [only]) => only,
        (None, _) => return Ok(Reading::Question(Question::Template(names))),
        (Some(chosen), _) => match names.iter().position(|name| name == chosen) {
            Some(index) => templates[index],
            None => return refusal(no_such("template", chosen, &names)),
        },
    };

    let at_template = |error: Error| error.at_offset(source, template.offset);
    let mut scope = Scope::default();
    scope.declare(model.text_of("declaration"));
    scope
        .declare_parameters(template.text_of("parameter"))
        .map_err(at_template)?;
    scope.declare(template.text_of("declaration"));
    let mut reader = Reader {
        source,
        scope,
        originals: Originals::read(template.text_of("declaration")).map_err(at_template)?,
        automaton: Automaton::default(),
        indexes: HashMap::new(),
        invariants: Vec::new(),
        directions: HashMap::new(),
        warnings: Warnings::default(),
        copied_bytes: 0,
    };
    reader.template(template)?;
    let clocks = reader.automaton.clocks();
    if !reader.scope.declares_clocks && !clocks.is_empty() {
        let message = format!(
            "no clock is declared, so the unknown names in guards and resets are taken for clocks: {}",
            listed(&clocks)
        );
        reader.warnings.add(template.offset, message);
    }
    // The question comes last, so that nobody answers it only to hear of a refusal.
    if let Some(question) = reader
        .choose_accepting(&choices.accepting)
        .map_err(at_template)?
    {
        return Ok(Reading::Question(question));
    }
    reader.finish().map(Reading::Automaton).map_err(at_template)
}

fn no_such(what: &str, name: &str, names: &[String]) -> String {
    format!(
        "no {what} is called {}; there are {}",
        quote(name),
        listed(names)
    )
}

/// The first few names, for a message.
pub fn listed(names: &[impl AsRef<str>]) -> String {
    const SHOWN: usize = 20;
    let shown = Vec::from_iter(names.iter().take(SHOWN).map(|name| quote(name.as_ref())));
    shown.join(", ") + if names.len() > SHOWN { " and more" } else { "" }
}

struct Reader<'a> {
    source: &'a str,
    scope: Scope<'a>,
    originals: Originals,
    /// Its clocks have UPPAAL's names until the end.
    automaton: Automaton,
    /// The state for each location's id.
    indexes: HashMap<&'a str, usize>,
    /// By state.
    invariants: Vec<Vec<Constraint>>,
    /// Whether each channel was first used with `!` or with `?`.
    directions: HashMap<String, &'a str>,
    warnings: Warnings,
    copied_bytes: usize,
}

impl<'a> Reader<'a> {
    fn at(&self, element: &Element, error: Error) -> Error {
        error.at_offset(self.source, element.offset)
    }

    fn template(&mut self, template: &'a Element) -> Result<()> {
        if let Some(branchpoint) = template.all("branchpoint").next() {
            return Err(self.at(branchpoint, unsupported("a probabilistic branch point")));
        }
        let mut names = HashSet::new();
        for location in template.all("location") {
            let state = self.location(location)?;
            if !names.insert(state.name.clone()) {
                let message = format!("two locations are called {}", quote(&state.name));
                return Err(self.at(location, Error::invalid(message)));
            }
            self.automaton.states.push(state);
        }
        if template.all("init").next().is_some() || !self.originals.incomplete {
            let initial = self.referred(template, "init")?;
            self.automaton.states[initial].initial = true;
        }
        template
            .all("transition")
            .try_for_each(|transition| self.transition(transition))
    }

    fn location(&mut self, location: &'a Element) -> Result<State> {
        let id = location.attribute("id").unwrap_or_default();
        let name = Some(location.text_of("name"))
            .filter(|name| !name.is_empty())
            .unwrap_or(id);
        if self.indexes.len() == limits::STATES {
            return Err(self.at(
                location,
                Error::limit(format!(
                    "an automaton has at most {} states",
                    limits::STATES
                )),
            ));
        } else if self.indexes.insert(id, self.invariants.len()).is_some() {
            return Err(self.at(
                location,
                Error::invalid(format!("two locations have the id {}", quote(id))),
            ));
        }
        for kind in ["urgent", "committed"] {
            if let Some(mark) = location.all(kind).next() {
                return Err(self.at(
                    mark,
                    unsupported(format!("the {kind} location {}", quote(name))),
                ));
            }
        }
        let mut invariant = Vec::new();
        self.labels(location, |reader, kind, tokens| match kind {
            "invariant" => reader
                .invariant(tokens)
                .map(|bounds| invariant.extend(bounds)),
            _ => Err(unsupported("this kind of label")),
        })?;
        self.invariants.push(invariant);
        let coordinate = |axis| {
            let value: i32 = location.attribute(axis)?.trim().parse().ok()?;
            (value.unsigned_abs() <= MAX_COORDINATE).then_some(value)
        };
        Ok(State {
            name: self
                .originals
                .states
                .get(name)
                .map_or(name, String::as_str)
                .to_owned(),
            initial: self.originals.also_initial.contains(name),
            accepting: name.ends_with(ACCEPTING_SUFFIX),
            position: coordinate("x")
                .zip(coordinate("y"))
                .map(|(x, y)| Point { x, y })
                .filter(|&at| {
                    !(self.originals.unplaced.contains(name)
                        && at == default_position(self.automaton.states.len()))
                }),
        })
    }

    /// The state that the child `name` of `parent` refers to.
    fn referred(&self, parent: &Element, name: &str) -> Result<usize> {
        let id = parent
            .all(name)
            .next()
            .and_then(|child| child.attribute("ref"));
        id.and_then(|id| self.indexes.get(id).copied())
            .ok_or_else(|| {
                self.at(
                    parent,
                    Error::invalid(format!(
                        "this {} has no `{name}` that refers to a location",
                        parent.name
                    )),
                )
            })
    }

    /// Passes `read` the kind and the tokens of each label that matters, and places its errors.
    fn labels(
        &mut self,
        owner: &'a Element,
        mut read: impl FnMut(&mut Self, &str, &[&'a str]) -> Result<()>,
    ) -> Result<()> {
        for label in owner.all("label") {
            let kind = label.attribute("kind").unwrap_or_default();
            if HARMLESS_LABELS.contains(&kind) {
                continue;
            }
            let tokens = label_tokens(&label.text).map_err(|error| self.at(label, error))?;
            if !tokens.is_empty()
                && let Err(error) = read(self, kind, &tokens)
            {
                let (kind, text) = (quote(kind), quote(label.text.trim()));
                let message = format!(
                    "in the {} {text}: {}",
                    kind.trim_matches('`'),
                    error.message()
                );
                return Err(self.at(label, Error::new(error.kind(), message)));
            }
        }
        Ok(())
    }

    fn guard(&self, tokens: &[&str]) -> Result<Vec<Constraint>> {
        evaluate::guard(tokens, &|name| self.scope.value(name))
    }

    fn invariant(&self, tokens: &[&str]) -> Result<Vec<Constraint>> {
        let bounds = self.guard(tokens)?;
        let is_upper = |bound: &Constraint| {
            matches!(bound.relation, Relation::Less | Relation::AtMost)
                && bound.values().contains(Time::ZERO)
        };
        match bounds.iter().find(|bound| !is_upper(bound)) {
            Some(_) => Err(unsupported(
                "an invariant that is not an upper bound which allows 0",
            )),
            None => Ok(bounds),
        }
    }

    fn transition(&mut self, transition: &'a Element) -> Result<()> {
        let index = self.automaton.edges.len();
        if index == limits::EDGES {
            return Err(self.at(
                transition,
                Error::limit(format!("an automaton has at most {} edges", limits::EDGES)),
            ));
        }
        let (from, to) = (
            self.referred(transition, "source")?,
            self.referred(transition, "target")?,
        );
        let (mut edge, mut event) = (Edge::new(from, to, Label::Any), None);
        self.labels(transition, |reader, kind, tokens| match kind {
            "guard" => reader.guard(tokens).map(|guard| edge.guard.extend(guard)),
            "assignment" => items(tokens)
                .try_for_each(|item| reader.reset(item).map(|clock| edge.resets.push(clock))),
            "synchronisation" if event.is_some() => {
                Err(Error::invalid("a transition has only one"))
            }
            "synchronisation" => reader
                .event(tokens, transition)
                .map(|label| event = Some(label)),
            "select" => Err(unsupported("a selection")),
            _ => Err(unsupported("this kind of label")),
        })?;
        edge.label = event.ok_or_else(|| {
            let [from, to] = [from, to].map(|state| quote(&self.automaton.states[state].name));
            let what = format!("the transition from {from} to {to}, which has no synchronisation and so reads no event,");
            self.at(transition, unsupported(what))
        })?;
        edge.resets = without_repeats(edge.resets);
        edge.bend = self
            .originals
            .bends
            .get(&index)
            .copied()
            .filter(|bend| bend.unsigned_abs() <= MAX_COORDINATE);
        let resets: HashSet<&String> = edge.resets.iter().collect();
        let on_arrival = self.invariants[to]
            .iter()
            .filter(|bound| !resets.contains(&bound.clock));
        let folded = without_repeats(self.invariants[from].iter().chain(on_arrival).collect());
        let written: HashSet<&Constraint> = edge.guard.iter().collect();
        let added = Vec::from_iter(
            folded
                .into_iter()
                .filter(|bound| !written.contains(bound))
                .cloned(),
        );
        edge.guard.extend(added);

        let bounds = self.invariants[from]
            .iter()
            .chain(&self.invariants[to])
            .chain(&edge.guard);
        let names = bounds.map(|bound| &bound.clock).chain(edge.label.names());
        self.copied_bytes += names
            .map(|name| size_of::<Constraint>() + name.len())
            .sum::<usize>();
        if self.copied_bytes > MAX_COPIED_BYTES {
            return Err(self.at(
                transition,
                Error::limit("the guards and invariants are too large"),
            ));
        }
        self.automaton.edges.push(edge);
        Ok(())
    }

    /// The clock in `x = 0`.
    fn reset(&self, tokens: &[&str]) -> Result<String> {
        let name = tokens.iter().find(|token| is_name(token));
        match (name.map(|name| self.scope.value(name)).transpose()?, tokens) {
            (Some(Value::Clock(clock)), [_, "=" | ":=", value @ ..]) => {
                match self.scope.number(value)?.value {
                    Time::ZERO => Ok(clock),
                    other => Err(unsupported(format!(
                        "setting the clock {} to {other}",
                        quote(&clock)
                    ))),
                }
            }
            _ => Err(unsupported("an assignment that does not reset a clock")),
        }
    }

    /// The event in `go!`, `go?` or `go[2]!`.
    fn event(&mut self, tokens: &[&'a str], transition: &Element) -> Result<Label> {
        let (direction, channel) = match tokens {
            [channel @ .., direction @ ("!" | "?")] => (*direction, channel),
            _ => ("!", tokens),
        };
        let malformed = || Error::invalid("expected a channel, as in `go!` or `go[2]?`");
        let (name, indexes) = channel
            .split_first()
            .filter(|(name, _)| is_name(name))
            .ok_or_else(malformed)?;
        self.scope.check_channel(name)?;
        let mut event = (*name).to_owned();
        for index in indexes.split_inclusive(|&token| token == "]") {
            let inside = index.strip_prefix(&["["]).ok_or_else(malformed)?;
            let number = self
                .scope
                .number(inside.strip_suffix(&["]"]).ok_or_else(malformed)?)?;
            event += &format!("[{}]", number.value);
        }
        let first = self.directions.entry(event.clone()).or_insert(direction);
        if !first.is_empty() && *first != direction {
            // Once is enough for each channel.
            *first = "";
            let message = format!(
                "sending and receiving on {} are read as one event",
                quote(&event)
            );
            self.warnings.add(transition.offset, message);
        }
        match self.originals.events.get(&event) {
            Some(line) => {
                self.copied_bytes += line.len();
                let edge = edge_label::parse(line, &Edge::new(0, 0, Label::Any));
                edge.map(|edge| edge.label).map_err(|_| damaged())
            }
            None => Ok(Label::new(&event)),
        }
    }

    fn choose_accepting(&mut self, chosen: &[String]) -> Result<Option<Question>> {
        let states = &mut self.automaton.states;
        let names = Vec::from_iter(states.iter().map(|state| state.name.clone()));
        if chosen.is_empty() {
            let is_settled =
                self.originals.incomplete || states.iter().any(|state| state.accepting);
            return Ok((!is_settled).then_some(Question::Accepting(names)));
        } else if let Some(unknown) = chosen.iter().find(|name| !names.contains(name)) {
            return Err(Error::invalid(no_such("location", unknown, &names)));
        }
        states
            .iter_mut()
            .for_each(|state| state.accepting = chosen.contains(&state.name));
        Ok(None)
    }

    fn finish(mut self) -> Result<Parsed> {
        self.bound_the_end();
        // The limit on clocks comes first, as it bounds the work of naming them.
        Machine::new(&self.automaton)?;
        let names = self.clock_names()?;
        for edge in &mut self.automaton.edges {
            let clocks = edge.guard.iter_mut().map(|bound| &mut bound.clock);
            clocks
                .chain(&mut edge.resets)
                .for_each(|clock| clock.clone_from(&names[clock]));
        }
        Ok(Parsed {
            automaton: self.automaton,
            warnings: self.warnings.placed_in(self.source),
            has_units: false,
        })
    }

    /// Without `$` edges a match may end at any time in an accepting state. If one has an invariant,
    /// they all get a `$` edge, which checks it, into a new state that accepts in their place.
    fn bound_the_end(&mut self) {
        let states = &self.automaton.states;
        let accepting = Vec::from_iter((0..states.len()).filter(|&state| states[state].accepting));
        if self.automaton.has_end_edge()
            || accepting
                .iter()
                .all(|&state| self.invariants[state].is_empty())
        {
            return;
        }
        let mut name = "end".to_owned();
        while states.iter().any(|state| state.name == name) {
            name.push('_');
        }
        let rightmost = states
            .iter()
            .filter_map(|state| state.position)
            .map(|at| at.x)
            .max();
        let position =
            (rightmost.zip(states[accepting[0]].position)).map(|(right, beside)| Point {
                x: (right + 160).min(MAX_COORDINATE as i32),
                ..beside
            });
        let end = states.len();
        self.automaton.states.push(State {
            name,
            initial: false,
            accepting: true,
            position,
        });
        for state in accepting {
            self.automaton.states[state].accepting = false;
            let guard = without_repeats(std::mem::take(&mut self.invariants[state]));
            self.automaton.edges.push(Edge {
                guard,
                ..Edge::new(state, end, Label::End)
            });
        }
    }

    /// Our name for each of UPPAAL's clocks. It is the recorded one, or else the same, except that
    /// `x01` gets a `_`, because DOT would take it for `x1`.
    fn clock_names(&self) -> Result<HashMap<String, String>> {
        let clocks = self.automaton.clocks();
        let mut names: HashMap<String, String> = HashMap::new();
        for &clock in &clocks {
            let recorded = self.originals.clocks.get(clock);
            let mut name = recorded.map_or(clock, String::as_str).to_owned();
            let is_padded = clock_number(&name)
                .is_some_and(|number| number.len() > 1 && number.starts_with('0'));
            if !is_padded && (name.len() > 1024 || Cursor::new(&name).clock().as_ref() != Ok(&name))
            {
                return Err(damaged());
            }
            name.extend(is_padded.then_some('_'));
            while names.values().any(|taken| *taken == name) {
                name.push('_');
            }
            names.insert(clock.to_owned(), name);
        }
        Ok(names)
    }
}
