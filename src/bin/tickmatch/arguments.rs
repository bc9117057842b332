//! The flags. Scripts rely on them, so they must keep working.

use clap::{ArgGroup, Parser, ValueEnum};
use std::path::PathBuf;
use tickmatch::internals::log::{Options, Rule, Signal, TimeUnit};
use tickmatch::internals::{analysis, report::zones};

const READING: &str = "Reading the log";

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

    /// The column with the time, by name or number; two for a date and a time of day
    #[arg(long, value_name = "NAME[,NAME]", value_delimiter = ',', help_heading = READING)]
    time_column: Vec<String>,
    /// The column with the event, by name or number
    #[arg(long, value_name = "NAME", help_heading = READING)]
    event_column: Option<String>,
    /// How dates are written, such as '%d/%m/%Y %H:%M:%S'; or `0,0` or `0.0` for the decimal mark
    #[arg(long, value_name = "STRFTIME", help_heading = READING)]
    time_format: Option<String>,
    /// The unit of numeric times, which are then converted to seconds
    #[arg(long, value_name = "s|ms|us|ns", help_heading = READING)]
    time_unit: Option<TimeUnit>,
    /// Name the lines that match; the first rule wins, and other lines are `other`
    #[arg(long, value_name = "NAME=REGEX", help_heading = READING)]
    rule: Vec<Rule>,
    /// Turn each sample of this column into `high` or `low`
    #[arg(long, value_name = "COLUMN", requires = "threshold", help_heading = READING)]
    signal: Option<String>,
    /// The least value that is `high`
    #[arg(long, value_name = "VALUE", requires = "signal", allow_hyphen_values = true, help_heading = READING)]
    threshold: Option<String>,
    /// Drop the events that the pattern never names
    #[arg(long, help_heading = READING)]
    ignore_others: bool,
    /// Put events in order of time, keeping the order of ties
    #[arg(long, help_heading = READING)]
    sort: bool,
    /// The earliest t, if not 0
    #[arg(long, value_name = "TIME", allow_hyphen_values = true, help_heading = READING)]
    start: Option<String>,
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

    pub fn reading(&self) -> Options {
        let signal = self.signal.clone().zip(self.threshold.clone());
        Options {
            time_columns: self.time_column.clone(),
            event_column: self.event_column.clone(),
            time_format: self.time_format.clone(),
            time_unit: self.time_unit,
            rules: self.rule.clone(),
            signal: signal.map(|(column, threshold)| Signal { column, threshold }),
            ignore_others: self.ignore_others,
            sort: self.sort,
            start: self.start.clone(),
        }
    }
}
