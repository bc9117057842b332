//! The timeline, on which events are chosen, dragged, added and removed.
//!
//! The picture is that of the last run, which may be of an earlier word. An edit therefore never takes
//! events from it, but from the document.

use crate::browser::value_of;
use crate::chart::timeline::Timeline;
use crate::document::{Action, PlainWord};
use crate::geometry::Xy;
use crate::hooks::{Gesture, new_gesture, use_gestures, use_size};
use crate::viewport::Span;
use crate::views::charts::{Picture, key_gesture, zoom_buttons};
use crate::views::notices::Notice;
use crate::views::widgets::{button, hint};
use crate::views::workspace::{Workspace, use_query, use_workspace, value};
use crate::worker::locate::Focus;
use crate::worker::words::{EventsInView, Tick};
use std::rc::Rc;
use tickmatch::internals::model::Time;
use yew::prelude::*;

enum Drag {
    Pan,
    /// Choosing a segment, from this time.
    Segment(Time),
    /// The word without the event that is held, that event's name, and the gesture.
    Event(PlainWord, String, u32),
}

#[component]
pub fn TimelineView() -> Html {
    let (workspace, node) = (use_workspace(), use_node_ref());
    let (size, moved, drag) = (use_size(&node), use_state_eq(|| None), use_mut_ref(|| None));
    let facts = workspace.word().into_owned();
    let timeline = Timeline {
        span: moved.unwrap_or_else(|| Span::of_word(&facts, facts.last)),
        size,
    };
    let (span, data) = (
        timeline.span,
        use_query(
            &workspace,
            (size.x > 0.0).then(|| EventsInView {
                span: timeline.span,
                width: timeline.width(),
            }),
        ),
    );
    use_effect_with(
        workspace.subject(),
        clone!(moved => move |_| moved.set(None)),
    );
    use_effect_with(
        workspace.marks.stretch,
        clone!(moved, drag => move |stretch: &Option<(Time, Time)>| {
            if let Some(shown) = stretch.map(|(from, to)| span.revealing(from, to)).filter(|&shown| shown != span && drag.borrow().is_none()) {
                moved.set(Some(shown));
            }
        }),
    );

    let gesture = workspace.callback(clone!(data, moved => move |workspace, gesture: Gesture| {
        let event_at = |at: Xy, slack: f64| value(&data).and_then(|data| timeline.event_at(data, at, slack));
        let pan = |by: Xy| moved.set(Some(span.panned(-by.x / timeline.width())));
        match gesture {
            Gesture::Tap(pointer) => workspace.set_focus.set(event_at(pointer.at, pointer.slack()).map(|tick| Focus::Event(tick.index))),
            Gesture::DoubleTap(pointer) if event_at(pointer.at, pointer.slack()).is_none() => {
                moved.set(Some(span));
                add_event(workspace, Some(timeline.time_at(pointer.at.x)));
            }
            Gesture::Grab(pointer) => {
                moved.set(Some(span));
                drag.replace(Some(match event_at(pointer.at, pointer.slack()).zip(editable(workspace)) {
                    _ if pointer.modified || timeline.is_on_axis(pointer.at) => Drag::Pan,
                    Some((tick, mut word)) if has_event(&word, tick) => {
                        let (name, _) = word.events.remove(tick.index);
                        Drag::Event(word, name, new_gesture())
                    }
                    _ => Drag::Segment(timeline.time_at(pointer.at.x)),
                }));
            }
            Gesture::Drag { at, by } => match (&*drag.borrow(), timeline.time_at(at.x)) {
                (Some(Drag::Pan), _) => pan(by),
                (Some(Drag::Segment(from)), to) => workspace.explain(Focus::Point(to.min(*from).max(facts.start), to.max(*from))),
                (Some(Drag::Event(others, name, gesture)), time) => put_event(workspace, others.clone(), name.clone(), time, *gesture),
                (None, _) => {}
            },
            Gesture::Drop(_) => _ = drag.take(),
            Gesture::Pan(by) => pan(by),
            Gesture::Zoom { at, factor, .. } => moved.set(Some(span.zoomed(timeline.part(at.x), factor))),
            Gesture::Hover(_) | Gesture::DoubleTap(_) => {}
        }
    }));
    use_gestures(&node, gesture.clone());

    let plain = use_memo(
        (
            workspace.document.word.clone(),
            workspace.document.automaton.alphabet(),
        ),
        |(word, alphabet)| PlainWord::read(word, alphabet),
    );
    let chosen = match workspace.focus {
        Some(Focus::Event(index)) => Some(index),
        _ => None,
    };
    let onkeydown = workspace.callback(clone!(gesture => move |workspace, event: KeyboardEvent| match event.key().as_str() {
        "ArrowLeft" if !event.shift_key() => workspace.choose(Focus::Event(chosen.map_or(0, |index| index.saturating_sub(1)))),
        "ArrowRight" if !event.shift_key() => workspace.choose(Focus::Event(chosen.map_or(0, |index| (index + 1).min(facts.len.saturating_sub(1))))),
        "Delete" | "Backspace" => chosen.into_iter().for_each(|index| remove_event(workspace, index)),
        _ => key_gesture(&event, size).into_iter().for_each(|key| gesture.emit(key)),
    }));
    let scene = Rc::new(timeline.scene(value(&data), &workspace.marks, &facts.report));
    html! {
        <>
            <div class="surface timeline result" ref={node} tabindex="0" role="group" aria-label="Timeline" {onkeydown}>
                <Picture {scene} label={format!("{} events on a time axis", facts.len)} />
            </div>
            <div class="bar tools">
                {event_tools(&workspace, Option::as_ref(&plain), chosen)}
                <span class="grow" />
                {zoom_buttons(["Zoom in on the timeline", "Zoom out of the timeline", "Fit the timeline"], size, &gesture, Callback::from(move |()| moved.set(None)))}
            </div>
        </>
    }
}

/// `plain` is what [`PlainWord::read`] makes of the document's word.
fn event_tools(
    workspace: &Rc<Workspace>,
    plain: Option<&(PlainWord, bool)>,
    chosen: Option<usize>,
) -> Html {
    let Some((word, true)) = plain else {
        let convert = plain.cloned().map(|(word, _)| {
            let act = workspace
                .callback(move |workspace, ()| _ = set_word(workspace, &word, new_gesture()));
            button("Edit as a plain word", act)
        });
        return html! { <>{for convert}{hint("Drag over a stretch to explain it, or the axis to pan.")}</> };
    };
    let Some((index, (name, time))) =
        chosen.and_then(|index| Some((index, word.events.get(index)?)))
    else {
        let advice = if word.events.is_empty() {
            "Or type, paste or drop a log."
        } else {
            "Drag an event to move it, or over a stretch to explain it."
        };
        return html! { <>{button("Add event", workspace.callback(|workspace, ()| add_event(workspace, None)))}{hint(advice)}</> };
    };
    let rename = workspace.callback(move |workspace, event: Event| {
        rename_event(workspace, index, value_of(&event).trim())
    });
    let retime =
        workspace.callback(
            move |workspace, event: Event| match value_of(&event).trim().parse() {
                Ok(time) => move_event(workspace, index, time),
                Err(error) => workspace.notify.emit(Notice::error(error)),
            },
        );
    html! {
        <>
            <EventField key={format!("name {index} {name}")} label={format!("Event {}", index + 1)} value={name.clone()} onchange={rename} />
            <EventField key={format!("time {index} {time}")} label="at time" value={time.to_string()} onchange={retime} />
            <button key="remove" type="button" onclick={workspace.callback(move |workspace, _| remove_event(workspace, index))}>{"Remove event"}</button>
        </>
    }
}

#[derive(PartialEq, Properties)]
struct EventFieldProps {
    label: AttrValue,
    value: AttrValue,
    onchange: Callback<Event>,
}

/// A field that keeps what is typed until Enter, or until it is left.
#[component]
fn EventField(props: &EventFieldProps) -> Html {
    let text = use_state(|| props.value.to_string());
    html! {
        <label class="field short"><span>{&props.label}</span>
            <input value={(*text).clone()} spellcheck="false" onchange={&props.onchange} oninput={move |event: InputEvent| text.set(value_of(&event))} />
        </label>
    }
}

/// The document's word as it is at this moment, if it loses nothing by being written out again.
fn editable(workspace: &Workspace) -> Option<PlainWord> {
    let document = &workspace.history.present;
    let (word, is_lossless) = PlainWord::read(&document.word, &document.automaton.alphabet())?;
    is_lossless.then_some(word)
}

/// Whether an event of the picture is still there in the word.
fn has_event(word: &PlainWord, tick: &Tick) -> bool {
    (word.events.get(tick.index)).is_some_and(|(_, time)| *time == tick.time)
}

/// Says whether the word was kept. If not, the user is told why.
fn set_word(workspace: &Workspace, word: &PlainWord, gesture: u32) -> bool {
    match word.write() {
        Ok(mut source) => {
            source.name.clone_from(&workspace.history.present.word.name);
            workspace.dispatch(Action::SetWord(source).part_of(gesture))
        }
        Err(cause) => {
            workspace
                .notify
                .emit(Notice::error(format!("Nothing was changed: {cause}")));
            false
        }
    }
}

/// Puts an event among the others, and chooses it.
fn put_event(workspace: &Workspace, mut word: PlainWord, name: String, time: Time, gesture: u32) {
    let index = word.insert(name, time);
    if set_word(workspace, &word, gesture) {
        workspace.choose(Focus::Event(index));
    }
}

/// Without a time, it goes one unit after the last event. It is named after the event before it.
fn add_event(workspace: &Workspace, time: Option<Time>) {
    let Some(word) = editable(workspace) else {
        return;
    };
    let last = word.events.last().map_or(word.start, |(_, time)| *time);
    let time = time.unwrap_or(Time::from_ticks(last.ticks() + Time::TICKS_PER_UNIT));
    let before = word.events.iter().rfind(|(_, other)| *other <= time);
    let name = (before.map(|(name, _)| name.clone()))
        .or_else(|| workspace.document.automaton.alphabet().into_iter().next())
        .unwrap_or_else(|| "a".to_owned());
    put_event(workspace, word, name, time, new_gesture());
}

fn editable_at(workspace: &Workspace, index: usize) -> Option<PlainWord> {
    editable(workspace).filter(|word| index < word.events.len())
}

fn rename_event(workspace: &Workspace, index: usize, name: &str) {
    if let Some(mut word) = editable_at(workspace, index).filter(|_| !name.is_empty()) {
        word.events[index].0 = name.to_owned();
        set_word(workspace, &word, new_gesture());
    }
}

fn move_event(workspace: &Workspace, index: usize, time: Time) {
    if let Some(mut word) = editable_at(workspace, index) {
        let (name, _) = word.events.remove(index);
        put_event(workspace, word, name, time, new_gesture());
    }
}

fn remove_event(workspace: &Workspace, index: usize) {
    if let Some(mut word) = editable_at(workspace, index) {
        word.events.remove(index);
        set_word(workspace, &word, new_gesture());
        workspace.set_focus.set(None);
    }
}
