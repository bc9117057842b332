//! The timeline, on which events are chosen, dragged, added and removed.

use crate::browser::value_of;
use crate::chart::timeline::Timeline;
use crate::document::{Action, Content, WordSource};
use crate::geometry::Xy;
use crate::hooks::{Gesture, new_gesture, use_gestures, use_size};
use crate::viewport::Span;
use crate::views::bench::{Bench, use_bench, use_query, value};
use crate::views::charts::{Picture, key_gesture, zoom_buttons};
use crate::views::notices::Notice;
use crate::views::widgets::{button, hint};
use crate::worker::locate::Focus;
use crate::worker::words::EventsInView;
use std::rc::Rc;
use tickmatch::internals::model::Time;
use yew::prelude::*;

type Events = Vec<(String, Time)>;

enum Drag {
    Pan,
    /// Choosing a segment, from this time.
    Segment(Time),
    /// The word without the event that is held, that event's name, and the gesture.
    Event(Events, String, u32),
}

#[component]
pub fn TimelineView() -> Html {
    let (bench, node) = (use_bench(), use_node_ref());
    let (size, moved, drag) = (use_size(&node), use_state_eq(|| None), use_mut_ref(|| None));
    let facts = bench.word().into_owned();
    let timeline = Timeline {
        span: moved.unwrap_or_else(|| Span::of_word(&facts, facts.last)),
        size,
    };
    let (span, data) = (
        timeline.span,
        use_query(
            &bench,
            (size.x > 0.0).then(|| EventsInView {
                span: timeline.span,
                width: timeline.width(),
            }),
        ),
    );
    use_effect_with(bench.subject(), clone!(moved => move |_| moved.set(None)));
    use_effect_with(
        bench.marks.stretch,
        clone!(moved, drag => move |stretch: &Option<(Time, Time)>| {
            if let Some(shown) = stretch.map(|(from, to)| span.revealing(from, to)).filter(|&shown| shown != span && drag.borrow().is_none()) {
                moved.set(Some(shown));
            }
        }),
    );

    let gesture = bench.callback(clone!(data, moved => move |bench, gesture: Gesture| {
        let event_at = |at: Xy, slack: f64| value(&data).and_then(|data| timeline.event_at(data, at, slack)).map(|tick| tick.index);
        let pan = |by: Xy| moved.set(Some(span.panned(-by.x / timeline.width())));
        match gesture {
            Gesture::Tap(pointer) => bench.set_focus.set(event_at(pointer.at, pointer.slack()).map(Focus::Event)),
            Gesture::DoubleTap(pointer) if event_at(pointer.at, pointer.slack()).is_none() => {
                moved.set(Some(span));
                add_event(bench, Some(timeline.time_at(pointer.at.x)));
            }
            Gesture::Grab(pointer) => {
                moved.set(Some(span));
                drag.replace(Some(match event_at(pointer.at, pointer.slack()).zip(editable(bench)) {
                    _ if pointer.modified || timeline.is_on_axis(pointer.at) => Drag::Pan,
                    Some((index, mut events)) if index < events.len() => {
                        let (name, _) = events.remove(index);
                        Drag::Event(events, name, new_gesture())
                    }
                    _ => Drag::Segment(timeline.time_at(pointer.at.x)),
                }));
            }
            Gesture::Drag { at, by } => match (&*drag.borrow(), timeline.time_at(at.x)) {
                (Some(Drag::Pan), _) => pan(by),
                (Some(Drag::Segment(from)), to) => bench.explain(Focus::Point(to.min(*from).max(facts.start), to.max(*from))),
                (Some(Drag::Event(others, name, gesture)), time) => put_event(bench, others.clone(), name.clone(), time, *gesture),
                (None, _) => {}
            },
            Gesture::Drop(_) => _ = drag.take(),
            Gesture::Pan(by) => pan(by),
            Gesture::Zoom { at, factor, .. } => moved.set(Some(span.zoomed(timeline.part(at.x), factor))),
            Gesture::Hover(_) | Gesture::DoubleTap(_) => {}
        }
    }));
    use_gestures(&node, gesture.clone());

    let chosen = match bench.focus {
        Some(Focus::Event(index)) if index < facts.len => Some(index),
        _ => None,
    };
    let onkeydown = bench.callback(clone!(gesture => move |bench, event: KeyboardEvent| match event.key().as_str() {
        "ArrowLeft" if !event.shift_key() => bench.choose(Focus::Event(chosen.map_or(0, |index| index.saturating_sub(1)))),
        "ArrowRight" if !event.shift_key() => bench.choose(Focus::Event(chosen.map_or(0, |index| (index + 1).min(facts.len - 1)))),
        "Delete" | "Backspace" => chosen.into_iter().for_each(|index| remove_event(bench, index)),
        _ => key_gesture(&event, size).into_iter().for_each(|own| gesture.emit(own)),
    }));
    let scene = Rc::new(timeline.scene(value(&data), &bench.marks, &facts.report));
    html! {
        <>
            <div class="surface timeline result" ref={node} tabindex="0" role="group" aria-label="Timeline" {onkeydown}>
                <Picture {scene} label={format!("{} events on a time axis", facts.len)} />
            </div>
            <div class="bar tools">
                {event_tools(&bench, chosen)}
                <span class="grow" />
                {zoom_buttons(["Zoom in on the timeline", "Zoom out of the timeline", "Fit the timeline"], size, &gesture, Callback::from(move |()| moved.set(None)))}
            </div>
        </>
    }
}

fn event_tools(bench: &Rc<Bench>, chosen: Option<usize>) -> Html {
    let Some(events) = editable(bench) else {
        let short = bench
            .summary()
            .and_then(|summary| summary.word.events.clone())
            .filter(|_| bench.run.is_current);
        let convert = short.map(|events| {
            button(
                "Edit as a plain word",
                bench.callback(move |bench, ()| set_events(bench, &events, new_gesture())),
            )
        });
        return html! { <>{for convert}{hint("Drag over a stretch to explain it, or the axis to pan.")}</> };
    };
    let Some((index, (name, time))) =
        chosen.and_then(|index| Some((index, events.get(index)?.clone())))
    else {
        let advice = if events.is_empty() {
            "Or type, paste or drop a log."
        } else {
            "Drag an event to move it, or over a stretch to explain it."
        };
        return html! { <>{button("Add event", bench.callback(|bench, ()| add_event(bench, None)))}{hint(advice)}</> };
    };
    // Until the word has been read again, `events` are those from before the last change.
    let readonly = bench
        .outcome()
        .is_some_and(|outcome| outcome.inputs.word != bench.document.word);
    let rename = bench.callback(clone!(events => move |bench, event: Event| {
        let (mut events, name) = (events.clone(), value_of(&event));
        if !name.trim().is_empty() {
            events[index].0 = name.trim().to_owned();
            set_events(bench, &events, new_gesture());
        }
    }));
    let retime =
        bench.callback(
            move |bench, event: Event| match value_of(&event).trim().parse::<Time>() {
                Ok(time) => {
                    let mut others = events.clone();
                    let (name, _) = others.remove(index);
                    put_event(bench, others, name, time, new_gesture());
                }
                Err(error) => bench.notify.emit(Notice::error(error)),
            },
        );
    html! {
        <>
            <EventField key={format!("name {index} {name}")} label={format!("Event {}", index + 1)} value={name.clone()} {readonly} onchange={rename} />
            <EventField key={format!("time {index} {time}")} label="at time" value={time.to_string()} {readonly} onchange={retime} />
            <button key="remove" type="button" onclick={bench.callback(move |bench, _| remove_event(bench, index))}>{"Remove event"}</button>
        </>
    }
}

#[derive(PartialEq, Properties)]
struct EventFieldProps {
    label: AttrValue,
    value: AttrValue,
    readonly: bool,
    onchange: Callback<Event>,
}

/// A field that keeps what is typed until Enter, or until it is left.
#[component]
fn EventField(props: &EventFieldProps) -> Html {
    let text = use_state(|| props.value.to_string());
    html! {
        <label class="field short"><span>{&props.label}</span>
            <input value={(*text).clone()} readonly={props.readonly} spellcheck="false" onchange={&props.onchange} oninput={move |event: InputEvent| text.set(value_of(&event))} />
        </label>
    }
}

/// The events of a word that loses nothing by being written out again.
fn editable(bench: &Bench) -> Option<Events> {
    let outcome = bench.outcome()?;
    let (word, facts) = (&outcome.inputs.word, &outcome.summary.word);
    let (Content::Text(text), Some(events)) = (&word.content, &facts.events) else {
        return None;
    };
    let again = WordSource::of_events(events, facts.start);
    // Two words for each event leave no room for a header, a comment or another column.
    let is_bare =
        text.split_whitespace().count() == 2 * events.len() && !text.contains([',', ';', '|']);
    (!facts.report.dates
        && word.reading == again.reading
        && (is_bare || word.content == again.content))
        .then(|| events.clone())
}

fn set_events(bench: &Bench, events: &Events, gesture: u32) {
    let start = bench.word().start;
    let word = WordSource {
        name: bench.document.word.name.clone(),
        ..WordSource::of_events(events, start)
    };
    bench.dispatch(Action::SetWord(word).part_of(gesture));
}

/// Puts an event among the others, at the nearest time that a word can hold, and chooses it.
fn put_event(bench: &Bench, mut events: Events, name: String, time: Time, gesture: u32) {
    let start = bench.word().start;
    let time = time.clamp(start, tickmatch::internals::model::latest_time(start));
    let index = events.partition_point(|(_, other)| *other <= time);
    events.insert(index, (name, time));
    set_events(bench, &events, gesture);
    bench.choose(Focus::Event(index));
}

/// Without a time, it goes one unit after the last event.
fn add_event(bench: &Bench, time: Option<Time>) {
    let Some((events, summary)) = editable(bench).zip(bench.summary()) else {
        return;
    };
    let time = time.unwrap_or(Time::from_ticks(
        summary.word.last.ticks() + Time::TICKS_PER_UNIT,
    ));
    let before = events
        .iter()
        .rfind(|(_, other)| *other <= time)
        .map(|(name, _)| name);
    let name = before
        .or(summary.alphabet.first())
        .map_or("a", String::as_str)
        .to_owned();
    put_event(bench, events, name, time, new_gesture());
}

fn remove_event(bench: &Bench, index: usize) {
    if let Some(mut events) = editable(bench).filter(|events| index < events.len()) {
        events.remove(index);
        set_events(bench, &events, new_gesture());
        bench.set_focus.set(None);
    }
}
