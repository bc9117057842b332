//! The editor's buttons, its line of advice, and the field for typing on a state or an edge.

use super::commands::Command;
use super::state::{Editor, Item};
use crate::browser::value_of;
use crate::document::Edit;
use crate::views::widgets::{alert_if, button, toggle_button};
use std::rc::Rc;
use tickmatch::internals::model::{Automaton, Machine, State};
use tickmatch::internals::pattern::edge_label;
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// The buttons for what is selected.
pub fn toolbar(editor: &Editor, automaton: &Automaton, command: &Callback<Command>) -> Html {
    let send = |sent: Command| command.reform(move |()| sent.clone());
    let all = |flag: fn(&State) -> bool| {
        editor
            .selection
            .states
            .iter()
            .all(|&state| flag(&automaton.states[state]))
    };
    if editor.link.is_some() && editor.drag.is_none() {
        return button("Cancel the edge", send(Command::Escape));
    }
    html! {
        <>
            {button("Add state", send(Command::AddState))}
            if editor.selection.len() != 1 || editor.selects_several {
                {toggle_button("Select several", editor.selects_several, send(Command::SelectSeveral))}
            }
            {match editor.single() {
                Some(Item::State(_)) => html! { <>{button("Add edge", send(Command::Link))}{button("Rename", send(Command::Enter))}</> },
                Some(Item::Edge(edge)) => html! {
                    <>
                        {button("Edit label", send(Command::Enter))}{button("Change target", send(Command::Link))}
                        if automaton.edges[edge].bend.is_some() { {button("Unbend", send(Command::Straighten))} }
                    </>
                },
                None if editor.selection.len() > 1 => button("Duplicate", send(Command::Duplicate)),
                None => html! {},
            }}
            if !editor.selection.states.is_empty() {
                {toggle_button("Initial", all(|state| state.initial), send(Command::ToggleInitial))}
                {toggle_button("Accepting", all(|state| state.accepting), send(Command::ToggleAccepting))}
            }
            if editor.selection.len() > 0 { {button("Delete", send(Command::Delete))} }
        </>
    }
}

pub fn advice(editor: &Editor) -> &'static str {
    match (editor.typing, editor.single()) {
        (Some(Item::Edge(_)), _) => {
            "Type the event, any guard and any resets: a, x < 1, x := 0. a|b is either, _ any event, $ the end."
        }
        (Some(Item::State(_)), _) => "Enter keeps the name, and Escape the old one.",
        _ if editor.link.is_some() && editor.drag.is_some() => {
            "Drop on a state, on the same one for a loop, or on nothing for a new state."
        }
        _ if editor.link.is_some() => {
            "Choose the target: click a state, or Tab to it and press Enter."
        }
        (_, Some(Item::State(_))) => {
            "Drag the middle to move, the rim for an edge. Keys: E edge, I initial, A accepting, Enter rename."
        }
        (_, Some(Item::Edge(_))) => {
            "Double-click or Enter to edit. Drag the line to bend it, or its tip to another state."
        }
        _ => {
            "Double-click to add a state or edit a label. Drag from a state’s rim to draw an edge."
        }
    }
}

#[derive(PartialEq, Properties)]
pub struct InlineFieldProps {
    pub item: Item,
    pub automaton: Rc<Automaton>,
    pub left: f64,
    pub ondone: Callback<Option<Edit>>,
}

#[component]
pub fn InlineField(props: &InlineFieldProps) -> Html {
    let (item, automaton, ondone) = (props.item, props.automaton.clone(), props.ondone.clone());
    let text = use_state(|| match item {
        Item::State(state) => automaton.states[state].name.clone(),
        Item::Edge(edge) => edge_label::write(&automaton.edges[edge]),
    });
    let (node, error, is_done) = (
        use_node_ref(),
        use_state(|| None::<String>),
        use_mut_ref(|| false),
    );
    use_effect_with(node.clone(), |node| {
        if let Some(input) = node.cast::<HtmlInputElement>() {
            _ = input.focus();
            input.select();
        }
    });
    // Removing the field blurs it, which must not end the typing a second time.
    let finish = Callback::from(move |edit: Option<Edit>| {
        if !is_done.replace(true) {
            ondone.emit(edit)
        }
    });
    let commit = Callback::from(
        clone!(finish, error => move |text: String| match edit_of(item, text.trim(), &automaton) {
            Ok(edit) => finish.emit(Some(edit)),
            Err(message) => error.set(Some(message)),
        }),
    );
    let onkeydown = clone!(commit => move |event: KeyboardEvent| {
        match event.key().as_str() {
            _ if event.is_composing() => return,
            "Enter" => commit.emit(value_of(&event)),
            "Escape" => finish.emit(None),
            _ => return,
        }
        event.prevent_default();
    });
    let oninput = clone!(text, error => move |event: InputEvent| {
        text.set(value_of(&event));
        error.set(None);
    });
    html! {
        <>
            <input class="inline-field" style={format!("margin-left: {}px", props.left)} ref={node} value={(*text).clone()}
                aria-label={if matches!(item, Item::State(_)) { "State name" } else { "Edge label" }}
                spellcheck="false" autocapitalize="off" autocomplete="off" {onkeydown} {oninput} onblur={commit.reform(|event: FocusEvent| value_of(&event))} />
            {alert_if(error.as_ref())}
        </>
    }
}

fn edit_of(item: Item, text: &str, automaton: &Automaton) -> Result<Edit, String> {
    match item {
        Item::State(_) if text.is_empty() => Err("a state needs a name".to_owned()),
        Item::State(state)
            if automaton
                .states
                .iter()
                .enumerate()
                .any(|(other, named)| other != state && named.name == text) =>
        {
            Err("another state has this name".to_owned())
        }
        Item::State(state) => Ok(Edit::Rename(state, text.to_owned())),
        Item::Edge(index) => {
            let edges = edge_label::parse_edges(text, &automaton.edges[index]);
            let edit = Edit::Relabel(
                index,
                edges.map_err(|error| {
                    format!(
                        "column {}: {}",
                        error.column().unwrap_or(1),
                        error.message()
                    )
                })?,
            );
            let mut edited = automaton.clone();
            edit.clone().apply(&mut edited);
            Machine::new(&edited)
                .map(|_| edit)
                .map_err(|error| error.to_string())
        }
    }
}
