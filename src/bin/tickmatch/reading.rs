//! The flags that say how to read the log. Scripts rely on them, so they must keep working.

use clap::Args;
use tickmatch::internals::log::{Options, Rule, Signal, TimeUnit};

#[derive(Debug, Args)]
#[command(next_help_heading = "Reading the log")]
pub struct Reading {
    /// The column with the time, by name or number; two for a date and a time of day
    #[arg(long, value_name = "NAME[,NAME]", value_delimiter = ',')]
    time_column: Vec<String>,
    /// The column with the event, by name or number
    #[arg(long, value_name = "NAME")]
    event_column: Option<String>,
    /// The list of records in a log that is one JSON object, such as `data.events`
    #[arg(long, value_name = "PATH")]
    records: Option<String>,
    /// How dates are written, such as '%d/%m/%Y %H:%M:%S'; or `0,0` or `0.0` for the decimal mark
    #[arg(long, value_name = "STRFTIME")]
    time_format: Option<String>,
    /// The unit of numeric times, which are then converted to seconds
    #[arg(long, value_name = "s|ms|us|ns")]
    time_unit: Option<TimeUnit>,
    /// What the abbreviation of a time zone means, such as CST=-06:00
    #[arg(long, value_name = "NAME=OFFSET")]
    zone: Vec<String>,
    /// Read each time as the gap since the event before
    #[arg(long)]
    deltas: bool,
    /// Name the lines that match; the first rule wins, and other lines are `other`
    #[arg(long, value_name = "NAME=REGEX")]
    rule: Vec<Rule>,
    /// Turn each sample of this column into `high` or `low`
    #[arg(long, value_name = "COLUMN", requires = "threshold")]
    signal: Option<String>,
    /// The least value that is `high`
    #[arg(
        long,
        value_name = "VALUE",
        requires = "signal",
        allow_hyphen_values = true
    )]
    threshold: Option<String>,
    /// Drop the events that the pattern never names
    #[arg(long)]
    ignore_others: bool,
    /// Pass over the first lines
    #[arg(long, value_name = "N")]
    skip_lines: Option<usize>,
    /// Skip and count the rows that cannot be read
    #[arg(long)]
    skip_bad_rows: bool,
    /// Put events in order of time; ties keep their order, unless the log is newest first
    #[arg(long)]
    sort: bool,
    /// The earliest t, if not 0
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    start: Option<String>,
}

impl Reading {
    pub fn options(&self) -> Options {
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
            deltas: self.deltas,
            skip_lines: self.skip_lines.unwrap_or(0),
            skip_bad_rows: self.skip_bad_rows,
            records: self.records.clone(),
            zones: self.zone.clone(),
        }
    }
}
