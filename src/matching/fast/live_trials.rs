//! The trials of a stream that are alive between two windows.
//!
//! Trials that differ only in their values of t, when no clock runs from t any more, will do the
//! same from then on. One goes on for all of them, so a pattern such as `a+ b` stays linear on a
//! long run of `a`s.

use super::configurations::{Configurations, NOT_RESET};
use super::program::Program;
use crate::model::{Interval, StateId, Time, Zone};

/// Merging sorts the trials, so it waits until there are twice as many as it last left, and this many more.
const MERGE_SLACK: usize = 8;
/// How many sets of ended trials are kept, so that new trials need not allocate.
const SPARE_SETS: usize = 1024;

/// A trial on its way between matchers: its configurations, and the values of t of its followers.
pub(crate) type LiveTrial = (Configurations, Vec<Interval>);

/// One trial that goes on for itself and for its followers.
#[derive(Clone, Debug)]
pub(super) struct Group {
    pub set: Configurations,
    /// The values of t of the other trials that this one stands for.
    pub followers: Vec<Interval>,
}

impl Group {
    /// Repeats the zones from `first` on, which are the group's own, for its followers.
    #[inline]
    pub fn share(&self, zones: &mut Vec<Zone>, first: usize) {
        if self.followers.is_empty() {
            return;
        }
        for at in first..zones.len() {
            let end = zones[at].end();
            zones.extend(
                self.followers
                    .iter()
                    .filter_map(|&start| Zone::new(start, end, Interval::NON_NEGATIVE)),
            );
        }
    }

    /// The values of t, if they are the same in all configurations and no guard can narrow them any
    /// more. Only such a group can be merged.
    fn common_start(&self) -> Option<Interval> {
        let start = self.set.iter().next()?.start;
        self.set
            .iter()
            .all(|run| run.start == start && !run.resets.contains(&NOT_RESET))
            .then_some(start)
    }

    /// All that decides what the trial does from now on.
    fn future(&self) -> impl Iterator<Item = (StateId, &[i64])> {
        self.set.iter().map(|run| (run.state, run.resets))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct LiveTrials {
    pub groups: Vec<Group>,
    /// How many groups the last merge left.
    merged_to: usize,
    spare: Vec<Configurations>,
}

impl LiveTrials {
    /// Adds the trial whose configurations are `set`, and puts a spare set in its place.
    pub fn add(&mut self, program: &Program, set: &mut Configurations) {
        let blank = self
            .spare
            .pop()
            .unwrap_or_else(|| program.no_configurations());
        self.groups.push(Group {
            set: std::mem::replace(set, blank),
            followers: Vec::new(),
        });
    }

    /// Ends the groups from `kept` on.
    pub fn truncate(&mut self, kept: usize) {
        let room = SPARE_SETS.saturating_sub(self.spare.len());
        self.spare
            .extend(self.groups.drain(kept..).take(room).map(|group| group.set));
        self.merged_to = self.merged_to.min(kept);
    }

    /// How many trials there are, and the bytes that they take.
    pub fn size(&self) -> (usize, usize) {
        let sizes = self.groups.iter().map(|group| {
            (
                1 + group.followers.len(),
                group.set.bytes() + size_of_val(group.followers.as_slice()),
            )
        });
        sizes.fold((0, 0), |sum, size| (sum.0 + size.0, sum.1 + size.1))
    }

    /// Merges the groups that will do the same after `now`, the time of the last event, if there are
    /// enough groups to make that worth a sort.
    pub fn merge(&mut self, program: &Program, now: Time) {
        if self.groups.len() < 2 * self.merged_to + MERGE_SLACK {
            return;
        }
        self.groups
            .iter_mut()
            .for_each(|group| program.forget(&mut group.set, now));
        // The largest of equal groups comes first, so that the small ones are copied into it.
        self.groups.sort_unstable_by(|a, b| {
            a.future()
                .cmp(b.future())
                .then(b.followers.len().cmp(&a.followers.len()))
        });
        self.groups
            .dedup_by(|group, leader| match group.common_start() {
                Some(start)
                    if leader.common_start().is_some() && leader.future().eq(group.future()) =>
                {
                    leader.followers.push(start);
                    leader.followers.append(&mut group.followers);
                    true
                }
                _ => false,
            });
        self.merged_to = self.groups.len();
    }
}
