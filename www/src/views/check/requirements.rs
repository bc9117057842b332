//! The text box of the requirements, with what could be typed next, and the verdicts under it.

use super::command::CopyAsCommand;
use super::gallery::Gallery;
use super::{LastCheck, Requirement, verdicts};
use crate::browser::value_of;
use crate::document::completion::{Completion, complete};
use crate::document::{Action, Options};
use crate::hooks::use_typing;
use crate::views::widgets::{Dialog, button, checkbox, pane, select};
use crate::views::workspace::{Ask, Workspace, use_workspace};
use std::rc::Rc;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

const SHOWN_CHOICES: usize = 8;

#[derive(PartialEq, Properties)]
pub(super) struct RequirementsPanelProps {
    pub requirements: Vec<Requirement>,
    pub verdicts: LastCheck,
    /// The index of the line that the other panels are about.
    pub chosen: Option<usize>,
    pub onchoose: Callback<usize>,
    pub summary: Html,
}

#[component]
pub(super) fn RequirementsPanel(props: &RequirementsPanelProps) -> Html {
    let (workspace, is_gallery_open) = (use_workspace(), use_state_eq(|| false));
    let show_gallery = |is_open: bool| {
        Callback::from(clone!(is_gallery_open => move |()| is_gallery_open.set(is_open)))
    };
    let reread = workspace.callback(|workspace, reading| {
        workspace.load(workspace.document.word.with_reading(reading), Ask::OnError)
    });
    let items = props.requirements.iter().map(|requirement| {
        let is_chosen = props.chosen == Some(requirement.line.index);
        verdicts::item(
            requirement,
            is_chosen,
            &props.onchoose,
            &workspace.document.word.reading,
            &reread,
        )
    });
    html! {
        <section class="panel requirements" tabindex="-1" aria-labelledby="requirements-title">
            <div class="bar">
                <h2 id="requirements-title">{"What should hold"}</h2>
                <span class="grow" />
                {button("Forms…", show_gallery(true))}
                <CopyAsCommand />
            </div>
            <Editor verdicts={props.verdicts.clone()} onchoose={&props.onchoose} />
            {pane("verdicts", "Verdicts", html! { <ul>{for items}</ul> })}
            {options(&workspace, props.verdicts.as_ref().map_or(&[], |verdicts| &verdicts.keys))}
            {props.summary.clone()}
            if *is_gallery_open {
                <Dialog title="Forms of requirement" onclose={show_gallery(false)}><Gallery verdicts={props.verdicts.clone()} onadded={show_gallery(false)} /></Dialog>
            }
        </section>
    }
}

/// The options that apply to every sentence.
fn options(workspace: &Rc<Workspace>, keys: &[String]) -> Html {
    let options = &workspace.document.options;
    let mut choices: Vec<Vec<String>> =
        keys.iter().take(200).map(|key| vec![key.clone()]).collect();
    if !options.per.is_empty() && !choices.contains(&options.per) {
        choices.push(options.per.clone());
    }
    let choices = choices
        .into_iter()
        .map(|fields| (fields.clone(), fields.join(", ")));
    let choices = [(Vec::new(), "none".to_owned())].into_iter().chain(choices);
    let set_key = workspace.dispatcher(
        clone!(options => move |per| Action::SetOptions(Options { per, ..options.clone() })),
    );
    let set_changes = workspace.dispatcher(clone!(options => move |changes| Action::SetOptions(Options { changes, ..options.clone() })));
    html! {
        <div class="bar tools">
            {select("Default key", choices.collect(), &options.per, set_key)}
            {checkbox("Keep only changes", options.changes, set_changes)}
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct EditorProps {
    verdicts: LastCheck,
    /// Gets the index of the line that the cursor is moved to.
    onchoose: Callback<usize>,
}

/// The text before the cursor. The browser counts its place in UTF-16.
fn before_cursor(area: &HtmlTextAreaElement) -> String {
    let cursor = area.selection_end().ok().flatten().unwrap_or(0) as usize;
    String::from_utf16_lossy(&Vec::from_iter(area.value().encode_utf16().take(cursor)))
}

fn last_line(text: &str) -> &str {
    text.rsplit('\n').next().unwrap_or_default()
}

fn completion_of(line: &str, verdicts: &LastCheck) -> Completion {
    match verdicts {
        Some(verdicts) => complete(line, &verdicts.names, &verdicts.keys),
        None => complete(line, &[], &[]),
    }
}

#[component]
fn Editor(props: &EditorProps) -> Html {
    let (workspace, typing, node) = (use_workspace(), use_typing(), use_node_ref());
    // The cursor's line up to the cursor. Until the box has been used, only an empty one has a cursor.
    let begun = use_state_eq(|| None::<String>);
    let onchoose = props.onchoose.clone();
    let follow = Callback::from(clone!(node, begun => move |()| {
        let Some(before) = node.cast().as_ref().map(before_cursor) else { return };
        begun.set(Some(last_line(&before).to_owned()));
        onchoose.emit(before.matches('\n').count());
    }));
    let take = workspace.callback(clone!(follow => move |workspace, text: String| {
        workspace.dispatch(Action::SetRequirements(text.into()).part_of(typing.emit(())));
        follow.emit(());
    }));
    use_effect_with(
        workspace.history.work,
        clone!(begun => move |_| begun.set(None)),
    );
    let text = workspace.history.present.requirements.clone();
    let line = (*begun)
        .clone()
        .filter(|line| text.contains(line.as_str()))
        .or(text.is_empty().then(String::new));
    let completion = use_memo((line, props.verdicts.clone()), |(line, verdicts)| {
        line.as_ref()
            .map(|line| completion_of(line, verdicts))
            .unwrap_or_default()
    });
    // Typing can be ahead of what is drawn, so both of these look at the box itself.
    let accept = Callback::from(clone!(node, take => move |choice: String| {
        let Some(area) = node.cast::<HtmlTextAreaElement>() else { return };
        let (before, whole) = (before_cursor(&area), area.value());
        let replaced = complete(last_line(&before), &[], &[]).replaced;
        let start = format!("{}{choice} ", &before[..before.len() - replaced]);
        let (text, cursor) = (format!("{start}{}", whole.get(before.len()..).unwrap_or_default()), start.encode_utf16().count() as u32);
        area.set_value(&text);
        _ = area.focus();
        _ = area.set_selection_range(cursor, cursor);
        take.emit(text);
    }));
    let verdicts = props.verdicts.clone();
    let onkeydown = clone!(accept => move |event: KeyboardEvent| {
        if event.key() == "Tab" && !event.shift_key() {
            let completion = completion_of(last_line(&before_cursor(&event.target_unchecked_into())), &verdicts);
            // Tab completes only a word that is begun, so a second Tab always leaves the box.
            if let Some(choice) = completion.choices.first().filter(|_| completion.replaced > 0) {
                event.prevent_default();
                accept.emit(choice.clone());
            }
        }
    });
    let choices = completion.choices.iter().take(SHOWN_CHOICES).map(|choice| {
        html! { <button type="button" onclick={accept.reform(clone!(choice => move |_| choice.clone()))}>{choice}</button> }
    });
    html! {
        <>
            <textarea ref={node} class="source" aria-label="Requirements" rows={text.lines().count().clamp(3, 6).to_string()}
                placeholder="One sentence a line, such as\nevery request is followed by reply within 2 s" spellcheck="false" autocapitalize="off" autocomplete="off"
                value={text.to_string()} oninput={take.reform(|event: InputEvent| value_of(&event))} {onkeydown}
                onkeyup={follow.reform(|_| ())} onclick={follow.reform(|_| ())} />
            <div class="completions" role="group" aria-label="What can come next">{for choices}</div>
        </>
    }
}
