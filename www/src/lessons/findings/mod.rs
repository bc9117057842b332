//! What the engine makes of a setup. Only the parts that the step's figures show are worked out.

mod regions;
mod runs;
mod slides;
mod trials;

pub use regions::ClockValues;
pub use runs::{Gauge, Lane, Window};
pub use slides::{Fit, Slide};
pub use trials::{Trace, Trial};

pub use super::step::TrialStart;
use super::{Figure, Setup};
use serde::{Deserialize, Serialize};
use tickmatch::internals::analysis::{Abstraction, SkipTable};
use tickmatch::internals::error::Result;
use tickmatch::internals::explain::{Explanation, Inquiry, explain};
use tickmatch::internals::matching::{Program, find_all};
use tickmatch::internals::model::{
    Automaton, Bound, Delays, Interval, Machine, StateId, Time, Word, Zone,
};
use tickmatch::internals::untimed::{self, PatternSearch, StringSearch};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Findings {
    /// What they are about. Figures are drawn from this, so that they always agree with the rest.
    pub setup: Setup,
    /// The run on the interval.
    pub explanation: Option<Explanation>,
    pub gauges: Vec<Gauge>,
    pub zones: Vec<Zone>,
    /// Of each state in which a trial can stand.
    pub skip_values: Vec<(usize, usize)>,
    pub trial: Option<Trial>,
    pub trace: Trace,
    pub slide: Slide,
    /// The earlier match, and then the trial.
    pub lanes: Vec<Lane>,
    pub clock_values: ClockValues,
    pub string_search: Option<StringSearch>,
    pub pattern_search: Option<PatternSearch>,
}

/// A setup in the forms that the engine takes.
struct Inputs<'a> {
    setup: &'a Setup,
    word: Word,
    /// It keeps the runs that cannot accept, as the plain algorithms do.
    program: Program,
}

impl Inputs<'_> {
    fn skip_table(&self) -> SkipTable {
        Abstraction::Zones.skip_table(self.program.machine(), Delays::Positive)
    }

    fn explain(&self, start: Time, end: Time) -> Result<Explanation> {
        let show = |time: Time| time.to_string();
        let inquiry = Inquiry::new(&self.setup.automaton, &self.word, &show)?;
        explain(&inquiry, start, end)
    }

    /// The trial that the step is about: the setup's, or else the one at its position.
    fn trial(&self) -> Result<Trial> {
        let chosen = (self.setup.position - 1).max(0) as usize;
        Trial::at(self, self.setup.trial.unwrap_or(chosen))
    }
}

impl Findings {
    pub fn of(setup: Setup, figures: &[Figure]) -> Result<Findings> {
        let inputs = Inputs {
            setup: &setup,
            word: setup.word()?,
            program: Program::keeping_doomed_runs(&Machine::new(&setup.automaton)?),
        };
        let mut findings = Findings::default();
        for &figure in figures {
            findings.add(figure, &inputs)?;
        }
        Ok(Findings { setup, ..findings })
    }

    /// The run of an automaton on a setup's interval, and nothing else.
    pub fn of_interval(automaton: &Automaton, setup: &Setup) -> Result<Findings> {
        let automaton = automaton.clone();
        Findings::of(
            Setup {
                automaton,
                ..setup.clone()
            },
            &[Figure::Verdict],
        )
    }

    fn add(&mut self, figure: Figure, inputs: &Inputs<'_>) -> Result<()> {
        let setup = inputs.setup;
        let zones = || find_all(&inputs.program, &inputs.word, None).map(|(zones, _)| zones);
        match figure {
            Figure::Automaton | Figure::Word | Figure::Interval(_) => {}
            Figure::SkipValues => {
                let rows = inputs.skip_table().rows(inputs.program.machine());
                let rows = rows.into_iter().map(|(state, skip)| (state.index(), skip));
                self.skip_values = rows.collect();
            }
            Figure::Segment | Figure::Verdict => {
                self.explanation = Some(inputs.explain(setup.start, setup.end)?)
            }
            Figure::Clocks => self.gauges = runs::gauges(inputs)?,
            Figure::Plane { .. } => self.zones = zones()?,
            Figure::Trial(_) => self.trial = Some(inputs.trial()?),
            Figure::Naive => self.trace = Trace::of(inputs, None)?.after_trials(setup.position),
            Figure::Online => self.trace = Trace::of(inputs, None)?.after_events(setup.position),
            Figure::Skipping => {
                let trace = Trace::of(inputs, Some(inputs.skip_table()))?;
                self.trace = trace.after_trials(setup.position);
            }
            Figure::SkippingWith(state) => {
                let mut table = inputs.skip_table();
                table.skips[StateId::new(state)] = setup.position.max(1) as usize;
                self.trace = Trace::of(inputs, Some(table))?;
            }
            Figure::SlidString(alignment) => self.slide = Slide::of_string(setup, alignment)?,
            Figure::Direction => self.slide = Slide::either_way(inputs)?,
            Figure::SlidLabels { by_hand } => {
                self.slide = Slide::of_labels(inputs, by_hand)?;
                self.trial = Some(inputs.trial()?);
            }
            Figure::Timelines(_) => self.lanes = runs::lanes(inputs)?,
            Figure::Region { .. } => self.clock_values = ClockValues::region(setup),
            Figure::Product => self.clock_values = ClockValues::product(inputs),
            Figure::ClockZone => self.clock_values = ClockValues::zone(inputs, &zones()?),
            Figure::StringSearch => {
                self.string_search = Some(untimed::string_search(&setup.pattern, &setup.text)?)
            }
            Figure::PatternSearch { .. } => {
                self.pattern_search = Some(untimed::pattern_search(&setup.pattern, &setup.text)?)
            }
        }
        Ok(())
    }

    /// Whether the interval matches.
    pub fn matches(&self) -> bool {
        (self.explanation.as_ref()).is_some_and(|explanation| explanation.failure.is_none())
    }

    /// The events in the interval.
    pub fn segment(&self) -> &[(String, Time)] {
        let events = self.explanation.as_ref().map(|run| run.events.clone());
        &self.setup.events[events.unwrap_or_default()]
    }

    /// The bars of the two timelines for one and the same event, if there are such.
    pub fn rival_windows(&self) -> Option<[&Window; 2]> {
        let [earlier, trial] = &self.lanes[..] else {
            return None;
        };
        earlier.windows.iter().find_map(|one| {
            let other = trial
                .windows
                .iter()
                .find(|other| other.event == one.event)?;
            Some([one, other])
        })
    }

    pub fn skip_value(&self, state: usize) -> Option<usize> {
        let row = self.skip_values.iter().find(|row| row.0 == state);
        row.map(|row| row.1)
    }
}

/// The interval, later by `ticks`.
fn shifted(interval: Interval, ticks: i64) -> Interval {
    let shift = |bound: Bound| Bound {
        time: Time::from_ticks(bound.time.ticks() + ticks),
        ..bound
    };
    Interval::new(shift(interval.lower()), interval.upper().map(shift))
}
