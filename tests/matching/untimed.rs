//! The untimed algorithms: the paper's examples, and brute force on random inputs.

use crate::strategies::for_all;
use crate::test;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use regex_lite::Regex;
use tickmatch::internals::error::ErrorKind;
use tickmatch::internals::untimed::{MAX_PATTERN, MAX_TEXT, pattern_search, string_search};

const SENTENCE: &str = "HERE IS A SIMPLE EXAMPLE";

/// A text of one to four different letters.
fn text(length: std::ops::Range<usize>) -> impl Strategy<Value = String> {
    (1..=4_usize, vec(0..12_usize, length)).prop_map(|(letters, text)| {
        let letter = |number: &usize| ['a', 'b', 'é', '🙂'][number % letters];
        text.iter().map(letter).collect()
    })
}

fn regex() -> impl Strategy<Value = String> {
    let leaves = select(vec![
        "a", "a", "b", "b", "é", ".", "[a-b]", "[^a]", "[b-🙂]",
    ]);
    leaves.prop_map(str::to_owned).prop_recursive(3, 12, 2, |inner| {
        prop_oneof![
            5 => [inner.clone(), inner.clone()].prop_map(|parts| parts.concat()),
            2 => [inner.clone(), inner.clone()].prop_map(|[one, other]| format!("({one}|{other})")),
            3 => (inner, select(vec!['*', '+', '?'])).prop_map(|(body, sign)| format!("({body}){sign}")),
        ]
    })
}

/// Every stretch of `text` that `is_match` accepts, by end and then from the shortest.
fn brute_force(text: &str, is_match: impl Fn(&str) -> bool) -> Vec<(usize, usize)> {
    let mut borders: Vec<usize> = text.char_indices().map(|(at, _)| at).collect();
    borders.push(text.len());
    (1..borders.len())
        .flat_map(|end| (1..=end).rev().map(move |start| (start, end)))
        .filter(|&(start, end)| is_match(&text[borders[start - 1]..borders[end]]))
        .collect()
}

#[test]
fn the_string_example() {
    let search = string_search("EXAMPLE", SENTENCE).unwrap();
    let steps: Vec<_> = (search.alignments.iter())
        .map(|step| {
            let mismatch = step.mismatch.as_ref();
            let delta1 = mismatch.map(|at| (at.found, at.position, at.delta1));
            (step.end, step.matched, delta1, step.shift)
        })
        .collect();
    assert_eq!(
        steps,
        [
            (7, 0, Some(('S', 7, 7)), 7),
            (14, 0, Some(('P', 7, 2)), 2),
            (16, 4, Some(('I', 3, 3)), 6),
            (22, 0, Some(('P', 7, 2)), 2),
            (24, 7, None, 6),
        ]
    );
    assert_eq!(search.delta2, [6, 6, 6, 6, 6, 6, 6, 1]);
    let row = search.delta1.iter().find(|row| row.character == 'P');
    assert_eq!(row.unwrap().shifts, [1, 2, 3, 4, 5, 1, 2]);
    assert_eq!(search.matches, [(18, 24)]);
    assert_eq!(
        (search.comparisons, search.brute_force_comparisons),
        (15, 29)
    );
}

#[test]
fn the_regular_example() {
    let search = pattern_search("dc*(ba|dc)", "cbadcdc").unwrap();
    let edges: Vec<String> = (search.edges.iter())
        .map(|edge| format!("{}{}{}", edge.from, edge.label, edge.to))
        .collect();
    assert_eq!(edges, ["0a1", "0c2", "1b3", "2d3", "3c3", "3d4"]);
    assert_eq!(search.shortest, 3);
    assert_eq!(search.endings.listed, ["cba", "cdc", "dba", "ddc"]);
    assert!(!search.endings.more);
    let states: Vec<String> = (search.states.iter())
        .map(|state| {
            let words = state.endings.listed.join(",");
            format!(
                "{} {{{words}}} {} {}",
                state.shortest, state.delta2, state.accepting
            )
        })
        .collect();
    assert_eq!(
        states,
        [
            "0 {} 1 false",
            "1 {a} 3 false",
            "1 {c} 2 false",
            "2 {ba,dc} 2 false",
            "3 {cba,cdc,dba,ddc} 2 true"
        ]
    );
    let visits: Vec<_> = (search.visits.iter())
        .map(|visit| {
            (
                visit.end,
                visit.read,
                visit.failed,
                &visit.states[..],
                visit.shift,
            )
        })
        .collect();
    assert_eq!(
        visits,
        [
            (3, 3, false, &[3][..], 2),
            (5, 3, true, &[3], 2),
            (7, 4, false, &[4], 2)
        ]
    );
    assert_eq!(search.matches, [(4, 7)]);
}

#[test]
fn every_suffix_that_ends_in_mple_matches() {
    let search = pattern_search("[A-Z]*MPLE", SENTENCE).unwrap();
    let expected = [
        (13, 16),
        (12, 16),
        (11, 16),
        (21, 24),
        (20, 24),
        (19, 24),
        (18, 24),
    ];
    assert_eq!(search.matches, expected);
    assert_eq!(search.endings.listed, ["MPLE"]);
    assert_eq!(search.states.len(), 5);
}

#[test]
fn string_search_equals_brute_force() {
    let mut found = 0;
    for_all(5000, (text(1..7), text(0..40)), |(pattern, text)| {
        let search = string_search(&pattern, &text).unwrap();
        assert_eq!(
            search.matches,
            brute_force(&text, |part| part == pattern),
            "{pattern} in {text}"
        );
        assert!(search.comparisons <= search.brute_force_comparisons);
        found += search.matches.len();
    });
    assert!(found > 5000);
}

#[test]
fn pattern_search_equals_brute_force() {
    let mut skipped_to_a_match = 0;
    // A plain part at the end makes long skips common.
    let endings = select(vec!["", "b", "ab", "ba"]);
    for_all(
        2500,
        (regex(), endings, text(0..30)),
        |(pattern, ending, text)| {
            let pattern = pattern + ending;
            let search = pattern_search(&pattern, &text).unwrap();
            let whole = Regex::new(&format!("^({pattern})$")).unwrap();
            assert_eq!(
                search.matches,
                brute_force(&text, |part| whole.is_match(part)),
                "{pattern} in {text}"
            );
            skipped_to_a_match += (search.visits.windows(2))
                .filter(|pair| pair[0].shift > 1 && pair[1].matches > 0)
                .count();
        },
    );
    assert!(skipped_to_a_match > 100, "{skipped_to_a_match}");
}

#[test]
fn an_exponential_set_is_cut_short() {
    let search = pattern_search(&("(a|b)".repeat(40) + "c"), &"ab".repeat(100)).unwrap();
    assert_eq!(
        (search.endings.listed.len(), search.endings.more),
        (20, true)
    );
    assert_eq!(search.states[1].delta2, 41);
}

#[test]
fn signs_can_be_searched_for() {
    let search = pattern_search(r"\(\.[+-][\]^] ", "(.-] (x+^ (.+^ ").unwrap();
    assert_eq!(search.matches, [(1, 5), (11, 15)]);
}

#[test]
fn errors_point_at_the_character() {
    for (pattern, column, cause) in [
        ("é(a", 2, "never closed"),
        ("a)", 2, "closes nothing"),
        ("a|", 3, "found nothing"),
        ("*a", 1, "found `*`"),
        ("a+?", 3, "parentheses"),
        ("a[b-", 2, "never closed"),
        ("[]", 1, "empty"),
        ("[az-b]", 3, "backwards"),
        ("[[:alpha:]]", 2, "no operator"),
        ("a{2}", 2, "no operator"),
        ("^a", 1, "no operator"),
        (r"a\d", 2, "[0-9]"),
        ("a\\", 2, "before a sign"),
    ] {
        let error = pattern_search(pattern, "").unwrap_err();
        assert!(error.message().contains(cause), "{pattern}: {error}");
        assert_eq!(error.column(), Some(column), "{pattern}");
    }
}

#[test]
fn limits_and_empty_inputs() {
    let (pattern, text) = ("a".repeat(MAX_PATTERN), "a".repeat(MAX_TEXT));
    for (pattern, text, expected) in [
        ("", "a", Err(ErrorKind::Invalid)),
        ("a", "", Ok(0)),
        (&pattern, &text, Ok(MAX_TEXT - MAX_PATTERN + 1)),
        (&(pattern.clone() + "a"), "", Err(ErrorKind::Limit)),
        ("a", &(text.clone() + "a"), Err(ErrorKind::Limit)),
    ] {
        let strings = string_search(pattern, text).map(|search| search.matches);
        let patterns = pattern_search(pattern, text).map(|search| search.matches);
        for result in [strings, patterns] {
            assert_eq!(
                result.map(|all| all.len()).map_err(|error| error.kind()),
                expected
            );
        }
    }
    let all = pattern_search(".*", &text).unwrap().matches;
    assert_eq!(all.len(), MAX_TEXT * (MAX_TEXT + 1) / 2);
    for pattern in ["(".repeat(MAX_PATTERN), "a?".repeat(MAX_PATTERN / 2)] {
        assert_eq!(
            pattern_search(&pattern, &text).unwrap_err().kind(),
            ErrorKind::Limit
        );
    }
}

#[test]
fn any_pattern_is_searched_or_refused() {
    let signs: Vec<char> = "aab.()[]^-|*+?\\\0\u{d7ff}\u{10ffff}".chars().collect();
    for_all(20_000, vec(select(signs), 1..9), |signs| {
        let pattern = String::from_iter(signs);
        match pattern_search(&pattern, "ab-\0") {
            Ok(search) => assert!(search.visits.iter().all(|visit| visit.shift > 0)),
            Err(error) => assert!(error.column().is_some(), "{pattern}: {error}"),
        }
    });
}
