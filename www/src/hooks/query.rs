//! A component's standing question to the worker.

use crate::worker::{Answer, Engine, Fault, Query, Reply, Request, decode};
use std::any::Any;
use std::rc::Rc;
use yew::prelude::*;

/// The newest answer to `query`, which is asked again when `epoch` changes.
///
/// One query is under way at a time, and of those that come meanwhile only the last is sent. So a
/// drag never builds up a queue, and the answer may be to a slightly older query.
#[hook]
pub fn use_answer<Q: Query>(
    engine: &Engine,
    query: Option<Q>,
    epoch: u32,
) -> Option<Rc<Answer<Q>>> {
    let request = query.as_ref().map(Request::of);
    use_reply(engine, request, epoch, |reply| Rc::new(decode::<Q>(reply)))?
        .downcast()
        .ok()
}

/// All of [`use_answer`] that is the same for every query, so that it is in the download only once.
#[hook]
fn use_reply(
    engine: &Engine,
    request: Option<Request>,
    epoch: u32,
    decode: fn(&Reply) -> Rc<dyn Any>,
) -> Option<Rc<dyn Any>> {
    let reply = use_state_eq(|| None::<Rc<Reply>>);
    let (wanted, is_busy) = (use_mut_ref(|| None), use_mut_ref(|| false));
    let (engine, setter, is_asked) = (engine.clone(), reply.setter(), request.is_some());
    use_effect_with((request, epoch), move |(request, _)| {
        wanted.replace(request.clone());
        if request.is_none() {
            setter.set(None);
        } else if !is_busy.replace(true) {
            wasm_bindgen_futures::spawn_local(async move {
                while let Some(request) = wanted.take() {
                    match engine.exchange(request).await {
                        // The run reports this, once for the whole page.
                        Err(Fault::Stopped(_)) => {}
                        reply => setter.set(Some(Rc::new(reply))),
                    }
                }
                is_busy.replace(false);
            });
        }
    });
    let answer = use_memo((*reply).clone(), |reply| reply.as_deref().map(decode));
    Option::clone(&answer).filter(|_| is_asked)
}
