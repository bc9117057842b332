//! What counts as a match in this word: ties, the end of the log, keys, and the remedies that change them.

use crate::document::{Action, Options};
use crate::hooks::Activity;
use crate::views::choice::Change;
use crate::views::remedies;
use crate::views::widgets::{Dialog, EntryField, checkbox, hint, prose, select};
use crate::views::wording::{capitalised, counted, sentence};
use crate::views::workspace::{Ask, Workspace, use_workspace};
use crate::worker::episodes::Episodes;
use std::rc::Rc;
use tickmatch::internals::model::Ties;
use tickmatch::internals::remedy::{Note, Remedy, Setting, Value};
use yew::prelude::*;

/// A note, with buttons that carry out its remedies.
pub fn note(workspace: &Rc<Workspace>, note: &Note) -> Html {
    let is_on_matching = |remedy: &Remedy| {
        remedy
            .changes
            .iter()
            .any(|change| matches!(change.setting, Setting::Ties | Setting::End))
    };
    let (on_matching, on_reading): (Vec<Remedy>, Vec<Remedy>) =
        note.remedies.iter().cloned().partition(is_on_matching);
    let reread = workspace.callback(|workspace, reading| {
        workspace.load(workspace.document.word.with_reading(reading), Ask::OnError);
    });
    let offer = |remedy: Remedy| {
        let text = capitalised(&remedy.effect);
        html! { <button type="button" class="link" onclick={workspace.callback(move |workspace, _| carry_out(workspace, &remedy))}>{text}</button> }
    };
    let rest = Note {
        text: note.text.clone(),
        remedies: on_reading,
    };
    html! { <>{remedies::note(&rest, &workspace.document.word.reading, &reread)}{for on_matching.into_iter().map(offer)}</> }
}

/// Changes the ties or the end, and whatever goes with that in how the log is read, as one step.
fn carry_out(workspace: &Workspace, remedy: &Remedy) {
    let document = workspace.history.present.clone();
    let (mut options, mut reading) = (document.options.clone(), document.word.reading.clone());
    for change in &remedy.changes {
        match (change.setting, &change.value) {
            (Setting::Ties, Value::To(ties)) if ties == "ordered" => options.ties = Ties::Ordered,
            (Setting::End, Value::To(end)) => options.end = Some(end.clone()),
            _ => _ = reading.apply(change),
        }
    }
    let gesture = crate::hooks::new_gesture();
    workspace.dispatch(Action::SetOptions(options).part_of(gesture));
    if reading != document.word.reading {
        workspace.dispatch(Action::SetWord(document.word.with_reading(reading)).part_of(gesture));
    }
}

#[derive(PartialEq, Properties)]
pub struct OptionsDialogProps {
    pub onclose: Callback<()>,
}

#[component]
pub fn OptionsDialog(props: &OptionsDialogProps) -> Html {
    fn setter<T: 'static>(workspace: &Rc<Workspace>, set: fn(&mut Options, T)) -> Callback<T> {
        workspace.callback(move |workspace, value| {
            let mut options = workspace.history.present.options.clone();
            set(&mut options, value);
            workspace.dispatch(Action::SetOptions(options));
        })
    }
    let workspace = use_workspace();
    let options = &workspace.document.options;
    let ties = [
        (Ties::Ordered, "are in the order of the log"),
        (Ties::Together, "stay together, as in the paper"),
    ];
    let set_end = setter(&workspace, |options, end: String| {
        options.end = Some(end).filter(|end| !end.is_empty())
    });
    let set_per = setter(&workspace, |options, fields: String| {
        let fields = fields
            .split(',')
            .map(str::trim)
            .filter(|field| !field.is_empty());
        options.per = fields.map(str::to_owned).collect();
    });
    html! {
        <Dialog title="Options for matching" onclose={&props.onclose}>
            <div class="options">
                {select(remedies::control(Setting::Ties), ties.map(|(ties, name)| (ties, name.to_owned())).to_vec(), &options.ties, setter(&workspace, |options, ties| options.ties = ties))}
                {hint("In order, a match may begin or end between two of them. Together, an interval holds all of them or none.")}
                <EntryField label={remedies::control(Setting::End)} value={options.end.clone().unwrap_or_default()} placeholder="never" onchange={set_end}
                    offers={vec![("last".to_owned(), "its last event".to_owned())]} />
                {hint("A time, or `last` for the last event. Without an end, the silence after the log lasts for ever.")}
                <EntryField label={remedies::control(Setting::Per)} value={options.per.join(", ")} placeholder="no key" onchange={set_per} />
                {hint("The column, JSON key or group of a rule that tells users or devices apart, such as `user`. Each key is matched by itself.")}
                {checkbox(remedies::control(Setting::Changes), options.changes, setter(&workspace, |options, changes| options.changes = changes))}
                {hint("An event is left out if it has the name of the one before it.")}
            </div>
            <div aria-live="polite">
                if let Activity::Failed(fault) = &workspace.run.activity { <p class="error">{prose(&sentence(&fault.to_string()))}</p> }
            </div>
        </Dialog>
    }
}

/// The field that says whose word is shown. It offers the keys that have episodes first.
pub fn key_field(workspace: &Rc<Workspace>, episodes: Option<&Episodes>) -> Html {
    let Some(keys) = workspace
        .summary()
        .and_then(|summary| summary.keys.as_ref())
    else {
        return html! {};
    };
    let matched = episodes.map_or(&[][..], |episodes| &episodes.keys);
    let others = keys
        .listed
        .iter()
        .filter(|&key| matched.iter().all(|(own, _)| own != key));
    let offers = (matched
        .iter()
        .map(|(key, count)| (key.clone(), counted(*count as usize, "episode"))))
    .chain(others.map(|key| (key.clone(), String::new())));
    let onchange = workspace.callback(|workspace, key: String| {
        if !key.is_empty() {
            workspace.change(Change::Key(key));
        }
    });
    // A browser offers only the values that fit what is in the field, so the present key is its placeholder.
    html! { <div class="key-field"><EntryField label="Key" value="" placeholder={keys.shown.clone()} offers={offers.collect::<Vec<_>>()} {onchange} /></div> }
}
