//! The command, from start to exit.

use crate::Result;
use crate::process::{PEER_SECONDS, capped, number_by, run, tickmatch, wall_time};
use crate::report::{heading, ms, ratio, row};
use crate::words::Input;
use std::path::Path;
use std::process::Command;

pub fn report(inputs: &[Input], monaa: Option<&Path>) -> Result<()> {
    heading(
        "The whole run",
        &[
            "Case",
            "Events",
            "Zones",
            "`auto`",
            "`naive` / `auto`",
            "`auto` / `wc -l`",
            "MONAA",
            "MONAA / `auto`",
        ],
    );
    for input in inputs {
        for algorithm in ["auto", "naive", "online", "bm"] {
            input.check(
                algorithm,
                number_by(
                    &run(tickmatch(input, algorithm).arg(&input.log))?.stdout,
                    "",
                )? as usize,
            )?;
        }
        let auto = wall_time(tickmatch(input, "auto").arg(&input.log))?;
        let naive = wall_time(tickmatch(input, "naive").arg(&input.log))?;
        let lines = wall_time(Command::new("wc").arg("-l").arg(&input.log))?;
        let peer = match monaa.map(|monaa| monaa_time(monaa, input)).transpose()? {
            Some(Some(time)) => [ms(time), ratio(time, auto)],
            Some(None) => [format!("no answer in {PEER_SECONDS} s"), "–".to_owned()],
            None => ["not given".to_owned(), "–".to_owned()],
        };
        let own = [
            input.name(),
            input.word.len().to_string(),
            input.zones.to_string(),
            ms(auto),
            ratio(naive, auto),
            ratio(auto, lines),
        ];
        row(&[&own[..], &peer].concat());
    }
    Ok(())
}

/// `None` if it meets a cap.
pub fn monaa_time(monaa: &Path, input: &Input) -> Result<Option<f64>> {
    run(capped(monaa).arg("--help"))?;
    Ok(wall_time(
        capped(monaa)
            .arg("-qf")
            .arg(&input.dot)
            .arg("-i")
            .arg(&input.log),
    )
    .ok())
}
