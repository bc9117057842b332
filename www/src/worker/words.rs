//! Queries on the word of the last run: the events in view on the timeline, and the lines of the log
//! that they came from.

use super::plane::Reveal;
use super::run::Run;
use super::{Answer, Fault, Query, Session};
use crate::viewport::Span;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use tickmatch::internals::log::LineExcerpt;
use tickmatch::internals::model::{Time, Word};

/// The most lanes on a dense timeline; the last holds all the names that are left.
const LANES: usize = 4;
/// The width of a lane's cells, in pixels.
pub const LANE_CELL: f64 = 3.0;
const EXCERPT_LINES: usize = 200;

/// A name, and how often it occurs in each short stretch of time where it does.
pub type Lane = (String, Vec<(Span, u32)>);

/// An event on an axis.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tick {
    pub index: usize,
    pub time: Time,
    pub name: String,
}

pub(super) fn tick(word: &Word, index: usize) -> Tick {
    Tick {
        index,
        time: word.times()[index],
        name: word.name(index).chars().take(40).collect(),
    }
}

fn within(word: &Word, span: Span) -> Range<usize> {
    let times = word.times();
    times.partition_point(|&time| time < span.start())
        ..times.partition_point(|&time| time <= span.end())
}

/// The events in `span`, or none if there are too many for so many pixels.
pub(super) fn ticks(word: &Word, span: Span, pixels: f64) -> Vec<Tick> {
    let events = within(word, span);
    if events.len() as f64 > pixels / 4.0 {
        Vec::new()
    } else {
        events.map(|index| tick(word, index)).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EventsInView {
    pub span: Span,
    pub width: f64,
    pub reveal: Option<Reveal>,
}

/// A skip of Boyer-Moore that passes over a start, from the first event of one trial to that of the next.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Jump {
    pub from: Time,
    /// The start of the word, if there is no next trial.
    pub to: Time,
    pub by: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TimelineData {
    pub events: Vec<Tick>,
    /// In place of too many events: a lane for each name.
    pub lanes: Vec<Lane>,
    /// The stretches that matches cover, joined where they overlap or a pixel could not part them.
    pub matches: Vec<Span>,
    /// Only where the events are given one by one.
    pub jumps: Vec<Jump>,
}

impl EventsInView {
    fn matches(&self, run: &Run) -> Vec<Span> {
        let pixel = (self.span.length() / self.width) as i64;
        let begun = &run.zones[..run.zones_about(self.span.start(), self.span.end()).end];
        let mut covered: Vec<Span> = Vec::new();
        for zone in begun
            .iter()
            .filter(|zone| self.reveal.is_none_or(|reveal| reveal.shows(zone)))
        {
            // Every match of a zone covers the time from its latest start to its earliest end.
            let (start, end) = (zone.start(), zone.end());
            let (from, to) = match start
                .upper()
                .filter(|latest| latest.time <= end.lower().time)
            {
                Some(latest) => (latest.time, end.lower().time),
                None => (
                    start.lower().time,
                    end.upper().map_or(self.span.end(), |upper| upper.time),
                ),
            };
            let mut span = Span {
                from: from.ticks(),
                to: to.ticks(),
            };
            if span.to >= self.span.from {
                while let Some(last) = covered.pop_if(|last| span.from <= last.to + pixel) {
                    span = Span {
                        from: span.from.min(last.from),
                        to: span.to.max(last.to),
                    };
                }
                covered.push(span);
            }
        }
        covered
    }

    fn jumps(&self, run: &Run) -> Result<Vec<Jump>, Fault> {
        let (word, events) = (run.word(), within(run.word(), self.span));
        let into_view = run.tried.first(events.end..word.len());
        let mut jumps = Vec::new();
        for first in events
            .filter(|&first| run.tried.contains(first))
            .chain(into_view)
        {
            let from = word.times()[first];
            let (to, by) = match run.tried.last(0..first) {
                Some(next) => (word.times()[next], first - next),
                None => (word.start(), run.trial(first, true)?.skip.by),
            };
            if first > 0 && by > 1 && self.reveal.is_none_or(|reveal| from > reveal.all_from) {
                jumps.push(Jump { from, to, by });
            }
        }
        Ok(jumps)
    }
}

impl Query for EventsInView {
    type Answer = TimelineData;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let run = session.run()?;
        let (word, events) = (run.word(), ticks(run.word(), self.span, self.width));
        let Range {
            start: mut first,
            end,
        } = within(word, self.span);
        if !events.is_empty() || first == end {
            return Ok(TimelineData {
                events,
                lanes: Vec::new(),
                matches: self.matches(&run),
                jumps: self.jumps(&run)?,
            });
        }
        let mut lanes: Vec<Lane> = word
            .names()
            .iter()
            .take(LANES)
            .map(|name| (name.clone(), Vec::new()))
            .collect();
        if word.names().len() > LANES {
            lanes[LANES - 1].0 = "others".to_owned();
        }
        let step = (self.span.length() * LANE_CELL / self.width) as i64;
        while first < end {
            let from = word.times()[first].ticks();
            let past = word
                .times()
                .partition_point(|time| time.ticks() <= from + step)
                .min(end);
            let mut counts = [0_u32; LANES];
            for &label in &word.labels()[first..past] {
                counts[(label as usize).min(LANES - 1)] += 1;
            }
            let span = Span {
                from,
                to: word.times()[past - 1].ticks(),
            };
            for ((_, cells), count) in lanes.iter_mut().zip(counts).filter(|&(_, count)| count > 0)
            {
                cells.push((span, count));
            }
            first = past;
        }
        Ok(TimelineData {
            events,
            lanes,
            matches: self.matches(&run),
            jumps: Vec::new(),
        })
    }
}

/// The original lines of some events, with their numbers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LogLines(pub Range<usize>);

impl Query for LogLines {
    type Answer = Vec<(usize, String)>;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let run = session.run()?;
        let events = (self.0.start..self.0.end.min(run.word().len())).take(EXCERPT_LINES);
        let mut numbers: Vec<usize> = events.map(|event| run.setup.line(event)).collect();
        numbers.sort_unstable();
        numbers.dedup();
        run.setup.log.lines(LineExcerpt::new(&numbers))
    }
}
