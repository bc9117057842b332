//! One pass of the engine's pipeline over a log that is held, cut into slices of time.

use crate::document::Options;
use crate::worker::reading::Log;
use crate::worker::{Fault, Progress, SLICE_MS};
use std::rc::Rc;
use tickmatch::internals::pipeline::{Batch, Detail, Finding, Question, Request, Run, Summary};

/// The clock is read after so many events.
const STEP: usize = 2048;

pub(super) struct Pass {
    log: Rc<Log>,
    /// Unset once the pass is over.
    run: Option<Run>,
    next: usize,
}

impl Pass {
    /// `per` are the fields of the key. Ties are ordered, as they always are for requirements.
    pub fn new(
        question: Question,
        per: &[String],
        options: &Options,
        log: &Rc<Log>,
    ) -> Result<Pass, Fault> {
        let mut request = Request::new(question, Detail::Rows);
        (request.per, request.changes, request.diagnoses) = (per.to_vec(), options.changes, false);
        let end = log.input.end(options.end.as_deref().unwrap_or_default())?;
        Ok(Pass {
            run: Some(Run::new(
                &request,
                end,
                &log.input.batch(),
                &log.input.facts(),
            )?),
            log: log.clone(),
            next: 0,
        })
    }

    pub fn advance(
        &mut self,
        now: fn() -> f64,
        mut take: impl FnMut(Finding<'_>),
    ) -> Result<Progress<Summary>, Fault> {
        let mut run = self
            .run
            .take()
            .ok_or_else(|| Fault::Other("the pass is over".to_owned()))?;
        let (whole, began) = (self.log.input.batch(), now());
        loop {
            let events = self.next..whole.events.end.min(self.next + STEP);
            self.next = events.end;
            let batch = Batch { events, ..whole };
            if self.next == whole.events.end {
                return Ok(Progress::Done(run.gather_last(
                    &batch,
                    &self.log.input.facts(),
                    &mut take,
                )?));
            }
            run.gather(&batch, &mut take)?;
            if now() - began > SLICE_MS {
                self.run = Some(run);
                return Ok(Progress::Working(
                    self.next as f64 / whole.events.end as f64,
                ));
            }
        }
    }
}
