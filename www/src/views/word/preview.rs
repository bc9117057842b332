//! How a log will be read, with the controls to correct it. They mirror the command line's flags.

use crate::browser::value_of;
use crate::document::WordSource;
use crate::hooks::use_answer;
use crate::views::widgets::{
    Dialog, alert_if, button, cells, checkbox, hint, pane, prose, select, table, text_field,
};
use crate::views::wording::sentence;
use crate::views::workspace::{use_workspace, value};
use crate::worker::Fault;
use crate::worker::reading::Peek;
use tickmatch::internals::log::{Options, Preview, Rule, Signal, TimeUnit};
use yew::prelude::*;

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
    let (workspace, options) = (use_workspace(), use_state(|| props.word.reading.clone()));
    let rules = use_state(|| {
        options
            .rules
            .iter()
            .map(|rule| format!("{}={}\n", rule.name, rule.pattern))
            .collect::<String>()
    });
    let parsed: Result<Vec<Rule>, _> = rules
        .lines()
        .filter(|line| !line.trim().is_empty())
        .map(str::parse)
        .collect();
    let reading = Options {
        rules: parsed.clone().unwrap_or_default(),
        ..(*options).clone()
    };
    let word = WordSource {
        reading,
        ..props.word.clone()
    };
    let answer = use_answer(
        &workspace.engine,
        Some(Peek {
            source: word.clone(),
            alphabet: workspace.document.automaton.alphabet(),
        }),
        0,
    );
    let preview = value(&answer).cloned().unwrap_or_default();

    let error = (parsed.err().or(preview.error.clone()).map(Fault::from))
        .or_else(|| answer.as_deref()?.clone().err())
        .or(props.fault.clone().filter(|_| word == props.word));
    let title = format!(
        "How to read {}",
        if word.name.is_empty() {
            "the word"
        } else {
            &word.name
        }
    );
    let (accept, oninput) = (
        props.onaccept.reform(move |_| word.clone()),
        clone!(rules => move |event: InputEvent| rules.set(value_of(&event))),
    );
    html! {
        <Dialog {title} onclose={&props.onclose}>
            if !preview.syntax.is_empty() { {hint(&format!("Form: {}. Encoding: {}.", preview.syntax, preview.encoding))} }
            {pane("rows", "The first rows", rows(&preview))}
            <div class="controls">{controls(&options, &preview)}</div>
            <label class="field"><span>{"Rules that name each line’s event, as NAME=REGEX on each line (--rule)"}</span>
                <textarea rows="2" spellcheck="false" placeholder="fail=bad password" value={(*rules).clone()} {oninput} />
            </label>
            {alert_if(error.as_ref())}
            {events(&preview)}
            <div class="bar end">
                {button("Cancel", props.onclose.clone())}
                <button type="button" class="primary" disabled={answer.is_none() || error.is_some()} onclick={accept}>{"Load"}</button>
            </div>
        </Dialog>
    }
}

fn rows(preview: &Preview) -> Html {
    let heading = |(index, name): (usize, &String)| match index {
        _ if preview.time_columns.contains(&index) => format!("{name} → time"),
        _ if preview.event_column == Some(index) => format!("{name} → event"),
        _ => name.clone(),
    };
    let headings = ["#".to_owned()]
        .into_iter()
        .chain(preview.columns.iter().enumerate().map(heading))
        .take(60);
    let row = |line: usize, texts: &[String]| html! { <tr>{cells([line.to_string()].into_iter().chain(texts.iter().cloned()).take(60))}</tr> };
    table(
        "code",
        headings,
        preview
            .rows
            .iter()
            .take(SHOWN_ROWS)
            .map(|first| row(first.line, &first.cells)),
    )
}

fn controls(options: &UseStateHandle<Options>, preview: &Preview) -> Html {
    fn change<T: 'static>(
        options: &UseStateHandle<Options>,
        apply: impl Fn(&mut Options, T) + 'static,
    ) -> Callback<T> {
        Callback::from(clone!(options => move |value| {
            let mut changed = (*options).clone();
            apply(&mut changed, value);
            options.set(changed);
        }))
    }
    let columns = |none: &str, chosen: Option<&String>| -> Vec<(Option<String>, String)> {
        let known = preview.columns.iter().filter(|_| !preview.raw).take(200);
        let names =
            known.chain(chosen.filter(|chosen| preview.raw || !preview.columns.contains(chosen)));
        [(None, none.to_owned())]
            .into_iter()
            .chain(names.map(|name| (Some(name.clone()), name.clone())))
            .collect()
    };
    let column = |label: &'static str,
                  none: &str,
                  chosen: Option<&String>,
                  apply: fn(&mut Options, Option<String>)| {
        select(
            label,
            columns(none, chosen),
            &chosen.cloned(),
            change(options, apply),
        )
    };
    let text = |label: &'static str,
                placeholder: &'static str,
                field: fn(&mut Options) -> &mut Option<String>| {
        let typed = change(options, move |options, text: String| {
            *field(options) = Some(text).filter(|text| !text.is_empty())
        });
        text_field(
            label,
            field(&mut (**options).clone()).clone().unwrap_or_default(),
            placeholder,
            typed,
        )
    };
    let units = [(None, "as written".to_owned())]
        .into_iter()
        .chain(TimeUnit::ALL.map(|unit| (Some(unit), format!("{unit} → seconds"))));
    html! {
        <>
            {column("Time column", "guess", options.time_columns.first(), |options, name| options.time_columns = name.into_iter().collect())}
            if !options.time_columns.is_empty() {
                {column("Time of day, if apart", "none", options.time_columns.get(1), |options, name| _ = options.time_columns.splice(1.., name))}
            }
            {column("Event column", "guess", options.event_column.as_ref(), |options, name| options.event_column = name)}
            {select("Time unit", units.collect(), &options.time_unit, change(options, |options, unit| options.time_unit = unit))}
            {text("Time format", "%d/%m/%Y %H:%M:%S", |options| &mut options.time_format)}
            {text("Start (the earliest t)", "0", |options| &mut options.start)}
            {column("Signal column", "none", options.signal.as_ref().map(|signal| &signal.column), |options, name| {
                let threshold = options.signal.take().map_or("0".to_owned(), |signal| signal.threshold);
                options.signal = name.map(|column| Signal { column, threshold });
            })}
            if let Some(signal) = &options.signal {
                {text_field("Threshold (high from here)", signal.threshold.clone(), "40", change(options, |options, text: String| {
                    options.signal.iter_mut().for_each(|signal| signal.threshold.clone_from(&text));
                }))}
            }
            {checkbox("Sort by time", options.sort, change(options, |options, on| options.sort = on))}
            {checkbox("Ignore other events", options.ignore_others, change(options, |options, on| options.ignore_others = on))}
        </>
    }
}

fn events(preview: &Preview) -> Html {
    let first: Vec<String> = preview
        .events
        .iter()
        .take(3)
        .map(|event| format!("{} at {}", event.name, preview.report.show(event.time)))
        .collect();
    let more = preview.different_names.saturating_sub(12);
    html! {
        <>
            {for preview.report.notes.iter().map(|note| html! { <p class="hint">{prose(&sentence(note))}</p> })}
            if !first.is_empty() {
                <p>{"It begins: "}<code>{first.join(", ")}</code></p>
                <p class="chips">
                    {"Events in its beginning: "}
                    {for preview.counts.iter().take(12).map(|(name, count)| html! { <span><code>{name}</code>{format!(" × {count}")}</span> })}
                    if more > 0 { {format!("and {more} more")} }
                </p>
            }
        </>
    }
}
