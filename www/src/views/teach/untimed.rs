//! The two untimed algorithms, on whatever the user types.

use crate::hooks::use_answer;
use crate::views::editor::Diagram;
use crate::views::widgets::{alert, cells, hint, pane, table, text_field};
use crate::views::wording::counted;
use crate::worker::theory::{PatternSearch, StringSearch};
use crate::worker::{Engine, Query};
use std::rc::Rc;
use tickmatch::internals::model::{Automaton, Edge, Label, State};
use tickmatch::internals::untimed::{self, Words};
use yew::prelude::*;

const SHOWN_ROWS: usize = 200;

/// Fields for a pattern and a text, and the view of the search for them.
#[hook]
fn use_search<Q: Query>(
    first: [&'static str; 2],
    query: fn(String, String) -> Q,
    view: &dyn Fn(&Q::Answer) -> Html,
) -> Html {
    let (engine, pattern, text) = (
        use_memo((), |()| Engine::default()),
        use_state(|| first[0].to_owned()),
        use_state(|| first[1].to_owned()),
    );
    let answer = use_answer(&engine, Some(query((*pattern).clone(), (*text).clone())), 0);
    let field = |label: &'static str, state: &UseStateHandle<String>| {
        text_field(
            label,
            (**state).clone(),
            "",
            Callback::from(clone!(state => move |text| state.set(text))),
        )
    };
    html! {
        <main class="panel untimed">
            <div class="bar tools">{field("Pattern", &pattern)}<span class="grow">{field("Text", &text)}</span></div>
            {answer.as_deref().map(|answer| answer.as_ref().map_or_else(|fault| alert(&fault.to_string()), view))}
        </main>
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

fn found(matches: &[(usize, usize)]) -> String {
    let listed: Vec<String> = matches
        .iter()
        .take(12)
        .map(|(from, to)| format!("({from}, {to})"))
        .collect();
    match matches.len() {
        0 => "No match.".to_owned(),
        1 => format!("1 match: {}.", listed[0]),
        count => format!(
            "{count} matches: {}{}",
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

#[component]
pub fn StringLesson() -> Html {
    use_search(
        ["EXAMPLE", "HERE IS A SIMPLE EXAMPLE"],
        StringSearch,
        &|(search, StringSearch(pattern, text)): &(untimed::StringSearch, StringSearch)| {
            let length = pattern.chars().count();
            let rows = search.alignments.iter().take(SHOWN_ROWS).map(|alignment| {
            let class = |position: usize| match length - position {
                behind if behind < alignment.matched => "fit",
                behind if behind == alignment.matched => "clash",
                _ => "unread",
            };
            let delta1 = alignment.mismatch.as_ref().map_or("–".to_owned(), |mismatch| mismatch.delta1.to_string());
            html! { <tr>{cells([alignment.end.to_string(), delta1, alignment.delta2.to_string(), alignment.shift.to_string()])}{letters(alignment.end - length, pattern.chars().zip((1..).map(class)))}</tr> }
        });
            let positions = 1..=length.min(40);
            let values = |name: String, value: &dyn Fn(usize) -> usize| html! { <tr>{cells([name].into_iter().chain(positions.clone().map(|at| value(at).to_string())))}</tr> };
            let delta1 = search.delta1.iter().take(40).map(|row| {
                values(format!("Δ1({}, p)", row.character), &|at| {
                    row.shifts[at - 1]
                })
            });
            let tables = delta1.chain([
                values("Δ1(other, p)".to_owned(), &|at| at),
                values("Δ2(p)".to_owned(), &|at| search.delta2[at]),
            ]);
            let counts = format!(
                "{} {}, where sliding by 1 makes {}.",
                found(&search.matches),
                counted(search.comparisons, "comparison"),
                search.brute_force_comparisons
            );
            let alignments = table(
                "",
                ["End", "Δ1", "Δ2", "Shift", "Text and pattern"],
                [text_row(text, &search.matches, 4)].into_iter().chain(rows),
            );
            html! {
                <div class="columns">
                    {pane("column wide", "Alignments", html! { <><p class="verdict match" aria-live="polite">{counts}</p>{alignments}{more_rows(search.alignments.len())}</> })}
                    {pane("column narrow", "Skip values", table("numbers", ["Mismatch at p".to_owned()].into_iter().chain(positions.clone().map(|at| at.to_string())), tables))}
                </div>
            }
        },
    )
}

#[component]
pub fn PatternLesson() -> Html {
    let chosen = use_state_eq(|| 0);
    use_search(["dc*(ba|dc)", "cbadcdc"], PatternSearch, &|(
        search,
        PatternSearch(_, text),
    ): &(
        untimed::PatternSearch,
        PatternSearch,
    )| {
        let name = |state: usize| format!("s{state}");
        let rows = search.visits.iter().enumerate().take(SHOWN_ROWS).map(|(index, visit)| {
            let (first, states) = (visit.end - visit.read, visit.states.iter().map(|&state| name(state)).collect::<Vec<String>>());
            let classes = (0..).map(|offset| if offset == 0 && visit.failed { "clash" } else if visit.matches > 0 { "fit" } else { "read" });
            html! {
                <tr class="choice" aria-current={(index == *chosen).then_some("true")} onclick={clone!(chosen => move |_| chosen.set(index))}>
                    <td><button type="button" class="link" aria-label={format!("End {}", visit.end)}>{visit.end}</button></td>
                    {cells([states.join(", "), visit.shift.to_string()])}{letters(first, text.chars().skip(first).take(visit.read).zip(classes))}
                </tr>
            }
        });
        let set = |words: &Words| {
            let listed: Vec<&str> = words
                .listed
                .iter()
                .take(8)
                .map(|word| if word.is_empty() { "ε" } else { word })
                .collect();
            format!(
                "{{{}{}}}",
                listed.join(", "),
                if words.more || words.listed.len() > listed.len() {
                    ", …"
                } else {
                    ""
                }
            )
        };
        let states = search.states.iter().enumerate().map(|(index, state)| html! { <tr>{cells([name(index), state.shortest.to_string(), set(&state.endings), state.delta2.to_string()])}</tr> });
        let state = |(index, state): (usize, &untimed::PatternState)| State {
            name: name(index),
            initial: index == 0,
            accepting: state.accepting,
            position: None,
        };
        let automaton = Automaton {
            states: search.states.iter().enumerate().map(state).collect(),
            edges: search
                .edges
                .iter()
                .map(|edge| Edge::new(edge.from, edge.to, Label::new(&edge.label)))
                .collect(),
        };
        let (lit, badges) = (
            search.visits.get(*chosen).map(|visit| visit.states.clone()),
            search
                .states
                .iter()
                .map(|state| state.delta2)
                .collect::<Vec<usize>>(),
        );
        let visits = table(
            "",
            ["End j", "Last states", "Shift", "Read from the right"],
            [text_row(text, &search.matches, 3)].into_iter().chain(rows),
        );
        let facts = format!(
            "The shortest match has m = {}, and L′ = {}.",
            counted(search.shortest, "character"),
            set(&search.endings)
        );
        html! {
            <div class="columns">
                {pane("column", "Readings", html! { <><p class="verdict match" aria-live="polite">{found(&search.matches)}</p>{visits}{more_rows(search.visits.len())}</> })}
                <div class="column">
                    <h3>{"The reversed automaton, with its skip values"}</h3>
                    if automaton.edges.len() <= 300 {
                        <Diagram automaton={Rc::new(automaton)} label="The reversed automaton" lit={lit.unwrap_or_default()} {badges} />
                    }
                    {pane("", "Skip values", html! { <><p>{facts}</p>{table("", ["State", "mₛ", "L′ₛ", "Δ2"], states)}</> })}
                </div>
            </div>
        }
    })
}
