//! What the name of a column says about it.

/// How surely a name is that of the column that is sought.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    None,
    Possible,
    Sure,
}

const TIMES: [&str; 14] = [
    "time",
    "timestamp",
    "t",
    "ts",
    "date",
    "datetime",
    "stamp",
    "epoch",
    "when",
    "elapsed",
    "zeit",
    "datum",
    "temps",
    "tiempo",
];
const UNITS: [&str; 18] = [
    "s",
    "sec",
    "secs",
    "second",
    "seconds",
    "ms",
    "msec",
    "millis",
    "milliseconds",
    "us",
    "µs",
    "microseconds",
    "ns",
    "nanoseconds",
    "min",
    "h",
    "utc",
    "unix",
];

/// The words of a name in lower case: `EventTime (ms)` has `event`, `time` and `ms`.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lower = false;
    for c in name.chars().take(100) {
        if after_lower && c.is_uppercase() {
            spaced.push(' ');
        }
        after_lower = c.is_lowercase();
        spaced.push(if c.is_alphanumeric() {
            c.to_ascii_lowercase()
        } else {
            ' '
        });
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

pub(super) fn of_time(name: &str) -> Likeness {
    let words = words(name);
    let is_time = |word: &String| TIMES.contains(&word.as_str());
    let says_time = |word: &String| is_time(word) || UNITS.contains(&word.as_str());
    if words.iter().any(is_time) && words.iter().all(says_time) {
        Likeness::Sure
    } else if words
        .iter()
        .any(|word| word.len() > 1 && is_time(word) || word == "seconds")
        || ["second", "xaxis", "ins"].contains(&words.concat().as_str())
        || matches!(&words[..], [_, .., last] if last == "at")
    {
        Likeness::Possible
    } else {
        Likeness::None
    }
}

pub(super) fn of_event(name: &str) -> Likeness {
    match words(name).concat().as_str() {
        "event" | "events" | "label" | "eventname" | "eventtype" | "eventaction" => Likeness::Sure,
        "name" | "type" | "kind" | "action" | "activity" | "state" | "symbol" | "eventid"
        | "conceptname" => Likeness::Possible,
        _ => Likeness::None,
    }
}

/// Whether a name is that of a date, or of a part of one.
pub(super) fn is_part_of_date(name: &str) -> bool {
    of_time(name) != Likeness::None || has_word(name, &["day", "month", "year", "tag", "jour"])
}

/// Whether a name is that of numbers that tell things apart, and measure nothing.
pub(super) fn is_identifier(name: &str) -> bool {
    has_word(
        name,
        &[
            "id", "pid", "tid", "uid", "line", "lineid", "no", "status", "code", "port",
        ],
    )
}

/// Whether a name is that of how long something took, as `response_time` is.
pub(super) fn is_duration(name: &str) -> bool {
    has_word(
        name,
        &[
            "response",
            "request",
            "taken",
            "latency",
            "duration",
            "wait",
            "exec",
            "execution",
            "processing",
            "load",
        ],
    )
}

/// Whether a name is that of the time since the row before.
pub(super) fn is_gap(name: &str) -> bool {
    has_word(
        name,
        &["delta", "dt", "gap", "duration", "interval", "delay"],
    )
}

/// Whether a word could open the title of a log, as in `Run 1`.
pub(super) fn is_title_word(word: &str) -> bool {
    has_word(
        word,
        &[
            "run",
            "test",
            "trial",
            "experiment",
            "session",
            "trace",
            "log",
            "case",
            "sample",
            "version",
            "table",
        ],
    )
}

fn has_word(name: &str, wanted: &[&str]) -> bool {
    words(name)
        .iter()
        .any(|word| wanted.contains(&word.as_str()))
}

/// The unit of time that a name or a unit's cell gives, as `Time (ms)` does.
pub(super) fn unit_in(name: &str) -> Option<&'static str> {
    words(name).iter().find_map(|word| unit_of(word))
}

fn unit_of(word: &str) -> Option<&'static str> {
    Some(match word {
        "s" | "sec" | "secs" | "second" | "seconds" => "s",
        "ms" | "msec" | "msecs" | "milli" | "millis" | "millisecond" | "milliseconds" => "ms",
        "us" | "µs" | "μs" | "usec" | "usecs" | "micro" | "micros" | "microsecond"
        | "microseconds" => "us",
        "ns" | "nsec" | "nsecs" | "nano" | "nanos" | "nanosec" | "nanosecond" | "nanoseconds" => {
            "ns"
        }
        "min" | "mins" | "minutes" => "min",
        "h" | "hours" => "h",
        "days" => "d",
        _ => return None,
    })
}

/// How many decimals the column called `part` counts of the seconds in the one called `whole`, if
/// the two are halves of one time, as `tv_sec` and `tv_usec` or `epochSecond` and `nanoOfSecond` are.
pub(super) fn fraction_digits(whole: &str, part: &str) -> Option<u8> {
    let digits = match unit_in(part)? {
        "ms" => 3,
        "us" => 6,
        "ns" => 9,
        _ => return None,
    };
    let own = words(whole);
    let is_shared = |word: &String| own.contains(word) || unit_of(word).is_some() || word == "of";
    let is_seconds = unit_in(whole) == Some("s")
        || (unit_in(whole).is_none() && digits > 3 && of_time(whole) == Likeness::Sure);
    (is_seconds && words(part).iter().all(is_shared)).then_some(digits)
}

/// Whether a cell is the unit of what an oscilloscope measures.
pub(super) fn is_electrical_unit(cell: &str) -> bool {
    ["volt", "volts", "v", "mv", "ampere", "amp", "a", "ma"]
        .contains(&words(cell).concat().as_str())
}

/// Whether a cell below the name of the time column gives its unit, such as `s` or `[ms]`.
pub(super) fn is_unit(cell: &str) -> bool {
    let bracketed = matches!(cell.as_bytes(), [b'[', .., b']'] | [b'(', .., b')']);
    let known = matches!(&words(cell)[..], [word] if UNITS.contains(&word.as_str()));
    (bracketed || known) && !cell.contains(|c: char| c.is_ascii_digit())
}
