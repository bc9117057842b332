//! The beginning of a signal, with its threshold as a line to drag.

use crate::chart::check::timeline::Timeline;
use crate::hooks::{Gesture, use_gestures, use_size};
use crate::viewport::Span;
use crate::views::charts::Canvas;
use crate::worker::check::lanes::Lanes;
use crate::worker::waveform::Waveform;
use std::rc::Rc;
use tickmatch::internals::log::Report;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct ThresholdProps {
    pub span: Span,
    pub waveform: Waveform,
    pub report: Report,
    pub threshold: String,
    pub onchange: Callback<String>,
}

#[component]
pub fn Threshold(props: &ThresholdProps) -> Html {
    let (node, waveform, onchange) = (
        use_node_ref(),
        props.waveform.clone(),
        props.onchange.clone(),
    );
    let timeline = Timeline {
        span: props.span,
        size: use_size(&node),
    };
    let set = clone!(waveform => move |y: f64| onchange.emit(waveform.round(timeline.value_at(&waveform, y))));
    let gesture = Callback::from(move |gesture: Gesture| match gesture {
        Gesture::Tap(pointer) => set(pointer.at.y),
        Gesture::Drag { at, .. } => set(at.y),
        _ => {}
    });
    use_gestures(&node, gesture);
    let data = Lanes {
        waveform: Some(waveform),
        ..Lanes::default()
    };
    let scene = timeline.scene(
        &data,
        None,
        props.threshold.trim().parse().ok(),
        &props.report,
    );
    html! { <div class="surface waveform" ref={node}><Canvas scene={Rc::new(scene)} label="The signal’s waveform" /></div> }
}
