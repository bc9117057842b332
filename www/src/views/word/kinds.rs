//! The commonest kinds of line in a raw log. One click names a kind as an event, and one click on a
//! masked part makes that the key.

use crate::browser::value_of;
use crate::document::naming::Naming;
use crate::views::widgets::{hint, pane};
use crate::views::wording::grouped;
use std::rc::Rc;
use tickmatch::internals::log::{LineKind, Part, Rule};
use yew::prelude::*;

/// What a click does, given all the kinds.
type Click = Rc<dyn Fn(&mut Naming, &[LineKind])>;

/// `onrules` gets the rules after a click.
pub fn kinds(kinds: &[LineKind], naming: &Naming, onrules: &Callback<Vec<Rule>>) -> Html {
    if kinds.is_empty() {
        return html! {};
    }
    let all: Rc<[LineKind]> = kinds.into();
    let change = |act: Click| {
        onrules.reform(clone!(naming, all => move |_: MouseEvent| {
            let mut naming = naming.clone();
            act(&mut naming, &all);
            naming.rules
        }))
    };
    let row = |(index, kind): (usize, &LineKind)| {
        let found = naming.find(kind);
        let part = |(at, part): (usize, &Part)| match part {
            Part::Text(text) => html! { {text} },
            Part::Masked { example, name } => {
                let is_key = found.is_some_and(|(_, key)| key == Some(at));
                let name = naming.key.as_ref().filter(|_| is_key).unwrap_or(name);
                let onclick = change(Rc::new(move |naming, kinds| {
                    naming.toggle_key(kinds, &kinds[index], at)
                }));
                html! { <button type="button" class="masked" aria-pressed={is_key.to_string()} title={format!("Such as {example}. Click to make it the key.")} {onclick}>{name}</button> }
            }
        };
        let toggle = change(Rc::new(move |naming, kinds| naming.toggle(&kinds[index])));
        let name = match found {
            None => html! {},
            Some((rule, _)) => {
                let rename = onrules.reform(clone!(naming => move |event: Event| {
                    let (mut rules, name) = (naming.rules.clone(), value_of(&event).replace('=', ""));
                    if !name.trim().is_empty() {
                        rules[rule].name = name.trim().to_owned();
                    }
                    rules
                }));
                html! { <NameField key={naming.rules[rule].name.clone()} name={naming.rules[rule].name.clone()} onchange={rename} /> }
            }
        };
        html! {
            <li>
                <label class="check"><input type="checkbox" checked={found.is_some()} onclick={toggle} /><span class={classes!(found.map(|_| "unseen"))}>{&kind.name}</span></label>
                {name}
                <span class="hint count">{format!("× {}", grouped(kind.count as u64))}</span>
                <code>{for kind.parts.iter().enumerate().map(part)}</code>
            </li>
        }
    };
    html! {
        <div>
            {hint("The commonest kinds of line. Tick one to name it as an event. Click a masked part to judge each of its values apart.")}
            {pane("kinds", "Kinds of line", html! { <ul>{for kinds.iter().enumerate().map(row)}</ul> })}
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct NameFieldProps {
    name: AttrValue,
    onchange: Callback<Event>,
}

/// It keeps what is typed until Enter, or until it is left.
#[component]
fn NameField(props: &NameFieldProps) -> Html {
    let text = use_state(|| props.name.to_string());
    html! {
        <input aria-label="Name of the event" spellcheck="false" autocapitalize="off" value={(*text).clone()} onchange={&props.onchange}
            oninput={move |event: InputEvent| text.set(value_of(&event))} />
    }
}
