//! Hooks that join components to the browser and to the worker.

mod gestures;
mod job;
mod query;
mod run;

pub use gestures::{Gesture, Pointer, use_gestures};
pub use job::{Job, use_job};
pub use query::use_answer;
pub use run::{Activity, Outcome, Running, read_word, use_run};

use crate::browser::{comes_from, focus_next};
use crate::document::{Action, History};
use crate::geometry::{Xy, xy};
use gloo_events::{EventListener, EventListenerOptions};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use wasm_bindgen::{JsCast, closure::Closure};
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

impl Reducible for History {
    type Action = Action;

    fn reduce(mut self: Rc<Self>, action: Action) -> Rc<Self> {
        Rc::make_mut(&mut self).apply(action);
        self
    }
}

/// A cell with the value of the last render, for code that outlives a render.
#[hook]
pub fn use_latest<T: Clone + 'static>(value: T) -> Rc<RefCell<T>> {
    let cell = use_mut_ref(|| value.clone());
    *cell.borrow_mut() = value;
    cell
}

/// The size of a surface, in the pixels that it is drawn in; zero until it has been laid out.
///
/// A hidden surface keeps its last size. The observer reports a frame late, so a surface that is
/// shown again would otherwise be drawn at size zero first, and then jump under the pointer.
#[hook]
pub fn use_size(node: &NodeRef) -> Xy {
    let size = use_state_eq(Xy::default);
    let setter = size.setter();
    use_effect_with(node.clone(), move |node| {
        let watch = node.cast::<Element>().and_then(|element| {
            let measured = element.clone();
            let measure = move || {
                let (width, height) = (measured.client_width(), measured.client_height());
                if width > 0 {
                    let size = xy(width.into(), height.into());
                    setter.set(size * crate::browser::magnification().recip());
                }
            };
            measure();
            let callback = Closure::<dyn Fn()>::new(measure);
            let observer = ResizeObserver::new(callback.as_ref().unchecked_ref()).ok()?;
            observer.observe(&element);
            Some((observer, callback))
        });
        move || watch.iter().for_each(|(observer, _)| observer.disconnect())
    });
    *size
}

/// Listens to an event anywhere in the window.
#[hook]
pub fn use_window_event(kind: &'static str, callback: Callback<Event>) {
    let callback = use_latest(callback);
    use_effect_with((), move |()| {
        let options = EventListenerOptions::enable_prevent_default();
        let listener = EventListener::new_with_options(
            &crate::browser::window(),
            kind,
            options,
            move |event| {
                let callback = callback.borrow().clone();
                callback.emit(event.clone());
            },
        );
        move || drop(listener)
    });
}

/// Makes F6 move the focus round the `panels` under `parent`, and Shift+F6 the other way.
#[hook]
pub fn use_panel_key(parent: &NodeRef, panels: &'static str) {
    let parent = parent.clone();
    let follow = move |event: Event| {
        let key = (event.dyn_ref::<KeyboardEvent>())
            .filter(|key| key.key() == "F6" && !comes_from(key, "dialog"));
        if let Some((key, parent)) = key.zip(parent.cast::<Element>()) {
            key.prevent_default();
            focus_next(&parent, panels, if key.shift_key() { -1 } else { 1 });
        }
    };
    use_window_event("keydown", Callback::from(follow));
}

/// A new number for a gesture, whose changes are undone together.
pub fn new_gesture() -> u32 {
    thread_local! {
        static LAST: Cell<u32> = const { Cell::new(0) };
    }
    LAST.replace(LAST.get() + 1)
}

/// The gesture of a text field: typing is one, until it pauses.
#[hook]
pub fn use_typing() -> Callback<(), u32> {
    const PAUSE_MS: f64 = 1500.0;
    let last = use_mut_ref(|| (f64::NEG_INFINITY, 0));
    Callback::from(move |()| {
        let (now, (then, gesture)) = (crate::browser::now(), *last.borrow());
        *last.borrow_mut() = (
            now,
            if now - then > PAUSE_MS {
                new_gesture()
            } else {
                gesture
            },
        );
        last.borrow().1
    })
}
