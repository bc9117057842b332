//! The log's panel: its way in, and its events on a time axis with the episodes marked.

use super::place::Place;
use super::{LastCheck, Topic};
use crate::chart::check::timeline::Timeline;
use crate::hooks::{Gesture, use_answer, use_gestures, use_size};
use crate::viewport::Span;
use crate::views::charts::{Canvas, key_gesture, zoom_buttons};
use crate::views::widgets::{Remarks, button, file_button, hint, icon_button, tabs};
use crate::views::wording::{about_word, grouped};
use crate::views::workspace::{Ask, Loading, Redrawable, Workspace, use_workspace, value};
use crate::views::{open, remedies};
use crate::worker::check::episodes::Episode;
use crate::worker::check::lanes::LanesInView;
use std::rc::Rc;
use yew::prelude::*;

const LANES: &[(bool, &str)] = &[(false, "Events"), (true, "Keys")];

#[derive(PartialEq, Properties)]
pub(super) struct TimelinePanelProps {
    pub verdicts: LastCheck,
    pub topic: Option<Topic>,
    /// The one that is on show.
    pub episode: Option<Episode>,
    pub place: UseStateHandle<Place>,
    pub ongo: Callback<usize>,
}

#[component]
pub(super) fn TimelinePanel(props: &TimelinePanelProps) -> Html {
    let (workspace, node, by_key) = (use_workspace(), use_node_ref(), use_state_eq(|| false));
    let word = props
        .verdicts
        .as_ref()
        .map(|verdicts| verdicts.word.clone())
        .unwrap_or_default();
    let whole = Span::around(word.first, word.last, 0.02);
    let timeline = Timeline {
        span: props.place.span.unwrap_or(whole),
        size: use_size(&node),
    };
    let query = props
        .verdicts
        .as_ref()
        .filter(|_| timeline.size.x > 0.0)
        .map(|_| LanesInView {
            sentence: props.topic.as_ref().map(|topic| topic.sentence.clone()),
            episode: props.episode.as_ref().map_or(0, |episode| episode.index),
            by_key: *by_key,
            span: timeline.span,
            width: timeline.width(),
            most_lanes: timeline.most_lanes(),
        });
    let data = use_answer(
        &workspace.engine,
        query.clone(),
        props
            .verdicts
            .as_ref()
            .map_or(0, |verdicts| verdicts.number),
    );

    // The threshold follows the pointer, and the log is read again when it is let go.
    let dragged = use_state_eq(|| None::<String>);
    let stored = workspace
        .document
        .word
        .reading
        .signal
        .as_ref()
        .map(|signal| signal.threshold.clone());
    let threshold = (*dragged)
        .clone()
        .or(stored)
        .and_then(|text| text.trim().parse::<f64>().ok());
    let (place, ongo) = (props.place.clone(), props.ongo.clone());
    let show = Callback::from(clone!(place => move |span| place.set(Place { span, ..*place })));
    let gesture = workspace.callback(clone!(data, show => move |workspace, gesture: Gesture| {
        let waveform = value(&data).filter(|data| data.lanes.is_empty()).and_then(|data| data.waveform.as_ref());
        let shown = place.span.unwrap_or(whole);
        match (gesture, waveform.zip(threshold)) {
            (Gesture::Grab(pointer), Some((waveform, level))) if (timeline.y_of(waveform, level) - pointer.at.y).abs() <= pointer.slack() => {
                dragged.set(Some(level.to_string()));
            }
            (Gesture::Drag { at, .. }, Some((waveform, _))) if dragged.is_some() => dragged.set(Some(waveform.round(timeline.value_at(waveform, at.y)))),
            (Gesture::Drop(at), _) => {
                (*dragged).clone().filter(|_| at.is_some()).into_iter().for_each(|threshold| set_threshold(workspace, threshold));
                dragged.set(None);
            }
            (Gesture::Drag { by, .. } | Gesture::Pan(by), _) => show.emit(Some(shown.panned(-by.x / timeline.width()))),
            (Gesture::Zoom { at, factor, .. }, _) => show.emit(Some(shown.zoomed(timeline.part(at.x), factor))),
            (Gesture::Tap(pointer), _) => {
                value(&data).and_then(|data| timeline.episode_at(data, pointer.at, pointer.slack())).into_iter().for_each(|index| ongo.emit(index));
            }
            _ => {}
        }
    }));
    use_gestures(&node, gesture.clone());

    let chosen = props.episode.as_ref().map(|episode| episode.extent);
    workspace.displayed.0.borrow_mut().log = query.map(|query| {
        let (engine, report) = (workspace.engine.clone(), word.report.clone());
        let title =
            (query.sentence.clone()).unwrap_or_else(|| workspace.document.word.name.clone());
        Redrawable::new(title, async move |size| {
            let timeline = Timeline { size, ..timeline };
            let query = LanesInView {
                width: timeline.width(),
                most_lanes: timeline.most_lanes(),
                ..query.clone()
            };
            Ok(timeline.scene(&engine.ask(&query).await?, chosen, threshold, &report))
        })
    });
    let scene = use_memo(
        (timeline, data, chosen, threshold, word.report.clone()),
        |(timeline, data, chosen, threshold, report)| {
            timeline.scene(
                value(data).unwrap_or(&Default::default()),
                *chosen,
                *threshold,
                report,
            )
        },
    );
    let listed = props.topic.as_ref().map_or(0, |topic| topic.judged.listed);
    let go_to = |index: usize| props.ongo.reform(move |()| index % listed.max(1));
    let index = props.episode.as_ref().map(|episode| episode.index);
    let previous = index.map(|index| go_to((index + listed).saturating_sub(1)));
    // From the whole log, the first step is to the episode that is already chosen.
    let next = index.map(|index| go_to(index + usize::from(props.place.span.is_some())));
    let onkeydown = clone!(gesture, previous, next => move |event: KeyboardEvent| match event.key().as_str() {
        "p" => previous.iter().for_each(|go| go.emit(())),
        "n" => next.iter().for_each(|go| go.emit(())),
        _ => key_gesture(&event, timeline.size).into_iter().for_each(|key| gesture.emit(key)),
    });
    let reread = workspace.callback(|workspace, reading| {
        workspace.load(workspace.document.word.with_reading(reading), Ask::OnError)
    });
    let notes = word.report.notes().iter().map(
        |note| html! { <li>{remedies::note(note, &workspace.document.word.reading, &reread)}</li> },
    );
    html! {
        <section class="panel log" tabindex="-1" aria-labelledby="log-title">
            {heading(&workspace, props.verdicts.as_ref().map(|_| word.len))}
            <div class="stage">
                <div class="surface lanes result" ref={node} tabindex="0" role="group" aria-label="Timeline" {onkeydown}>
                    <Canvas {scene} label={format!("{} events and {listed} episodes on a time axis", word.len)} />
                </div>
                if word.len == 0 && props.verdicts.is_some() { <div class="empty">{hint("Drop a log here, or paste one. Nothing leaves your browser.")}</div> }
            </div>
            <div class="bar tools">
                <span class="group">{icon_button("‹", "Previous episode", previous)}{icon_button("›", "Next episode", next)}</span>
                if let Some(episode) = &props.episode { <span class="hint">{format!("Episode {} of {}", episode.index + 1, grouped(listed as u64))}</span> }
                else if props.topic.is_none() { <span class="hint">{"Drop your own log anywhere on the page."}</span> }
                <span class="grow" />
                if props.topic.as_ref().is_some_and(|topic| !topic.judged.per.is_empty()) {
                    {tabs("Lanes", LANES, *by_key, Callback::from(clone!(by_key => move |chosen| by_key.set(chosen))))}
                }
                {zoom_buttons(["Zoom in on the timeline", "Zoom out of the timeline", "Fit the timeline"], timeline.size, &gesture, show.reform(|()| None))}
            </div>
            <Remarks name="Notes on the log" items={notes.collect::<Vec<Html>>()} />
        </section>
    }
}

fn heading(workspace: &Rc<Workspace>, events: Option<usize>) -> Html {
    let about = about_word(&workspace.document.word.name, events);
    html! {
        <div class="bar">
            <h2 id="log-title">{"Log"}</h2>
            if let Some(Loading { part, cancel }) = &workspace.loading {
                <progress class="grow" aria-label="Reading the file" value={part.to_string()} />{button("Cancel", cancel.clone())}
            } else {
                <span class="grow about" title={about.clone()}>{about}</span>
            }
            {button("Read as…", workspace.callback(|workspace, ()| workspace.load(workspace.document.word.clone(), Ask::First)))}
            {file_button("Open…", "Open timed word", workspace.callback(open::word_file))}
        </div>
    }
}

fn set_threshold(workspace: &Workspace, threshold: String) {
    let mut word = workspace.history.present.word.clone();
    // The format does not depend on the threshold, so it stays.
    if let Some(signal) = &mut word.reading.signal {
        signal.threshold = threshold;
        workspace.load(word, Ask::OnError);
    }
}
