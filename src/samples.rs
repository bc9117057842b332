//! The paper's five experiments, with words made from a seed, for the page and the benchmarks.

use crate::error::Result;
use crate::model::{Time, Word};
use fastrand::Rng;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Case {
    One = 1,
    Two,
    Three,
    Four,
    /// Its word stands in for the paper's engine simulation.
    Five,
}

impl Case {
    pub const ALL: [Case; 5] = [Case::One, Case::Two, Case::Three, Case::Four, Case::Five];

    /// An endless word. Times have six decimals, and there are no ties.
    pub fn events(self, seed: u64) -> impl Iterator<Item = (&'static str, Time)> {
        let mut rng = Rng::with_seed(seed);
        let (mut microseconds, mut flags) = (0, [false; 2]);
        std::iter::repeat_with(move || {
            let mut flip = |flag: usize, by: bool| {
                flags[flag] ^= by;
                usize::from(flags[flag])
            };
            let exponential =
                |rng: &mut Rng, rate: f64| ((-(1.0 - rng.f64()).ln() / rate * 1e6) as i64).max(1);
            let (name, gap) = match self {
                Case::One => (["b", "a"][flip(0, true)], rng.i64(1..100_000)),
                Case::Two => ("a", 1000 * rng.i64(1..100)),
                Case::Three => ("a", exponential(&mut rng, 0.8)),
                Case::Four => {
                    let signal = usize::from(rng.bool());
                    (
                        [["r", "p"], ["s", "q"]][signal][flip(signal, true)],
                        exponential(&mut rng, 0.2),
                    )
                }
                Case::Five => (["b", "a"][flip(0, rng.f64() < 0.03)], rng.i64(1..12_000)),
            };
            microseconds += gap;
            (name, Time::from_ticks(1000 * microseconds))
        })
    }

    pub fn word(self, events: usize, seed: u64) -> Result<Word> {
        let mut word = Word::default();
        self.events(seed)
            .take(events)
            .try_for_each(|(name, time)| word.push(name, time))?;
        Ok(word)
    }
}
