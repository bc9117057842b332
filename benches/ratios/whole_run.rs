//! The command, from start to exit.

use crate::Result;
use crate::process::{PEER_SECONDS, capped, number_by, run, tickmatch, wall_time};
use crate::report::{Contender, heading, least_of, ms, ratio, row};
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
        let mut contenders: Vec<Contender<'_>> = vec![
            Box::new(|| wall_time(tickmatch(input, "auto").arg(&input.log))),
            Box::new(|| wall_time(tickmatch(input, "naive").arg(&input.log))),
            Box::new(|| wall_time(Command::new("wc").arg("-l").arg(&input.log))),
        ];
        contenders.extend(monaa.map(|monaa| monaa_on(monaa, input)).transpose()?);
        let times = least_of(contenders)?;
        let (auto, naive, lines) = (times[0], times[1], times[2]);
        let peer = match times.get(3) {
            Some(&time) if time.is_finite() => [ms(time), ratio(time, auto)],
            Some(_) => [format!("no answer in {PEER_SECONDS} s"), "–".to_owned()],
            None => ["not given".to_owned(), "–".to_owned()],
        };
        let ours = [
            input.name(),
            input.word.len().to_string(),
            input.zones.to_string(),
            ms(auto),
            ratio(naive, auto),
            ratio(auto, lines),
        ];
        row(&[&ours[..], &peer].concat());
    }
    Ok(())
}

pub fn report_change(inputs: &[Input], earlier: &Path) -> Result<()> {
    heading(
        "Against an earlier release",
        &["Case", "Now", "Then", "Now / then"],
    );
    for input in inputs {
        let (mut now, mut then) = (tickmatch(input, "auto"), Command::new(earlier));
        then.args(now.arg(&input.log).get_args());
        input.check(
            "the earlier release",
            number_by(&run(&mut then)?.stdout, "")? as usize,
        )?;
        let times = least_of(vec![
            Box::new(|| wall_time(&mut now)),
            Box::new(|| wall_time(&mut then)),
        ])?;
        row(&[
            input.name(),
            ms(times[0]),
            ms(times[1]),
            ratio(times[0], times[1]),
        ]);
    }
    Ok(())
}

pub fn monaa_on(monaa: &Path, input: &Input) -> Result<Contender<'static>> {
    // A wrong path must not pass for a run that met a cap.
    run(capped(monaa).arg("--help"))?;
    let mut command = capped(monaa);
    command.arg("-qf").arg(&input.dot).arg("-i").arg(&input.log);
    Ok(Box::new(move || {
        Ok(wall_time(&mut command).unwrap_or(f64::INFINITY))
    }))
}
