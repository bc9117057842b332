//! The two untimed algorithms, on whatever the student types.

use super::{Sheet, Turn, caption};
use crate::lessons::{Findings, Knob, Setup};
use crate::views::editor::Diagram;
use crate::views::widgets::{cells, hint, pane, table, text_field};
use crate::views::wording::counted;
use std::rc::Rc;
use tickmatch::internals::model::{Automaton, Edge, Label, State};
use tickmatch::internals::untimed::{PatternSearch, PatternState, Words};
use yew::prelude::*;

const SHOWN_ROWS: usize = 200;
/// The most characters of a pattern, and the most places in it, in the table of Δ1 and Δ2.
const SHOWN_VALUES: usize = 40;
const DRAWN_EDGES: usize = 300;

/// The fields for a pattern and a text.
pub fn search_fields(setup: &Setup, onchange: &Callback<Setup>) -> Html {
    let with_pattern =
        clone!(setup => move |pattern| Setup { pattern, position: 0, ..setup.clone() });
    let with_text = clone!(setup => move |text| Setup { text, position: 0, ..setup.clone() });
    html! {
        <div class="search-fields">
            {text_field("Pattern", setup.pattern.clone(), "", onchange.reform(with_pattern))}
            {text_field("Text", setup.text.clone(), "", onchange.reform(with_text))}
        </div>
    }
}

/// Characters in boxes of one width, the first at `offset`, each with a class.
fn letters(offset: usize, characters: impl Iterator<Item = (char, &'static str)>) -> Html {
    let boxes = characters.map(|(character, class)| html! { <span {class}>{if character == ' ' { '␣' } else { character }}</span> });
    html! { <td><div class="letters" style={format!("--offset: {offset}")}>{for boxes}</div></td> }
}

fn text_row(text: &str, matches: &[(usize, usize)], columns: usize) -> Html {
    let class = |position: usize| {
        if matches
            .iter()
            .any(|&(from, to)| (from..=to).contains(&position))
        {
            "fit"
        } else {
            ""
        }
    };
    html! { <tr class="text">{cells(vec![String::new(); columns])}{letters(0, text.chars().zip((1..).map(class)))}</tr> }
}

fn listed(matches: &[(usize, usize)]) -> String {
    let listed: Vec<String> = matches
        .iter()
        .take(12)
        .map(|(from, to)| format!("{from}\u{a0}to\u{a0}{to}"))
        .collect();
    match matches.len() {
        0 => "No match.".to_owned(),
        1 => format!("1 match: letters {}.", listed[0]),
        count => format!(
            "{count} matches: letters {}{}",
            listed.join(", "),
            if count > listed.len() { " …" } else { "." }
        ),
    }
}

fn more_rows(count: usize) -> Html {
    if count > SHOWN_ROWS {
        hint(&format!("And {}.", counted(count - SHOWN_ROWS, "more row")))
    } else {
        html! {}
    }
}

pub fn string_search(found: &Findings) -> Html {
    let (Some(search), Setup { pattern, text, .. }) = (&found.string_search, &found.setup) else {
        return html! {};
    };
    let length = pattern.chars().count();
    let rows = search.alignments.iter().take(SHOWN_ROWS).map(|alignment| {
        let class = |position: usize| match length - position {
            behind if behind < alignment.matched => "fit",
            behind if behind == alignment.matched => "clash",
            _ => "unread",
        };
        let delta1 = alignment.mismatch.as_ref().map_or("–".to_owned(), |mismatch| mismatch.delta1.to_string());
        let numbers = [alignment.end.to_string(), delta1, alignment.delta2.to_string(), alignment.shift.to_string()];
        html! { <tr>{cells(numbers)}{letters(alignment.end - length, pattern.chars().zip((1..).map(class)))}</tr> }
    });
    let positions = 1..=length.min(SHOWN_VALUES);
    let values = |name: String, value: &dyn Fn(usize) -> usize| {
        html! { <tr>{cells([name].into_iter().chain(positions.clone().map(|at| value(at).to_string())))}</tr> }
    };
    let delta1 = (search.delta1.iter().take(SHOWN_VALUES)).map(|row| {
        values(format!("Δ1({}, p)", row.character), &|at| {
            row.shifts[at - 1]
        })
    });
    let tables = delta1.chain([
        values("Δ1(other, p)".to_owned(), &|at| at),
        values("Δ2(p)".to_owned(), &|at| search.delta2[at]),
    ]);
    let headings = ["Mismatch at letter p".to_owned()]
        .into_iter()
        .chain(positions.clone().map(|at| at.to_string()));
    let counts = format!(
        "{} It took {}, where always sliding by 1 takes {}.",
        listed(&search.matches),
        counted(search.comparisons, "comparison"),
        search.brute_force_comparisons
    );
    let attempts = table(
        "",
        ["End", "Δ1", "Δ2", "Skip", "Text and pattern"],
        [text_row(text, &search.matches, 4)].into_iter().chain(rows),
    );
    html! {
        <>
            {pane("attempts", "Attempts", html! { <>{attempts}{more_rows(search.alignments.len())}</> })}
            {caption(None, &counts)}
            <details><summary>{"The tables of Δ1 and Δ2"}</summary>{pane("", "Skip values", table("numbers", headings, tables))}</details>
        </>
    }
}

fn set(words: &Words) -> String {
    let listed: Vec<&str> = (words.listed.iter().take(8))
        .map(|word| if word.is_empty() { "ε" } else { word })
        .collect();
    let has_more = words.more || words.listed.len() > listed.len();
    format!(
        "{{{}{}}}",
        listed.join(", "),
        if has_more { ", …" } else { "" }
    )
}

fn state_name(state: usize) -> String {
    format!("s{state}")
}

fn reversed_automaton(search: &PatternSearch) -> Automaton {
    let state = |(index, state): (usize, &PatternState)| State {
        name: state_name(index),
        initial: index == 0,
        accepting: state.accepting,
        position: None,
    };
    Automaton {
        states: search.states.iter().enumerate().map(state).collect(),
        edges: (search.edges.iter())
            .map(|edge| Edge::new(edge.from, edge.to, Label::new(&edge.label)))
            .collect(),
    }
}

/// Unless it is `open`, the search is shown as far as the chosen attempt, and without its tables.
pub fn pattern_search(found: &Findings, sheet: &Sheet, open: bool) -> Html {
    let (Some(search), text, chosen) = (
        &found.pattern_search,
        &found.setup.text,
        found.setup.position as usize,
    ) else {
        return html! {};
    };
    let shown =
        &search.visits[..search
            .visits
            .len()
            .min(if open { SHOWN_ROWS } else { chosen + 1 })];
    let rows = shown.iter().enumerate().map(|(index, visit)| {
        let (first, states) = (visit.end - visit.read, visit.states.iter().map(|&state| state_name(state)).collect::<Vec<String>>());
        let classes = (0..).map(|offset| if offset == 0 && visit.failed { "clash" } else if visit.matches > 0 { "fit" } else { "read" });
        let choose = sheet.onturn.reform(move |_| Turn { knob: Knob::Position, notches: index as i64, is_relative: false, range: 0..=i64::MAX });
        html! {
            <tr class="choice" aria-current={(index == chosen).then_some("true")} onclick={choose}>
                <td><button type="button" class="link" aria-label={format!("End {}", visit.end)}>{visit.end}</button></td>
                {cells([states.join(", "), visit.shift.to_string()])}{letters(first, text.chars().skip(first).take(visit.read).zip(classes))}
            </tr>
        }
    });
    let matches = &search.matches[..if open {
        search.matches.len()
    } else {
        shown.iter().map(|visit| visit.matches).sum()
    }];
    let attempts = table(
        "",
        ["End", "Last states", "Skip", "Read from the right"],
        [text_row(text, matches, 3)].into_iter().chain(rows),
    );
    let states = search.states.iter().enumerate().map(|(index, state)| {
        html! { <tr>{cells([state_name(index), state.shortest.to_string(), set(&state.endings), state.delta2.to_string()])}</tr> }
    });
    let facts = format!(
        "The shortest match has m = {}, and L′ = {}.",
        counted(search.shortest, "letter"),
        set(&search.endings)
    );
    let lit = search
        .visits
        .get(chosen)
        .map(|visit| visit.states.clone())
        .unwrap_or_default();
    let badges: Vec<usize> = search.states.iter().map(|state| state.delta2).collect();
    html! {
        <>
            if search.edges.len() <= DRAWN_EDGES {
                <Diagram automaton={Rc::new(reversed_automaton(search))} label="The reversed automaton, with its skip values" {lit} {badges} />
            }
            {pane(if open { "attempts" } else { "attempts few" }, "Attempts", html! { <>{attempts}{more_rows(search.visits.len())}</> })}
            if open {
                {caption(None, &format!("{} {facts}", listed(matches)))}
                {pane("", "Skip values", table("", ["State", "Fewest letters to it", "L′ₛ", "Skip value"], states))}
            }
        </>
    }
}
