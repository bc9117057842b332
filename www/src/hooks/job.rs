//! Long work in the worker that follows what a component wants, with progress and cancelling.

use crate::worker::{Engine, Fault, Progress, Query};
use std::cell::Cell;
use std::rc::Rc;
use yew::prelude::*;

pub struct Job<Q, T> {
    /// The query that the result is of.
    pub asked: Option<Q>,
    /// The last result, which may be of an earlier query.
    pub result: Option<Rc<Result<T, Fault>>>,
    /// Whether that is the result of the present query.
    pub is_current: bool,
    /// The part that is done, while the work goes on.
    pub progress: Option<f64>,
    pub is_cancelled: bool,
    pub cancel: Callback<()>,
    pub restart: Callback<()>,
}

impl<Q, T> Job<Q, T> {
    pub fn value(&self) -> Option<&T> {
        self.result.as_deref()?.as_ref().ok()
    }
}

/// Asks `query` until it is done. A query that is no longer wanted is dropped between two slices, and
/// the next one waits for that, so that the two never take turns in the worker.
#[hook]
pub fn use_job<T: 'static, Q: Query<Answer = Progress<T>>>(
    engine: &Engine,
    query: Option<Q>,
) -> Job<Q, T> {
    let finished = use_state(|| None::<(Q, Rc<Result<T, Fault>>)>);
    let (progress, is_cancelled, restarts) = (
        use_state_eq(|| None),
        use_state_eq(|| false),
        use_state(|| 0_u32),
    );
    let (wanted, is_busy) = (
        use_mut_ref(|| None::<Q>),
        use_memo((), |()| Cell::new(false)),
    );
    use_effect_with(
        (query.clone(), *restarts),
        clone!(engine, finished, progress, is_cancelled, wanted => move |(query, _): &(Option<Q>, u32)| {
            wanted.replace(query.clone());
            is_cancelled.set(false);
            progress.set(query.as_ref().map(|_| 0.0));
            if !is_busy.replace(true) {
                wasm_bindgen_futures::spawn_local(clone!(wanted => async move {
                    let next = || wanted.borrow().clone();
                    while let Some(query) = next() {
                        let answer = engine.ask(&query).await;
                        if wanted.borrow().as_ref() != Some(&query) {
                            continue;
                        }
                        let result = match answer {
                            Ok(Progress::Working(part)) => {
                                progress.set(Some(part));
                                continue;
                            }
                            Ok(Progress::Done(value)) => Ok(value),
                            Err(fault) => Err(fault),
                        };
                        wanted.take();
                        progress.set(None);
                        finished.set(Some((query, Rc::new(result))));
                    }
                    is_busy.set(false);
                }));
            }
            move || drop(wanted.take())
        }),
    );
    let is_latest = |(asked, _): &(Q, _)| Some(asked) == query.as_ref();
    Job {
        asked: finished.as_ref().map(|(asked, _)| asked.clone()),
        result: finished.as_ref().map(|(_, result)| result.clone()),
        is_current: finished.as_ref().is_some_and(is_latest) && progress.is_none(),
        progress: *progress,
        is_cancelled: *is_cancelled,
        cancel: Callback::from(move |()| {
            wanted.take();
            progress.set(None);
            is_cancelled.set(true);
        }),
        restart: Callback::from(move |()| restarts.set(*restarts + 1)),
    }
}
