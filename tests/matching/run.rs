//! Ways to write a case down, and to run each matcher on it.

use crate::strategies::Log;
use std::sync::Arc;
use tickmatch::internals::analysis::Abstraction;
use tickmatch::internals::error::Error;
use tickmatch::internals::matching::paper::Problem;
use tickmatch::internals::matching::{Order, Program, Search, Skips, Stream};
use tickmatch::internals::model::{Automaton, Delays, Machine, Semantics, Ties, Time, Word, Zone};
use tickmatch::internals::pattern::dot;

pub const ORDERED: Semantics = Semantics {
    ties: Ties::Ordered,
    end: None,
};

/// An `a`, and a `b` less than 1 later.
pub const REPLY: &str =
    r#"s0 -> s1 [label=a reset=x] s1 -> s2 [label=b guard="x < 1"] s2 -> end [label="$"]"#;

pub fn time(text: &str) -> Time {
    text.parse().unwrap()
}

/// The word of a text such as `a 1, b 2.5`.
pub fn word_of(text: &str) -> Word {
    let mut word = Word::default();
    for (name, at) in text
        .split([',', '\n'])
        .filter_map(|event| event.trim().split_once(' '))
    {
        word.push(name, time(at)).unwrap();
    }
    word
}

pub fn log_of(text: &str, semantics: Semantics) -> Log {
    Log {
        word: word_of(text),
        semantics,
        step: Time::TICKS_PER_UNIT,
    }
}

/// The automaton with these edges in DOT, from the state `s0` to the state `end`.
pub fn automaton_of(edges: &str) -> Automaton {
    let text = format!("digraph {{ s0 [init=1] {edges} end [match=1] }}");
    dot::parse(&text).unwrap().automaton
}

pub fn paper<'a>(machine: &'a Machine, log: &'a Log) -> Problem<'a> {
    Problem {
        machine,
        word: &log.word,
        semantics: log.semantics,
    }
}

pub fn search<'a>(program: &'a Program, log: &'a Log, skips: Option<&'a Skips>) -> Search<'a> {
    Search::with_semantics(program, &log.word, skips, log.semantics)
}

pub fn searched(program: &Program, log: &Log, skips: Option<&Skips>) -> Vec<Zone> {
    let mut zones = Vec::new();
    search(program, log, skips)
        .advance_until(0, usize::MAX, &mut zones, None)
        .unwrap();
    zones.reverse();
    zones
}

pub fn collect_into(zones: &mut Vec<Zone>) -> impl FnMut(&[Zone]) -> Result<(), Error> {
    |found| {
        zones.extend_from_slice(found);
        Ok(())
    }
}

/// The online algorithm, and Boyer-Moore in a sliding window.
pub fn streams(program: &Arc<Program>, ties: Ties, delta1: bool, order: Order) -> [Stream; 2] {
    let table = Abstraction::Zones.skip_table(program.machine(), Delays::of_any_word(ties));
    [None, Some(Skips { table, delta1 })]
        .map(|skips| Stream::new(program.clone(), skips, ties, order))
}

/// The zones that a stream gives when it gets the word in pieces, whose lengths repeat.
pub fn streamed(stream: &mut Stream, log: &Log, lengths: &[usize]) -> Vec<Zone> {
    let (word, mut lengths) = (&log.word, lengths.iter().cycle().peekable());
    let (mut piece, mut zones) = (Word::starting_at(word.start()), Vec::new());
    for index in 0..word.len() {
        piece.push(word.name(index), word.times()[index]).unwrap();
        if lengths.next_if(|&&length| length == piece.len()).is_some() || index + 1 == word.len() {
            stream.feed(&piece, collect_into(&mut zones)).unwrap();
            piece.slide();
        }
    }
    zones.extend_from_slice(stream.finish_at(piece.start(), log.semantics.end));
    zones
}

/// The zones of the paper's naive algorithm, once every other matcher has given the same.
pub fn zones_of_all_matchers(
    automaton: &Automaton,
    log: &Log,
    pieces: &[usize],
    delta1: bool,
) -> Vec<Zone> {
    let machine = Machine::new(automaton).unwrap();
    let expected = paper(&machine, log).naive();
    let program = Arc::new(Program::new(&machine));
    let table = Abstraction::Zones.skip_table(&machine, log.delays());
    let skips = Skips { table, delta1 };
    assert_eq!(searched(&program, log, None), expected, "naive");
    assert_eq!(
        searched(&program, log, Some(&skips)),
        expected,
        "Boyer-Moore"
    );
    let streams = streams(&program, log.semantics.ties, delta1, Order::Any);
    for (name, mut stream) in ["online", "sliding window"].into_iter().zip(streams) {
        let mut zones = streamed(&mut stream, log, pieces);
        zones.sort();
        assert_eq!(zones, expected, "{name}");
    }
    expected
}
