//! The page's side of the worker. It sends queries, pairs them with their answers in order, and
//! replaces a worker that has crashed or stays silent.

use super::{Answer, Fault, Progress, Query};
use crate::browser::{describe, document, files::file_of, now, offline, property};
use gloo_events::EventListener;
use js_sys::{Array, Function, Object, Promise, Reflect, Uint8Array};
use std::any::type_name;
use std::cell::{OnceCell, RefCell};
use std::collections::VecDeque;
use std::rc::{Rc, Weak};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{MessageEvent, Worker};

const LOADER: &str = concat!("worker-loader.js?build=", env!("LOADER_HASH"));

/// A worker that starts when it is first asked, and again after it has stopped.
#[derive(Clone, Default)]
pub struct Engine(Rc<Shared>);

#[derive(Default)]
struct Shared {
    link: RefCell<Option<Link>>,
    on_crash: OnceCell<Box<dyn Fn(Fault)>>,
}

struct Link {
    worker: Worker,
    /// Answers come in the order of the queries. Each waits with the time at which it was sent.
    waiting: VecDeque<(Function, f64)>,
    has_answered: bool,
    _listeners: [EventListener; 2],
}

impl Drop for Link {
    fn drop(&mut self) {
        self.worker.terminate();
        self.waiting
            .drain(..)
            .for_each(|(resolve, _)| _ = resolve.call0(&JsValue::NULL));
    }
}

impl PartialEq for Engine {
    fn eq(&self, other: &Engine) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Engine {
    pub async fn ask<Q: Query>(&self, query: &Q) -> Answer<Q> {
        let malformed = |error: postcard::Error| Fault::Other(error.to_string());
        let message = Array::of3(
            &type_name::<Q>().into(),
            &Uint8Array::from(postcard::to_allocvec(query).map_err(malformed)?.as_slice()),
            &query.content().and_then(file_of).into(),
        );
        let answered = self
            .send(&message)
            .map_err(|error| Fault::Stopped(describe(&error)))?;
        match JsFuture::from(answered)
            .await
            .unwrap_or_default()
            .dyn_into::<Uint8Array>()
        {
            Ok(bytes) => postcard::from_bytes(&bytes.to_vec()).map_err(malformed)?,
            Err(cause) => Err(Fault::Stopped(
                cause
                    .as_string()
                    .unwrap_or_else(|| "it was interrupted".to_owned()),
            )),
        }
    }

    /// Asks until the work is done, or until `go_on`, which hears of the progress, says no.
    pub async fn finish<T, Q: Query<Answer = Progress<T>>>(
        &self,
        query: &Q,
        go_on: impl Fn(f64) -> bool,
    ) -> Result<Option<T>, Fault> {
        loop {
            match self.ask(query).await? {
                Progress::Working(part) if go_on(part) => {}
                Progress::Working(_) => return Ok(None),
                Progress::Done(value) => return Ok(Some(value)),
            }
        }
    }

    fn send(&self, message: &JsValue) -> Result<Promise, JsValue> {
        let mut slot = self.0.link.borrow_mut();
        let link = match &mut *slot {
            Some(link) => link,
            none => none.insert(start(Rc::downgrade(&self.0))?),
        };
        link.worker.post_message(message)?;
        Ok(Promise::new(&mut |resolve, _| {
            link.waiting.push_back((resolve, now()))
        }))
    }

    pub fn on_crash(&self, report: impl Fn(Fault) + 'static) {
        self.0.on_crash.get_or_init(|| Box::new(report));
    }

    /// Ends the worker if a query has waited for longer than `patience_ms`, and says whether it did.
    pub fn interrupt(&self, patience_ms: f64) -> bool {
        // A worker that is still being downloaded is slow, not stuck.
        let is_stuck = |link: &mut Link| {
            link.has_answered
                && link
                    .waiting
                    .front()
                    .is_some_and(|(_, since)| now() - since > patience_ms)
        };
        self.0.link.borrow_mut().take_if(is_stuck).is_some()
    }
}

/// The worker's first answer shows whether its loader is that of this release.
fn update_offline_copy(has_started: bool) {
    wasm_bindgen_futures::spawn_local(async move {
        _ = match has_started {
            true => offline::keep(LOADER).await,
            false => offline::forget(LOADER).await,
        };
    });
}

/// The loader's first message: this very module, compiled already, and the address of its bindings.
fn module_to_run() -> Result<Object, JsValue> {
    let link = document().query_selector("link[rel=modulepreload]")?;
    let link = link.ok_or("the page does not link to its script")?;
    let message = Object::new();
    Reflect::set(&message, &"script".into(), &property(&link, "href"))?;
    Reflect::set(&message, &"module".into(), &wasm_bindgen::module())?;
    Ok(message)
}

fn start(shared: Weak<Shared>) -> Result<Link, JsValue> {
    let worker = Worker::new(LOADER)?;
    worker.post_message(&module_to_run()?.into())?;
    let listen = |kind: &'static str| {
        let shared = shared.clone();
        EventListener::new(&worker, kind, move |event| {
            let Some(shared) = shared.upgrade() else {
                return;
            };
            let mut slot = shared.link.borrow_mut();
            let Some(link) = &mut *slot else { return };
            let data = event.dyn_ref::<MessageEvent>().map_or_else(
                || "it could not be loaded, or crashed; a reload may help".into(),
                MessageEvent::data,
            );
            // A string is the cause of a crash, which every waiting query gets.
            let count = if data.is_string() {
                link.waiting.len()
            } else {
                link.waiting.len().min(1)
            };
            link.waiting
                .drain(..count)
                .for_each(|(resolve, _)| _ = resolve.call1(&JsValue::NULL, &data));
            if !std::mem::replace(&mut link.has_answered, true) {
                update_offline_copy(!data.is_string());
            }
            if let Some(cause) = data.as_string() {
                *slot = None;
                drop(slot);
                shared
                    .on_crash
                    .get()
                    .into_iter()
                    .for_each(|report| report(Fault::Stopped(cause.clone())));
            }
        })
    };
    let listeners = [listen("message"), listen("error")];
    Ok(Link {
        worker,
        waiting: VecDeque::new(),
        has_answered: false,
        _listeners: listeners,
    })
}
