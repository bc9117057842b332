//! Why a trigger is a violation, and how close the others came, in the sentence's own words.

use super::durations::Durations;
use super::lexer::write_name;
use super::tree::{Events, Form, Sentence};
use crate::model::Time;

use serde::{Deserialize, Serialize};

/// What is known of one violation.
#[derive(Clone, Copy, Debug)]
pub struct Evidence {
    /// How many events show it, and the time from the first to the last.
    pub events: u64,
    pub duration: Time,
    /// The delay that the requirement limits, if the log has shown it.
    pub delay: Option<Time>,
}

/// The delays that a requirement limits, over a whole log.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Delays {
    /// The shortest and the longest, if any was measured.
    pub range: Option<(Time, Time)>,
    /// If waits were given up to save memory: the shortest of them. Longer delays may be missing.
    pub given_up: Option<Time>,
}

impl Delays {
    pub(crate) fn add(&mut self, delay: Time) {
        let (least, most) = self.range.unwrap_or((delay, delay));
        self.range = Some((least.min(delay), most.max(delay)));
    }
}

impl Sentence {
    /// Such as `no reply within 2 s; the next came after 3.4 s`.
    pub(crate) fn reason(&self, evidence: Evidence, style: Durations) -> String {
        let show = |time| style.show(time);
        let took = show(evidence.duration);
        let then = |words: &str, end: &str| match evidence.delay {
            Some(delay) => format!("; {words} {}{end}", show(delay)),
            None => String::new(),
        };
        let none_within = |events, bound| {
            let next = then("the next came after", "");
            format!("no {} within {}{next}", either(events), show(bound))
        };
        match &self.form {
            Form::Followed {
                reply,
                earliest: Some(earliest),
                latest,
                ..
            } => {
                let range = style.show_range(earliest.time, latest.time);
                let next = then("the first after that came at", "");
                format!("no {} {range} later{next}", either(reply))
            }
            Form::Followed { reply, latest, .. } => none_within(reply, latest.time),
            Form::Preceded { cause, within, .. } => {
                let (cause, last) = (either(cause), then("the last came", " before"));
                format!("no {cause} within {} before it{last}", show(within.time))
            }
            Form::Absent {
                trigger,
                forbidden,
                within,
            } => format!(
                "{} came {took} after {}, which is within {}",
                either(forbidden),
                either(trigger),
                show(within.time)
            ),
            Form::AtMost { count, trigger, .. } => {
                format!("{} {} within {took}", count.value + 1, either(trigger))
            }
            Form::Recurs { trigger, within } => none_within(trigger, within.time),
            Form::Apart { trigger, gap } => {
                let (trigger, gap) = (either(trigger), show(gap.time));
                format!("the next {trigger} came after {took}, less than {gap}")
            }
            Form::Periodic {
                trigger,
                period,
                jitter,
            } => {
                let (period, jitter) = (period.time.ticks(), jitter.time.ticks());
                if evidence.events == 1 {
                    return none_within(trigger, Time::from_ticks(period + jitter));
                }
                let (trigger, least) = (either(trigger), show(Time::from_ticks(period - jitter)));
                format!("the next {trigger} came after {took}, less than {least}")
            }
            Form::Never { steps, without, .. } => {
                let step = |(events, times): &(Events, usize)| match times {
                    1 => either(events),
                    _ => format!("{} {times} times", either(events)),
                };
                let steps = Vec::from_iter(steps.iter().map(step)).join(" then ");
                match either(without).as_str() {
                    "" => format!("{steps} within {took}"),
                    without => format!("{steps} within {took} without {without}"),
                }
            }
        }
    }

    /// The delays nearest to the bound, or furthest past it: `slowest reply 1.73 s`.
    pub(crate) fn closest_call(&self, delays: Delays, style: Durations) -> Option<String> {
        let (least, most) = delays.range?;
        let longest = match delays.given_up {
            Some(_) => format!("at least {}", style.show(most)),
            None => style.show(most),
        };
        let shortest = match delays.given_up.filter(|&wait| wait < least) {
            Some(wait) => format!("at least {}", style.show(wait)),
            None => style.show(least),
        };
        let range = match delays.given_up {
            Some(_) => format!("from {shortest} to {longest}"),
            None if least == most => format!("of {shortest}"),
            None => format!("from {}", style.show_range(least, most)),
        };
        Some(match &self.form {
            Form::Followed {
                reply,
                earliest: None,
                ..
            } => format!("slowest {} {longest}", either(reply)),
            Form::Followed { .. } => format!("delays {range}"),
            Form::Preceded { cause, .. } => format!("longest since {} {longest}", either(cause)),
            Form::Absent { forbidden, .. } => format!("soonest {} {shortest}", either(forbidden)),
            Form::AtMost { count, trigger, .. } => {
                let (count, trigger) = (count.value + 1, either(trigger));
                format!("the quickest {count} {trigger} took {shortest}")
            }
            Form::Recurs { .. } => format!("longest gap {longest}"),
            Form::Apart { .. } => format!("shortest gap {shortest}"),
            Form::Periodic { .. } => format!("gaps {range}"),
            Form::Never { .. } => format!("the quickest sequence took {shortest}"),
        })
    }
}

fn either(events: &Events) -> String {
    Vec::from_iter(events.names().map(write_name)).join(" or ")
}
