//! The least changes that would make the held interval match, each applied by a click.

use super::margins::set_constant;
use super::samples::{held_stretch, use_pattern, way};
use crate::document::{Action, PlainWord};
use crate::views::notices::Notice;
use crate::views::widgets::button;
use crate::views::workspace::{Workspace, use_query, use_workspace, value};
use crate::worker::validation::FindRepairs;
use std::rc::Rc;
use tickmatch::internals::model::{Constraint, Time};
use tickmatch::internals::validation::Repair;
use yew::prelude::*;

#[component]
pub fn Repairs() -> Html {
    let workspace = use_workspace();
    let pattern = use_pattern(&workspace);
    let stretch = held_stretch(&workspace).filter(|_| workspace.held.verdict() == Some(false));
    let answer = use_query(&workspace, stretch.clone().map(FindRepairs));
    let is_current = |(asked, automaton, _): &&(_, _, _)| {
        Some(asked) == stretch.as_ref() && *automaton == *pattern
    };
    let Some((.., repairs)) = value(&answer).filter(is_current) else {
        return html! {};
    };
    let constant = repairs.constant.and_then(|repair| {
        let written = repair.what.of(&pattern)?;
        let changed = Constraint {
            constant: repair.to,
            ..written.clone()
        };
        let apply = workspace.callback(move |workspace, ()| {
            set_constant(workspace, repair.what, repair.to)
                .map(|action| workspace.dispatch(action));
        });
        let text = format!(
            "Change {written} to {changed} on {}",
            way(&pattern, repair.what.edge)
        );
        Some(offer(button(text, apply), &repair, |time| time.to_string()))
    });
    let event = repairs.event.map(|repair| {
        let text = format!(
            "Move event {} from {} to {}",
            repair.what + 1,
            workspace.show(repair.from),
            workspace.show(repair.to)
        );
        let control = match editable(&workspace, &repair) {
            Some(_) => button(
                text,
                workspace.callback(move |workspace, ()| move_event(workspace, &repair)),
            ),
            None => html! { {text} },
        };
        offer(control, &repair, |time| workspace.show(time))
    });
    if constant.is_none() && event.is_none() {
        return html! {};
    }
    html! {
        <div class="repairs" role="group" aria-label="Repairs">
            <span>{if repairs.is_complete { "The least change that makes it match:" } else { "A change that makes it match:" }}</span>
            {for constant}{for event}
        </div>
    }
}

fn offer<T>(control: Html, repair: &Repair<T>, show: impl Fn(Time) -> String) -> Html {
    let side = if repair.to > repair.from {
        "above"
    } else {
        "below"
    };
    let limit =
        (!repair.limit.closed).then(|| format!(" or to just {side} {}", show(repair.limit.time)));
    html! { <span>{control}<span class="hint">{limit}</span></span> }
}

/// The document's word, if it can be edited and has the event where the repair expects it.
fn editable(workspace: &Workspace, repair: &Repair<usize>) -> Option<PlainWord> {
    let document = &workspace.history.present;
    let (word, is_lossless) = PlainWord::read(&document.word, &document.automaton.alphabet())?;
    let is_the_runs = document.options.per.is_empty()
        && word.events.len() == workspace.word().len
        && word.events.get(repair.what)?.1 == repair.from;
    (is_lossless && is_the_runs).then_some(word)
}

fn move_event(workspace: &Rc<Workspace>, repair: &Repair<usize>) {
    let Some(mut word) = editable(workspace, repair) else {
        return;
    };
    word.events[repair.what].1 = repair.to;
    match word.write() {
        Ok(mut source) => {
            source.name.clone_from(&workspace.history.present.word.name);
            workspace.dispatch(Action::SetWord(source));
        }
        Err(cause) => workspace
            .notify
            .emit(Notice::error(format!("The event was not moved: {cause}"))),
    }
}
