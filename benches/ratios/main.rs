//! `cargo xtask bench`: makes the words, checks the zone counts, and prints the ratios of one run
//! as Markdown. `docs/performance.md` explains each table.

mod browser;
mod engine;
mod growth;
mod process;
mod real_logs;
mod report;
mod service_log;
mod whole_run;
mod words;

use clap::Parser;
use std::path::PathBuf;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
struct Arguments {
    /// MONAA's binary
    #[arg(long, value_name = "PATH")]
    monaa: Option<PathBuf>,
    /// One of the programs of the paper's authors; repeat it, and the fastest counts
    #[arg(long, value_name = "PATH")]
    authors: Vec<PathBuf>,
    /// The binary of the Hydra monitor
    #[arg(long, value_name = "PATH")]
    hydra: Option<PathBuf>,
    /// ripgrep's binary
    #[arg(long, value_name = "PATH")]
    ripgrep: Option<PathBuf>,
    /// The command of an earlier release, to see that the paper's cases have lost nothing
    #[arg(long, value_name = "PATH")]
    earlier: Option<PathBuf>,
    /// Print only these parts
    #[arg(long, value_parser = ["whole", "matching", "table", "growth", "reading", "requirements", "browser", "verdict"], value_delimiter = ',')]
    only: Vec<String>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let is_wanted = |part: &str| {
        arguments.only.is_empty() || arguments.only.iter().any(|wanted| wanted == part)
    };
    let inputs = words::make_all()?;
    if is_wanted("whole") {
        whole_run::report(&inputs, arguments.monaa.as_deref())?;
        if let Some(earlier) = &arguments.earlier {
            whole_run::report_change(&inputs, earlier)?;
        }
    }
    if is_wanted("matching") {
        engine::report_matching(&inputs, &arguments.authors)?;
    }
    if is_wanted("table") {
        engine::report_tables(&inputs)?;
    }
    if is_wanted("growth") {
        growth::report(&inputs)?;
    }
    if is_wanted("reading") {
        real_logs::report_reading(arguments.ripgrep.as_deref())?;
    }
    if is_wanted("requirements") {
        real_logs::report_requirements(arguments.hydra.as_deref())?;
    }
    if is_wanted("browser") {
        browser::report(&inputs, arguments.monaa.as_deref())?;
    }
    if is_wanted("verdict") {
        real_logs::report_verdict()?;
    }
    Ok(())
}
