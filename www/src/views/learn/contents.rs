//! The list of all lessons and exercises, with what has been done.

use super::frame::{steps, stops};
use super::notebook;
use crate::lessons::exercises::EXERCISES;
use crate::lessons::{LESSONS, Place};
use crate::views::widgets::alert_if;
use yew::prelude::*;

/// `error` says why a link has led here and not to its exercise.
pub fn contents(error: Option<String>) -> Html {
    let lessons = LESSONS.iter().enumerate().map(|(lesson, content)| {
        let first = Place::Step { lesson, step: 0 };
        html! { <li><div><a href={first.fragment()}>{content.title}</a><p class="hint">{content.about}</p></div>{stops(steps(lesson), None)}</li> }
    });
    let exercises = EXERCISES.iter().enumerate().map(|(number, exercise)| {
        let place = Place::Exercise(number);
        html! { <li><div><a href={place.fragment()}>{exercise.title}</a></div>if notebook::is_done(place) { <span class="good">{"✓ solved"}</span> }</li> }
    });
    html! {
        <main class="learn contents">
            <header>
                {alert_if(error)}
                <h2 tabindex="-1">{"Learn timed pattern matching"}</h2>
                <p>{"If you have met finite automata, you know enough to begin. The lessons lead to one idea: how a search can skip places in a log because the timing rules them out."}</p>
            </header>
            <section><h3>{"Lessons"}</h3><ol>{for lessons}</ol></section>
            <section>
                <h3>{"Exercises"}</h3>
                <p class="hint">{"Draw a timed automaton for a sentence. The first three lessons are all that you need."}</p>
                <ol>{for exercises}</ol>
                <p class="hint">{"To set an exercise of your own, draw its solution in Explore, and choose “Make an exercise” in the File menu."}</p>
            </section>
        </main>
    }
}
