//! What the pages of Learn have in common: the bar that says where one is, the way on, and sentences.

use super::notebook;
use crate::browser::{comes_from, document, window};
use crate::hooks::use_window_event;
use crate::lessons::exercises::EXERCISES;
use crate::lessons::{LESSONS, Place};
use wasm_bindgen::JsCast;
use yew::prelude::*;

/// A sentence of a lesson, in which `` `code` `` is set as code and `**term**` in bold.
pub fn sentence(text: &str) -> Html {
    let words = |text: &str| -> Html {
        let parts = text.split("**").map(str::to_owned).enumerate();
        parts
            .map(|(index, part)| {
                if index % 2 == 1 {
                    html! { <b>{part}</b> }
                } else {
                    html! { {part} }
                }
            })
            .collect()
    };
    let parts = text.split('`').enumerate();
    parts
        .map(|(index, part)| {
            if index % 2 == 1 {
                html! { <code>{part.to_owned()}</code> }
            } else {
                words(part)
            }
        })
        .collect()
}

pub fn title(place: Place) -> &'static str {
    match place {
        Place::Contents => "Contents",
        Place::Step { lesson, step } => LESSONS[lesson].steps[step].title,
        Place::Exercise(exercise) => EXERCISES[exercise].title,
    }
}

/// A numbered link to each of some places, which shows whether it is done.
pub fn stops(places: impl Iterator<Item = Place>, current: Option<Place>) -> Html {
    let stop = |(place, number): (Place, usize)| {
        let is_done = notebook::is_done(place);
        let name = format!(
            "{number}: {}{}",
            title(place),
            if is_done { ", done" } else { "" }
        );
        html! { <li><a href={place.fragment()} class={is_done.then_some("done")} aria-label={name} title={title(place)} aria-current={(current == Some(place)).then_some("step")}>{number}</a></li> }
    };
    html! { <ol class="stops">{for places.zip(1..).map(stop)}</ol> }
}

pub fn steps(lesson: usize) -> impl Iterator<Item = Place> {
    (0..LESSONS[lesson].steps.len()).map(move |step| Place::Step { lesson, step })
}

/// The bar over a page. An exercise from a link has no place in the course.
pub fn signpost(place: Option<Place>) -> Html {
    let (name, stops) = match place {
        Some(Place::Step { lesson, .. }) => (
            format!(
                "Lesson {} of {}: {}",
                lesson + 1,
                LESSONS.len(),
                LESSONS[lesson].title
            ),
            stops(steps(lesson), place),
        ),
        Some(_) => (
            "Exercises".to_owned(),
            stops((0..EXERCISES.len()).map(Place::Exercise), place),
        ),
        None => ("An exercise from a link".to_owned(), html! {}),
    };
    html! { <nav class="signpost" aria-label="Lessons"><a href={Place::Contents.fragment()}>{"All lessons"}</a><span>{name}</span>{stops}</nav> }
}

/// The links to the page before and the page after. The latter stands out once this one is done.
pub fn onward(place: Place, is_done: bool) -> Html {
    let next = place.next().unwrap_or(Place::Contents);
    let name = match (place, next) {
        (_, Place::Contents) => "To the contents",
        (_, Place::Step { step: 0, .. }) => "Next lesson",
        (_, Place::Step { .. }) => "Next step",
        (Place::Step { .. }, _) => "To the exercises",
        _ => "Next exercise",
    };
    html! {
        <nav class="onward" aria-label="Back and next">
            {for place.previous().map(|previous| html! { <a href={previous.fragment()} rel="prev">{"Back"}</a> })}
            <a href={next.fragment()} rel="next" class={is_done.then_some("ready")}>{name}</a>
        </nav>
    }
}

/// The keys of a presenter's clicker. Page Down does what is `pending` in the step, or else goes to the
/// next, and Page Up goes to the one before. In a small window, where the whole page scrolls, they are
/// left to scroll it.
#[hook]
pub fn use_clicker(place: Place, pending: Option<Callback<()>>) {
    let follow = move |event: Event| {
        let Some(key) = event.dyn_ref::<KeyboardEvent>() else {
            return;
        };
        let target = match key.key().as_str() {
            _ if key.alt_key() || key.ctrl_key() || key.meta_key() || comes_from(key, "dialog") => {
                return;
            }
            "PageDown" => place.next(),
            "PageUp" => place.previous(),
            _ => return,
        };
        if (document().document_element())
            .is_some_and(|page| page.scroll_height() > page.client_height())
        {
            return;
        }
        key.prevent_default();
        match (&pending, target) {
            (Some(pending), _) if key.key() == "PageDown" => pending.emit(()),
            (_, Some(step @ Place::Step { .. })) => {
                _ = window().location().set_hash(&step.fragment())
            }
            _ => {}
        }
    };
    use_window_event("keydown", Callback::from(follow));
}

/// On a phone the figures lie under the text, where a change to them would go unseen.
pub fn bring_into_view(node: &NodeRef) {
    let Some(element) = node.cast::<web_sys::Element>() else {
        return;
    };
    let height = window()
        .inner_height()
        .ok()
        .and_then(|height| height.as_f64());
    if height.is_some_and(|height| element.get_bounding_client_rect().bottom() > height) {
        element.scroll_into_view_with_bool(false);
    }
}
