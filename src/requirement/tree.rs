//! The syntax tree of a sentence. Spans are byte ranges of the line that it was parsed from.

use crate::model::Time;
use crate::pattern::units::Unit;
use std::collections::BTreeSet;
use std::ops::Range;

/// A value, and where it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spanned<T> {
    pub value: T,
    pub span: Range<usize>,
}

/// One name, or several joined by `or`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Events(pub Vec<Spanned<String>>);

impl Events {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|name| name.value.as_str())
    }

    pub fn contains(&self, name: &str) -> bool {
        self.names().any(|own| own == name)
    }
}

/// A length of time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Duration {
    /// In seconds if it has a unit, and otherwise as written.
    pub time: Time,
    /// In `between 1 and 2 s` and in `10 ms ± 1`, one unit serves both numbers.
    pub unit: Option<Unit>,
    pub span: Range<usize>,
}

/// What a sentence requires. The numbers are those of `docs/requirements.md`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    /// 1 and 2: `every A is followed by B within T`, or `between L and U`.
    Followed {
        trigger: Events,
        reply: Events,
        earliest: Option<Duration>,
        latest: Duration,
    },
    /// 3: `every B is preceded by A within T`.
    Preceded {
        trigger: Events,
        cause: Events,
        within: Duration,
    },
    /// 4: `no B within T after A`.
    Absent {
        trigger: Events,
        forbidden: Events,
        within: Duration,
    },
    /// 5: `at most N A within T`.
    AtMost {
        count: Spanned<usize>,
        trigger: Events,
        within: Duration,
    },
    /// 6: `A at least every T`.
    Recurs { trigger: Events, within: Duration },
    /// 7: `A at least T apart`.
    Apart { trigger: Events, gap: Duration },
    /// 8: `A every P ± J`.
    Periodic {
        trigger: Events,
        period: Duration,
        jitter: Duration,
    },
    /// 9: `never A then B 2 times within T without D`. Each step has its number of times.
    Never {
        steps: Vec<(Events, usize)>,
        within: Duration,
        without: Events,
    },
}

impl Form {
    /// The events that are judged, each as a violation or not.
    pub fn trigger(&self) -> &Events {
        match self {
            Form::Followed { trigger, .. }
            | Form::Preceded { trigger, .. }
            | Form::Absent { trigger, .. }
            | Form::AtMost { trigger, .. }
            | Form::Recurs { trigger, .. }
            | Form::Apart { trigger, .. }
            | Form::Periodic { trigger, .. } => trigger,
            Form::Never { steps, .. } => &steps[0].0,
        }
    }

    /// Every event name that it mentions.
    pub fn names(&self) -> BTreeSet<&str> {
        let others = match self {
            Form::Followed { reply: other, .. }
            | Form::Preceded { cause: other, .. }
            | Form::Absent {
                forbidden: other, ..
            } => vec![other],
            Form::Never { steps, without, .. } => {
                let steps = steps.iter().map(|(events, _)| events);
                steps.chain([without]).collect()
            }
            _ => Vec::new(),
        };
        let all = others.into_iter().chain([self.trigger()]);
        all.flat_map(Events::names).collect()
    }

    /// The lengths of time in it, in the order in which they are written.
    pub fn durations(&self) -> Vec<&Duration> {
        match self {
            Form::Followed {
                earliest, latest, ..
            } => earliest.iter().chain([latest]).collect(),
            Form::Periodic { period, jitter, .. } => vec![period, jitter],
            Form::Preceded { within, .. }
            | Form::Absent { within, .. }
            | Form::AtMost { within, .. }
            | Form::Recurs { within, .. }
            | Form::Never { within, .. }
            | Form::Apart { gap: within, .. } => vec![within],
        }
    }

    /// Whether a trigger waits for an event, and so is still open if the log ends by its deadline.
    pub fn waits(&self) -> bool {
        matches!(
            self,
            Form::Followed { .. } | Form::Recurs { .. } | Form::Periodic { .. }
        )
    }
}

/// One requirement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sentence {
    /// As it was written, without its comment and the space around it.
    pub text: String,
    /// Its line among the requirements, from 1.
    pub line: usize,
    pub form: Form,
    /// The fields that make its key.
    pub per: Vec<Spanned<String>>,
}

impl Sentence {
    pub fn has_units(&self) -> bool {
        let durations = self.form.durations();
        durations.iter().any(|duration| duration.unit.is_some())
    }

    /// Its steps times its names, to which the size of its automaton is proportional.
    pub(crate) fn size(&self) -> usize {
        let steps = match &self.form {
            Form::AtMost { count, .. } => count.value + 1,
            Form::Never { steps, .. } => steps.iter().map(|(_, times)| times).sum(),
            _ => 2,
        };
        steps * self.form.names().len()
    }
}
