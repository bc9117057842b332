//! Writes an edited automaton back over the text that it came from, so that the user's comments
//! outlive a change to the drawing.
//!
//! The body is written afresh, with a statement for each state and then one for each edge. Every
//! comment, blank line and Graphviz attribute belongs to a state, to an edge or to the whole graph,
//! and moves with it. Subgraphs are not kept, and nor are defaults that reach only part of the graph.

use super::attributes::{Attribute, Owner};
use super::lexer::{Kind, Lexer};
use super::reader::{Outline, Subject, parse_with_outline};
use super::writer::{edge_statement, state_statement, write};
use crate::error::Result;
use crate::model::{Automaton, Edge};
use crate::pattern::cursor::in_quotes;
use std::collections::{HashMap, VecDeque};
use std::hash::Hash;
use std::mem::take;
use std::ops::Range;

/// A statement that makes more states or edges than this loses its Graphviz attributes, which would
/// have to be copied to each.
const MAX_COPIES: usize = 16;

/// A text that [`super::parse`] reads as `automaton`, and that has every comment of `source`.
/// It is `source` itself if nothing has changed, and plain [`write()`] if `source` does not parse.
pub fn rewrite(source: &str, automaton: &Automaton) -> String {
    try_rewrite(source, automaton).unwrap_or_else(|_| write(automaton))
}

fn try_rewrite(source: &str, new: &Automaton) -> Result<String> {
    let (parsed, outline) = parse_with_outline(source)?;
    let old = &parsed.automaton;
    if old == new {
        return Ok(source.to_owned());
    }
    let mut document = Document::new(source, &outline, old)?;
    let (states, edges) = correspondence(old, new);
    let mut closing = orphans(&mut document.states, &states);
    closing.extend(orphans(&mut document.edges, &edges));
    closing.extend(document.closing.lines());

    let mut text = format!("{}\n", &source[..outline.body.start]);
    for (statement, notes) in &document.general {
        notes.write(statement.as_deref(), &mut text);
    }
    let none = Notes::default();
    for (state, was) in new.states.iter().zip(states) {
        let notes = was.map_or(&none, |was| &document.states[was]);
        notes.write(Some(&state_statement(state, &notes.attributes)), &mut text);
    }
    for (edge, was) in new.edges.iter().zip(edges) {
        let notes = was.map_or(&none, |was| &document.edges[was]);
        let same_guard = was.is_some_and(|was| old.edges[was].guard == edge.guard);
        let guard = notes.guard.as_deref().filter(|_| same_guard);
        notes.write(
            Some(&edge_statement(new, edge, guard, &notes.attributes)),
            &mut text,
        );
    }
    write_lines(&closing, &mut text);
    Ok(text + &source[outline.body.end..])
}

/// What the text says about one thing, beyond what the automaton holds.
#[derive(Default)]
struct Notes<'a> {
    /// The comments above it. An empty one is a blank line.
    above: Vec<&'a str>,
    /// The comment at the end of its line.
    beside: Option<&'a str>,
    /// Its attributes that are no part of the automaton.
    attributes: Vec<String>,
    /// Its `guard` attribute as written, which may have units.
    guard: Option<String>,
}

impl<'a> Notes<'a> {
    fn put_beside(&mut self, comment: &'a str) {
        self.above.extend(self.beside.replace(comment));
    }

    /// Takes all of its comments.
    fn lines(&mut self) -> Vec<&'a str> {
        self.above.drain(..).chain(self.beside.take()).collect()
    }

    fn write(&self, statement: Option<&str>, text: &mut String) {
        write_lines(&self.above, text);
        let line: Vec<&str> = statement.into_iter().chain(self.beside).collect();
        if !line.is_empty() {
            write_lines(&[&line.join(" ")], text);
        }
    }
}

fn write_lines(lines: &[&str], text: &mut String) {
    for line in lines {
        if !line.is_empty() {
            *text += &format!("  {line}\n");
        } else if !text.ends_with("\n\n") {
            text.push('\n');
        }
    }
}

/// The notes of a whole text.
#[derive(Default)]
struct Document<'a> {
    /// The statements about the whole graph, each with what is left of it to write.
    general: Vec<(Option<String>, Notes<'a>)>,
    states: Vec<Notes<'a>>,
    edges: Vec<Notes<'a>>,
    /// The comments after the last statement.
    closing: Notes<'a>,
}

impl<'a> Document<'a> {
    fn new(source: &'a str, outline: &Outline, automaton: &Automaton) -> Result<Self> {
        let mut document = Document::default();
        (document.states).resize_with(automaton.states.len(), Notes::default);
        (document.edges).resize_with(automaton.edges.len(), Notes::default);
        let mut comments = comments(source, &outline.body)?.into_iter().peekable();
        // The lines that wait for a statement to stand above.
        let mut waiting = Vec::new();
        let blank_before = |at: usize| {
            let gap = &source[source[..at].trim_end().len()..at];
            (gap.matches('\n').count() > 1).then_some("")
        };
        for (index, statement) in outline.statements.iter().enumerate() {
            let span = &statement.span;
            while let Some(comment) = comments.next_if(|comment| comment.start < span.end) {
                waiting.extend(blank_before(comment.start));
                waiting.push(&source[comment]);
            }
            waiting.extend(blank_before(span.start));
            let Some(notes) = document.add(source, &statement.subject, &statement.attributes)
            else {
                continue;
            };
            notes.above.append(&mut waiting);
            let next = outline.statements.get(index + 1);
            let mut read = span.end;
            while let Some(comment) = comments.next_if(|comment| {
                next.is_none_or(|next| comment.start < next.span.start)
                    && !source[read..comment.start].contains(['\n', '\r'])
            }) {
                read = comment.end;
                notes.put_beside(&source[comment]);
            }
        }
        for comment in comments {
            waiting.extend(blank_before(comment.start));
            waiting.push(&source[comment]);
        }
        document.closing.above = waiting;
        Ok(document)
    }

    /// Keeps the attributes of a statement, and returns the notes that its comments go to.
    fn add(
        &mut self,
        source: &str,
        subject: &Subject,
        attributes: &[Attribute],
    ) -> Option<&mut Notes<'a>> {
        let extras = |owner: Owner| -> Vec<String> {
            (attributes.iter())
                .filter(|attribute| !attribute.is_layout())
                .filter(|attribute| !owner.meaningful().contains(&attribute.name.text.as_str()))
                .map(|attribute| spelling(attribute, source))
                .collect()
        };
        let (owner, notes, indexes) = match subject {
            Subject::Part => return None,
            Subject::All(owner) => {
                let statement = general_statement(*owner, &extras(*owner));
                self.general.push((statement, Notes::default()));
                return self.general.last_mut().map(|(_, notes)| notes);
            }
            Subject::States(states) => (Owner::State, &mut self.states, states.clone()),
            Subject::Edges(edges) => (Owner::Edge, &mut self.edges, edges.clone().collect()),
        };
        if indexes.len() <= MAX_COPIES {
            let guard = attributes
                .iter()
                .rfind(|attribute| attribute.name.text == "guard");
            for &index in &indexes {
                notes[index].attributes.extend(extras(owner));
                notes[index].guard = guard.map(|guard| spelling(guard, source));
            }
        }
        indexes.first().map(|&first| &mut notes[first])
    }
}

fn general_statement(owner: Owner, attributes: &[String]) -> Option<String> {
    let keyword = match owner {
        Owner::Graph => "graph",
        Owner::State => "node",
        Owner::Edge => "edge",
    };
    (!attributes.is_empty()).then(|| format!("{keyword} [{}];", attributes.join(", ")))
}

/// An attribute as it was written, less any comment inside it.
fn spelling(attribute: &Attribute, source: &str) -> String {
    let parts = [&attribute.name, &attribute.value].map(|token| match token.kind {
        Kind::Joined => in_quotes(&token.text, '"'),
        _ => source[token.span.clone()].to_owned(),
    });
    parts.join("=")
}

/// The comments that lie in `body`.
fn comments(source: &str, body: &Range<usize>) -> Result<Vec<Range<usize>>> {
    let (mut lexer, mut comments) = (Lexer::new(source), Vec::new());
    loop {
        while let Some(comment) = lexer.comment()? {
            comments.extend(body.contains(&comment.start).then_some(comment));
        }
        if lexer.next_token()?.kind == Kind::End {
            return Ok(comments);
        }
    }
}

/// For each new state or edge, the index of the old one that it stands for.
type Origins = Vec<Option<usize>>;

/// The origins of the states, and of the edges. A state is known by its name and an edge by all
/// that it says, or else by its ends. What is left over has been renamed or moved if its place in
/// the list is free.
fn correspondence(old: &Automaton, new: &Automaton) -> (Origins, Origins) {
    let mut states = vec![None; new.states.len()];
    let [old_names, new_names] = [old, new].map(|side| side.states.iter().map(|state| &state.name));
    pair_up(&mut states, old_names, new_names);
    if old.states.len() == new.states.len() {
        pair_up(&mut states, 0..old.states.len(), 0..new.states.len());
    }

    let mut edges = vec![None; new.edges.len()];
    let old_ends = (old.edges.iter()).map(|edge| (Some(edge.from), Some(edge.to)));
    let new_ends = (new.edges.iter()).map(|edge| (states[edge.from], states[edge.to]));
    fn content(edge: &Edge) -> impl Hash + Eq {
        (&edge.label, &edge.guard, &edge.resets)
    }
    pair_up(
        &mut edges,
        old_ends.clone().zip(old.edges.iter().map(content)),
        new_ends.clone().zip(new.edges.iter().map(content)),
    );
    pair_up(&mut edges, old_ends, new_ends);
    if old.edges.len() == new.edges.len() {
        pair_up(&mut edges, 0..old.edges.len(), 0..new.edges.len());
    }
    (states, edges)
}

/// Gives each new item that has no origin the first unclaimed old item with the same key.
fn pair_up<K: Hash + Eq>(
    origins: &mut Origins,
    old: impl Iterator<Item = K>,
    new: impl Iterator<Item = K>,
) {
    let mut old: Vec<Option<K>> = old.map(Some).collect();
    origins
        .iter()
        .flatten()
        .for_each(|&claimed| old[claimed] = None);
    let mut unclaimed: HashMap<K, VecDeque<usize>> = HashMap::new();
    for (index, key) in old.into_iter().enumerate() {
        if let Some(key) = key {
            unclaimed.entry(key).or_default().push_back(index);
        }
    }
    for (origin, key) in origins
        .iter_mut()
        .zip(new)
        .filter(|(origin, _)| origin.is_none())
    {
        *origin = unclaimed.get_mut(&key).and_then(VecDeque::pop_front);
    }
}

/// Moves the comments of each deleted item to the next that remains, and returns those that have none.
fn orphans<'a>(notes: &mut [Notes<'a>], origins: &Origins) -> Vec<&'a str> {
    let mut remains = vec![false; notes.len()];
    origins
        .iter()
        .flatten()
        .for_each(|&origin| remains[origin] = true);
    let mut waiting = Vec::new();
    for (notes, remains) in notes.iter_mut().zip(remains) {
        if remains {
            notes.above.splice(0..0, take(&mut waiting));
        } else {
            waiting.extend(notes.lines());
        }
    }
    waiting
}
