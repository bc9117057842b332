//! Matching and preprocessing alone.

use crate::Result;
use crate::process::{capped, number_by, run, tickmatch, wall_time};
use crate::report::{Contender, heading, least, least_of, ms, ratio, row, timed};
use crate::words::{self, Input};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tickmatch::internals::analysis::Abstraction;
use tickmatch::internals::error::Error;
use tickmatch::internals::matching::{Auto, Order, Program, Skips, find_all};
use tickmatch::internals::model::{Automaton, Delays, Machine, Ties, Time};
use tickmatch::internals::pattern::expression;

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
        let log = words::file(
            input.case,
            input.word.len(),
            &format!("{}\n", input.word.len()),
        )?;
        let program = Program::new(&input.machine);
        let tables = [None, Some(false), Some(true)]
            .map(|delta1| delta1.map(|delta1| skips(input, Delays::Positive, delta1)));
        let (mut contenders, mut read): (Vec<Contender<'_>>, Vec<f64>) = Default::default();
        contenders.push(Box::new(|| streamed(input)));
        for table in &tables {
            let search = || Ok(find_all(&program, &input.word, table.as_ref())?);
            read.push(search()?.1.events_read as f64);
            contenders.push(Box::new(move || {
                let ((zones, _), time) = timed(search)?;
                input
                    .check("an offline algorithm", zones.len())
                    .map(|()| time)
            }));
        }
        contenders.extend(
            authors
                .iter()
                .map(|program| authors_on(program, input, &log)),
        );
        let times = least_of(contenders)?;
        let (auto, naive, plain, both) = (times[0], times[1], times[2], times[3]);
        gains.push([
            input.name(),
            ratio(naive, plain),
            ratio(read[0], read[1]),
            ratio(naive, both),
            ratio(read[0], read[2]),
        ]);
        let peer = match times[4..]
            .iter()
            .zip(authors)
            .min_by(|a, b| a.0.total_cmp(b.0))
        {
            Some((&time, program)) if time.is_finite() => {
                let name = program.file_name().unwrap_or_default().display();
                [format!("{} (`{name}`)", ms(time)), ratio(time, auto)]
            }
            Some(_) => ["no answer".to_owned(), "–".to_owned()],
            None => ["not given".to_owned(), "–".to_owned()],
        };
        row(&[&[input.name(), ms(auto), ms(naive), ms(plain)][..], &peer].concat());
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
        let (mut auto, mut zones) = (
            Auto::new(&program, skips, Ties::Together, Order::Any),
            Vec::new(),
        );
        auto.feed(&input.word, |found| {
            zones.extend_from_slice(found);
            Ok::<(), Error>(())
        })?;
        zones.extend_from_slice(auto.finish(input.word.time_before(input.word.len()), None));
        Ok(zones)
    })?;
    input.check("auto", zones.len()).map(|()| time)
}

/// The matching time that one of the authors' programs reports for itself.
fn authors_on<'a>(program: &'a Path, input: &'a Input, log: &'a Path) -> Contender<'a> {
    Box::new(move || {
        let mut command = capped(program);
        command
            .args(["-q", "-t"])
            .arg(AUTHORS_CASES[input.case as usize - 1].to_string())
            .stdin(std::fs::File::open(log)?);
        let time =
            run(&mut command).and_then(|output| number_by(&output.stdout, "main computation"));
        Ok(time.unwrap_or_else(|_| {
            eprintln!(
                "{} gave no answer on case {}",
                program.display(),
                input.name()
            );
            f64::INFINITY
        }))
    })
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
            .for_each(|constraint| {
                constraint.constant = Time::from_ticks(constraint.constant.ticks() * 1000)
            });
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
                    100.0 * cold / least(|| wall_time(tickmatch(input, "auto").arg(&input.log)))?
                )
            }
            None => "–".to_owned(),
        };
        let time = table_time(automaton)?;
        row(&[name, ms(time), part, ratio(table_time(&scaled)?, time)]);
    }
    Ok(())
}
