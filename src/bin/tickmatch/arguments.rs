//! The flags. Scripts rely on them, so they must keep working.

use crate::reading::Reading;
use clap::{ArgGroup, Parser, ValueEnum};
use std::path::PathBuf;

const QUESTION: &str = "What to look for";
const MEANING: &str = "What counts as a match";
const PRINTING: &str = "What to print";
const SEARCH: &str = "How zones are found";

/// The flags that mean nothing to a question about the pattern itself.
const LOG_FLAGS: [&str; 10] = [
    "requirements",
    "ties",
    "end",
    "per",
    "list",
    "count",
    "events",
    "dot",
    "skip_table",
    "stats",
];

const AFTER_HELP: &str = "\
Examples:
  tickmatch --require 'every order is followed by paid within 10 min per id' shop.csv
  tickmatch -e '\"fail\"{3}%(<60)' --rule fail='bad password' --ignore-others --list episodes auth.log
  tickmatch -f pattern.dot word.txt
  tickmatch --events service.log

The exit status is 1 if a requirement or a test fails or two patterns differ, 2 for bad input or usage, and otherwise 0.";

/// Checks a timed log against requirements, or finds every interval of it that a pattern accepts.
#[derive(Debug, Parser)]
#[command(version, arg_required_else_help = true, after_help = AFTER_HELP)]
#[command(
    override_usage = "tickmatch [OPTIONS] <-f FILE | -e EXPRESSION | --require SENTENCE | --spec FILE | --project FILE | --events> [LOG]\n       tickmatch [OPTIONS] EXPRESSION [LOG]"
)]
#[command(group(ArgGroup::new("pattern").conflicts_with("requirements")))]
#[command(group(ArgGroup::new("requirements").multiple(true)))]
pub struct Arguments {
    /// The log; standard input if it is left out or is `-`
    #[arg(value_name = "LOG", num_args = ..=2)]
    pub operands: Vec<PathBuf>,
    /// The same as LOG
    #[arg(short, long, value_name = "LOG")]
    pub input: Option<PathBuf>,

    /// A requirement, such as 'at most 4 fail within 1 min per user'; may be repeated
    #[arg(long, value_name = "SENTENCE", group = "requirements", help_heading = QUESTION)]
    pub require: Vec<String>,
    /// A file of requirements: one sentence a line, with # comments
    #[arg(long, value_name = "FILE", group = "requirements", help_heading = QUESTION)]
    pub spec: Vec<PathBuf>,
    /// The pattern, as a timed automaton in DOT or an UPPAAL model
    #[arg(short = 'f', long, value_name = "FILE", group = "pattern", help_heading = QUESTION)]
    pub automaton: Option<PathBuf>,
    /// Which template of an UPPAAL model is the pattern
    #[arg(long, value_name = "NAME", requires = "automaton", help_heading = QUESTION)]
    pub template: Option<String>,
    /// The accepting locations of an UPPAAL model [default: those whose names end in _a]
    #[arg(long, value_name = "NAME[,NAME]", value_delimiter = ',', requires = "automaton", help_heading = QUESTION)]
    pub accepting: Vec<String>,
    /// The pattern, as a timed regular expression
    #[arg(short, long, group = "pattern", help_heading = QUESTION)]
    pub expression: Option<String>,
    /// A project saved by the page: its requirements, or else its pattern, on its log or on LOG
    #[arg(long, value_name = "FILE", conflicts_with = "pattern", help_heading = QUESTION)]
    pub project: Option<PathBuf>,
    /// Run the project's tests, and read no log
    #[arg(long, requires = "project", conflicts_with_all = LOG_FLAGS, help_heading = QUESTION)]
    pub test: bool,
    /// Look for a word that only one of the pattern and OTHER accepts; OTHER is a file or, after -e, an expression
    #[arg(long, value_name = "OTHER", conflicts_with_all = LOG_FLAGS, conflicts_with_all = ["test", "changes"], help_heading = QUESTION)]
    pub compare: Option<PathBuf>,

    /// Whether a match may begin or end inside a tie [default: together for zones, else ordered]
    #[arg(long, value_enum, help_heading = MEANING)]
    pub ties: Option<Ties>,
    /// When the log ends [default: last for requirements, else never]
    #[arg(long, value_name = "TIME|last", allow_hyphen_values = true, help_heading = MEANING)]
    pub end: Option<String>,
    /// Match each value of a column, a JSON key or a named group of the rules by itself
    #[arg(long, value_name = "NAME[,NAME]", value_delimiter = ',', help_heading = MEANING)]
    pub per: Vec<String>,
    /// Keep an event only if its name differs from the one before it under its key
    #[arg(long, help_heading = MEANING)]
    pub changes: bool,

    /// What a row stands for [default: zones, or the report on requirements]
    #[arg(long, value_enum, help_heading = PRINTING)]
    pub list: Option<List>,
    #[arg(long, value_enum, default_value = "text", help_heading = PRINTING)]
    pub format: Format,
    /// Print only the number of zones, rows or violations
    #[arg(long, help_heading = PRINTING)]
    pub count: bool,
    /// Print no results; notes, errors and the exit status stay
    #[arg(short, long, help_heading = PRINTING)]
    pub quiet: bool,
    /// When to use colour
    #[arg(long, value_enum, value_name = "WHEN", default_value = "auto", alias = "colour", help_heading = PRINTING)]
    pub color: When,
    /// Print the log as it was read: line, time, name and key
    #[arg(long, conflicts_with = "list", help_heading = PRINTING)]
    pub events: bool,
    /// Print the automaton of the pattern or of each requirement as DOT, and read no log
    #[arg(long, conflicts_with = "events", help_heading = PRINTING)]
    pub dot: bool,
    /// Print the pattern as an UPPAAL model, and read no log
    #[arg(long, conflicts_with_all = ["events", "dot", "skip_table", "compare", "test"], help_heading = PRINTING)]
    pub uppaal: bool,
    /// Print the skip table as JSON, and read no log
    #[arg(long, conflicts_with_all = ["events", "dot"], help_heading = PRINTING)]
    pub skip_table: bool,
    /// Print the work done to standard error
    #[arg(long, help_heading = PRINTING)]
    pub stats: bool,

    #[arg(long, value_enum, default_value = "auto", help_heading = SEARCH)]
    pub algorithm: Algorithm,
    /// Let Boyer-Moore skip by the last label read, too
    #[arg(long, help_heading = SEARCH)]
    pub delta1: bool,
    /// How the skip table is built [default: zones]
    #[arg(long, value_enum, help_heading = SEARCH)]
    pub abstraction: Option<Abstraction>,

    /// MONAA's flags for its default modes, which are the only ones here.
    #[arg(short, long, hide = true)]
    ascii: bool,
    #[arg(short = 'E', hide = true)]
    event_mode: bool,
    /// MONAA's other modes, so that they are refused by name.
    #[arg(short, long, hide = true)]
    pub binary: bool,
    #[arg(short = 'S', hide = true)]
    pub signal_mode: bool,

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
pub enum Abstraction {
    Zones,
    Regions,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Ties {
    Together,
    Ordered,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum List {
    /// The intervals (t, t') that match
    Zones,
    /// Each run of events that matches
    Matches,
    /// The shortest match from each event
    Shortest,
    /// Each group of matches that share events
    Episodes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Csv,
    /// For requirements, in CI
    Junit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum When {
    Auto,
    Always,
    Never,
}
