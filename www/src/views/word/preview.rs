//! The dialog that asks how to read a log. It shows the log's first rows as they would be read with
//! the present options, and offers the engine's choices and remedies as buttons.

use super::reading_controls::{Draft, controls};
use crate::document::WordSource;
use crate::hooks::use_answer;
use crate::views::remedies;
use crate::views::widgets::{Dialog, alert, button, cells, hint, pane, table};
use crate::views::workspace::{use_workspace, value};
use crate::worker::Fault;
use crate::worker::reading::Peek;
use tickmatch::internals::log::{Preview, PreviewRow};
use yew::prelude::*;

const SHOWN_COLUMNS: usize = 60;
const SHOWN_NAMES: usize = 12;
const SHOWN_ROWS: usize = 7;

#[derive(PartialEq, Properties)]
pub struct PreviewDialogProps {
    pub word: WordSource,
    /// What reading the whole log met, which its beginning may not show.
    pub fault: Option<Fault>,
    pub onaccept: Callback<WordSource>,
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
        names: workspace.document.automaton.alphabet(),
    };
    let answer = use_answer(&workspace.engine, Some(query), 0);
    let (preview, is_current) = match value(&answer) {
        Some((preview, of)) => (preview.clone(), *of == options),
        None => (Preview::default(), answer.is_some()),
    };
    let fault = (rule_error.or(preview.error.clone()).map(Fault::from))
        .or_else(|| answer.as_deref()?.clone().err())
        .or(props.fault.clone().filter(|_| word == props.word));

    // The remedies on show are for the options that the preview is of.
    let choose = Callback::from(
        clone!(draft => move |options| if is_current { draft.set(Draft::new(options)) }),
    );
    let problem = fault.as_ref().map(|fault| html! {
        <>
            {alert(&fault.to_string())}
            <div class="remedies" role="group" aria-label="Ways to read it">{remedies::offers(remedies::of_fault(fault), &options, "", &choose)}</div>
        </>
    });
    let notes = (preview.report.notes().iter())
        .map(|note| html! { <p class="hint">{remedies::note(note, &options, &choose)}</p> });
    let title = match word.name.as_str() {
        "" => "How to read the word".to_owned(),
        name => format!("How to read {name}"),
    };
    html! {
        <Dialog {title} onclose={&props.onclose}>
            if !preview.syntax.is_empty() { {hint(&format!("Form: {}. Encoding: {}.", preview.syntax, preview.encoding))} }
            {pane("rows", "The first rows", rows(&preview))}
            {controls(&draft, &preview)}
            <div class="outcome" aria-busy={(!is_current).to_string()}>{problem.unwrap_or_default()}{notes.collect::<Html>()}{events(&preview)}</div>
            <div class="bar end">
                {button("Cancel", props.onclose.clone())}
                <button type="button" class="primary" disabled={!is_current || fault.is_some()} onclick={props.onaccept.reform(move |_| word.clone())}>{"Load"}</button>
            </div>
        </Dialog>
    }
}

/// The log's first rows in their columns or, if none were found, its first lines.
fn rows(preview: &Preview) -> Html {
    if preview.rows.is_empty() {
        let line = |(number, text): &(usize, String)| html! { <tr>{cells([number.to_string(), text.clone()])}</tr> };
        return table(
            "code",
            ["#", "line"],
            preview.lines.iter().take(SHOWN_ROWS).map(line),
        );
    }
    let heading = |(index, name): (usize, &String)| match index {
        _ if preview.time_columns.contains(&index) => format!("{name} → time"),
        _ if preview.event_column == Some(index) => format!("{name} → event"),
        _ => name.clone(),
    };
    let headings = preview
        .columns
        .iter()
        .enumerate()
        .map(heading)
        .take(SHOWN_COLUMNS);
    let row = |row: &PreviewRow| {
        let texts = row.cells.iter().take(SHOWN_COLUMNS).cloned();
        html! { <tr><td>{row.line}</td>{cells(texts)}</tr> }
    };
    let headings = ["#".to_owned()].into_iter().chain(headings);
    table(
        "code",
        headings,
        preview.rows.iter().take(SHOWN_ROWS).map(row),
    )
}

fn events(preview: &Preview) -> Html {
    let first: Vec<String> = (preview.events.iter().take(3))
        .map(|event| format!("{} at {}", event.name, preview.report.show(event.time)))
        .collect();
    let more = preview.different_names.saturating_sub(SHOWN_NAMES);
    html! {
        if !first.is_empty() {
            <p>{"It begins: "}<code>{first.join(", ")}</code></p>
            <p class="chips">
                {"Events in its beginning: "}
                {for preview.counts.iter().take(SHOWN_NAMES).map(|(name, count)| html! { <span><code>{name}</code>{format!(" × {count}")}</span> })}
                if more > 0 { {format!("and {more} more")} }
            </p>
        }
    }
}
