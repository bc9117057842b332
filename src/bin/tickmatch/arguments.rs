//! The flags. Scripts rely on them, so they must keep working.

use crate::reading::Reading;
use clap::{ArgGroup, Parser, ValueEnum};
use std::path::PathBuf;
use tickmatch::internals::{analysis, report::zones};

/// Finds every interval (t, t') of a timed log that a pattern accepts.
#[derive(Debug, Parser)]
#[command(version, group(ArgGroup::new("pattern").required(true)), arg_required_else_help = true)]
#[command(
    after_help = "The exit status is 0 with or without matches, and 2 for bad input or usage."
)]
pub struct Arguments {
    /// The pattern, as a timed automaton in DOT
    #[arg(short = 'f', long, value_name = "FILE", group = "pattern")]
    pub automaton: Option<PathBuf>,
    /// The pattern, as a timed regular expression
    #[arg(short, long, group = "pattern")]
    pub expression: Option<String>,
    /// The log; standard input if it is left out or is `-`
    log: Option<PathBuf>,
    /// The same as LOG
    #[arg(short, long, value_name = "LOG", conflicts_with = "log")]
    input: Option<PathBuf>,

    #[arg(long, value_enum, default_value = "auto")]
    pub algorithm: Algorithm,
    /// Let Boyer-Moore skip by the last label read, too
    #[arg(long)]
    pub delta1: bool,
    /// How the skip table is built
    #[arg(long, value_enum, default_value = "zones")]
    abstraction: Abstraction,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Print only the number of zones
    #[arg(long)]
    pub count: bool,
    /// Print the work done to standard error
    #[arg(long)]
    pub stats: bool,
    /// Print the skip table as JSON, and read no log
    #[arg(long)]
    pub skip_table: bool,

    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Algorithm {
    /// The fastest; streams, and prints by end
    Auto,
    /// Tries every start; prints by start
    Naive,
    /// Follows all starts at once; streams, and prints by end
    Online,
    /// Timed Boyer-Moore; prints by start
    Bm,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Abstraction {
    Zones,
    Regions,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
}

impl Arguments {
    /// `None` for standard input.
    pub fn log(&self) -> Option<&PathBuf> {
        self.log
            .as_ref()
            .or(self.input.as_ref())
            .filter(|path| path.as_os_str() != "-")
    }

    pub fn abstraction(&self) -> analysis::Abstraction {
        match self.abstraction {
            Abstraction::Zones => analysis::Abstraction::Zones,
            Abstraction::Regions => analysis::Abstraction::Regions,
        }
    }

    pub fn format(&self) -> zones::Format {
        match self.format {
            Format::Text => zones::Format::Text,
            Format::Json => zones::Format::Json,
            Format::Csv => zones::Format::Csv,
        }
    }
}
