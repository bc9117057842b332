//! A rule compiled for regex-automata, to search lines of ASCII.
//!
//! On ASCII text, a pattern means the same to both engines once Unicode is off. It is then rewritten
//! so that it cannot match a line break and its anchors match at the ends of every line. Searching
//! many lines at once then finds just what searching each of them would.

use regex_automata::util::captures::Captures;
use regex_automata::{Input, PatternID, meta};
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{
    Capture, Class, ClassBytes, ClassBytesRange, Hir, HirKind, Look, Repetition,
};
use std::ops::Range;

/// The bytes that one rule's automaton, and the states that it builds while it runs, may take.
const AUTOMATON_BYTES: usize = 512 << 10;

#[derive(Debug)]
pub(super) struct Regex {
    regex: meta::Regex,
    cache: meta::Cache,
    captures: Captures,
}

impl Regex {
    /// Compiles `pattern`, unless it might mean something else here than it does to regex-lite.
    pub fn new(pattern: &str) -> Option<Regex> {
        // The two differ over white space in classes, and over what Unicode makes of a letter.
        let mut flags = pattern.split("(?").skip(1).flat_map(|rest| {
            rest.chars()
                .take_while(|c| c.is_ascii_lowercase() || "RU-".contains(*c))
        });
        if !pattern.is_ascii() || flags.any(|flag| "xu".contains(flag)) {
            return None;
        }
        let tree = ParserBuilder::new()
            .unicode(false)
            .utf8(false)
            .build()
            .parse(pattern)
            .ok()?;
        let config = meta::Config::new()
            .utf8_empty(false)
            .nfa_size_limit(Some(AUTOMATON_BYTES))
            .hybrid_cache_capacity(AUTOMATON_BYTES);
        let regex = meta::Builder::new()
            .configure(config)
            .build_from_hir(&within_line(tree)?)
            .ok()?;
        Some(Regex {
            cache: regex.create_cache(),
            captures: regex.create_captures(),
            regex,
        })
    }

    /// The end of a match in the first line of `text` that has one, from the byte at `from` on.
    pub fn first_end(&mut self, text: &[u8], from: usize) -> Option<usize> {
        let input = Input::new(text).range(from..).earliest(true);
        Some(
            self.regex
                .search_half_with(&mut self.cache, &input)?
                .offset(),
        )
    }

    /// What the group called `name` matches in `line`, unless that is nothing.
    pub fn capture(&mut self, line: &[u8], name: &str) -> Option<Range<usize>> {
        let mut names = self.regex.group_info().pattern_names(PatternID::ZERO);
        let group = names.position(|own| own == Some(name))?;
        self.regex
            .search_captures_with(&mut self.cache, &Input::new(line), &mut self.captures);
        self.captures
            .get_group(group)
            .map(|span| span.range())
            .filter(|range| !range.is_empty())
    }
}

/// `tree` as it matches inside any one line of a longer text. The parser bounds its depth.
fn within_line(tree: Hir) -> Option<Hir> {
    let each = |trees: Vec<Hir>| {
        trees
            .into_iter()
            .map(within_line)
            .collect::<Option<Vec<Hir>>>()
    };
    Some(match tree.into_kind() {
        HirKind::Empty => Hir::empty(),
        HirKind::Literal(literal) if literal.0.iter().any(|byte| b"\n\r".contains(byte)) => {
            Hir::fail()
        }
        HirKind::Literal(literal) => Hir::literal(literal.0),
        HirKind::Class(class) => {
            let mut bytes = match class {
                Class::Bytes(bytes) => bytes,
                Class::Unicode(characters) => characters.to_byte_class()?,
            };
            bytes.difference(&ClassBytes::new(
                [b'\n', b'\r'].map(|byte| ClassBytesRange::new(byte, byte)),
            ));
            Hir::class(Class::Bytes(bytes))
        }
        HirKind::Look(Look::Start | Look::StartLF) => Hir::look(Look::StartCRLF),
        HirKind::Look(Look::End | Look::EndLF) => Hir::look(Look::EndCRLF),
        HirKind::Look(look) => Hir::look(look),
        // The engines may leave different text in a group that is repeated around nothing.
        HirKind::Repetition(repetition)
            if repetition.sub.properties().minimum_len() == Some(0)
                && repetition.max != Some(1) =>
        {
            return None;
        }
        HirKind::Repetition(repetition) => Hir::repetition(Repetition {
            sub: Box::new(within_line(*repetition.sub)?),
            ..repetition
        }),
        HirKind::Capture(capture) => Hir::capture(Capture {
            sub: Box::new(within_line(*capture.sub)?),
            ..capture
        }),
        HirKind::Concat(trees) => Hir::concat(each(trees)?),
        HirKind::Alternation(trees) => Hir::alternation(each(trees)?),
    })
}
