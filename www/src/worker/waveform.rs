//! The samples of a signal, thinned to what a chart can show.

use crate::viewport::Span;
use serde::{Deserialize, Serialize};
use tickmatch::internals::model::Time;
use tickmatch::internals::pipeline::Batch;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Waveform {
    /// Each value holds until the next.
    pub points: Vec<(Time, f64)>,
    /// The extremes of the whole signal, in view or not.
    pub least: f64,
    pub most: f64,
}

/// The value of each event of a log that was read as a signal.
pub(super) struct Samples {
    values: Vec<f64>,
    least: f64,
    most: f64,
}

impl Samples {
    /// `None` if the log was read without the signal's `column` as a field, or has no samples.
    pub fn of(log: &Batch<'_>, column: &str) -> Option<Samples> {
        let field = log.kept.fields.iter().position(|field| field == column)?;
        let value = |index: usize| {
            let text = log.details.field(index, field).unwrap_or_default().trim();
            let value = text.parse().or_else(|_| text.replace(',', ".").parse());
            value
                .ok()
                .filter(|value: &f64| value.is_finite())
                .unwrap_or(f64::NAN)
        };
        let values: Vec<f64> = log.events.clone().map(value).collect();
        let least = values
            .iter()
            .copied()
            .reduce(f64::min)
            .filter(|least| least.is_finite())?;
        let most = values.iter().copied().fold(least, f64::max);
        Some(Samples {
            values,
            least,
            most,
        })
    }

    /// Of each of `columns` stretches of `span`: the lowest and the highest sample, and the last. So
    /// no pulse is lost, however narrow. `times` are the events'.
    pub fn waveform(&self, times: &[Time], span: Span, columns: f64) -> Waveform {
        let step = (span.length() / columns.max(1.0)) as i64;
        let mut first = times
            .partition_point(|&time| time < span.start())
            .saturating_sub(1);
        let end = (times.partition_point(|&time| time <= span.end()) + 1).min(times.len());
        let mut points = Vec::new();
        while first < end {
            let until = times[first].ticks().saturating_add(step);
            let past = first + times[first..end].partition_point(|time| time.ticks() <= until);
            let known = (first..past).filter(|&index| !self.values[index].is_nan());
            let by_value = |a: &usize, b: &usize| self.values[*a].total_cmp(&self.values[*b]);
            let kept = [
                known.clone().min_by(by_value),
                known.clone().max_by(by_value),
                known.clone().next_back(),
            ];
            let mut kept: Vec<usize> = kept.into_iter().flatten().collect();
            kept.sort_unstable();
            kept.dedup();
            points.extend(
                kept.into_iter()
                    .map(|index| (times[index], self.values[index])),
            );
            first = past;
        }
        Waveform {
            points,
            least: self.least,
            most: self.most,
        }
    }
}

impl Waveform {
    /// A value as a threshold, with no more digits than a hundredth of the signal's range needs.
    pub fn round(&self, value: f64) -> String {
        let range = if self.most > self.least {
            self.most - self.least
        } else {
            1.0
        };
        let decimals = (2.0 - range.log10().floor()).clamp(0.0, 30.0) as usize;
        let text = format!("{value:.decimals$}");
        match text.contains('.') {
            true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
            false => text,
        }
    }

    /// The threshold to begin with.
    pub fn middle(&self) -> String {
        self.round(self.least / 2.0 + self.most / 2.0)
    }
}
