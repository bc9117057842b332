//! The automaton as DOT, and as an expression. Text that is not yet right changes nothing.

use crate::browser::value_of;
use crate::document::Action;
use crate::drawing::layout;
use crate::hooks::{use_latest, use_typing};
use crate::views::bench::use_bench;
use crate::views::widgets::{alert, alert_if, hint};
use crate::worker::Fault;
use crate::worker::theory::Compile;
use std::rc::Rc;
use tickmatch::internals::model::Automaton;
use tickmatch::internals::pattern::dot::{self, Warning};
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct DotTextProps {
    pub shown: bool,
    pub onwarnings: Callback<Vec<Warning>>,
}

/// The user's own text, comments and all. It stands for as long as the automaton is `of`.
struct Draft {
    text: String,
    of: Rc<Automaton>,
    error: Option<String>,
    warnings: Vec<Warning>,
}

#[component]
pub fn DotText(props: &DotTextProps) -> Html {
    let (bench, typing, draft) = (use_bench(), use_typing(), use_state(|| None::<Draft>));
    let own = draft
        .as_ref()
        .filter(|draft| draft.of == bench.document.automaton);
    let onwarnings = props.onwarnings.clone();
    use_effect_with(
        own.map(|draft| draft.warnings.clone()).unwrap_or_default(),
        move |warnings| onwarnings.emit(warnings.clone()),
    );
    if !props.shown {
        return html! {};
    }
    let oninput = bench.callback(clone!(draft => move |bench, event: InputEvent| {
        let (text, present) = (value_of(&event), bench.document.automaton.clone());
        draft.set(Some(match dot::parse(&text) {
            Ok(parsed) => {
                let automaton = layout::following(parsed.automaton, &present);
                bench.dispatch(Action::SetAutomaton(automaton.clone()).part_of(typing.emit(())));
                Draft { text, of: Rc::new(automaton), error: None, warnings: parsed.warnings }
            }
            Err(error) => Draft { text, of: present, error: Some(format!("{error}. The last good automaton is still in use.")), warnings: Vec::new() },
        }));
    }));
    let value = own.map_or_else(
        || dot::write(&bench.document.automaton),
        |draft| draft.text.clone(),
    );
    html! {
        <>
            <textarea class="source" aria-label="DOT source" spellcheck="false" autocapitalize="off" wrap="off" {value} {oninput} />
            {alert_if(own.and_then(|draft| draft.error.as_ref()))}
        </>
    }
}

#[derive(PartialEq, Properties)]
pub struct ExpressionFieldProps {
    pub shown: bool,
}

#[component]
pub fn ExpressionField(props: &ExpressionFieldProps) -> Html {
    let (bench, typing) = (use_bench(), use_typing());
    let text = bench.document.expression.clone();
    let latest = use_latest(text.clone());
    let query = (props.shown && !text.trim().is_empty()).then(|| Compile(text.clone()));
    let compiled = crate::hooks::use_answer(
        &bench.engine,
        query,
        bench.outcome().map_or(0, |outcome| outcome.id),
    );
    if !props.shown {
        return html! {};
    }
    let take = bench.callback(move |bench, text: Rc<str>| {
        let (bench, latest, gesture) = (bench.clone(), latest.clone(), typing.emit(()));
        bench.dispatch(Action::SetExpression(text.clone(), None).part_of(gesture));
        wasm_bindgen_futures::spawn_local(async move {
            if let Ok((automaton, _)) = bench.engine.ask(&Compile(text.clone())).await
                && *latest.borrow() == text
            {
                bench.dispatch(
                    Action::SetExpression(text, Some(layout::tidy(&automaton))).part_of(gesture),
                );
            }
        });
    });
    let remark = match compiled.as_deref() {
        Some(Ok((automaton, _)))
            if bench.run.is_current
                && bench
                    .outcome()
                    .is_some_and(|outcome| *outcome.inputs.automaton != *automaton) =>
        {
            html! {
                <p class="hint late">{"The drawing is no longer that of this expression."}
                    <button type="button" class="link" onclick={take.reform(clone!(text => move |_| text.clone()))}>{"Compile it again"}</button>
                </p>
            }
        }
        Some(Ok((_, hints))) => hints.iter().map(|own| hint(own)).collect(),
        Some(Err(Fault::Input(error))) => {
            let column = error.column().unwrap_or(1);
            let from = column.saturating_sub(40);
            let shown: String = text.chars().skip(from).take(70).collect();
            html! { <><pre class="pointer" aria-hidden="true">{format!("{shown}\n{:>width$}", '^', width = column - from)}</pre>{alert(&format!("column {column}: {}", error.message()))}</> }
        }
        Some(Err(fault)) => alert(&fault.to_string()),
        None => hint(
            "`ab` in turn · `a|b` either · `a&b` both · `a+`, `a*` repeated · `e%(1,2]` how long `e` takes · `\"long name\"` · `_` any event · `$` the end",
        ),
    };
    html! {
        <div class="expression">
            <input aria-label="Timed regular expression" placeholder="a (b c)%(<2) $" spellcheck="false" autocapitalize="off" value={text.to_string()}
                oninput={take.reform(|event: InputEvent| value_of(&event).into())} />
            {remark}
        </div>
    }
}
