//! What every step of detection goes by.

use crate::log::limits;
use crate::log::settings::Settings;
use crate::log::syntax::place::{self, Shape};
use crate::log::time::TimeParser;

#[derive(Clone, Debug)]
pub(super) struct Clues<'a> {
    pub settings: &'a Settings,
    /// A parser that knows the options, and whether this log's stamps end in a zone.
    pub times: TimeParser,
}

impl<'a> Clues<'a> {
    pub fn new(settings: &'a Settings, sample: &str) -> Clues<'a> {
        let mut times = settings.times.clone();
        times.spelling.detached_zones = !times.has_pattern() && has_detached_zones(sample, &times);
        Clues { settings, times }
    }
}

/// Whether the word after a stamp is its zone. `WEST` may be an event and `+10` a value, so those
/// count only if every stamp has one, beside something else.
fn has_detached_zones(sample: &str, without: &TimeParser) -> bool {
    if !sample.contains(':') {
        return false;
    }
    let mut with = without.clone();
    with.spelling.detached_zones = true;
    let (mut reader, mut is_value) = (with.clone(), false);
    let stamps = sample.split(['\n', '\r']).filter_map(|line| {
        let mut found = place::scan(line, limits::STAMP_OFFSET, &with);
        let found = found.find(|found| matches!(found.shape, Shape::Stamp(_)))?;
        let stamp = &line[found.bytes.clone()];
        let is_alone = !line[..found.bytes.start].contains(char::is_alphanumeric)
            && !line[found.bytes.end..].contains(char::is_alphanumeric);
        // An offset that changes while the clock runs on is an error that no other spelling has.
        is_value |= reader.read(stamp).is_err() && reader.clone().read(stamp).is_ok();
        let is_detached = without.stamp(stamp).is_none() && !is_alone;
        Some(with.stamp(stamp)?.zone.filter(|_| is_detached))
    });
    let zones: Vec<_> = stamps.take(limits::SAMPLE_ROWS).collect();
    let plain_names = zones
        .iter()
        .flatten()
        .filter(|zone| zone.is_plainly_a_name())
        .count();
    let changes = zones.windows(2).filter(|pair| pair[0] != pair[1]).count();
    let are_all_zoned =
        zones.iter().all(Option::is_some) && changes <= 1 + zones.len() / 100 && !is_value;
    !zones.is_empty() && (2 * plain_names >= zones.len() || are_all_zoned)
}
