//! The untimed algorithms: the paper's examples, and brute force on random inputs.
#![cfg(not(target_arch = "wasm32"))]

use fastrand::Rng;
use regex_lite::Regex;
use tickmatch::internals::error::ErrorKind;
use tickmatch::internals::untimed::{MAX_PATTERN, MAX_TEXT, pattern_search, string_search};

const SENTENCE: &str = "HERE IS A SIMPLE EXAMPLE";

fn random_text(rng: &mut Rng, length: std::ops::Range<usize>) -> String {
    let letters = &['a', 'b', 'é', '🙂'][..rng.usize(1..=4)];
    (0..rng.usize(length))
        .map(|_| letters[rng.usize(..letters.len())])
        .collect()
}

fn random_regex(rng: &mut Rng, depth: usize) -> String {
    let leaves = ["a", "a", "b", "b", "é", ".", "[a-b]", "[^a]", "[b-🙂]"];
    let (choice, leaf) = (rng.u8(..10), leaves[rng.usize(..leaves.len())]);
    let mut inner = || random_regex(rng, depth - 1);
    match choice {
        _ if depth == 0 => leaf.to_owned(),
        0 | 1 => format!("({}|{})", inner(), inner()),
        2 => format!("({})*", inner()),
        3 => format!("({})+", inner()),
        4 => format!("({})?", inner()),
        _ => inner() + &inner(),
    }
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
    let (mut rng, mut found) = (Rng::with_seed(1), 0);
    for _ in 0..5000 {
        let (pattern, text) = (random_text(&mut rng, 1..7), random_text(&mut rng, 0..40));
        let search = string_search(&pattern, &text).unwrap();
        assert_eq!(
            search.matches,
            brute_force(&text, |part| part == pattern),
            "{pattern} in {text}"
        );
        assert!(search.comparisons <= search.brute_force_comparisons);
        found += search.matches.len();
    }
    assert!(found > 5000);
}

#[test]
fn pattern_search_equals_brute_force() {
    let (mut rng, mut skipped_to_a_match) = (Rng::with_seed(2), 0);
    for round in 0..2500 {
        // A plain part at the end makes long skips common.
        let pattern = random_regex(&mut rng, 1 + round % 3) + ["", "b", "ab", "ba"][round % 4];
        let text = random_text(&mut rng, 0..30);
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
    }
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
    let mut rng = Rng::with_seed(3);
    let signs: Vec<char> = "aab.()[]^-|*+?\\\0\u{d7ff}\u{10ffff}".chars().collect();
    for _ in 0..30_000 {
        let pattern: String = (0..rng.usize(1..9))
            .map(|_| signs[rng.usize(..signs.len())])
            .collect();
        match pattern_search(&pattern, "ab-\0") {
            Ok(search) => assert!(search.visits.iter().all(|visit| visit.shift > 0)),
            Err(error) => assert!(error.column().is_some(), "{pattern}: {error}"),
        }
    }
}
