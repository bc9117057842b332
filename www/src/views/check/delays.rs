//! The histogram of what the chosen requirement measures. Dragging a bound rewrites the sentence.

use super::{LastCheck, Topic};
use crate::chart::check::histogram::{Histogram, span_of};
use crate::document::{Action, bounds, requirements};
use crate::hooks::{Gesture, new_gesture, use_answer, use_gestures, use_job, use_size, use_typing};
use crate::viewport::Span;
use crate::views::charts::Canvas;
use crate::views::widgets::{button, hint};
use crate::views::wording::{counted, grouped, sentence};
use crate::views::workspace::{Redrawable, Workspace, use_workspace, value};
use crate::worker::check::delays::{self, Measure, Measured};
use std::rc::Rc;
use tickmatch::internals::model::Time;
use tickmatch::internals::requirement::{Durations, Form, Sentence};
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub(super) struct DelaysPanelProps {
    pub verdicts: LastCheck,
    pub topic: Option<Topic>,
    /// Whether the verdicts are all in. They come first, so measuring waits for that.
    pub is_checked: bool,
}

/// A bound that is being dragged. The axis holds still meanwhile.
#[derive(Clone, Copy, PartialEq)]
struct Drag {
    bound: usize,
    span: Span,
    gesture: u32,
}

#[component]
pub(super) fn DelaysPanel(props: &DelaysPanelProps) -> Html {
    let (workspace, node, drag, typing) = (
        use_workspace(),
        use_node_ref(),
        use_state_eq(|| None::<Drag>),
        use_typing(),
    );
    let (size, check) = (
        use_size(&node),
        props
            .verdicts
            .as_ref()
            .map_or(0, |verdicts| verdicts.number),
    );
    let topic = props.topic.as_ref();
    let query = topic
        .filter(|_| props.is_checked && drag.is_none())
        .map(|topic| Measure {
            sentence: topic.sentence.clone(),
            check,
        });
    let job = use_job(&workspace.engine, query);
    let parsed = topic.and_then(|topic| topic.line.parsed.as_ref().ok());
    // Delays that were measured for another bound are still those of this sentence.
    let measured_sentence = job
        .asked
        .as_ref()
        .and_then(|asked| requirements::sentence(&asked.sentence)?.ok());
    let is_alike = |a: &Sentence, b: &Sentence| {
        std::mem::discriminant(&a.form) == std::mem::discriminant(&b.form)
            && a.form.names() == b.form.names()
    };
    let measured = job.value().filter(|_| {
        parsed
            .zip(measured_sentence.as_ref())
            .is_some_and(|(a, b)| is_alike(a, b))
    });
    let spread = measured.and_then(|measured| measured.spread);

    let limits = parsed
        .map(|sentence| bounds::bounds(&sentence.form))
        .unwrap_or_default();
    let span = drag
        .map(|drag| drag.span)
        .or(spread.map(|[least, _, most]| span_of(least, most, &limits)));
    let histogram = span.map(|span| Histogram { span, size });
    let query = histogram
        .zip(topic)
        .filter(|_| size.x > 0.0)
        .map(|(histogram, topic)| delays::Histogram {
            sentence: topic.sentence.clone(),
            span: histogram.span,
            bins: histogram.bins(),
        });
    let answer = use_answer(
        &workspace.engine,
        query,
        job.asked.as_ref().map_or(0, |asked| asked.check),
    );
    // While the worker is between two checks it has no bins to give, and the last ones stay.
    let bins = use_mut_ref(|| None);
    if let Some(new) = value(&answer) {
        bins.replace(Some(new.clone()));
    }

    let line = topic.map_or(0, |topic| topic.line.index);
    let gesture = workspace.callback(clone!(drag, limits => move |workspace, gesture: Gesture| {
        let Some(histogram) = histogram else { return };
        match (gesture, *drag) {
            (Gesture::Grab(pointer), _) => {
                let distance = |&bound: &usize| (histogram.x(limits[bound]) - pointer.at.x).abs() as u64;
                let nearest = (0..limits.len()).min_by_key(distance);
                drag.set(nearest.map(|bound| Drag { bound, span: histogram.span, gesture: new_gesture() }));
            }
            (Gesture::Drag { at, .. }, Some(Drag { bound, gesture, .. })) => {
                rewrite(workspace, line, gesture, |sentence| bounds::moved(sentence, bound, histogram.delay_at(at.x)));
            }
            (Gesture::Drop(_), _) => drag.set(None),
            _ => {}
        }
    }));
    use_gestures(&node, gesture);
    let onkeydown = workspace.callback(move |workspace, event: KeyboardEvent| {
        let direction = match event.key().as_str() {
            "ArrowRight" | "ArrowUp" => 1,
            "ArrowLeft" | "ArrowDown" => -1,
            _ => return,
        };
        event.prevent_default();
        rewrite(workspace, line, typing.emit(()), |sentence| {
            nudged(sentence, direction, event.shift_key())
        });
    });

    let has_units = parsed.is_some_and(Sentence::has_units)
        || props
            .verdicts
            .as_ref()
            .is_some_and(|verdicts| !verdicts.word.report.bare_numbers);
    let durations = if has_units {
        Durations::Seconds
    } else {
        Durations::Bare
    };
    let scene = Rc::new(
        histogram
            .map(|histogram| histogram.scene(bins.borrow().as_ref(), &limits, durations))
            .unwrap_or_default(),
    );
    workspace.displayed.0.borrow_mut().delays = span.zip(topic).map(|(span, topic)| {
        let (engine, sentence, limits) = (
            workspace.engine.clone(),
            topic.sentence.clone(),
            limits.clone(),
        );
        Redrawable::new(format!("Measured delays: {sentence}"), async move |size| {
            let histogram = Histogram { span, size };
            let query = delays::Histogram {
                sentence: sentence.clone(),
                span,
                bins: histogram.bins(),
            };
            Ok(histogram.scene(Some(&engine.ask(&query).await?), &limits, durations))
        })
    });
    let about = measured
        .zip(spread)
        .zip(parsed)
        .map(|((measured, [_, median, _]), sentence)| {
            format!(
                "{} {}; median {}",
                grouped(measured.count as u64),
                subject(&sentence.form),
                durations.show(median)
            )
        });
    let fault = job
        .result
        .as_deref()
        .and_then(|result| result.as_ref().err())
        .filter(|_| job.is_current);
    let remark = match (topic, measured, fault) {
        (None, ..) => Some("The delays that a requirement limits will show here.".to_owned()),
        (_, _, Some(fault)) => Some(sentence(&format!("The delays were not measured: {fault}"))),
        (_, Some(Measured { count: 0, .. }), _) => {
            Some("The log has no such delay to measure.".to_owned())
        }
        _ => None,
    };
    let bound = limits.last().copied().unwrap_or_default();
    html! {
        <section class="panel delays" tabindex="-1" aria-labelledby="delays-title">
            <div class="bar"><h2 id="delays-title">{"Measured delays"}</h2><span class="grow about" title={about.clone()}>{about}</span></div>
            <div class="stage">
                <div class="surface histogram" ref={node} tabindex="0" role="slider" aria-label="Bound" {onkeydown}
                    aria-valuemin="0" aria-valuenow={bound.to_string()} aria-valuemax={span.map_or(bound, Span::end).max(bound).to_string()} aria-valuetext={durations.show(bound)}>
                    if histogram.is_some() { <Canvas {scene} label="A histogram of the delays" /> }
                </div>
                if let Some(remark) = remark { <div class="empty">{hint(&remark)}</div> }
            </div>
            <div class="bar tools loosening">
                if let Some(part) = job.progress {
                    <progress class="grow late" aria-label="Measuring" value={part.to_string()} />
                } else if let Some((measured, topic)) = measured.filter(|measured| job.is_current && measured.count > 0).zip(topic) {
                    {advice(&workspace, measured, topic)}
                }
            </div>
        </section>
    }
}

/// What the delays of a form are.
fn subject(form: &Form) -> &'static str {
    match form {
        Form::Followed { .. } | Form::Absent { .. } | Form::Preceded { .. } => "delays",
        Form::Recurs { .. } | Form::Apart { .. } | Form::Periodic { .. } => "gaps",
        Form::AtMost { .. } => "bursts",
        Form::Never { .. } => "sequences",
    }
}

/// Which bound this log would meet.
fn advice(workspace: &Rc<Workspace>, measured: &Measured, topic: &Topic) -> Html {
    let Some((loosened, violations)) = measured.loosened.clone() else {
        return hint("No bound would be met: some of these events have the same time.");
    };
    if loosened == topic.sentence && violations == 0 {
        return hint("This is the strictest bound that the log meets.");
    }
    let line = topic.line.index;
    let apply = workspace.callback(clone!(loosened => move |workspace, ()| rewrite(workspace, line, new_gesture(), |_| loosened.clone())));
    let text = match violations as usize {
        0 => format!("This log would meet `{loosened}`"),
        count => format!(
            "`{loosened}` allows every delay here, but leaves {}, where the awaited event never comes.",
            counted(count, "violation")
        ),
    };
    html! { <>{hint(&text)}if loosened != topic.sentence { {button("Use this bound", apply)} }</> }
}

/// The sentence with a bound moved by a twentieth. It is the last bound, or the first with `is_first`.
fn nudged(sentence: &Sentence, direction: i64, is_first: bool) -> String {
    let limits = bounds::bounds(&sentence.form);
    let index = if is_first { 0 } else { limits.len() - 1 };
    let size = match &sentence.form {
        Form::Periodic { period, .. } => period.time.ticks() / 5,
        _ => limits[limits.len() - 1].ticks(),
    };
    let step = 10_i64.pow((size / 20).max(1).ilog10());
    let step = if size == 0 {
        Time::TICKS_PER_UNIT
    } else {
        (size / 20 / step).max(1) * step
    };
    bounds::moved(
        sentence,
        index,
        Time::from_ticks(limits[index].ticks() + direction * step),
    )
}

/// Rewrites the sentence that the line has at this moment.
fn rewrite(
    workspace: &Workspace,
    line: usize,
    gesture: u32,
    new: impl FnOnce(&Sentence) -> String,
) {
    let text = workspace.history.present.requirements.clone();
    if let Some(Ok(sentence)) = text.lines().nth(line).and_then(requirements::sentence) {
        let text = requirements::with_sentence(&text, line, &sentence.text, &new(&sentence));
        workspace.dispatch(Action::SetRequirements(text.into()).part_of(gesture));
    }
}
