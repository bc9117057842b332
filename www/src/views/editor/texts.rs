//! The automaton as DOT, and as an expression. Text that is not yet right leaves the automaton as it is.

use crate::browser::value_of;
use crate::document::Action;
use crate::drawing::layout;
use crate::hooks::use_typing;
use crate::views::widgets::{alert, alert_if, hint};
use crate::views::workspace::use_workspace;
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
    let (workspace, typing, draft) = (use_workspace(), use_typing(), use_state(|| None::<Draft>));
    if !props.shown {
        return html! {};
    }
    let oninput = workspace.callback(clone!(draft => move |workspace, event: InputEvent| {
        let text = value_of(&event);
        let outcome = workspace.try_dispatch(Action::TypeDot(text.as_str().into()).part_of(typing.emit(())));
        let over = (workspace.history.work, workspace.history.present.dot.clone());
        draft.set(outcome.err().map(|refusal| Draft { text, error: refusal.to_string(), over }));
    }));
    let document = workspace.history.present.clone();
    let draft = (draft.as_ref())
        .filter(|draft| draft.over == (workspace.history.work, document.dot.clone()));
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
    let (workspace, typing) = (use_workspace(), use_typing());
    let text = workspace.document.expression.clone();
    let query = (props.shown && !text.trim().is_empty()).then(|| Compile(text.clone()));
    let compiled = crate::hooks::use_answer(
        &workspace.engine,
        query,
        workspace.outcome().map_or(0, |outcome| outcome.id),
    );
    if !props.shown {
        return html! {};
    }
    let take = workspace.callback(move |workspace, text: Rc<str>| {
        let (workspace, gesture) = (workspace.clone(), typing.emit(()));
        workspace.dispatch(Action::SetExpression(text.clone(), None).part_of(gesture));
        let revision = workspace.history.reserve_revision();
        wasm_bindgen_futures::spawn_local(async move {
            if let Ok((automaton, _)) = workspace.engine.ask(&Compile(text.clone())).await {
                let action = Action::SetExpression(text, Some(layout::tidy(&automaton)));
                workspace.dispatch(action.part_of(gesture).begun_at(revision));
            }
        });
    });
    let remark = match compiled.as_deref() {
        Some(Ok((automaton, _)))
            if workspace.run.is_current
                && workspace
                    .outcome()
                    .is_some_and(|outcome| *outcome.inputs.automaton != *automaton) =>
        {
            html! {
                <p class="hint late">{"The drawing is no longer that of this expression."}
                    <button type="button" class="link" onclick={take.reform(clone!(text => move |_| text.clone()))}>{"Compile it again"}</button>
                </p>
            }
        }
        Some(Ok((_, hints))) => hints.iter().map(|text| hint(text)).collect(),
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
