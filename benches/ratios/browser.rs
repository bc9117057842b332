//! The built page in Chromium, which `benches/page.js` drives.

use crate::Result;
use crate::engine::skips;
use crate::process::run;
use crate::report::{heading, least, megabytes, ms, ratio, row, timed};
use crate::whole_run::monaa_on;
use crate::words::{self, Input};
use serde::Deserialize;
use std::path::Path;
use std::process::Command;
use tickmatch::internals::matching::{Program, Search, Skips};
use tickmatch::internals::model::Delays;
use tickmatch::internals::samples::Case;

const LONG_WORD: usize = 10_000_000;

/// In ms, but for the zones and the bytes.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Page {
    zones: usize,
    naive: f64,
    boyer_moore: f64,
    /// Naive on the first long run of a page, while Chromium is still optimising the code.
    first_naive: f64,
    to_zones: f64,
    to_plot: f64,
    worker_bytes: f64,
    frames_per_second: f64,
    longest_task: f64,
}

fn page(dot: &Path, log: &Path) -> Result<Page> {
    Ok(serde_json::from_slice(
        &run(Command::new("node")
            .arg("benches/page.js")
            .arg(dot)
            .arg(log))?
        .stdout,
    )?)
}

/// As the page times it: into buffers that are emptied between blocks.
fn native(input: &Input, skips: Option<&Skips>) -> Result<f64> {
    let program = Program::new(&input.machine);
    least(|| {
        let (mut search, mut zones, mut trials) = (
            Search::new(&program, &input.word, skips),
            Vec::new(),
            Vec::new(),
        );
        let (_, time) = timed(|| {
            let block =
                |search: &Search<'_>| search.next_start().unwrap_or(0).saturating_sub(1 << 17);
            while search.advance_until(block(&search), 20_000, &mut zones, Some(&mut trials))? {
                trials.clear();
                zones.clear();
            }
            Ok(())
        })?;
        Ok(time)
    })
}

pub fn report(inputs: &[Input], monaa: Option<&Path>) -> Result<()> {
    heading(
        "In Chromium",
        &[
            "Case",
            "Wasm / native, `naive`",
            "Wasm / native, `bm`",
            "The first run, `naive`",
            "File to zones",
            "File to plot",
            "Frames a second",
            "Longest task",
        ],
    );
    let task = |page: &Page| {
        if page.longest_task > 0.0 {
            ms(page.longest_task)
        } else {
            "under 50 ms".to_owned()
        }
    };
    for input in inputs {
        let table = skips(input, Delays::Positive, false);
        let both =
            || -> Result<(f64, f64)> { Ok((native(input, None)?, native(input, Some(&table))?)) };
        // Before and after, so that a slow spell of the machine does not flatter the page.
        let (before, in_page, after) = (both()?, page(&input.dot, &input.log)?, both()?);
        let (naive, skipping) = (before.0.min(after.0), before.1.min(after.1));
        input.check("the page", in_page.zones)?;
        row(&[
            input.name(),
            ratio(in_page.naive, naive),
            ratio(in_page.boyer_moore, skipping),
            ratio(in_page.first_naive, naive),
            ms(in_page.to_zones),
            ms(in_page.to_plot),
            format!("{:.0}", in_page.frames_per_second),
            task(&in_page),
        ]);
        if input.case != Case::Five {
            continue;
        }
        println!();
        if let Some(monaa) = monaa
            && let time = least(monaa_on(monaa, input)?)?
            && time.is_finite()
        {
            println!(
                "On Case 5 native MONAA takes {} as long as the page from file to plot.",
                ratio(time, in_page.to_plot)
            );
        }
        let long = page(&input.dot, &words::file(input.case, LONG_WORD, "")?)?;
        println!(
            "With 10 million events of Case 5, the plot comes after {} and moves at {:.0} frames a second; the longest task is {}.",
            ms(long.to_plot),
            long.frames_per_second,
            task(&long),
        );
        println!(
            "The worker's whole memory, zones included, is then {}, or {:.1} bytes an event.",
            megabytes(long.worker_bytes),
            long.worker_bytes / LONG_WORD as f64
        );
    }
    Ok(())
}
