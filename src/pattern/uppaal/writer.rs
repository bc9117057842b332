//! An automaton as a model with one template.
//!
//! Events become broadcast channels that the template sends on, so that UPPAAL's simulator can run it
//! with no other process.

use super::originals::{Originals, default_position};
use super::reader::ACCEPTING_SUFFIX;
use super::tokens::{is_in_name, is_name};
use crate::model::{Automaton, Edge, Label, Point};
use crate::pattern::edge_label::write_label;
use quick_xml::escape::partial_escape;
use std::collections::{BTreeMap, HashMap, HashSet};

const TEMPLATE: &str = "Pattern";

/// The words that UPPAAL keeps for itself, in models or in queries.
#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "after_update", "and", "assert", "assign", "before_update", "bool", "break", "broadcast", "case",
    "chan", "clock", "commit", "const", "continue", "control", "deadlock", "default", "do", "double",
    "dynamic", "else", "exists", "exit", "false", "for", "forall", "foreach", "gantt", "guard",
    "hybrid", "if", "imply", "import", "inf", "init", "int", "location", "meta", "not", "or",
    "priority", "probability", "process", "progress", "rate", "return", "scalar", "select", "spawn",
    "state", "string", "struct", "sum", "sup", "switch", "sync", "system", "trans", "true", "typedef",
    "urgent", "void", "while", "xor",
];

/// The XML that [`super::read`] reads back as `automaton`.
pub fn write(automaton: &Automaton) -> String {
    let (mut identifiers, mut originals) = (Identifiers::default(), Originals::default());
    let mut channels = BTreeMap::new();
    for label in automaton.edges.iter().map(|edge| &edge.label) {
        channels.entry(label).or_insert_with(|| {
            let channel = identifiers.claim(stem(label), "");
            if *label != Label::Event(channel.clone()) {
                originals.events.insert(channel.clone(), write_label(label));
            }
            channel
        });
    }
    let mut named = |name: &str, suffix: &str, record: &mut BTreeMap<String, String>| {
        let identifier = identifiers.claim(name.strip_suffix(suffix).unwrap_or(name), suffix);
        record.extend((identifier != name).then(|| (identifier.clone(), name.to_owned())));
        identifier
    };
    let clocks: BTreeMap<&str, String> = (automaton.clocks().into_iter())
        .map(|clock| (clock, named(clock, "", &mut originals.clocks)))
        .collect();

    let positions = Vec::from_iter(
        (automaton.states.iter().enumerate())
            .map(|(index, state)| state.position.unwrap_or(default_position(index))),
    );
    let (mut body, mut initial) = (String::new(), None);
    for (index, state) in automaton.states.iter().enumerate() {
        let suffix = if state.accepting {
            ACCEPTING_SUFFIX
        } else {
            ""
        };
        let name = named(&state.name, suffix, &mut originals.states);
        let (at, above) = (
            place(positions[index], 0, 0),
            place(positions[index], -10, -34),
        );
        originals
            .unplaced
            .extend(state.position.is_none().then(|| name.clone()));
        body += &format!(
            "\t\t<location id=\"id{index}\"{at}>\n\t\t\t<name{above}>{name}</name>\n\t\t</location>\n"
        );
        if state.initial && *initial.get_or_insert(index) != index {
            originals.also_initial.insert(name);
        }
    }
    body.extend(initial.map(|index| format!("\t\t<init ref=\"id{index}\"/>\n")));
    originals.incomplete =
        initial.is_none() || !automaton.states.iter().any(|state| state.accepting);

    let mut parallel: HashMap<(usize, usize), i32> = HashMap::new();
    for (index, edge) in automaton.edges.iter().enumerate() {
        originals.bends.extend(edge.bend.map(|bend| (index, bend)));
        let rank = parallel.entry((edge.from, edge.to)).or_default();
        body += &transition(
            edge,
            &channels[&edge.label],
            &clocks,
            &nails(positions[edge.from], positions[edge.to], *rank),
        );
        *rank += 1;
    }

    let global = declaration("broadcast chan", channels.values());
    let local = originals.comment() + &declaration("clock", clocks.values());
    format!(
        "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n\
         <!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.1//EN' 'http://www.it.uu.se/research/group/darts/uppaal/flat-1_2.dtd'>\n\
         <nta>\n\t<declaration>{global}</declaration>\n\t<template>\n\t\t<name>{TEMPLATE}</name>\n\
         \t\t<declaration>{}</declaration>\n{body}\t</template>\n\t<system>system {TEMPLATE};</system>\n</nta>\n",
        partial_escape(local),
    )
}

/// What a label's channel is called, if it can be.
fn stem(label: &Label) -> &str {
    match label {
        Label::Event(name) => name,
        Label::Any => "any_event",
        Label::AnyBut(_) => "other_event",
        Label::End => "end_of_match",
    }
}

fn declaration<'a>(kind: &str, names: impl Iterator<Item = &'a String>) -> String {
    names.map(|name| format!("{kind} {name};\n")).collect()
}

/// The identifiers in use, and for each stem the last number that was tried after it.
#[derive(Default)]
struct Identifiers {
    taken: HashSet<String>,
    numbers: HashMap<String, usize>,
}

impl Identifiers {
    /// A new identifier that is as near to `name` as UPPAAL allows. It has the ending of an accepting
    /// location only if that is the `suffix`.
    fn claim(&mut self, name: &str, suffix: &str) -> String {
        let mut stem: String = (name.chars().take(200))
            .map(|c| if is_in_name(c) { c } else { '_' })
            .collect();
        if !is_name(&stem) || stem == "_" {
            stem.insert(0, 'n');
        }
        let mut identifier = format!("{stem}{suffix}");
        while KEYWORDS.contains(&identifier.as_str())
            || identifier == TEMPLATE
            || (suffix.is_empty() && identifier.ends_with(ACCEPTING_SUFFIX))
            || !self.taken.insert(identifier.clone())
        {
            let number = self.numbers.entry(stem.clone()).or_insert(1);
            *number += 1;
            identifier = format!("{stem}_{number}{suffix}");
        }
        identifier
    }
}

/// The attributes for a place that is `right` and `down` from a point.
fn place(at: Point, right: i32, down: i32) -> String {
    format!(
        " x=\"{}\" y=\"{}\"",
        at.x.saturating_add(right),
        at.y.saturating_add(down)
    )
}

/// The corners of an edge, which UPPAAL would otherwise draw on top of the `rank` parallel ones before
/// it, and of those that come back. There is at least one.
fn nails(from: Point, to: Point, rank: i32) -> Vec<Point> {
    let point = |x: f64, y: f64| Point {
        x: x.round() as i32,
        y: y.round() as i32,
    };
    let [x, y, right, down] = [from.x, from.y, to.x, to.y].map(f64::from);
    let (right, down, away) = (right - x, down - y, 51.0 * f64::from(rank));
    if from == to {
        return [-25.0, 25.0]
            .map(|side| point(x + side, y + 51.0 + away))
            .to_vec();
    }
    let sideways = (17.0 + away) / right.hypot(down);
    vec![point(
        x + right / 2.0 + down * sideways,
        y + down / 2.0 - right * sideways,
    )]
}

fn transition(
    edge: &Edge,
    channel: &str,
    clocks: &BTreeMap<&str, String>,
    nails: &[Point],
) -> String {
    let guard = (edge.guard.iter()).map(|bound| {
        format!(
            "{} {} {}",
            clocks[bound.clock.as_str()],
            bound.relation.as_str(),
            bound.constant
        )
    });
    let resets = edge
        .resets
        .iter()
        .map(|clock| format!("{} = 0", clocks[clock.as_str()]));
    let labels = [
        ("guard", Vec::from_iter(guard).join(" && ")),
        ("synchronisation", format!("{channel}!")),
        ("assignment", Vec::from_iter(resets).join(", ")),
    ];
    let mut text = format!(
        "\t\t<transition>\n\t\t\t<source ref=\"id{}\"/>\n\t\t\t<target ref=\"id{}\"/>\n",
        edge.from, edge.to
    );
    for (line, (kind, label)) in (0..).zip(labels.iter().filter(|(_, label)| !label.is_empty())) {
        let at = place(nails[nails.len() - 1], 4, 17 * line - 17);
        text += &format!(
            "\t\t\t<label kind=\"{kind}\"{at}>{}</label>\n",
            partial_escape(label)
        );
    }
    text.extend(
        nails
            .iter()
            .map(|&nail| format!("\t\t\t<nail{}/>\n", place(nail, 0, 0))),
    );
    text + "\t\t</transition>\n"
}
