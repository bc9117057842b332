//! The two ways in which several trials become one, so that none is stepped for nothing.

use super::Stepper;
use crate::matching::tracker::track::{Follower, Track, Trial};
use crate::matching::tracker::{Goal, half_ticks};
use crate::model::Time;

/// Merging sorts the trials, so it waits until there are twice as many as it last left, and this many more.
const MERGE_SLACK: usize = 8;

impl Stepper {
    /// Makes one trial of those whose first events no longer matter: all for [`Goal::Ends`], and
    /// those within the last episode for [`Goal::Episodes`]. `time` is that of the track's last
    /// event. Returns whether anything changed.
    #[inline(always)]
    pub(super) fn pool(&mut self, track: &mut Track, time: Time) -> bool {
        let has_new_match = std::mem::take(&mut self.has_new_match);
        let from_rank = match (self.plan.goal, track.episodes.last()) {
            (Goal::Ends, _) => 0,
            (Goal::Episodes, Some(episode)) if has_new_match => episode.first.rank,
            _ => return false,
        };
        let from = track
            .trials
            .partition_point(|trial| trial.first.rank < from_rank);
        let has_several = from + 1 < track.trials.len();
        if has_several {
            self.pool_from(from, track, time);
        }
        has_several
    }

    fn pool_from(&mut self, from: usize, track: &mut Track, time: Time) {
        self.scratch.clear();
        let mut is_reported = false;
        for trial in track.trials.range(from..) {
            trial.set.iter().for_each(|run| self.scratch.insert(run));
            is_reported |= trial.is_reported;
        }
        track
            .trials
            .drain(from + 1..)
            .for_each(|trial| self.recycle(trial));
        let (pool, now) = (&mut track.trials[from], half_ticks(time));
        self.bytes -= pool.set.bytes();
        let program = &self.plan.program;
        self.dominance
            .prune(program, &self.scratch, now, &mut pool.set);
        self.bytes += pool.set.bytes();
        pool.is_reported = is_reported;
        self.schedule(pool, self.earliest_end(now), now);
        track.summarize(track.trials.len());
    }

    /// Lets one trial stand for all that will do the same, so that `a _* b c` stays linear.
    pub(super) fn merge(&mut self, track: &mut Track, time: Time) {
        if track.trials.len() < 2 * track.merged_to + MERGE_SLACK {
            return;
        }
        let trials = track.trials.make_contiguous();
        for trial in trials.iter_mut() {
            self.plan.program.forget(&mut trial.set, time);
        }
        // The sort is stable, so the first of equals began first.
        trials.sort_by(|a, b| a.future().cmp(b.future()));
        let mut leader: Option<&mut Trial> = None;
        for trial in trials.iter_mut() {
            match (trial.common_start(), &mut leader) {
                (Some(start), Some(leader)) if leader.future().eq(trial.future()) => {
                    self.bytes -= leader.bytes() + trial.bytes();
                    trial.set.clear();
                    // An episode that holds the leader's match holds the others' too.
                    if self.plan.goal != Goal::Episodes {
                        if leader.followers.len() < trial.followers.len() {
                            std::mem::swap(&mut leader.followers, &mut trial.followers);
                        }
                        leader.followers.append(&mut trial.followers);
                        let first = trial.first.clone();
                        leader.followers.push(Follower { first, start });
                    }
                    self.bytes += leader.bytes() + trial.bytes();
                }
                (Some(_), _) => leader = Some(trial),
                (None, _) => {}
            }
        }
        trials.sort_unstable_by_key(|trial| trial.first.rank);
        self.clear_away(track, track.trials.len());
        track.merged_to = track.trials.len();
    }
}
