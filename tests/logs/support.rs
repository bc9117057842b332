//! What the tests of the log reader share.
#![allow(dead_code, reason = "each test file uses a part")]

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use tickmatch::internals::error::Result;
use tickmatch::internals::log::{Options, Reader, Report, Signal, Wanted};
use tickmatch::internals::model::Word;

/// The words of a command line. Single quotes keep spaces.
pub fn words(line: &str) -> Vec<String> {
    let mut quoted = false;
    let is_gap = |c| {
        quoted ^= c == '\'';
        c == ' ' && !quoted
    };
    let words = line.trim().split(is_gap).filter(|word| !word.is_empty());
    words.map(|word| word.replace('\'', "")).collect()
}

/// Options from flags as the command line takes them.
pub fn options(flags: &str) -> Options {
    let mut words = words(flags).into_iter();
    let mut options = Options::default();
    while let Some(flag) = words.next() {
        let mut value = || words.next().unwrap();
        match flag.as_str() {
            "--time-column" => {
                options.time_columns = value().split(',').map(String::from).collect()
            }
            "--event-column" => options.event_column = Some(value()),
            "--time-format" => options.time_format = Some(value()),
            "--time-unit" => options.time_unit = Some(value().parse().unwrap()),
            "--rule" => options.rules.push(value().parse().unwrap()),
            "--signal" => options.signal.get_or_insert_with(Signal::default).column = value(),
            "--threshold" => options.signal.get_or_insert_with(Signal::default).threshold = value(),
            "--start" => options.start = Some(value()),
            "--ignore-others" => options.ignore_others = true,
            "--deltas" => options.deltas = true,
            "--skip-bad-rows" => options.skip_bad_rows = true,
            "--skip-lines" => options.skip_lines = value().parse().unwrap(),
            "--records" => options.records = Some(value()),
            "--zone" => options.zones.push(value()),
            "--sort" => options.sort = true,
            _ => panic!("{flag} is no flag"),
        }
    }
    options
}

/// A reader that keeps lines, for a pattern whose names are `alphabet`.
pub fn reader(options: &Options, alphabet: &[&str]) -> Reader {
    let reader = Reader::new(options, &names(alphabet))
        .unwrap()
        .wanting(Wanted::lines());
    if options.ignore_others {
        reader.keeping_only(&names(alphabet))
    } else {
        reader
    }
}

pub fn names(list: &[&str]) -> Vec<String> {
    list.iter().map(|&name| name.to_owned()).collect()
}

/// A word as `a 0.5, b 1`.
pub fn spell(word: &Word) -> String {
    let event = |index| format!("{} {}", word.name(index), word.times()[index]);
    (0..word.len()).map(event).collect::<Vec<_>>().join(", ")
}

/// All that a caller can see of a read.
#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub word: Word,
    pub lines: Vec<usize>,
    pub report: Result<Report>,
}

/// Reads `bytes` in chunks whose sizes `size` gives.
pub fn read_in_chunks(reader: &mut Reader, bytes: &[u8], size: impl FnMut() -> usize) -> Outcome {
    read_on(reader, Word::default(), bytes, size)
}

/// Reads the rest of a log whose events so far are in `word`.
pub fn read_on(
    reader: &mut Reader,
    mut word: Word,
    mut bytes: &[u8],
    mut size: impl FnMut() -> usize,
) -> Outcome {
    let mut fed = Ok(());
    while fed.is_ok() && !bytes.is_empty() {
        let (chunk, rest) = bytes.split_at(size().min(bytes.len()));
        (fed, bytes) = (reader.feed(chunk, &mut word), rest);
    }
    let report = reader.finish(&mut word).map(|()| reader.report());
    let lines = (0..word.len())
        .map(|index| reader.details().line(index))
        .collect();
    Outcome {
        word,
        lines,
        report,
    }
}

/// A sample log in `tests/logs`. Its flags are in a file beside it.
pub struct Sample {
    pub name: String,
    pub bytes: Vec<u8>,
    pub options: Options,
    /// The `clean.txt` of its folder, which has the same events.
    pub clean: Vec<u8>,
}

pub fn samples() -> Vec<Sample> {
    use std::{fs, path::Path};
    let list = |folder: &Path| {
        let mut paths: Vec<_> = fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .collect();
        paths.sort();
        paths
    };
    let folders = list(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/logs"));
    let paths = folders
        .iter()
        .filter(|path| path.join("clean.txt").exists())
        .flat_map(|folder| list(folder));
    let logs = paths.filter(|path| path.extension().unwrap() != "flags");
    logs.map(|path| Sample {
        name: path.display().to_string(),
        bytes: fs::read(&path).unwrap(),
        options: options(
            &fs::read_to_string(path.with_added_extension("flags")).unwrap_or_default(),
        ),
        clean: fs::read(path.with_file_name("clean.txt")).unwrap(),
    })
    .collect()
}

/// The texts of a report's notes.
pub fn texts(report: &Report) -> Vec<&str> {
    report
        .notes()
        .iter()
        .map(|note| note.text.as_str())
        .collect()
}

/// Runs `test` on so many values of `strategy`, the same ones each time.
pub fn check<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value)) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&strategy, |value| {
        test(value);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}
