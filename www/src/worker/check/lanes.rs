//! The part of the log that is in view on Check's timeline, thinned to its pixels: a lane for each
//! event name or for each key, the waveform of a signal, and the episodes.

use super::Finished;
use super::findings::{Findings, Key};
use crate::viewport::Span;
use crate::worker::waveform::Waveform;
use crate::worker::{Answer, Query, Session};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use tickmatch::internals::model::Time;

/// Events and episodes that are nearer than this, in pixels, are drawn as one.
const CELL: f64 = 2.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LanesInView {
    /// The sentence whose names come first, and whose episodes are marked.
    pub sentence: Option<String>,
    /// The episode whose key comes first.
    pub episode: usize,
    pub by_key: bool,
    pub span: Span,
    pub width: f64,
    pub most_lanes: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Lanes {
    pub lanes: Vec<Lane>,
    pub episodes: Vec<Mark>,
    pub waveform: Option<Waveform>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Lane {
    pub name: String,
    /// Whether it is no more than context for the sentence.
    pub is_aside: bool,
    /// The first time in each cell that has events, and how many it has.
    pub events: Vec<(Time, u32)>,
    /// In a lane of a key: that key's episodes.
    pub episodes: Vec<Mark>,
}

/// One episode, or several that touch on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    pub from: Time,
    pub to: Time,
    /// The index of the first.
    pub episode: usize,
}

impl Query for LanesInView {
    type Answer = Lanes;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let finished = session.checks.finished()?;
        let findings = self
            .sentence
            .as_ref()
            .and_then(|sentence| finished.of(sentence).ok());
        let times = finished.overview.log.input.word().times();
        let events = times.partition_point(|&time| time < self.span.start())
            ..times.partition_point(|&time| time <= self.span.end());
        let waveform = (finished.overview.samples.as_ref())
            .map(|samples| samples.waveform(times, self.span, self.width / CELL));
        Ok(Lanes {
            lanes: match findings.filter(|findings| self.by_key && !findings.per.is_empty()) {
                Some(findings) => self.key_lanes(findings, events),
                None if waveform.is_some() => Vec::new(),
                None => self.name_lanes(&finished, findings, events),
            },
            episodes: findings
                .map(|findings| self.marks(findings, |_| true))
                .unwrap_or_default(),
            waveform,
        })
    }
}

impl LanesInView {
    fn cell_ticks(&self) -> i64 {
        (self.span.length() * CELL / self.width.max(1.0)) as i64
    }

    fn add(&self, lane: &mut Lane, time: Time) {
        match lane.events.last_mut() {
            Some((first, count)) if time.ticks() - first.ticks() <= self.cell_ticks() => {
                *count += 1
            }
            _ => lane.events.push((time, 1)),
        }
    }

    fn in_view<'a>(
        &self,
        findings: &'a Findings,
    ) -> impl Iterator<Item = (usize, (Time, Time))> + use<'a> {
        let span = self.span;
        let extents = findings.extents.iter().copied().enumerate();
        extents.filter(move |&(_, (from, to))| from <= span.end() && to >= span.start())
    }

    fn marks(&self, findings: &Findings, is_wanted: impl Fn(usize) -> bool) -> Vec<Mark> {
        let mut marks: Vec<Mark> = Vec::new();
        for (episode, (from, to)) in self
            .in_view(findings)
            .filter(|&(episode, _)| is_wanted(episode))
        {
            match marks.last_mut() {
                Some(last)
                    if from >= last.from
                        && from.ticks() <= last.to.ticks().saturating_add(self.cell_ticks()) =>
                {
                    last.to = last.to.max(to)
                }
                _ => marks.push(Mark { from, to, episode }),
            }
        }
        marks
    }

    /// The sentence's names, then the commonest others, and a last lane for the rest.
    fn name_lanes(
        &self,
        finished: &Finished,
        findings: Option<&Findings>,
        events: Range<usize>,
    ) -> Vec<Lane> {
        let word = finished.overview.log.input.word();
        let named = findings.map(|findings| findings.sentence.form.names());
        let is_aside = |name: usize| {
            named
                .as_ref()
                .is_some_and(|named| !named.contains(word.names()[name].as_str()))
        };
        let mut order = finished.overview.by_count.clone();
        order.sort_by_key(|&name| is_aside(name));
        let has_rest = order.len() > self.most_lanes;
        order.truncate(self.most_lanes - usize::from(has_rest));

        let lane = |name: &str, is_aside: bool| Lane {
            name: name.to_owned(),
            is_aside,
            ..Lane::default()
        };
        let mut lanes: Vec<Lane> = order
            .iter()
            .map(|&name| lane(&word.names()[name], is_aside(name)))
            .collect();
        lanes.extend(has_rest.then(|| lane("the rest", true)));
        let mut lane_of = vec![order.len(); word.names().len()];
        for (lane, &name) in order.iter().enumerate() {
            lane_of[name] = lane;
        }
        for index in events {
            self.add(
                &mut lanes[lane_of[word.labels()[index] as usize]],
                word.times()[index],
            );
        }
        lanes
    }

    /// The events that the sentence names: under the keys with episodes in view, then under the first
    /// others, and in a last lane for the rest.
    fn key_lanes(&self, findings: &Findings, events: Range<usize>) -> Vec<Lane> {
        let (batch, key_of, named) = (
            findings.log.input.batch(),
            findings.key_reader(),
            findings.sentence.form.names(),
        );
        let is_named: Vec<bool> = batch
            .word
            .names()
            .iter()
            .map(|name| named.contains(name.as_str()))
            .collect();
        let events = events.filter(|&index| is_named[batch.word.labels()[index] as usize]);
        let first_event =
            |episode: usize| Some(findings.rows.get(episode)?.span.first.position as usize);

        let mut keys: Vec<Key<'_>> = Vec::new();
        let failing = self
            .in_view(findings)
            .filter_map(|(episode, _)| first_event(episode));
        for event in first_event(self.episode)
            .into_iter()
            .chain(failing)
            .chain(events.clone())
        {
            if keys.len() + 1 >= self.most_lanes {
                break;
            }
            let key = key_of(event);
            if !keys.contains(&key) && key.text().is_some() {
                keys.push(key);
            }
        }
        let lane_of = |event: usize| {
            let key = key_of(event);
            keys.iter()
                .position(|other| *other == key)
                .unwrap_or(keys.len())
        };
        let names = keys.iter().filter_map(Key::text);
        let lane = |(index, name): (usize, String)| Lane {
            name,
            is_aside: index == keys.len(),
            events: Vec::new(),
            episodes: self.marks(findings, |episode| {
                first_event(episode).map_or(keys.len(), lane_of) == index
            }),
        };
        let mut lanes: Vec<Lane> = names
            .chain(["other keys".to_owned()])
            .enumerate()
            .map(lane)
            .collect();
        for index in events {
            self.add(&mut lanes[lane_of(index)], batch.word.times()[index]);
        }
        lanes.pop_if(|rest| rest.events.is_empty() && rest.episodes.is_empty());
        lanes
    }
}
