//! DOT's grammar, and the scope of `node […]` and `edge […]` defaults.
//!
//! As in Graphviz, a state or an edge takes the defaults that are in force where it is first named.
//! A subgraph's own defaults override those of its parent, and a subgraph that is opened again
//! under the same name and parent still has its defaults and its states.

use super::attributes::{Attribute, Owner, Settings};
use super::builder::Builder;
use super::lexer::{Kind, Lexer, Token};
use crate::error::{Error, Result, quote};
use crate::limits;
use crate::model::Machine;
use crate::pattern::parsed::Parsed;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

/// Subgraphs inside one another.
const MAX_NESTING: usize = 32;
/// Subgraphs that have a name, which must all be remembered.
const MAX_NAMED_SUBGRAPHS: usize = limits::EDGES;

/// Reads an automaton. States come in order of first mention.
pub fn parse(source: &str) -> Result<Parsed> {
    let parsed = Reader::new(source, None)?.graph()?;
    Machine::new(&parsed.automaton)?;
    Ok(parsed)
}

/// As [`parse`], and also says where everything stands in the text.
pub(super) fn parse_with_outline(source: &str) -> Result<(Parsed, Outline)> {
    let mut outline = Outline::default();
    let parsed = Reader::new(source, Some(&mut outline))?.graph()?;
    Ok((parsed, outline))
}

#[derive(Default)]
pub(super) struct Outline {
    /// The bytes between the outermost braces.
    pub body: Range<usize>,
    /// In order of their ends. A subgraph is no statement, but those inside it are.
    pub statements: Vec<Statement>,
}

impl Outline {
    /// Follows a picture, which has lost some states and has taken its guards from its labels.
    fn renumber(&mut self, indexes: &[Option<usize>]) {
        for statement in &mut self.statements {
            statement
                .attributes
                .retain(|attribute| attribute.name.text != "guard");
            if let Subject::States(states) = &mut statement.subject {
                *states = states.iter().filter_map(|&state| indexes[state]).collect();
            }
        }
    }
}

pub(super) struct Statement {
    pub span: Range<usize>,
    pub subject: Subject,
    pub attributes: Vec<Attribute>,
}

/// What a statement is about.
pub(super) enum Subject {
    States(Vec<usize>),
    Edges(Range<usize>),
    /// The whole graph: its own attributes, or defaults that reach every state or edge.
    All(Owner),
    /// A subgraph, or defaults that reach only a part of the graph.
    Part,
}

#[derive(Clone, Default)]
struct Defaults {
    states: Settings,
    edges: Settings,
}

impl Defaults {
    fn override_with(&mut self, later: &Defaults) {
        self.states.override_with(&later.states);
        self.edges.override_with(&later.edges);
    }
}

#[derive(Default)]
struct Subgraph {
    /// Different for each subgraph, and 0 for the whole graph.
    id: usize,
    /// The defaults that were set in the subgraph itself.
    defaults: Defaults,
    /// The ranges of [`Reader::mentions`] that lie inside it, which give its states.
    mentions: Vec<Range<usize>>,
}

/// A subgraph while it is being read.
#[derive(Default)]
struct Scope {
    subgraph: Subgraph,
    /// The defaults of the subgraph and its ancestors together.
    defaults: Defaults,
    depth: usize,
}

struct Reader<'a> {
    source: &'a str,
    lexer: Lexer<'a>,
    /// The next token.
    token: Token,
    /// Where the token before it ends.
    previous_end: usize,
    builder: Builder<'a>,
    /// The state for each time that one was named inside a subgraph.
    mentions: Vec<usize>,
    subgraph_count: usize,
    /// The closed subgraphs, by their parent's id and their name.
    subgraphs: HashMap<(usize, String), Subgraph>,
    outline: Option<&'a mut Outline>,
    /// The attributes of the current statement, if there is an outline.
    attributes: Vec<Attribute>,
}

impl<'a> Reader<'a> {
    fn new(source: &'a str, outline: Option<&'a mut Outline>) -> Result<Self> {
        if source.len() > limits::PATTERN_BYTES {
            let most = limits::PATTERN_BYTES >> 20;
            return Err(Error::limit(format!(
                "an automaton's text is at most {most} MiB"
            )));
        }
        let mut lexer = Lexer::new(source);
        Ok(Reader {
            source,
            token: lexer.next_token()?,
            lexer,
            previous_end: 0,
            builder: Builder::new(source),
            mentions: Vec::new(),
            subgraph_count: 0,
            subgraphs: HashMap::new(),
            outline,
            attributes: Vec::new(),
        })
    }

    fn advance(&mut self) -> Result<Token> {
        self.previous_end = self.token.span.end;
        Ok(std::mem::replace(&mut self.token, self.lexer.next_token()?))
    }

    fn eat(&mut self, sign: &str) -> Result<bool> {
        Ok(self.token.is_sign(sign) && self.advance().map(|_| true)?)
    }

    fn eat_keyword(&mut self, keyword: &str) -> Result<bool> {
        Ok(self.token.is_keyword(keyword) && self.advance().map(|_| true)?)
    }

    fn expected(&self, what: &str) -> Error {
        let found = match self.token.kind {
            Kind::End => "the end of the text".to_owned(),
            _ => quote(&self.token.text),
        };
        Error::invalid(format!("expected {what}, found {found}"))
            .at_offset(self.source, self.token.span.start)
    }

    /// A name, which may be several strings joined by `+`.
    fn name(&mut self, what: &str) -> Result<Token> {
        if !self.token.is_name() {
            return Err(self.expected(what));
        }
        let mut name = self.advance()?;
        while name.is_string() && self.eat("+")? {
            if !self.token.is_string() {
                return Err(self.expected("a string in quotes after `+`"));
            }
            let more = self.advance()?;
            name.kind = Kind::Joined;
            name.text += &more.text;
            name.span.end = more.span.end;
            name.has_line_escape |= more.has_line_escape;
        }
        Ok(name)
    }

    /// The name of a graph or subgraph, if it has one, and its `{`.
    fn opening(&mut self) -> Result<Option<String>> {
        let name = self.token.is_name().then(|| self.name("a name"));
        let name = name.transpose()?.map(|name| name.text);
        if self.eat("{")? {
            Ok(name)
        } else {
            Err(self.expected("`{`"))
        }
    }

    fn graph(mut self) -> Result<Parsed> {
        self.builder.strict = self.eat_keyword("strict")?;
        if !self.eat_keyword("digraph")? {
            return Err(self.expected("`digraph`, which begins an automaton in DOT"));
        }
        self.opening()?;
        let start = self.previous_end;
        self.statements(&mut Scope::default())?;
        if let Some(outline) = &mut self.outline {
            outline.body = start..self.previous_end - "}".len();
        }
        self.eat(";")?;
        if self.token.kind != Kind::End {
            return Err(self.expected("nothing after the closing `}`"));
        }
        let (parsed, indexes) = self.builder.finish()?;
        if let Some((outline, indexes)) = self.outline.zip(indexes) {
            outline.renumber(&indexes);
        }
        Ok(parsed)
    }

    /// Everything up to the closing brace, and that brace.
    fn statements(&mut self, scope: &mut Scope) -> Result<()> {
        while !self.eat("}")? {
            if self.eat(";")? {
                continue;
            }
            let start = self.token.span.start;
            if let Some(subject) = self.statement(scope)?
                && let Some(outline) = &mut self.outline
            {
                outline.statements.push(Statement {
                    span: start..self.previous_end,
                    subject,
                    attributes: std::mem::take(&mut self.attributes),
                });
            }
        }
        Ok(())
    }

    /// Returns nothing for a subgraph that stands alone.
    fn statement(&mut self, scope: &mut Scope) -> Result<Option<Subject>> {
        let start = self.token.span.start;
        if self.at_subgraph() {
            let mentions = self.subgraph(scope)?;
            if self.token.is_sign("->") || self.token.is_sign("--") {
                let sources = self.members(&mentions)?;
                return self.edges(sources, scope, start).map(Some);
            } else if self.token.is_sign("[") {
                let message = "attributes after a subgraph are ignored; put `node […]` inside it";
                self.builder.warnings.add(self.token.span.start, message);
                self.attribute_lists(Owner::State)?;
                return Ok(Some(Subject::Part));
            }
            return Ok(None);
        }

        let first = self.name("a state, an edge or `}`")?;
        let mut defaults = Defaults::default();
        let owner = if self.token.is_sign("=") {
            self.attribute(first, Owner::Graph, &mut Settings::default())?;
            Owner::Graph
        } else if first.is_keyword("graph") {
            self.attribute_lists(Owner::Graph)?;
            Owner::Graph
        } else if first.is_keyword("node") {
            defaults.states = self.attribute_lists(Owner::State)?;
            Owner::State
        } else if first.is_keyword("edge") {
            defaults.edges = self.attribute_lists(Owner::Edge)?;
            Owner::Edge
        } else {
            return self.states_or_edges(first, scope).map(Some);
        };
        scope.defaults.override_with(&defaults);
        scope.subgraph.defaults.override_with(&defaults);
        let automaton = &self.builder.automaton;
        let comes_first = match owner {
            Owner::Graph => true,
            Owner::State => automaton.states.is_empty(),
            Owner::Edge => automaton.edges.is_empty(),
        };
        Ok(Some(if scope.depth == 0 && comes_first {
            Subject::All(owner)
        } else {
            Subject::Part
        }))
    }

    fn states_or_edges(&mut self, first: Token, scope: &Scope) -> Result<Subject> {
        let start = first.span.start;
        let states = self.states(first, scope)?;
        if self.token.is_sign("->") || self.token.is_sign("--") {
            return self.edges(states, scope, start);
        }
        let settings = self.attribute_lists(Owner::State)?;
        for &state in &states {
            self.builder.set(state, &settings);
        }
        Ok(Subject::States(states))
    }

    /// States joined by commas. A port after a state is skipped.
    fn states(&mut self, mut name: Token, scope: &Scope) -> Result<Vec<usize>> {
        let mut states = Vec::new();
        loop {
            let state = self.builder.state(name, &scope.defaults.states)?;
            states.push(state);
            if scope.depth > 0 {
                self.mentions.push(state);
            }
            while self.eat(":")? {
                self.name("a port")?;
            }
            if !self.eat(",")? {
                return Ok(states);
            }
            name = self.name("a state")?;
        }
    }

    /// The rest of the edge statement that began at `start` with `sources`.
    fn edges(&mut self, sources: Vec<usize>, scope: &Scope, start: usize) -> Result<Subject> {
        let mut groups = vec![sources];
        while self.eat("->")? {
            if groups.len() > limits::EDGES {
                return Err(self.builder.too_many_edges(start));
            }
            groups.push(if self.at_subgraph() {
                let mentions = self.subgraph(scope)?;
                self.members(&mentions)?
            } else {
                let name = self.name("a state")?;
                self.states(name, scope)?
            });
        }
        if self.token.is_sign("--") {
            return Err(self.expected("`->`"));
        }
        let mut settings = scope.defaults.edges.clone();
        settings.override_with(&self.attribute_lists(Owner::Edge)?);
        let first = self.builder.automaton.edges.len();
        self.builder.edges(&groups, &settings, start)?;
        Ok(Subject::Edges(first..self.builder.automaton.edges.len()))
    }

    fn at_subgraph(&self) -> bool {
        self.token.is_sign("{") || self.token.is_keyword("subgraph")
    }

    /// Reads `subgraph NAME { … }` or `{ … }`. If an arrow is on either side of it, its states are
    /// needed, and it returns the ranges of [`Reader::mentions`] that give them.
    fn subgraph(&mut self, parent: &Scope) -> Result<Vec<Range<usize>>> {
        let start = self.token.span.start;
        let follows_arrow = self.source[..self.previous_end].ends_with("->");
        if parent.depth == MAX_NESTING {
            let message = format!("subgraphs nest at most {MAX_NESTING} deep");
            return Err(self.builder.limit(start, message));
        }
        self.eat_keyword("subgraph")?;
        let key = self.opening()?.map(|name| (parent.subgraph.id, name));
        self.subgraph_count += 1;
        let subgraph =
            (key.as_ref().and_then(|key| self.subgraphs.remove(key))).unwrap_or(Subgraph {
                id: self.subgraph_count,
                ..Subgraph::default()
            });
        let mut scope = Scope {
            defaults: parent.defaults.clone(),
            subgraph,
            depth: parent.depth + 1,
        };
        scope.defaults.override_with(&scope.subgraph.defaults);

        let first_mention = self.mentions.len();
        self.statements(&mut scope)?;
        let mut subgraph = scope.subgraph;
        if first_mention < self.mentions.len() {
            subgraph.mentions.push(first_mention..self.mentions.len());
        }
        let is_joined = follows_arrow || self.token.is_sign("->");
        let mentions = if is_joined {
            subgraph.mentions.clone()
        } else {
            Vec::new()
        };
        self.subgraphs.extend(key.map(|key| (key, subgraph)));
        if self.subgraphs.len() > MAX_NAMED_SUBGRAPHS {
            let message = format!("at most {MAX_NAMED_SUBGRAPHS} subgraphs can have a name");
            return Err(self.builder.limit(start, message));
        }
        Ok(mentions)
    }

    /// The states in these ranges of [`Reader::mentions`], each once and in order.
    fn members(&mut self, mentions: &[Range<usize>]) -> Result<Vec<usize>> {
        let mut states = Vec::new();
        for range in mentions {
            (self.builder).charge(range.len() * size_of::<u64>(), self.previous_end)?;
            states.extend(&self.mentions[range.clone()]);
        }
        states.sort_unstable();
        states.dedup();
        Ok(states)
    }

    /// Any number of `[…]` lists.
    fn attribute_lists(&mut self, owner: Owner) -> Result<Settings> {
        let mut settings = Settings::default();
        while self.eat("[")? {
            while !self.eat("]")? {
                let name = self.name("an attribute or `]`")?;
                self.attribute(name, owner, &mut settings)?;
                let _separated = self.eat(",")? || self.eat(";")?;
            }
        }
        Ok(settings)
    }

    /// The `= value` after `name`. As in Graphviz, the last of two values wins.
    fn attribute(&mut self, name: Token, owner: Owner, settings: &mut Settings) -> Result<()> {
        if !self.eat("=")? {
            return Err(self.expected(&format!("`=` after {}", quote(&name.text))));
        }
        let value = self.name("a value (in quotes, unless it is one word)")?;
        let attribute = Attribute { name, value };
        let Token { text, span, .. } = &attribute.name;
        if let Some(setting) = attribute.setting(owner, self.source)? {
            if settings.insert(Rc::new(setting)) && owner.meaningful().contains(&text.as_str()) {
                let message = format!("`{text}` is given twice, and only the last counts");
                self.builder.warnings.add(span.start, message);
            }
        } else if !self.builder.warnings.is_full()
            && let Some(complaint) = attribute.complaint(owner)
        {
            self.builder.warnings.add(span.start, complaint);
        }
        if self.outline.is_some() {
            self.attributes.push(attribute);
        }
        Ok(())
    }
}
