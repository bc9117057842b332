//! The Learn view: the contents, a step of a lesson, or an exercise. Which of them is on show is in the
//! fragment of the address, so each has a link, and the browser's Back button works.
//!
//! Nothing here touches the user's own work. A lesson has a setup of its own, and an exercise a document.

mod contents;
mod counterexample;
mod exercise;
mod figures;
mod frame;
mod notebook;
mod play;
mod step;

use crate::browser::{document, focus, window};
use crate::hooks::use_window_event;
use crate::lessons::Place;
use crate::lessons::exercises::EXERCISES;
use crate::worker::Engine;
use exercise::ExercisePage;
use step::StepPage;
use tickmatch::internals::project::exercise::{Exercise, PREFIX};
use wasm_bindgen::JsValue;
use yew::prelude::*;

fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

/// Whether the address names a lesson or an exercise.
pub fn is_linked() -> bool {
    let fragment = fragment();
    Place::of_fragment(&fragment).is_some() || fragment.starts_with(PREFIX)
}

/// Changes the fragment without a new entry in the browser's history.
fn replace_fragment(fragment: &str) {
    let location = window().location();
    let address =
        location.pathname().unwrap_or_default() + &location.search().unwrap_or_default() + fragment;
    _ = (window().history())
        .and_then(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(&address)));
}

#[component]
pub fn Learn() -> Html {
    let engine = use_memo((), |()| Engine::default());
    let shown = use_state_eq(|| match is_linked() {
        true => fragment(),
        false => notebook::bookmark().unwrap_or_else(|| Place::FIRST.fragment()),
    });
    let follow = clone!(shown => move |_| if is_linked() { shown.set(fragment()) });
    use_window_event("hashchange", Callback::from(follow));
    use_effect_with((), |()| {
        || {
            if is_linked() {
                replace_fragment("")
            }
        }
    });

    let linked = use_memo((*shown).clone(), |shown| Exercise::unpack(shown));
    let (is_first, is_damaged) = (use_mut_ref(|| true), matches!(*linked, Some(Err(_))));
    use_effect_with((*shown).clone(), move |shown| {
        replace_fragment(shown);
        if !is_damaged {
            notebook::set_bookmark(shown);
        }
        // The link that was followed is gone, so the keyboard goes on from the new heading.
        if !is_first.replace(false) {
            document()
                .body()
                .iter()
                .for_each(|body| focus(body, ".learn h2"));
            window().scroll_to_with_x_and_y(0.0, 0.0);
        }
    });

    let (engine, key) = (Engine::clone(&engine), (*shown).clone());
    match (&*linked, Place::of_fragment(&shown)) {
        (Some(Ok(exercise)), _) => {
            html! { <ExercisePage {key} {engine} exercise={exercise.clone()} /> }
        }
        (Some(Err(cause)), _) => {
            contents::contents(Some(format!("The exercise was not opened: {cause}.")))
        }
        (None, Some(Place::Step { lesson, step })) => {
            html! { <StepPage {key} {engine} {lesson} {step} /> }
        }
        (None, Some(Place::Exercise(number))) => {
            html! { <ExercisePage {key} {engine} exercise={EXERCISES[number].exercise()} {number} /> }
        }
        (None, Some(Place::Contents) | None) => contents::contents(None),
    }
}
