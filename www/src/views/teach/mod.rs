//! Five lessons. Each has a document of its own, so the user's work is never touched.

mod untimed;

use super::explore::Explore;
use super::widgets::{icon_button, prose};
use super::workbench::Workbench;
use super::workspace::{Tab, use_workspace};
use crate::document::History;
use crate::examples::{self, Example};
use crate::worker::locate::Focus;
use crate::worker::stepping::Algorithm;
use tickmatch::internals::model::Time;
use untimed::{PatternLesson, StringLesson};
use yew::prelude::*;

enum Stage {
    Strings,
    Patterns,
    Workbench(&'static Example, Tab),
}

/// Something to try and, if a button can set it up, what to choose and in which tab.
type Task = (&'static str, Option<(Focus, Tab)>);

pub struct Plan {
    pub title: &'static str,
    pub about: &'static str,
    idea: &'static str,
    tasks: &'static [Task],
    stage: Stage,
}

const fn tenths(count: i64) -> Time {
    Time::from_ticks(count * Time::TICKS_PER_UNIT / 10)
}

pub const LESSONS: [Plan; 5] = [
    Plan {
        title: "Strings",
        about: "How a failed comparison lets a search jump ahead.",
        idea: "Boyer-Moore compares a pattern from its right end. A mismatch says how far the pattern can slide without passing a match: Δ1 by the wrong character, and Δ2 by the part that did fit. It takes the larger.",
        tasks: &[
            ("Find the row where Δ2 beats Δ1.", None),
            (
                "Make the pattern `AAAA` and the text all `A`s. Where did the gain go?",
                None,
            ),
        ],
        stage: Stage::Strings,
    },
    Plan {
        title: "Regular patterns",
        about: "The same jump, when the pattern is an automaton.",
        idea: "Watson and Watson read backwards with an automaton. The state in which a reading stops tells how the text must end there (L′ₛ). Sliding the endings of all matches (L′) along that gives the state its skip value, before any text is seen.",
        tasks: &[
            ("Click a row to see the states that gave its shift.", None),
            ("Try `[A-Z]*MPLE` on `HERE IS A SIMPLE EXAMPLE`.", None),
        ],
        stage: Stage::Patterns,
    },
    Plan {
        title: "Timed words and the plane",
        about: "Why matches are patches, not positions.",
        idea: "Now events have times, and clocks measure between them. A match is an interval (t, t′), so it is a point of a plane. Its ends can slide a little without changing its events, so matches form patches: zones.",
        tasks: &[
            (
                "Look at a match, and slide its ends in your mind.",
                Some((Focus::Point(tenths(5), tenths(30)), Tab::Explain)),
            ),
            (
                "This interval has the right letters but misses. Drag its `b` to the left until a zone appears.",
                Some((Focus::Point(tenths(30), tenths(60)), Tab::Explain)),
            ),
        ],
        stage: Stage::Workbench(&examples::FIRST, Tab::Explain),
    },
    Plan {
        title: "The naive algorithm",
        about: "Trying every start without trying every time.",
        idea: "There are endlessly many t, but only one gap before each event. A trial keeps t as an interval, and each guard on a clock that still runs from t narrows it. What is left when `$` fits is a zone.",
        tasks: &[
            ("Step with → and watch the Start column narrow.", None),
            (
                "Choose Online: the same runs, all at once, as the events arrive.",
                None,
            ),
        ],
        stage: Stage::Workbench(&examples::WORKED, Tab::Step),
    },
    Plan {
        title: "Timed skipping",
        about: "Ruling out starts by labels and by timing.",
        idea: "A trial that reached a state rules out the earlier starts whose match would clash with it. Here a match’s second `a` comes more than 2 after its first, and a trial’s first `a` less than 1 after t. That looks like a clash, but t can lie anywhere in the gap.",
        tasks: &[
            (
                "The trial at event 2 starts late in a gap of 3, and reaches s1.",
                Some((Focus::Point(tenths(35), tenths(45)), Tab::Explain)),
            ),
            (
                "A skip of 2 from there, as the paper has it, would lose the only match.",
                Some((Focus::Trial(1), Tab::Trace)),
            ),
            (
                "Change `x < 1` to `x > 1` and `x > 2` to `x < 1`: now the clash is real.",
                Some((Focus::Trial(1), Tab::Table)),
            ),
        ],
        stage: Stage::Workbench(&examples::FIRST_GAP, Tab::Table),
    },
];

#[derive(PartialEq, Properties)]
pub struct LessonProps {
    pub number: usize,
    pub onchoose: Callback<usize>,
}

#[component]
pub fn Learn() -> Html {
    let number = use_state_eq(|| 0);
    let onchoose = Callback::from(clone!(number => move |chosen| number.set(chosen)));
    html! { <Lesson key={*number} number={*number} {onchoose} /> }
}

#[component]
pub fn Lesson(props: &LessonProps) -> Html {
    let (number, plan) = (props.number, &LESSONS[props.number]);
    let history = use_reducer(|| match plan.stage {
        Stage::Workbench(example, _) => History::new(example.document()),
        _ => History::default(),
    });
    let go = |to: Option<usize>| {
        to.filter(|&to| to < LESSONS.len())
            .map(|to| props.onchoose.reform(move |()| to))
    };
    let tasks = plan.tasks.iter().map(|&(text, setup)| html! { <li>{prose(text)}{for setup.map(|(focus, tab)| html! { <SetUp {focus} {tab} /> })}</li> });
    let header = html! {
        <header class="lesson">
            <div class="bar top">
                <h1>{format!("Lesson {} of {}: {}", number + 1, LESSONS.len(), plan.title)}</h1>
                <span class="group">{icon_button("‹", "Previous lesson", go(number.checked_sub(1)))}{icon_button("›", "Next lesson", go(Some(number + 1)))}</span>
                <p class="grow about">{plan.about}</p>
            </div>
            <div class="columns"><p class="column">{prose(plan.idea)}</p><ol class="column" aria-label="Things to try">{for tasks}</ol></div>
        </header>
    };
    match plan.stage {
        Stage::Strings => html! { <>{header}<StringLesson /></> },
        Stage::Patterns => html! { <>{header}<PatternLesson /></> },
        Stage::Workbench(_, tab) => {
            html! { <Workbench {history} {tab} algorithm={Algorithm::Naive}>{header}<Explore /></Workbench> }
        }
    }
}

#[derive(PartialEq, Properties)]
struct SetUpProps {
    focus: Focus,
    tab: Tab,
}

#[component]
fn SetUp(&SetUpProps { focus, tab }: &SetUpProps) -> Html {
    let onclick = use_workspace().callback(move |workspace, _| {
        workspace.choose(focus);
        workspace.set_tab.set(tab);
    });
    html! { <button type="button" class="link" {onclick}>{"Show me"}</button> }
}
