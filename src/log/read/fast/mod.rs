//! The fast paths, which read many lines at a time.
//!
//! Neither knows anything by itself. Each learns from the lines that the general path has read,
//! gives a later line that is like those the same event at another time, and declines any other,
//! which the general path then reads. So no error and no note ever comes from here.
//!
//! `numbers` is for lines that are a number and one of a few texts, as plain words are. `records`
//! is for all that has more to it: stamps, further columns, JSON and rules.

mod cache;
mod cut;
mod labels;
mod numbers;
mod records;
mod signs;
mod skeleton;
mod times;
mod vector;

pub(super) use numbers::{Layout, NumberPath};
pub(super) use records::RecordPath;

use crate::model::{Events, NameId, Time};

/// Events delivered at a time: few enough to stay in the first-level cache.
const BATCH: usize = 1024;

#[derive(Debug)]
struct Batch {
    labels: [NameId; BATCH],
    times: [Time; BATCH],
}

impl Batch {
    fn new() -> Box<Batch> {
        Box::new(Batch {
            labels: [0; BATCH],
            times: [Time::ZERO; BATCH],
        })
    }

    /// The room after the first `count` events, for four at a time.
    #[inline(always)]
    fn fours_from(
        &mut self,
        count: usize,
    ) -> impl Iterator<Item = (&mut [NameId; 4], &mut [Time; 4])> {
        let labels = self.labels[count..].as_chunks_mut().0;
        labels.iter_mut().zip(self.times[count..].as_chunks_mut().0)
    }

    /// The first `count` events.
    fn events(&self, count: usize) -> Events<'_> {
        Events {
            labels: &self.labels[..count],
            times: &self.times[..count],
        }
    }
}
