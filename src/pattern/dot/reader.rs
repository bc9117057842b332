//! DOT's statements.

use super::attributes::{Attribute, EdgeSettings, OF_EDGES, OF_STATES};
use super::lexer::{Kind, Lexer, Token};
use crate::error::{Error, Result, quote};
use crate::limits;
use crate::model::{Edge, Label, Machine, State};
use crate::pattern::parsed::Parsed;
use std::collections::HashMap;

const MAX_NESTING: usize = 32;
/// Comparisons, resets and bytes of names on all edges, which defaults and chains can multiply.
const MAX_EDGE_CONTENT: usize = 8 * limits::PATTERN_BYTES;

/// Reads an automaton. States come in order of first mention.
pub fn parse(source: &str) -> Result<Parsed> {
    if source.len() > limits::PATTERN_BYTES {
        return Err(Error::limit(format!(
            "an automaton's text is at most {} MiB",
            limits::PATTERN_BYTES >> 20
        )));
    }
    let mut lexer = Lexer::new(source);
    let token = lexer.next_token()?;
    let mut reader = Reader {
        source,
        lexer,
        token,
        parsed: Parsed::default(),
        indexes: HashMap::new(),
        content: 0,
    };
    reader.graph()?;
    Machine::new(&reader.parsed.automaton)?;
    Ok(reader.parsed)
}

/// What `node […]` and `edge […]` have set in a block.
#[derive(Clone)]
struct Defaults {
    state: State,
    edge: EdgeSettings,
}

struct Reader<'a> {
    source: &'a str,
    lexer: Lexer<'a>,
    token: Token,
    parsed: Parsed,
    indexes: HashMap<String, usize>,
    content: usize,
}

impl Reader<'_> {
    fn advance(&mut self) -> Result<Token> {
        Ok(std::mem::replace(&mut self.token, self.lexer.next_token()?))
    }

    fn eat(&mut self, sign: &str) -> Result<bool> {
        let found = self.token.is_sign(sign);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn expected(&self, what: &str) -> Error {
        let found = if self.token.kind == Kind::End {
            "the end of the text".to_owned()
        } else {
            quote(&self.token.text)
        };
        Error::invalid(format!("expected {what}, found {found}"))
            .at_offset(self.source, self.token.offset)
    }

    fn name(&mut self, what: &str) -> Result<Token> {
        if self.token.is_name() {
            self.advance()
        } else {
            Err(self.expected(what))
        }
    }

    fn warn(&mut self, offset: usize, message: String) {
        self.parsed.warn(self.source, offset, message);
    }

    /// Counts what an edge copies, so that a short text cannot fill the memory.
    fn charge(&mut self, settings: &EdgeSettings, offset: usize) -> Result<()> {
        let edge = &settings.edge;
        let clocks = edge
            .guard
            .iter()
            .map(|constraint| &constraint.clock)
            .chain(&edge.resets)
            .chain(&settings.except);
        self.content +=
            edge.label.as_str().len() + clocks.map(|clock| 64 + clock.len()).sum::<usize>();
        if self.content > MAX_EDGE_CONTENT {
            return Err(
                Error::limit("the labels and guards are too large").at_offset(self.source, offset)
            );
        }
        Ok(())
    }

    fn graph(&mut self) -> Result<()> {
        if self.token.is_keyword("strict") {
            let message = "`strict` is ignored: edges between the same states stay apart";
            self.warn(self.token.offset, message.to_owned());
            self.advance()?;
        }
        if !self.token.is_keyword("digraph") {
            return Err(self.expected("`digraph`, which begins an automaton in DOT"));
        }
        let edge = EdgeSettings::default();
        self.block(
            Defaults {
                state: State::default(),
                edge,
            },
            0,
        )?;
        self.eat(";")?;
        if self.token.kind == Kind::End {
            Ok(())
        } else {
            Err(self.expected("nothing after the closing `}`"))
        }
    }

    /// `digraph NAME { … }`, `subgraph NAME { … }` or `{ … }`.
    fn block(&mut self, mut defaults: Defaults, depth: usize) -> Result<()> {
        if depth > MAX_NESTING {
            let error = Error::limit(format!("subgraphs nest at most {MAX_NESTING} deep"));
            return Err(error.at_offset(self.source, self.token.offset));
        }
        for _keyword_then_name in 0..2 {
            if self.token.is_name() {
                self.advance()?;
            }
        }
        if !self.eat("{")? {
            return Err(self.expected("`{`"));
        }
        while !self.eat("}")? {
            if self.token.is_sign("{") || self.token.is_keyword("subgraph") {
                self.charge(&defaults.edge, self.token.offset)?;
                self.block(defaults.clone(), depth + 1)?;
            } else if !self.eat(";")? {
                self.statement(&mut defaults)?;
            }
        }
        Ok(())
    }

    fn statement(&mut self, defaults: &mut Defaults) -> Result<()> {
        let first = self.name("a state, an edge or `}`")?;
        if self.eat("=")? {
            if OF_STATES.contains(&first.text.as_str())
                || OF_EDGES[1..].contains(&first.text.as_str())
            {
                self.warn(
                    first.offset,
                    format!("`{}` is ignored outside `[…]`", first.text),
                );
            }
            self.name("a value")?;
        } else if first.is_keyword("graph") {
            self.attributes(None)?;
        } else if first.is_keyword("node") {
            for attribute in self.attributes(Some(&OF_STATES))? {
                attribute.of_state(self.source)?.apply(&mut defaults.state);
            }
        } else if first.is_keyword("edge") {
            for attribute in self.attributes(Some(&OF_EDGES))? {
                attribute.apply_to_edge(&mut defaults.edge, self.source)?;
            }
        } else {
            self.states_or_edges(first, defaults)?;
        }
        Ok(())
    }

    fn states_or_edges(&mut self, first: Token, defaults: &Defaults) -> Result<()> {
        let offset = first.offset;
        let mut chain = vec![self.state(first, defaults)?];
        let joint = if self.token.is_sign(",") { "," } else { "->" };
        while self.eat(joint)? {
            let name = self.name("a state")?;
            chain.push(self.state(name, defaults)?);
        }
        if self.token.is_sign("--") {
            return Err(self.expected("`->`"));
        }
        if chain.len() == 1 || joint == "," {
            for attribute in self.attributes(Some(&OF_STATES))? {
                let setting = attribute.of_state(self.source)?;
                for &state in &chain {
                    setting.apply(&mut self.parsed.automaton.states[state]);
                }
            }
            return Ok(());
        }

        let mut settings = defaults.edge.clone();
        for attribute in self.attributes(Some(&OF_EDGES))? {
            attribute.apply_to_edge(&mut settings, self.source)?;
        }
        self.parsed.has_units |= settings.has_units;
        let mut edge = settings.edge.clone();
        if edge.label == Label::Any {
            edge.label = Label::any_but(settings.except.iter().cloned());
        } else if !settings.except.is_empty() {
            self.warn(
                offset,
                "`except` is ignored unless the label is `_`".to_owned(),
            );
        }
        let name = edge.label.as_str();
        if name.is_empty() {
            let error =
                Error::invalid("this edge has no label: add [label=\"a\"], or \"_\" for any event");
            return Err(error.at_offset(self.source, offset));
        }
        if name.contains(',') && crate::pattern::edge_label::parse(name, &edge).is_ok() {
            self.warn(
                offset,
                format!(
                    "all of {} is the event's name; a guard goes in `guard`",
                    quote(name)
                ),
            );
        }
        for pair in chain.windows(2) {
            if self.parsed.automaton.edges.len() == limits::EDGES {
                let error =
                    Error::limit(format!("an automaton has at most {} edges", limits::EDGES));
                return Err(error.at_offset(self.source, offset));
            }
            self.charge(&settings, offset)?;
            self.parsed.automaton.edges.push(Edge {
                from: pair[0],
                to: pair[1],
                ..edge.clone()
            });
        }
        Ok(())
    }

    /// The index of the state `name`, which is added if it is new. A port after it is skipped.
    fn state(&mut self, name: Token, defaults: &Defaults) -> Result<usize> {
        while self.eat(":")? {
            self.name("a port")?;
        }
        if let Some(&index) = self.indexes.get(&name.text) {
            return Ok(index);
        }
        let states = &mut self.parsed.automaton.states;
        if states.len() == limits::STATES {
            let error = Error::limit(format!(
                "an automaton has at most {} states",
                limits::STATES
            ));
            return Err(error.at_offset(self.source, name.offset));
        }
        self.indexes.insert(name.text.clone(), states.len());
        states.push(State {
            name: name.text,
            ..defaults.state.clone()
        });
        Ok(states.len() - 1)
    }

    /// Any number of `[…]` lists, less all that is not `known`. As in Graphviz, the last of two
    /// values wins. Without `known` nothing is kept or checked.
    fn attributes(&mut self, known: Option<&[&str]>) -> Result<Vec<Attribute>> {
        let mut attributes: Vec<Attribute> = Vec::new();
        while self.eat("[")? {
            while !self.eat("]")? {
                let name = self.name("an attribute or `]`")?;
                if !self.eat("=")? {
                    return Err(self.expected(&format!("`=` after {}", quote(&name.text))));
                }
                let attribute = Attribute {
                    name,
                    value: self.name("a value (in quotes, unless it is one word)")?,
                };
                let _separated = self.eat(",")? || self.eat(";")?;
                let Some(known) = known else { continue };
                let name = &attribute.name;
                if let Some(at) = attributes
                    .iter()
                    .position(|earlier| earlier.name.text == name.text)
                {
                    attributes.remove(at);
                    self.warn(
                        name.offset,
                        format!("`{}` is given twice, and only the last counts", name.text),
                    );
                }
                if known.contains(&name.text.as_str()) {
                    attributes.push(attribute);
                } else if self.parsed.has_room_for_warning()
                    && let Some(complaint) = attribute.complaint(known)
                {
                    self.warn(name.offset, complaint);
                }
            }
        }
        Ok(attributes)
    }
}
