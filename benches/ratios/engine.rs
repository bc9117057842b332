//! Matching and preprocessing alone.

use crate::Result;
use crate::process::{capped, number_by, run, tickmatch, wall_time};
use crate::report::{heading, least, ms, ratio, row, timed};
use crate::words::{self, Input};
use std::path::PathBuf;
use std::sync::Arc;
use tickmatch::internals::analysis::Abstraction;
use tickmatch::internals::error::Error;
use tickmatch::internals::matching::{Order, Program, Skips, Stream, find_all};
use tickmatch::internals::model::{Automaton, Delays, Machine, Time};
use tickmatch::internals::text::expression;

/// The authors' `-t` for each case.
const AUTHORS_CASES: [u8; 5] = [0, 2, 4, 3, 6];

pub fn skips(input: &Input, delays: Delays, delta1: bool) -> Skips {
    Skips {
        table: Abstraction::Zones.skip_table(&input.machine, delays),
        delta1,
    }
}

pub fn report_matching(inputs: &[Input], authors: &[PathBuf]) -> Result<()> {
    heading(
        "Matching alone, storing the zones",
        &[
            "Case",
            "`auto`",
            "`naive`",
            "`bm`",
            "The authors' best",
            "Theirs / `auto`",
        ],
    );
    let mut gains = Vec::new();
    for input in inputs {
        let offline = |skips: Option<Skips>| -> Result<(f64, f64)> {
            let (program, mut read) = (Program::new(&input.machine), 0);
            let time = least(|| {
                let ((zones, stats), time) =
                    timed(|| Ok(find_all(&program, &input.word, skips.as_ref())?))?;
                read = stats.events_read;
                input
                    .check("an offline algorithm", zones.len())
                    .map(|()| time)
            })?;
            Ok((time, read as f64))
        };
        let (naive, plain) = (
            offline(None)?,
            offline(Some(skips(input, Delays::Positive, false)))?,
        );
        let both = offline(Some(skips(input, Delays::Positive, true)))?;
        gains.push([
            input.name(),
            ratio(naive.0, plain.0),
            ratio(naive.1, plain.1),
            ratio(naive.0, both.0),
            ratio(naive.1, both.1),
        ]);

        let auto = least(|| streamed(input))?;
        let peer = authors_best(input, authors)?.map_or(
            ["no answer".to_owned(), "–".to_owned()],
            |(time, name)| [format!("{} (`{name}`)", ms(time)), ratio(time, auto)],
        );
        let peer = if authors.is_empty() {
            ["not given".to_owned(), "–".to_owned()]
        } else {
            peer
        };
        row(&[
            &[input.name(), ms(auto), ms(naive.0), ms(plain.0)][..],
            &peer,
        ]
        .concat());
    }
    heading(
        "Naive over Boyer-Moore",
        &[
            "Case",
            "Time",
            "Events read",
            "Time, with Δ1",
            "Events read, with Δ1",
        ],
    );
    gains.iter().for_each(|cells| row(cells));
    Ok(())
}

fn streamed(input: &Input) -> Result<f64> {
    let (program, skips) = (
        Arc::new(Program::new(&input.machine)),
        skips(input, Delays::NonNegative, false),
    );
    let (zones, time) = timed(|| {
        let (mut stream, mut zones) = (Stream::skipping(program, skips, Order::Any), Vec::new());
        stream.feed(&input.word, |found| {
            zones.extend_from_slice(found);
            Ok::<(), Error>(())
        })?;
        zones.extend_from_slice(stream.finish(input.word.time_before(input.word.len())));
        Ok(zones)
    })?;
    input.check("auto", zones.len()).map(|()| time)
}

/// The least matching time that any of the programs reports for itself, and that program's name.
fn authors_best(input: &Input, programs: &[PathBuf]) -> Result<Option<(f64, String)>> {
    let mut best: Option<(f64, String)> = None;
    let log = words::file(
        input.case,
        input.word.len(),
        &format!("{}\n", input.word.len()),
    )?;
    for program in programs {
        let time = least(|| {
            let mut command = capped(program);
            command
                .args(["-q", "-t"])
                .arg(AUTHORS_CASES[input.case as usize - 1].to_string())
                .stdin(std::fs::File::open(&log)?);
            number_by(&run(&mut command)?.stdout, "main computation")
        });
        match time {
            Ok(time) if best.as_ref().is_none_or(|(least, _)| time < *least) => {
                best = Some((
                    time,
                    program
                        .file_name()
                        .unwrap_or_default()
                        .to_string_lossy()
                        .into_owned(),
                ));
            }
            Ok(_) => {}
            Err(_) => eprintln!(
                "{} gave no answer on case {}",
                program.display(),
                input.name()
            ),
        }
    }
    Ok(best)
}

pub fn report_tables(inputs: &[Input]) -> Result<()> {
    let table_time = |automaton: &Automaton| -> Result<f64> {
        let machine = Machine::new(automaton)?;
        least(|| {
            match timed(|| Ok(Abstraction::Zones.skip_table(&machine, Delays::NonNegative)))? {
                (table, time) if table.exact => Ok(time),
                _ => Err("a table ran out of budget".into()),
            }
        })
    };
    heading(
        "The skip table",
        &[
            "Pattern",
            "Time",
            "Part of the whole run",
            "With constants × 1,000",
        ],
    );
    let chain = expression::compile(&format!("a%(>1){}", " a%(<1)".repeat(99)))?;
    let cases = inputs.iter().map(|input| {
        (
            format!("Case {}", input.name()),
            &input.automaton,
            Some(input),
        )
    });
    for (name, automaton, input) in
        cases.chain([("A chain of 100 timed events".to_owned(), &chain, None)])
    {
        let mut scaled = automaton.clone();
        scaled
            .edges
            .iter_mut()
            .flat_map(|edge| &mut edge.guard)
            .for_each(|own| own.constant = Time::from_ticks(own.constant.ticks() * 1000));
        let part = match input {
            Some(input) => {
                let cold = least(|| {
                    number_by(
                        &run(tickmatch(input, "auto").arg("--stats").arg(&input.log))?.stderr,
                        "skip table",
                    )
                })?;
                format!(
                    "{:.2}%",
                    100.0 * cold / wall_time(tickmatch(input, "auto").arg(&input.log))?
                )
            }
            None => "–".to_owned(),
        };
        let time = table_time(automaton)?;
        row(&[name, ms(time), part, ratio(table_time(&scaled)?, time)]);
    }
    Ok(())
}
