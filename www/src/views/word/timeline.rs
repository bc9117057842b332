//! The timeline, on which the interval is held, and events are chosen, dragged, added and removed.
//!
//! The picture is that of the last run, which may be of an earlier word. An edit therefore never takes
//! events from it, but from the document.

use crate::chart::legend::TIMELINE;
use crate::chart::timeline::Timeline;
use crate::document::{Action, PlainWord};
use crate::geometry::Xy;
use crate::hooks::{Gesture, Pointer, new_gesture, use_gestures, use_size};
use crate::viewport::Span;
use crate::views::charts::{Handle, Picture, key_gesture, legend, verdict_class, zoom_buttons};
use crate::views::choice::{Change, Origin};
use crate::views::notices::Notice;
use crate::views::widgets::{EntryField, button, hint};
use crate::views::workspace::{Workspace, use_query, use_workspace, value};
use crate::worker::locate::Focus;
use crate::worker::words::{EventsInView, Tick};
use std::rc::Rc;
use tickmatch::internals::model::Time;
use yew::prelude::*;

/// A word with more events than this opens on the surroundings of its first match.
const OVERVIEW_EVENTS: usize = 100;

enum Drag {
    Pan,
    /// Choosing a stretch, from this time.
    Stretch(Time),
    /// The start (0) or the end (1) of the interval, and how far the pointer is to the right of it.
    Handle(usize, f64),
    /// The word without the event that is held, that event's name, and the gesture.
    Event(PlainWord, String, u32),
}

#[component]
pub fn TimelineView() -> Html {
    let (workspace, node) = (use_workspace(), use_node_ref());
    let (size, moved, drag) = (use_size(&node), use_state_eq(|| None), use_mut_ref(|| None));
    // The event whose name and time are on show, and the stretch that is being dragged out.
    let (chosen, swept) = (
        use_state_eq(|| None::<usize>),
        use_state_eq(|| None::<(Time, Time)>),
    );
    let (facts, interval) = (workspace.word().into_owned(), workspace.interval());
    let span = moved.unwrap_or_else(|| Span::of_word(&facts, facts.last));
    let timeline = Timeline { span, size };
    let query = EventsInView {
        span,
        width: timeline.width(),
        reveal: workspace.marks.reveal,
    };
    let data = use_query(&workspace, (size.x > 0.0).then_some(query));
    workspace.displayed.0.borrow_mut().timeline = Some(span);
    use_effect_with(
        workspace.subject(),
        clone!(moved, chosen => move |_| {
            moved.set(None);
            chosen.set(None);
        }),
    );
    let (origin, surroundings) = (workspace.choice.origin, workspace.marks.surroundings);
    let is_violation = matches!(workspace.marks.focus, Some(Focus::MatchAt(_)));
    let is_fresh = workspace.has_fresh_marks();
    let is_long = facts.len > OVERVIEW_EVENTS;
    use_effect_with(
        (
            workspace.marks.stretch,
            origin == Origin::Opening && is_long,
        ),
        clone!(moved, drag => move |&(stretch, _): &(Option<(Time, Time)>, bool)| {
            let shown = stretch.filter(|_| is_fresh).and_then(|(from, to)| match origin {
                Origin::Picked if is_violation => Some(Span::around(from, to, 0.5)),
                Origin::Picked => Some(span.revealing(from, to)),
                Origin::Pointed => Some(span.following(to).following(from)),
                Origin::Opening => surroundings.filter(|_| is_long).map(|(from, to)| Span::around(from, to, 0.02)),
                Origin::Released => None,
            });
            if shown.is_some_and(|shown| shown != span) && drag.borrow().is_none() {
                moved.set(shown);
            }
        }),
    );

    let move_handle = workspace.callback(move |workspace, (side, x): (usize, f64)| {
        let time = timeline
            .time_at(x.clamp(timeline.x(span.start()), timeline.x(span.end())))
            .max(facts.start);
        match (workspace.interval(), side) {
            (Some((_, end)), 0) if time < end => workspace.point_at(Focus::Point(time, end)),
            (Some((start, _)), 1) if time > start => workspace.point_at(Focus::Point(start, time)),
            _ => {}
        }
    });
    let look_at = workspace.callback(clone!(moved => move |workspace, span: Option<Span>| {
        moved.set(span);
        workspace.change(Change::View(span));
    }));
    let choose_event = workspace.callback(clone!(chosen => move |workspace, index: Option<usize>| {
        chosen.set(index);
        index.map_or_else(|| workspace.clear_focus(), |index| workspace.point_at(Focus::Event(index)));
    }));
    // An edit keeps the interval in the focus, so that its verdict can be watched.
    let edited = workspace.callback(clone!(chosen => move |workspace, index: Option<usize>| {
        chosen.set(index);
        workspace.clear_focus();
    }));
    let gesture = workspace.callback(clone!(data, moved, swept, move_handle, look_at, choose_event, edited => move |workspace, gesture: Gesture| {
        let event_at = |pointer: Pointer| value(&data).and_then(|data| timeline.event_at(data, pointer.at, pointer.slack()));
        let handle_at = |pointer: Pointer| {
            let distance = |side: usize| Some(((timeline.handle(interval?, side)? - pointer.at).length(), side));
            let near = [0, 1].into_iter().filter_map(distance).filter(|&(distance, _)| distance <= 8.0 + pointer.slack());
            near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, side)| side).zip(interval)
        };
        let pan = |by: Xy| look_at.emit(Some(span.panned(-by.x / timeline.width())));
        match gesture {
            Gesture::Tap(pointer) => match value(&data).and_then(|data| timeline.skipped_start_at(data, pointer.at)) {
                Some(first) => workspace.point_at(Focus::Trial(first)),
                None => choose_event.emit(event_at(pointer).map(|tick| tick.index)),
            },
            Gesture::DoubleTap(pointer) if event_at(pointer).is_none() && handle_at(pointer).is_none() => {
                moved.set(Some(span));
                edited.emit(add_event(workspace, Some(timeline.time_at(pointer.at.x))));
            }
            Gesture::Grab(pointer) => {
                moved.set(Some(span));
                drag.replace(Some(match (handle_at(pointer), event_at(pointer).zip(editable(workspace))) {
                    (Some((side, (start, end))), _) => Drag::Handle(side, pointer.at.x - timeline.x([start, end][side])),
                    _ if pointer.modified || timeline.is_on_axis(pointer.at) => Drag::Pan,
                    (_, Some((tick, mut word))) if has_event(&word, tick) => {
                        let (name, _) = word.events.remove(tick.index);
                        Drag::Event(word, name, new_gesture())
                    }
                    _ => Drag::Stretch(timeline.time_at(pointer.at.x).max(facts.start)),
                }));
            }
            Gesture::Drag { at, by } => match (&*drag.borrow(), timeline.time_at(at.x)) {
                (Some(Drag::Pan), _) => pan(by),
                (Some(Drag::Handle(side, offset)), _) => move_handle.emit((*side, at.x - offset)),
                (Some(Drag::Stretch(from)), to) => {
                    let (from, to) = (to.min(*from).max(facts.start), to.max(*from));
                    swept.set(Some((from, to)));
                    workspace.point_at(Focus::Stretch(from, to));
                }
                (Some(Drag::Event(others, name, gesture)), time) => edited.emit(put_event(workspace, others.clone(), name.clone(), time, *gesture)),
                (None, _) => {}
            },
            Gesture::Drop(_) => {
                drag.take();
                swept.set(None);
            }
            Gesture::Pan(by) => pan(by),
            Gesture::Zoom { at, factor, .. } => look_at.emit(Some(span.zoomed(timeline.part(at.x), factor))),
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
    let chosen = *chosen;
    let onkeydown = workspace.callback(clone!(gesture, edited => move |workspace, event: KeyboardEvent| match event.key().as_str() {
        _ if event.default_prevented() => {}
        "ArrowLeft" if !event.shift_key() => choose_event.emit(Some(chosen.map_or(0, |index| index.saturating_sub(1)))),
        "ArrowRight" if !event.shift_key() => choose_event.emit(Some(chosen.map_or(0, |index| (index + 1).min(facts.len.saturating_sub(1))))),
        "Escape" => choose_event.emit(None),
        "Delete" | "Backspace" => chosen.into_iter().for_each(|index| edited.emit(remove_event(workspace, index))),
        _ => key_gesture(&event, size).into_iter().for_each(|key| gesture.emit(key)),
    }));
    let matches = workspace.held.verdict();
    let handle = |side: usize| {
        let (time, at) = (
            interval.map(|(start, end)| [start, end][side])?,
            timeline.handle(interval?, side)?,
        );
        let handle = Handle {
            class: classes!(["start", "end"][side], verdict_class(matches)),
            name: ["Start of the interval", "End of the interval"][side],
            text: ["t", "t′"][side],
            value: workspace.show(time),
            at,
            size,
            onmove: move_handle.reform(move |by: Xy| (side, timeline.x(time) + by.x - by.y)),
        };
        Some(handle.view())
    };
    let mut scene = timeline.scene(
        value(&data),
        &workspace.marks,
        interval.map(|interval| (interval, matches)),
        &facts.report,
    );
    let chosen_tick =
        value(&data).and_then(|data| data.events.iter().find(|tick| Some(tick.index) == chosen));
    timeline.mark_choice(&mut scene, *swept, chosen_tick);
    html! {
        <>
            <div class="surface timeline result" ref={node} tabindex="0" role="group" aria-label="Timeline" {onkeydown}>
                <Picture scene={Rc::new(scene)} label={format!("{} events on a time axis", facts.len)} />
                {handle(0).unwrap_or_default()}{handle(1).unwrap_or_default()}
            </div>
            <div class="swap">
                {legend(TIMELINE)}
                <div class={classes!("bar", "tools", (chosen.is_none() && facts.len > 0).then_some("reveal"))}>
                    {event_tools(&workspace, Option::as_ref(&plain), chosen, &edited)}
                    <span class="grow" />
                    {zoom_buttons(["Zoom in on the timeline", "Zoom out of the timeline", "Fit the timeline"], size, &gesture, look_at.reform(|()| None))}
                </div>
            </div>
        </>
    }
}

/// `plain` is what [`PlainWord::read`] makes of the document's word. `edited` hears which event is
/// chosen after an edit.
fn event_tools(
    workspace: &Rc<Workspace>,
    plain: Option<&(PlainWord, bool)>,
    chosen: Option<usize>,
    edited: &Callback<Option<usize>>,
) -> Html {
    let plain = plain.filter(|_| is_whole(workspace));
    let Some((word, true)) = plain else {
        let convert = plain.cloned().map(|(word, _)| {
            let act = workspace
                .callback(move |workspace, ()| _ = set_word(workspace, &word, new_gesture()));
            button("Edit as a plain word", act)
        });
        return html! { <>{for convert}{hint("Drag over a stretch for its best attempt, or the axis to pan.")}</> };
    };
    let Some((index, (name, time))) =
        chosen.and_then(|index| Some((index, word.events.get(index)?)))
    else {
        let advice = if word.events.is_empty() {
            "Or type, paste or drop a log."
        } else {
            "Drag an event, a handle, or over a stretch."
        };
        return html! { <>{button("Add event", workspace.callback(clone!(edited => move |workspace, ()| edited.emit(add_event(workspace, None)))))}{hint(advice)}</> };
    };
    let rename =
        workspace.callback(move |workspace, name: String| rename_event(workspace, index, &name));
    let retime = workspace.callback(
        clone!(edited => move |workspace, time: String| match time.parse() {
            Ok(time) => edited.emit(move_event(workspace, index, time)),
            Err(error) => workspace.notify.emit(Notice::error(error)),
        }),
    );
    let remove = workspace.callback(
        clone!(edited => move |workspace, ()| edited.emit(remove_event(workspace, index))),
    );
    html! {
        <>
            <EntryField label={format!("Event {}", index + 1)} value={name.clone()} onchange={rename} />
            <EntryField label="at time" value={time.to_string()} onchange={retime} />
            {button("Remove event", remove)}
        </>
    }
}

/// Whether the timeline shows every event of the document's word, so that the indexes of the two agree.
fn is_whole(workspace: &Workspace) -> bool {
    let options = &workspace.history.present.options;
    options.per.is_empty() && !options.changes
}

/// The document's word as it is at this moment, if it loses nothing by being written out again.
fn editable(workspace: &Workspace) -> Option<PlainWord> {
    let document = &workspace.history.present;
    let (word, is_lossless) = PlainWord::read(&document.word, &document.automaton.alphabet())?;
    (is_lossless && is_whole(workspace)).then_some(word)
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

/// Puts an event among the others, and gives its index.
fn put_event(
    workspace: &Workspace,
    mut word: PlainWord,
    name: String,
    time: Time,
    gesture: u32,
) -> Option<usize> {
    let index = word.insert(name, time);
    set_word(workspace, &word, gesture).then_some(index)
}

/// Without a time, it goes one unit after the last event. It is named after the event before it.
fn add_event(workspace: &Workspace, time: Option<Time>) -> Option<usize> {
    let word = editable(workspace)?;
    let last = word.events.last().map_or(word.start, |(_, time)| *time);
    let time = time.unwrap_or(Time::from_ticks(last.ticks() + Time::TICKS_PER_UNIT));
    let before = word.events.iter().rfind(|(_, other)| *other <= time);
    let name = (before.map(|(name, _)| name.clone()))
        .or_else(|| workspace.document.automaton.alphabet().into_iter().next())
        .unwrap_or_else(|| "a".to_owned());
    put_event(workspace, word, name, time, new_gesture())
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

fn move_event(workspace: &Workspace, index: usize, time: Time) -> Option<usize> {
    let mut word = editable_at(workspace, index)?;
    let (name, _) = word.events.remove(index);
    put_event(workspace, word, name, time, new_gesture())
}

/// It gives the event's index only if the event stays.
fn remove_event(workspace: &Workspace, index: usize) -> Option<usize> {
    let mut word = editable_at(workspace, index)?;
    word.events.remove(index);
    (!set_word(workspace, &word, new_gesture())).then_some(index)
}
