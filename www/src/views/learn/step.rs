//! One step of a lesson: its text and tasks beside its figures.

use super::figures::{Sheet, Turn, figure, search_fields, sheet_width};
use super::frame::{bring_into_view, onward, sentence, signpost, use_clicker};
use super::notebook;
use super::play::{Change, Play};
use crate::browser::{document, focus, value_of, window};
use crate::document::{Document, History, WordSource};
use crate::drawing::layout;
use crate::hooks::{use_answer, use_size};
use crate::lessons::{Control, Figure, Findings, LESSONS, Place, Setup, Task};
use crate::views::explore::Explore;
use crate::views::widgets::{alert_if, button, icon_button};
use crate::views::workbench::Workbench;
use crate::views::workspace::value;
use crate::worker::Engine;
use crate::worker::lessons::Study;
use gloo_timers::callback::Timeout;
use yew::prelude::*;

fn prefers_stillness() -> bool {
    let query = window().match_media("(prefers-reduced-motion: reduce)");
    query.ok().flatten().is_some_and(|query| query.matches())
}

#[derive(PartialEq, Properties)]
pub struct StepProps {
    pub engine: Engine,
    pub lesson: usize,
    pub step: usize,
}

#[component]
pub fn StepPage(props: &StepProps) -> Html {
    let is_exploring = use_state_eq(|| false);
    let play = use_reducer_eq(|| Play::of(LESSONS[props.lesson].steps[props.step].setup()));
    let explore =
        |now: bool| Callback::from(clone!(is_exploring => move |()| is_exploring.set(now)));
    // The button that was pressed is gone, and the focus must not go with it.
    let was_exploring = use_mut_ref(|| false);
    use_effect_with(*is_exploring, move |&now| {
        if let Some(body) = document()
            .body()
            .filter(|_| was_exploring.replace(now) != now)
        {
            focus(&body, ".sandbox button, .learn h2");
        }
    });
    match *is_exploring {
        true => html! { <Sandbox setup={play.setup.clone()} onclose={explore(false)} /> },
        false => {
            html! { <Explanation engine={props.engine.clone()} lesson={props.lesson} step={props.step} {play} onexplore={explore(true)} /> }
        }
    }
}

#[derive(PartialEq, Properties)]
struct ExplanationProps {
    engine: Engine,
    lesson: usize,
    step: usize,
    play: UseReducerHandle<Play>,
    onexplore: Callback<()>,
}

#[component]
fn Explanation(props: &ExplanationProps) -> Html {
    let (place, step) = (
        Place::Step {
            lesson: props.lesson,
            step: props.step,
        },
        &LESSONS[props.lesson].steps[props.step],
    );
    let (play, stage, redraw) = (props.play.clone(), use_node_ref(), use_force_update());
    let width = sheet_width(use_size(&stage));
    let answer = use_answer(
        &props.engine,
        Some(Study(play.setup.clone(), step.figures.to_vec())),
        0,
    );
    let found = value(&answer);
    let change = Callback::from(clone!(play => move |change| play.dispatch(change)));
    use_effect_with(
        play.frames.len(),
        clone!(play => move |&left| {
            let timer = (left > 0).then(|| Timeout::new(play.frame_ms, move || play.dispatch(Change::NextFrame)));
            move || drop(timer)
        }),
    );

    // A tick stays when the student moves on. An answer to an earlier setup earns none after a restart.
    let is_touched = play.setup != step.setup();
    let earned = step
        .tasks
        .iter()
        .zip(0..)
        .filter(|(task, _)| is_touched && found.is_some_and(task.is_done));
    // A lecturer has rehearsed, so the clicker goes by what was done since the step was opened.
    let done_here = use_mut_ref(|| 0);
    let earned = earned.fold(0, |ticks, (_, bit)| ticks | 1 << bit);
    *done_here.borrow_mut() |= earned;
    let ticks = notebook::ticks(place) | earned;
    if ticks != notebook::ticks(place) {
        notebook::set_ticks(place, ticks);
    }
    let is_done = notebook::is_done(place);
    let restart = change.reform(clone!(done_here => move |_| {
        notebook::set_ticks(place, 0);
        done_here.replace(0);
        redraw.force_update();
        Change::Replace(step.setup())
    }));
    let demonstrate = change.reform(clone!(stage => move |(task, from): (&Task, Setup)| {
        let mut frames = step.demonstration(task, &from);
        if prefers_stillness() {
            frames.drain(..frames.len() - 1);
        }
        bring_into_view(&stage);
        Change::Demonstrate(frames)
    }));
    let next_task =
        (step.tasks.iter().zip(0..)).find(|(_, bit)| *done_here.borrow() >> bit & 1 == 0);
    use_clicker(
        place,
        match (play.frames.first(), next_task) {
            (Some(last), _) => {
                Some(change.reform(clone!(last => move |()| Change::Replace(last.clone()))))
            }
            (None, Some((task, _))) => {
                Some(demonstrate.reform(clone!(play => move |()| (task, play.setup.clone()))))
            }
            (None, None) => None,
        },
    );

    let tasks = step.tasks.iter().zip(0..).map(|(task, bit)| {
        let is_ticked = ticks >> bit & 1 == 1;
        // A task that is done already is shown from the start.
        let show = demonstrate.reform(clone!(play => move |_| (task, if is_ticked { step.setup() } else { play.setup.clone() })));
        html! {
            <li class={is_ticked.then_some("done")}>
                <span class="tick" role="img" aria-label={if is_ticked { "Done:" } else { "To do:" }}>{if is_ticked { "✓" } else { "" }}</span>
                <p>{sentence(task.text)}{" "}<button type="button" class="link" onclick={show}>{"Show me"}</button></p>
            </li>
        }
    });
    let sheet = Sheet {
        width,
        positions: step
            .control
            .as_ref()
            .zip(found)
            .map_or(0..=0, |(control, found)| (control.range)(found)),
        onturn: change.reform(Change::Turn),
    };
    let is_typed = (step.figures.iter()).any(|figure| {
        matches!(
            figure,
            Figure::StringSearch | Figure::PatternSearch { open: true }
        )
    });
    let can_explore = !play.setup.events.is_empty() && !play.setup.automaton.edges.is_empty();
    html! {
        <main class="learn step">
            {signpost(Some(place))}
            <div class="story"><h2 tabindex="-1">{step.title}</h2>{for step.text.iter().map(|text| html! { <p>{sentence(text)}</p> })}</div>
            <ul class="tasks" aria-label="Tasks">{for tasks}</ul>
            <section class="scene" aria-label="Figures" aria-busy={(!play.frames.is_empty() || answer.is_none() || found.is_some_and(|found| found.setup != play.setup)).to_string()}>
                <div class="sheets" ref={stage}>
                    {if is_typed { search_fields(&play.setup, &change.reform(Change::Replace)) } else { html! {} }}
                    {alert_if(answer.as_deref().and_then(|answer| answer.as_ref().err()))}
                    if let Some(found) = found {
                        {for step.figures.iter().map(|&shown| figure(shown, found, &sheet))}
                        {for step.control.iter().map(|control| slider(control, &play.setup, found, &sheet))}
                    }
                </div>
                <p class="asides">
                    <button type="button" class="link" onclick={restart}>{"Start this step again"}</button>
                    if can_explore { <button type="button" class="link" onclick={props.onexplore.reform(|_| ())}>{"Open in the full workbench"}</button> }
                </p>
            </section>
            <div class="ending">
                <div aria-live="polite">if is_done { <p class="conclusion">{sentence(step.conclusion)}</p> }</div>
                {onward(place, is_done)}
            </div>
        </main>
    }
}

fn slider(control: &Control, setup: &Setup, found: &Findings, sheet: &Sheet) -> Html {
    let (knob, range, shown) = (control.knob, (control.range)(found), (control.show)(found));
    let (now, least, most) = (setup.get(knob), *range.start(), *range.end());
    let turn = sheet.onturn.reform(move |(notches, is_relative)| Turn {
        knob,
        notches,
        is_relative,
        range: range.clone(),
    });
    let nudge = |is_possible: bool, by: i64| is_possible.then(|| turn.reform(move |()| (by, true)));
    let oninput =
        turn.reform(move |event: InputEvent| (value_of(&event).parse().unwrap_or(now), false));
    html! {
        <div class="control">
            <label for="lesson-control">{control.label}</label>
            {icon_button("‹", "One notch to the left", nudge(now > least, -1))}
            <input id="lesson-control" type="range" min={least.to_string()} max={most.to_string()} value={now.to_string()} aria-valuetext={shown.clone()} {oninput} />
            {icon_button("›", "One notch to the right", nudge(now < most, 1))}
            <b aria-hidden="true">{shown}</b>
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct SandboxProps {
    setup: Setup,
    onclose: Callback<()>,
}

/// All the panels of Explore, on a document that is made from a step and is never stored.
#[component]
fn Sandbox(props: &SandboxProps) -> Html {
    let history = use_reducer(|| {
        let lines = props
            .setup
            .events
            .iter()
            .map(|(name, time)| format!("{name} {time}\n"));
        let word = WordSource::of_text(&lines.collect::<String>());
        History::new(Document::new(
            layout::complete(props.setup.automaton.clone()),
            word,
        ))
    });
    html! {
        <Workbench {history}>
            <nav class="bar sandbox" aria-label="Lesson">
                {button("Back to the lesson", props.onclose.clone())}
                <p class="hint">{"This is a copy of the lesson’s pattern and word. Your own work is untouched."}</p>
            </nav>
            <Explore />
        </Workbench>
    }
}
