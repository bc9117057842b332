//! A component's standing question to the worker: it is asked again whenever it changes, or the run
//! that it is about does.

use crate::worker::{Answer, Engine, Fault, Query};
use std::rc::Rc;
use yew::prelude::*;

/// The newest answer to `query`, which is asked again when `run` changes.
///
/// One query is under way at a time, and of those that come meanwhile only the last is sent. So a
/// drag never builds up a queue, and the answer may be to a slightly older query. Such an answer is
/// only ever shown, and never becomes part of the document.
#[hook]
pub fn use_answer<Q: Query>(engine: &Engine, query: Option<Q>, run: u32) -> Option<Rc<Answer<Q>>> {
    let answer = use_state_eq(|| None);
    let (wanted, is_busy) = (use_mut_ref(|| None), use_mut_ref(|| false));
    let (engine, setter, is_asked) = (engine.clone(), answer.setter(), query.is_some());
    use_effect_with((query, run), move |(query, _)| {
        wanted.replace(query.clone());
        if query.is_none() {
            setter.set(None);
        } else if !is_busy.replace(true) {
            wasm_bindgen_futures::spawn_local(async move {
                while let Some(query) = wanted.take() {
                    match engine.ask(&query).await {
                        // The run reports this, once for the whole page.
                        Err(Fault::Stopped(_)) => {}
                        answer => setter.set(Some(Rc::new(answer))),
                    }
                }
                is_busy.replace(false);
            });
        }
    });
    Option::clone(&answer).filter(|_| is_asked)
}
