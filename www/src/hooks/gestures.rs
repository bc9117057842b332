//! Mouse, pen, touch and wheel, as one set of gestures. The drawing and the charts handle taps, drags
//! and zooms, and need not know which device made them.

use super::use_latest;
use crate::browser::{comes_from, document, is_embedded, magnification, property};
use crate::geometry::{Xy, xy};
use gloo_events::{EventListener, EventListenerOptions};
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

const DOUBLE_TAP_MS: f64 = 400.0;
const DRAGGABLE: &str = ".board .state, .board .edge, .board.selecting, .handle";

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pointer {
    /// From the surface's top left corner, in its own pixels.
    pub at: Xy,
    /// Whether Shift, Ctrl or Cmd is held.
    pub modified: bool,
    pub touch: bool,
}

impl Pointer {
    /// How far it may miss what it aims at.
    pub fn slack(self) -> f64 {
        if self.touch { 12.0 } else { 6.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gesture {
    Hover(Option<Xy>),
    Tap(Pointer),
    /// It follows a `Tap`.
    DoubleTap(Pointer),
    /// A drag begins; the pointer is where it was pressed.
    Grab(Pointer),
    Drag {
        at: Xy,
        by: Xy,
    },
    /// A drag ends there, or is cancelled.
    Drop(Option<Xy>),
    /// With `sideways`, only the level axis is meant.
    Zoom {
        at: Xy,
        factor: f64,
        sideways: bool,
    },
    Pan(Xy),
}

#[derive(Default)]
struct Tracker {
    down: Vec<(i32, Xy)>,
    pressed: Option<Pointer>,
    is_dragging: bool,
    last_tap: Option<(f64, Xy)>,
}

impl Tracker {
    fn press(&mut self, id: i32, pointer: Pointer) -> Vec<Gesture> {
        self.down.retain(|&(other, _)| other != id);
        self.down.push((id, pointer.at));
        self.pressed = (self.down.len() == 1).then_some(pointer);
        std::mem::take(&mut self.is_dragging)
            .then_some(Gesture::Drop(None))
            .into_iter()
            .collect()
    }

    fn travel(&mut self, id: i32, at: Xy) -> Vec<Gesture> {
        let Some(index) = self.down.iter().position(|&(other, _)| other == id) else {
            return vec![Gesture::Hover(Some(at))];
        };
        let before = std::mem::replace(&mut self.down[index].1, at);
        if let [_, _] = self.down[..] {
            let other = self.down[1 - index].1;
            let factor = (at - other).length().max(1.0) / (before - other).length().max(1.0);
            return vec![
                Gesture::Pan((at - before) * 0.5),
                Gesture::Zoom {
                    at: (at + other) * 0.5,
                    factor,
                    sideways: false,
                },
            ];
        }
        match self.pressed {
            _ if self.is_dragging => vec![Gesture::Drag {
                at,
                by: at - before,
            }],
            Some(pressed) if (at - pressed.at).length() > 0.7 * pressed.slack() => {
                self.is_dragging = true;
                vec![
                    Gesture::Grab(pressed),
                    Gesture::Drag {
                        at,
                        by: at - pressed.at,
                    },
                ]
            }
            _ => Vec::new(),
        }
    }

    /// `time` is the event's own, so that a busy page does not take a double tap for two taps.
    fn release(&mut self, id: i32, at: Option<Xy>, time: f64) -> Vec<Gesture> {
        self.down.retain(|&(other, _)| other != id);
        match (self.pressed.take(), at) {
            _ if std::mem::take(&mut self.is_dragging) => vec![Gesture::Drop(at)],
            (Some(pressed), Some(at)) => {
                let is_second = self.last_tap.is_some_and(|(then, there)| {
                    time - then < DOUBLE_TAP_MS && (at - there).length() < 2.0 * pressed.slack()
                });
                self.last_tap = (!is_second).then_some((time, at));
                vec![if is_second {
                    Gesture::DoubleTap(pressed)
                } else {
                    Gesture::Tap(pressed)
                }]
            }
            _ => Vec::new(),
        }
    }

    fn handle(&mut self, element: &HtmlElement, event: &Event) -> Vec<Gesture> {
        if event.type_() == "touchstart" {
            // A finger scrolls the page, unless it is on something that can be dragged or has company.
            let fingers = property(&property(event, "touches"), "length").as_f64();
            if comes_from(event, DRAGGABLE) || fingers > Some(1.0) {
                event.prevent_default();
            }
            return Vec::new();
        }
        let (mouse, corner) = (
            event.unchecked_ref::<MouseEvent>(),
            element.get_bounding_client_rect(),
        );
        let at = xy(
            f64::from(mouse.client_x()) - corner.left(),
            f64::from(mouse.client_y()) - corner.top(),
        ) * magnification().recip();
        let pointer = event.unchecked_ref::<PointerEvent>();
        match event.type_().as_str() {
            "pointerdown" if mouse.button() == 0 => {
                _ = element.set_pointer_capture(pointer.pointer_id());
                let modified = mouse.shift_key() || mouse.ctrl_key() || mouse.meta_key();
                self.press(
                    pointer.pointer_id(),
                    Pointer {
                        at,
                        modified,
                        touch: pointer.pointer_type() == "touch",
                    },
                )
            }
            "pointermove" => self.travel(pointer.pointer_id(), at),
            "pointerup" => self.release(pointer.pointer_id(), Some(at), event.time_stamp()),
            "pointercancel" => self.release(pointer.pointer_id(), None, event.time_stamp()),
            "pointerleave" => vec![Gesture::Hover(None)],
            "wheel" if !mouse.ctrl_key() && wheel_scrolls_the_page(element) => Vec::new(),
            "wheel" => {
                event.prevent_default();
                let wheel = event.unchecked_ref::<WheelEvent>();
                let delta = xy(wheel.delta_x(), wheel.delta_y())
                    * if wheel.delta_mode() == WheelEvent::DOM_DELTA_PIXEL {
                        1.0
                    } else {
                        30.0
                    };
                if delta.x.abs() > delta.y.abs() && !mouse.shift_key() {
                    return vec![Gesture::Pan(xy(-delta.x, 0.0))];
                }
                vec![Gesture::Zoom {
                    at,
                    factor: (-(delta.x + delta.y).clamp(-500.0, 500.0) * 0.002).exp(),
                    sideways: mouse.shift_key(),
                }]
            }
            "mousedown" => {
                // After a touch this comes late, and would take the focus from a field that the tap opened.
                event.prevent_default();
                Vec::new()
            }
            _ => Vec::new(),
        }
    }
}

/// On a page that scrolls, a surface takes the wheel only once it has the focus.
fn wheel_scrolls_the_page(surface: &HtmlElement) -> bool {
    let root = document().document_element();
    let scrolls =
        is_embedded() || root.is_some_and(|root| root.scroll_height() > root.client_height());
    scrolls && !surface.matches(":focus-within").unwrap_or(false)
}

#[hook]
pub fn use_gestures(node: &NodeRef, callback: Callback<Gesture>) {
    let callback = use_latest(callback);
    use_effect_with(node.clone(), move |node| {
        let tracker = Rc::new(RefCell::new(Tracker::default()));
        let listen = |element: HtmlElement| {
            [
                "pointerdown",
                "pointermove",
                "pointerup",
                "pointercancel",
                "pointerleave",
                "wheel",
                "mousedown",
                "touchstart",
            ]
            .map(|kind| {
                let (tracker, callback, surface) =
                    (tracker.clone(), callback.clone(), element.clone());
                EventListener::new_with_options(
                    &element,
                    kind,
                    EventListenerOptions::enable_prevent_default(),
                    move |event| {
                        if kind == "pointerdown" {
                            let target = event.target_dyn_into::<HtmlElement>();
                            let handle = target.filter(|_| comes_from(event, ".handle"));
                            crate::browser::focus_in_place(handle.as_ref().unwrap_or(&surface));
                        }
                        let (gestures, callback) = (
                            tracker.borrow_mut().handle(&surface, event),
                            callback.borrow().clone(),
                        );
                        gestures
                            .into_iter()
                            .for_each(|gesture| callback.emit(gesture));
                    },
                )
            })
        };
        let listeners = node.cast::<HtmlElement>().map(listen);
        move || drop(listeners)
    });
}
