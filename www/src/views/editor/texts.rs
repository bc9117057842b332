//! The automaton as DOT, and as an expression. Text that is not yet right leaves the automaton as it is.

use crate::browser::value_of;
use crate::document::Action;
use crate::drawing::layout;
use crate::hooks::use_typing;
use crate::views::bench::use_bench;
use crate::views::widgets::{alert, alert_if, hint};
use crate::worker::Fault;
use crate::worker::theory::Compile;
use std::rc::Rc;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct DotTextProps {
    pub shown: bool,
}

/// Text that the document has refused. It is shown until the document's own text changes.
struct Draft {
    text: String,
    error: String,
    /// The piece of work and the text that it was typed over.
    over: (u32, Rc<str>),
}

#[component]
pub fn DotText(props: &DotTextProps) -> Html {
    let (bench, typing, draft) = (use_bench(), use_typing(), use_state(|| None::<Draft>));
    if !props.shown {
        return html! {};
    }
    let oninput = bench.callback(clone!(draft => move |bench, event: InputEvent| {
        let text = value_of(&event);
        let outcome = bench.try_dispatch(Action::TypeDot(text.as_str().into()).part_of(typing.emit(())));
        let over = (bench.history.work, bench.history.present.dot.clone());
        draft.set(outcome.err().map(|refusal| Draft { text, error: refusal.to_string(), over }));
    }));
    let document = bench.history.present.clone();
    let draft =
        (draft.as_ref()).filter(|draft| draft.over == (bench.history.work, document.dot.clone()));
    let value = draft.map_or_else(|| document.dot.to_string(), |draft| draft.text.clone());
    let error = draft.map(|draft| draft.error.clone());
    let error = match &document.dot_error {
        Some(stored) => Some(format!(
            "This automaton cannot run until its text is mended: {}.",
            error.unwrap_or_else(|| stored.to_string())
        )),
        None => error.map(|error| format!("{error}. The last good automaton is still in use.")),
    };
    html! {
        <>
            <textarea class="source" aria-label="DOT source" spellcheck="false" autocapitalize="off" wrap="off" {value} {oninput} />
            {alert_if(error)}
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
        let (bench, gesture) = (bench.clone(), typing.emit(()));
        bench.dispatch(Action::SetExpression(text.clone(), None).part_of(gesture));
        let revision = bench.history.reserve_revision();
        wasm_bindgen_futures::spawn_local(async move {
            if let Ok((automaton, _)) = bench.engine.ask(&Compile(text.clone())).await {
                let action = Action::SetExpression(text, Some(layout::tidy(&automaton)));
                bench.dispatch(action.part_of(gesture).begun_at(revision));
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
