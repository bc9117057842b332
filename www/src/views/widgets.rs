//! Buttons, fields, menus, tables and dialogs that several views use. They know nothing of the
//! document, and everything that they are given stays text.

use crate::browser::{comes_from, focus, focus_next, value_of};
use crate::hooks::use_window_event;
use crate::worker::Fault;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::{Element, File, HtmlDialogElement, HtmlInputElement, Node};
use yew::prelude::*;

pub fn button(text: impl Into<AttrValue>, onclick: Callback<()>) -> Html {
    html! { <button type="button" onclick={onclick.reform(|_| ())}>{text.into()}</button> }
}

/// A button that shows a sign, and is disabled without a callback. It keeps the focus even then.
pub fn icon_button(sign: &'static str, name: &'static str, onclick: Option<Callback<()>>) -> Html {
    html! {
        <button type="button" class="icon" aria-label={name} title={name} aria-disabled={onclick.is_none().then_some("true")}
            onclick={onclick.unwrap_or_default().reform(|_| ())}>{sign}</button>
    }
}

pub fn toggle_button(text: &'static str, pressed: bool, onclick: Callback<()>) -> Html {
    html! { <button type="button" aria-pressed={pressed.to_string()} onclick={onclick.reform(|_| ())}>{text}</button> }
}

pub fn checkbox(label: &'static str, checked: bool, onchange: Callback<bool>) -> Html {
    html! { <label class="check"><input type="checkbox" {checked} onchange={onchange.reform(move |_| !checked)} />{label}</label> }
}

pub fn text_field(
    label: &'static str,
    value: impl Into<AttrValue>,
    placeholder: &'static str,
    oninput: Callback<String>,
) -> Html {
    html! {
        <label class="field"><span>{label}</span>
            <input value={value.into()} {placeholder} spellcheck="false" autocapitalize="off" oninput={oninput.reform(|event: InputEvent| value_of(&event))} />
        </label>
    }
}

#[derive(PartialEq, Properties)]
pub struct EntryFieldProps {
    pub label: AttrValue,
    pub value: AttrValue,
    #[prop_or_default]
    pub placeholder: AttrValue,
    /// Values to offer, each with a remark.
    #[prop_or_default]
    pub offers: Vec<(String, String)>,
    pub onchange: Callback<String>,
}

/// A field that keeps what is typed until Enter, or until it is left.
#[component]
pub fn EntryField(props: &EntryFieldProps) -> Html {
    let (draft, list) = (
        use_state(|| None::<String>),
        use_memo((), |()| crate::browser::unique_key()),
    );
    let onchange = props.onchange.reform(clone!(draft => move |event: Event| {
        draft.set(None);
        value_of(&event).trim().to_owned()
    }));
    let value = (*draft).clone().unwrap_or_else(|| props.value.to_string());
    let list = (!props.offers.is_empty()).then(|| list.to_string());
    html! {
        <label class="field short"><span>{&props.label}</span>
            <input {value} placeholder={&props.placeholder} list={list.clone()} spellcheck="false" autocapitalize="off" {onchange}
                oninput={move |event: InputEvent| draft.set(Some(value_of(&event)))} />
            if let Some(id) = list {
                <datalist {id}>{for props.offers.iter().map(|(value, remark)| html! { <option value={value.clone()} label={remark.clone()} /> })}</datalist>
            }
        </label>
    }
}

/// A menu of named values.
pub fn select<T: Clone + PartialEq + 'static>(
    label: &'static str,
    choices: Vec<(T, String)>,
    chosen: &T,
    onchange: Callback<T>,
) -> Html {
    let options = choices.iter().enumerate().map(|(index, (value, name))| {
        // The key makes a new element when the choice changes elsewhere, as `selected` only sets a default.
        html! { <option key={format!("{index} {}", value == chosen)} value={index.to_string()} selected={value == chosen}>{name}</option> }
    });
    let options: Html = options.collect();
    let onchange = move |event: Event| {
        if let Some((value, _)) = value_of(&event)
            .parse()
            .ok()
            .and_then(|index: usize| choices.get(index))
        {
            onchange.emit(value.clone());
        }
    };
    html! { <label class="field"><span>{label}</span><select aria-label={label} {onchange}>{options}</select></label> }
}

/// A row of tabs, moved through with the arrow keys.
pub fn tabs<T: Copy + PartialEq + 'static>(
    name: &'static str,
    choices: &'static [(T, &'static str)],
    chosen: T,
    onchange: Callback<T>,
) -> Html {
    let place = choices
        .iter()
        .position(|(value, _)| *value == chosen)
        .unwrap_or(0);
    let onkeydown = clone!(onchange => move |event: KeyboardEvent| {
        let next = match event.key().as_str() {
            "ArrowRight" => (place + 1) % choices.len(),
            "ArrowLeft" => (place + choices.len() - 1) % choices.len(),
            _ => return,
        };
        event.prevent_default();
        onchange.emit(choices[next].0);
        if let Some(list) = event.target_dyn_into::<Element>().and_then(|tab| tab.parent_element()) {
            focus(&list, &format!(":nth-child({})", next + 1));
        }
    });
    html! {
        <div class="tabs" role="tablist" aria-label={name} {onkeydown}>
            {for choices.iter().map(|&(value, text)| html! {
                <button type="button" role="tab" aria-selected={(value == chosen).to_string()} tabindex={if value == chosen { "0" } else { "-1" }}
                    onclick={onchange.reform(move |_| value)}>{text}</button>
            })}
        </div>
    }
}

pub fn file_button(text: &'static str, label: &'static str, onfile: Callback<File>) -> Html {
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        input
            .files()
            .and_then(|files| files.get(0))
            .into_iter()
            .for_each(|file| onfile.emit(file));
        // So that choosing the same file again is a change too.
        input.set_value("");
    };
    html! { <label class="button" title={label}><input type="file" class="unseen" aria-label={label} {onchange} />{text}</label> }
}

/// Text in which no line ends between a number and its unit, or another word as short. It has no
/// special spaces, so a sentence that is copied from it still parses.
pub fn unbroken(text: &str) -> Html {
    let is_unit = |word: &str| {
        (1..=4).contains(&word.trim_end_matches([',', ';', '.', ')']).chars().count())
            && word.starts_with(char::is_alphabetic)
    };
    let (mut parts, mut plain) = (Vec::new(), String::new());
    let mut words = text.split(' ').peekable();
    while let Some(word) = words.next() {
        match words.next_if(|next| word.ends_with(|last: char| last.is_ascii_digit()) && word.len() < 16 && !word.contains('\n') && is_unit(next)) {
            Some(unit) => parts.push(html! { <>{std::mem::take(&mut plain)}<span class="unbroken">{format!("{word} {unit}")}</span></> }),
            None => plain += word,
        }
        plain.extend(words.peek().map(|_| ' '));
    }
    html! { <>{for parts}{plain}</> }
}

/// A message, with its `quoted` parts set as code. All of it stays text.
pub fn prose(message: &str) -> Html {
    let parts = message.split('`').enumerate();
    if !message.matches('`').count().is_multiple_of(2) {
        return unbroken(message);
    }
    parts
        .map(|(index, part)| {
            if index % 2 == 1 {
                html! { <code>{unbroken(part)}</code> }
            } else {
                unbroken(part)
            }
        })
        .collect()
}

pub fn alert(message: &str) -> Html {
    html! { <p class="error" role="alert">{prose(message)}</p> }
}

/// One node with or without an error. With `{for …}` in its place Yew would pair the siblings anew,
/// and the field before it would lose the focus in the middle of typing.
pub fn alert_if(error: Option<impl ToString>) -> Html {
    error
        .map(|error| alert(&error.to_string()))
        .unwrap_or_default()
}

pub fn hint(message: &str) -> Html {
    html! { <p class="hint">{prose(message)}</p> }
}

/// An answer's view, its fault, or a sign that it is on its way.
pub fn answered<T>(answer: &Option<Rc<Result<T, Fault>>>, view: impl FnOnce(&T) -> Html) -> Html {
    match answer.as_deref() {
        Some(Ok(value)) => view(value),
        Some(Err(fault)) => hint(&super::wording::sentence(&fault.to_string())),
        None => html! { <p class="hint late">{"Working…"}</p> },
    }
}

/// A part that scrolls by itself, and that the keyboard can therefore reach.
pub fn pane(class: &'static str, name: &'static str, content: Html) -> Html {
    html! { <div class={classes!("pane", class)} role="group" aria-label={name} tabindex="0">{content}</div> }
}

pub fn table(
    class: &'static str,
    headings: impl IntoIterator<Item = impl Into<AttrValue>>,
    rows: impl IntoIterator<Item = Html>,
) -> Html {
    html! {
        <table {class}>
            <thead><tr>{for headings.into_iter().map(|heading| html! { <th scope="col">{heading.into()}</th> })}</tr></thead>
            <tbody>{for rows}</tbody>
        </table>
    }
}

pub fn cells(texts: impl IntoIterator<Item = String>) -> Html {
    texts
        .into_iter()
        .map(|text| html! { <td>{text}</td> })
        .collect()
}

#[derive(PartialEq, Properties)]
pub struct RemarksProps {
    pub name: &'static str,
    /// Each is an `<li>`.
    pub items: Vec<Html>,
}

/// Problems or notes under a panel: the first, and the rest on request.
#[component]
pub fn Remarks(props: &RemarksProps) -> Html {
    let is_open = use_state_eq(|| false);
    let Some(rest) = props.items.len().checked_sub(1) else {
        return html! {};
    };
    let shown = props
        .items
        .iter()
        .take(if *is_open { usize::MAX } else { 1 })
        .cloned();
    html! {
        <div class="remarks">
            {pane("grow", props.name, html! { <ul>{for shown}</ul> })}
            if rest > 0 {
                <button type="button" class="link" aria-expanded={is_open.to_string()} onclick={clone!(is_open => move |_| is_open.set(!*is_open))}>
                    {if *is_open { "Fewer".to_owned() } else { format!("{rest} more") }}
                </button>
            }
        </div>
    }
}

#[derive(PartialEq, Properties)]
pub struct MenuProps {
    pub name: &'static str,
    pub children: Html,
    #[prop_or_default]
    pub onopen: Callback<()>,
}

const MENU_ITEMS: &str = ".menu-list :is(button, input)";

/// A button that opens a list of others, which the arrow keys move through.
#[component]
pub fn Menu(props: &MenuProps) -> Html {
    let (node, is_open) = (use_node_ref(), use_state_eq(|| false));
    let close_from_outside = Callback::from(clone!(node, is_open => move |event: Event| {
        let target = event.target().and_then(|target| target.dyn_into::<Node>().ok());
        if !node.get().is_some_and(|menu| menu.contains(target.as_ref())) {
            is_open.set(false);
        }
    }));
    use_window_event("pointerdown", close_from_outside.clone());
    use_window_event("focusin", close_from_outside);
    let close = Callback::from(clone!(node, is_open => move |()| {
        is_open.set(false);
        node.cast::<Element>().iter().for_each(|menu| focus(menu, "button"));
    }));
    let onopen = props.onopen.clone();
    let toggle = clone!(is_open => move |_| {
        is_open.set(!*is_open);
        onopen.emit(());
    });
    let onkeydown = clone!(node, close, is_open => {
        let onopen = props.onopen.clone();
        move |event: KeyboardEvent| {
            match (event.key().as_str(), node.cast::<Element>()) {
                ("Escape", _) if *is_open => close.emit(()),
                ("ArrowDown", _) if !*is_open => {
                    is_open.set(true);
                    onopen.emit(());
                }
                ("ArrowDown", Some(menu)) => focus_next(&menu, MENU_ITEMS, 1),
                ("ArrowUp", Some(menu)) => focus_next(&menu, MENU_ITEMS, -1),
                _ => return,
            }
            event.prevent_default();
        }
    });
    use_effect_with(
        *is_open,
        clone!(node => move |&is_open| {
            node.cast::<Element>().filter(|_| is_open).iter().for_each(|menu| focus(menu, MENU_ITEMS));
        }),
    );
    html! {
        <div class="menu" ref={node} {onkeydown}>
            <button type="button" aria-expanded={is_open.to_string()} onclick={toggle}>{props.name}<span aria-hidden="true">{" ▾"}</span></button>
            <div class="menu-list" hidden={!*is_open} onchange={close.reform(|_| ())}
                onclick={clone!(close => move |event: MouseEvent| if comes_from(&event, "button") { close.emit(()) })}>
                {props.children.clone()}
            </div>
        </div>
    }
}

#[derive(PartialEq, Properties)]
pub struct DialogProps {
    pub title: AttrValue,
    pub onclose: Callback<()>,
    pub children: Html,
}

#[component]
pub fn Dialog(props: &DialogProps) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| {
        let dialog = node.cast::<HtmlDialogElement>();
        _ = dialog.as_ref().map(HtmlDialogElement::show_modal);
        // Closing it, and not just removing it, gives the focus back to what opened it.
        move || dialog.iter().for_each(HtmlDialogElement::close)
    });
    html! {
        <dialog ref={node} aria-label={&props.title} onclose={props.onclose.reform(|_| ())}>
            <div class="bar"><h2>{&props.title}</h2><span class="grow" />{icon_button("✕", "Close", Some(props.onclose.clone()))}</div>
            {props.children.clone()}
        </dialog>
    }
}
