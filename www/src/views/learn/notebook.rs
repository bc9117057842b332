//! What a student has done, kept in the browser's local storage: the place, the ticks and the answers.
//!
//! Each has an entry of its own, so two tabs do not overwrite each other. If the browser refuses to
//! store them, they last until the page is closed.

use crate::browser::window;
use crate::lessons::exercises::EXERCISES;
use crate::lessons::{LESSONS, Place};
use std::cell::RefCell;
use std::collections::HashMap;
use tickmatch::internals::project::exercise::Exercise;

thread_local! {
    static UNSTORED: RefCell<HashMap<String, String>> = RefCell::default();
}

fn read(name: &str) -> Option<String> {
    let stored = || {
        window()
            .local_storage()
            .ok()??
            .get_item(&format!("tickmatch.learn.{name}"))
            .ok()?
    };
    UNSTORED
        .with_borrow(|unstored| unstored.get(name).cloned())
        .or_else(stored)
}

fn write(name: &str, value: &str) {
    let storage = window().local_storage().ok().flatten();
    let stored = storage.and_then(|storage| {
        storage
            .set_item(&format!("tickmatch.learn.{name}"), value)
            .ok()
    });
    UNSTORED.with_borrow_mut(|unstored| match stored {
        Some(()) => unstored.remove(name),
        None => unstored.insert(name.to_owned(), value.to_owned()),
    });
}

/// The fragment of the page that was last on show.
pub fn bookmark() -> Option<String> {
    read("place")
}

pub fn set_bookmark(fragment: &str) {
    write("place", fragment);
}

/// The tasks of a step that are done, with a bit for each. An exercise is one task.
pub fn ticks(place: Place) -> u32 {
    let ticks = read(&format!("ticks{}", place.fragment()));
    ticks.and_then(|ticks| ticks.parse().ok()).unwrap_or(0)
}

pub fn set_ticks(place: Place, ticks: u32) {
    write(&format!("ticks{}", place.fragment()), &ticks.to_string());
}

pub fn is_done(place: Place) -> bool {
    let tasks = match place {
        Place::Step { lesson, step } => LESSONS[lesson].steps[step].tasks.len(),
        Place::Exercise(_) | Place::Contents => 1,
    };
    ticks(place).trailing_ones() as usize >= tasks
}

/// A shipped exercise is known by its name, and any other by its sentence.
fn answer_name(exercise: &Exercise) -> String {
    let shipped = EXERCISES
        .iter()
        .find(|shipped| shipped.exercise() == *exercise);
    format!(
        "answer.{}",
        shipped.map_or(&exercise.sentence[..], |shipped| shipped.name)
    )
}

/// The student's automaton, in DOT.
pub fn answer(exercise: &Exercise) -> Option<String> {
    read(&answer_name(exercise))
}

pub fn set_answer(exercise: &Exercise, dot: &str) {
    write(&answer_name(exercise), dot);
}
