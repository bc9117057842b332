//! Asks what an UPPAAL model leaves open: which template is the pattern, and which locations accept.

use super::open;
use super::widgets::{Dialog, alert, button, hint, select};
use super::workspace::{IncomingModel, use_workspace};
use tickmatch::internals::pattern::dot;
use tickmatch::internals::pattern::uppaal::{self, Choices, Question, Reading};
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct ModelDialogProps {
    pub model: IncomingModel,
    pub onclose: Callback<()>,
}

#[component]
pub fn ModelDialog(props: &ModelDialogProps) -> Html {
    let (workspace, IncomingModel { text, templates }) = (use_workspace(), props.model.clone());
    let choices = use_state_eq(|| Choices {
        template: templates.first().cloned(),
        accepting: Vec::new(),
    });
    let failure = use_state_eq(|| None::<String>);
    // The template is read with no locations chosen, so that the question about them stays in view.
    let reading = use_memo(choices.template.clone(), |template| {
        let template = template.clone();
        uppaal::read(
            &text,
            &Choices {
                template,
                accepting: Vec::new(),
            },
        )
    });

    let choose_template = Callback::from(clone!(choices, failure => move |template| {
        choices.set(Choices { template, accepting: Vec::new() });
        failure.set(None);
    }));
    let location = |name: &String| {
        let checked = choices.accepting.contains(name);
        let onchange = Callback::from(clone!(choices, name => move |_| {
            let mut changed = Choices::clone(&choices);
            changed.accepting.retain(|other| *other != name);
            changed.accepting.extend((!checked).then(|| name.clone()));
            choices.set(changed);
        }));
        html! { <label class="check"><input type="checkbox" {checked} {onchange} />{name}</label> }
    };
    let (is_ready, outcome) = match &*reading {
        Ok(Reading::Automaton(parsed)) => {
            let accepting = parsed
                .automaton
                .states
                .iter()
                .filter(|state| state.accepting);
            let names = Vec::from_iter(accepting.map(|state| &state.name));
            (
                true,
                hint(&format!("Accepting: {}.", uppaal::listed(&names))),
            )
        }
        Ok(Reading::Question(Question::Accepting(names) | Question::Template(names))) => (
            !choices.accepting.is_empty(),
            html! { <>
                {hint("No location's name ends in `_a`. Choose those in which a match may end.")}
                <div class="bar" role="group" aria-label="Accepting locations">{for names.iter().map(location)}</div>
            </> },
        ),
        Err(error) => (
            false,
            alert(&format!("This template cannot be opened: {error}")),
        ),
    };
    let onclose = props.onclose.clone();
    let load = Callback::from(clone!(choices, failure => move |_| {
        let loaded = match uppaal::read(&text, &choices) {
            Ok(Reading::Automaton(parsed)) => {
                let revision = workspace.history.reserve_revision();
                open::load_dot(&workspace, &dot::write(&parsed.automaton), &parsed.warnings, revision)
            }
            Ok(Reading::Question(_)) => return,
            Err(error) => Err(error.to_string()),
        };
        loaded.map_or_else(|cause| failure.set(Some(cause)), |()| onclose.emit(()));
    }));
    let offered = Vec::from_iter(
        templates
            .iter()
            .map(|name| (Some(name.clone()), name.clone())),
    );
    html! {
        <Dialog title="Open an UPPAAL model" onclose={&props.onclose}>
            if !offered.is_empty() { {select("Template", offered, &choices.template, choose_template)} }
            {outcome}
            {for failure.as_deref().map(alert)}
            <div class="bar end">
                {button("Cancel", props.onclose.clone())}
                <button type="button" class="primary" disabled={!is_ready} onclick={load}>{"Load"}</button>
            </div>
        </Dialog>
    }
}
