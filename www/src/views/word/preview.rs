//! The dialog that asks how to read a log.
//!
//! It shows the log's first lines beside the events that the present options make of them, and offers
//! the engine's choices and remedies as buttons. Raw lines are named by their kinds, and a signal has
//! its threshold on its waveform.

use super::kinds::kinds;
use super::reading_controls::{Draft, controls};
use super::threshold::Threshold;
use crate::document::WordSource;
use crate::document::naming::Naming;
use crate::hooks::use_answer;
use crate::views::remedies;
use crate::views::widgets::{Dialog, alert, button, hint, pane, table};
use crate::views::workspace::{use_workspace, value};
use crate::worker::Fault;
use crate::worker::peek::{Peek, Peeked};
use tickmatch::internals::log::{Options, Preview, PreviewEvent};
use tickmatch::internals::remedy::{Remedy, Setting};
use yew::prelude::*;

const SHOWN_NAMES: usize = 12;

#[derive(PartialEq, Properties)]
pub struct PreviewDialogProps {
    pub word: WordSource,
    /// What reading the whole log met, which its beginning may not show.
    pub fault: Option<Fault>,
    /// The hint for detection.
    pub names: Vec<String>,
    /// Gets the word, and the key that was picked among its kinds of line.
    pub onaccept: Callback<(WordSource, Option<String>)>,
    pub onclose: Callback<()>,
}

#[component]
pub fn PreviewDialog(props: &PreviewDialogProps) -> Html {
    let workspace = use_workspace();
    let draft = use_state(|| Draft::new(props.word.reading.clone()));
    let (options, rule_error) = draft.options();
    let word = props.word.with_reading(options.clone());
    let query = Peek {
        source: word.clone(),
        names: props.names.clone(),
    };
    let (answer, nothing) = (
        use_answer(&workspace.engine, Some(query), 0),
        Peeked::default(),
    );
    let peeked = value(&answer).unwrap_or(&nothing);
    let (preview, has_arrived) = (
        &peeked.preview,
        value(&answer).map_or(answer.is_some(), |peeked| peeked.options == options),
    );
    let middle = peeked
        .waveform
        .as_ref()
        .map(|(_, waveform)| waveform.middle());
    use_effect_with(
        (has_arrived && draft.lacks_threshold).then_some(middle),
        clone!(draft => move |middle: &Option<Option<String>>| {
            middle.iter().for_each(|middle| draft.set(draft.with_threshold(middle.clone().unwrap_or("0".to_owned()))));
        }),
    );
    let is_current = has_arrived && !draft.lacks_threshold;
    let naming = Naming::of(&options, &peeked.kinds);
    let set_rules = Callback::from(
        clone!(draft => move |rules| draft.set(Draft::new(Options { rules, ..draft.options().0 }))),
    );
    let fault = (rule_error.or(preview.error.clone()).map(Fault::from))
        .or_else(|| answer.as_deref()?.clone().err())
        .or(props.fault.clone().filter(|_| word == props.word));

    // The remedies on show are for the options that the preview is of.
    let choose = Callback::from(
        clone!(draft => move |options| if is_current { draft.set(Draft::new(options)) }),
    );
    let problem = fault.as_ref().map(|fault| {
        // Where the way out is a rule, the kinds of line are the easy way to write one.
        let is_by_kinds = |remedy: &Remedy| !peeked.kinds.is_empty() && remedy.changes.contains(&Setting::Rule.chosen());
        let (by_kinds, others): (Vec<Remedy>, Vec<Remedy>) = remedies::of_fault(fault).iter().cloned().partition(is_by_kinds);
        let advice = if by_kinds.is_empty() { "" } else { ". Tick the kinds of line that are events, or write rules." };
        html! {
            <>
                {alert(&format!("{fault}{advice}"))}
                <div class="remedies" role="group" aria-label="Ways to read it">{remedies::offers(&others, &options, "", &choose)}</div>
            </>
        }
    });
    let notes = (preview.report.notes().iter())
        .map(|note| html! { <p class="hint">{remedies::note(note, &options, &choose)}</p> });
    let title = match word.name.as_str() {
        "" => "How to read the word".to_owned(),
        name => format!("How to read {name}"),
    };
    html! {
        <Dialog {title} onclose={&props.onclose}>
            if !preview.syntax.is_empty() { {hint(&about(preview))} }
            {pane("rows", "The first lines", lines(peeked))}
            <div class="outcome" aria-busy={(!is_current).to_string()}>{problem.unwrap_or_default()}{notes.collect::<Html>()}{counts(preview)}</div>
            {kinds(&peeked.kinds, &naming, &set_rules)}
            if let Some(((span, waveform), signal)) = peeked.waveform.clone().zip(options.signal.as_ref()) {
                <Threshold {span} {waveform} report={preview.report.clone()} threshold={signal.threshold.clone()}
                    onchange={clone!(draft => move |threshold| draft.set(draft.with_threshold(threshold)))} />
            }
            {controls(&draft, preview)}
            <div class="bar end confirm">
                {button("Cancel", props.onclose.clone())}
                <button type="button" class="primary" disabled={!is_current || fault.is_some()} onclick={props.onaccept.reform(move |_| (word.clone(), naming.key.clone()))}>{"Load"}</button>
            </div>
        </Dialog>
    }
}

/// Such as ``Read as a table, in UTF-8. The time is `sent`.``
fn about(preview: &Preview) -> String {
    let mut text = format!("Read as {}, in {}.", preview.syntax, preview.encoding);
    for (role, columns) in [
        ("time", &preview.time_columns[..]),
        ("event", preview.event_column.as_slice()),
    ] {
        let names = Vec::from_iter(
            columns
                .iter()
                .filter_map(|&column| preview.columns.get(column).map(String::as_str)),
        );
        if !preview.raw && !names.is_empty() {
            text += &format!(" The {role} is from column `{}`.", names.join("` and `"));
        }
    }
    text
}

/// The first lines as they are written, each beside its events.
fn lines(Peeked { preview, lines, .. }: &Peeked) -> Html {
    let rows = lines.iter().flat_map(|(number, text)| {
        let mut events: Vec<Option<&PreviewEvent>> = preview.events.iter().filter(|event| event.line == *number).map(Some).collect();
        events.extend(events.is_empty().then_some(None));
        events.into_iter().map(move |event| html! {
            <tr class={classes!((event.is_none() && !preview.events.is_empty()).then_some("faded"))}>
                <td>{number}</td><td class="written" title={text.clone()}>{text}</td>
                <td class="read">{event.map(|event| preview.report.show_local(event.time))}</td>
                <td class="read">{event.map(|event| event.name.clone())}</td>
            </tr>
        })
    });
    table("code", ["Line", "As written", "Time", "Event"], rows)
}

fn counts(preview: &Preview) -> Html {
    let more = preview.different_names.saturating_sub(SHOWN_NAMES);
    html! {
        if !preview.counts.is_empty() {
            <p class="chips">
                {"Events in its beginning: "}
                {for preview.counts.iter().take(SHOWN_NAMES).map(|(name, count)| html! { <span><code>{name}</code>{format!(" × {count}")}</span> })}
                if more > 0 { {format!("and {more} more")} }
            </p>
        }
    }
}
