//! Queries on a pattern alone: compiling an expression, a sample match, the reasons for skips, and
//! the region automaton.

use super::{Answer, Fault, Query, Session};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use tickmatch::internals::analysis::zones::{self, SkipReason, Witness};
use tickmatch::internals::analysis::{Budget, regions};
use tickmatch::internals::model::{Automaton, Machine, StateId, Ties, Time};
use tickmatch::internals::pattern::{Warning, expression};

/// An expression's automaton, with its warnings and hints on quoting the names of the present word.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Compile(pub Rc<str>);

impl Query for Compile {
    type Answer = (Automaton, Vec<String>);

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let parsed = expression::parse(&self.0)?;
        let warning = |warning: &Warning| format!("Column {}: {}", warning.column, warning.message);
        let mut remarks: Vec<String> = parsed.warnings.iter().map(warning).collect();
        if let Ok(run) = session.run() {
            remarks.extend(expression::quote_hints(&self.0, run.word().names()));
        }
        Ok((parsed.automaton, remarks))
    }
}

/// A small word that the automaton accepts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SampleMatch(pub Rc<Automaton>, pub Ties);

impl Query for SampleMatch {
    type Answer = Witness;

    fn answer(self, _: &mut Session) -> Answer<Self> {
        let witness =
            zones::shortest_match(&Machine::new(&self.0)?, self.1, &mut Budget::default())?;
        witness.ok_or_else(|| {
            Fault::Other(
                "the automaton accepts no word that can be written down; see the problems under it"
                    .to_owned(),
            )
        })
    }
}

/// The reason for a state's skip value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WhySkip(pub StateId);

impl Query for WhySkip {
    type Answer = SkipReason;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let run = session.run()?;
        let (machine, delays) = (run.setup.pattern.machine(), run.setup.skips.table.delays);
        let reason = if self.0.index() < machine.state_count() {
            zones::explain_skip(machine, delays, self.0, &mut Budget::default())?
        } else {
            None
        };
        reason.ok_or_else(|| {
            Fault::Other("no run reaches this state, so its value is never used".to_owned())
        })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Regions;

impl Query for Regions {
    type Answer = regions::Description;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let run = session.run()?;
        Ok(regions::describe(
            run.setup.pattern.machine(),
            run.automaton(),
            &mut Budget::default(),
        )?)
    }
}

/// The sizes of both constructions as the constants are multiplied.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sizes;

/// `None` is past the budget.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Size {
    pub factor: i64,
    pub regions: Option<usize>,
    pub zones: Option<usize>,
}

impl Query for Sizes {
    type Answer = Vec<Size>;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let run = session.run()?;
        let mut sizes: Vec<Size> = Vec::new();
        for factor in [1, 2, 5, 10, 20, 100, 1000] {
            let mut scaled = run.automaton().clone();
            for constraint in scaled.edges.iter_mut().flat_map(|edge| &mut edge.guard) {
                constraint.constant =
                    Time::from_ticks(constraint.constant.ticks().saturating_mul(factor));
            }
            let Ok(machine) = Machine::new(&scaled) else {
                break;
            };
            // What was too large before is too large now.
            let fits = |size: fn(&Size) -> Option<usize>| {
                sizes.last().is_none_or(|last| size(last).is_some())
            };
            let regions = fits(|size| size.regions)
                .then(|| regions::unscaled_size(&machine, &scaled, &mut Budget::default()).ok());
            let zones =
                fits(|size| size.zones).then(|| zones::size(&machine, &mut Budget::default()).ok());
            sizes.push(Size {
                factor,
                regions: regions.flatten(),
                zones: zones.flatten(),
            });
        }
        Ok(sizes)
    }
}
