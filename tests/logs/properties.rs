//! Properties of the log reader.

use crate::support::{Outcome, Sample, check, names, options, read_in_chunks, reader, samples};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use std::cell::Cell;
use tickmatch::internals::log::{self, Options};
use tickmatch::internals::model::{Time, Word};

const ALPHABET: [&str; 2] = ["open", "shut"];

/// The sizes of chunks, which repeat.
fn chunks() -> impl Strategy<Value = Vec<usize>> {
    select(&[1_usize, 7, 300][..]).prop_flat_map(|most| vec(1..=most, 1..5))
}

fn assert_chunks_do_not_matter(bytes: &[u8], options: &Options, chunks: &[usize]) -> Outcome {
    let whole = read_in_chunks(&mut reader(options, &ALPHABET), bytes, || usize::MAX);
    let mut sizes = chunks.iter().cycle();
    let pieces = read_in_chunks(&mut reader(options, &ALPHABET), bytes, || {
        *sizes.next().unwrap()
    });
    assert_eq!(whole, pieces, "{:?}", String::from_utf8_lossy(bytes));
    whole
}

#[derive(Clone, Copy, Debug)]
enum Damage {
    Replace(u8),
    Remove,
    Insert(u8),
    Repeat,
}

fn damage() -> impl Strategy<Value = Damage> {
    const SIGNS: &[u8] = b"\n\r\t \",;|#{}[]<>@():.-+eTZ\\0123456789\0\x1b\xc3\xff";
    prop_oneof![
        any::<u8>().prop_map(Damage::Replace),
        Just(Damage::Remove),
        select(SIGNS).prop_map(Damage::Insert),
        Just(Damage::Repeat),
    ]
}

/// The samples, and the logs of `cases/` with their flags.
fn seeds() -> Vec<(Vec<u8>, Options)> {
    let cases: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("cases/cases.json")).unwrap();
    let cases = cases.iter().map(|case| {
        let file = case["file"].as_str().unwrap();
        let flags: Vec<String> = serde_json::from_value(case["flags"].clone()).unwrap();
        let bytes = std::fs::read(format!(
            "{}/tests/logs/cases/{file}",
            env!("CARGO_MANIFEST_DIR")
        ));
        (
            bytes.unwrap(),
            options(
                &flags
                    .iter()
                    .map(|flag| format!("'{flag}' "))
                    .collect::<String>(),
            ),
        )
    });
    samples()
        .into_iter()
        .map(|Sample { bytes, options, .. }| (bytes, options))
        .chain(cases)
        .collect()
}

#[test]
fn damaged_samples_give_a_sound_word_or_an_error_however_they_are_cut() {
    let (seeds, read) = (seeds(), Cell::new(0));
    let others = proptest::option::weighted(0.25, any::<Index>());
    let inputs = (
        any::<Index>(),
        others,
        vec((any::<Index>(), damage()), 0..4),
        chunks(),
    );
    check(2000, inputs, |(seed, other, damages, chunks)| {
        let (mut bytes, options) = (
            seed.get(&seeds).0.clone(),
            &other.unwrap_or(seed).get(&seeds).1,
        );
        for (at, damage) in damages {
            let at = at.index(bytes.len());
            match damage {
                Damage::Replace(byte) => bytes[at] = byte,
                Damage::Remove => drop(bytes.remove(at)),
                Damage::Insert(byte) => bytes.insert(at, byte),
                Damage::Repeat => bytes.extend_from_within(at..),
            }
        }
        let outcome = assert_chunks_do_not_matter(&bytes, options, &chunks);
        let preview = log::preview(&bytes, true, options, &names(&ALPHABET), None);
        assert_eq!(preview.error.as_ref(), outcome.report.as_ref().err());
        let mut checked = Word::starting_at(outcome.word.start());
        for (index, &time) in outcome.word.times().iter().enumerate() {
            checked.push(outcome.word.name(index), time).unwrap();
        }
        assert_eq!(checked, outcome.word);
        read.set(read.get() + usize::from(outcome.report.is_ok()));
    });
    assert!((500..1800).contains(&read.get()), "{read:?}");
}

/// A way of writing a word.
#[derive(Clone, Copy, Debug)]
struct Style {
    separator: &'static str,
    end: &'static str,
    /// The first second of a log of dates.
    epoch: Option<i64>,
    json: bool,
    time_first: bool,
    quoted: bool,
    decimal_comma: bool,
    header: bool,
    byte_order_mark: bool,
    utf16_big_endian: Option<bool>,
}

fn style() -> impl Strategy<Value = Style> {
    let separator = select(&[" ", "   ", "\t", ",", ", ", ";", " | "][..]);
    let (end, epoch) = (
        select(&["\n", "\r\n", "\r"][..]),
        proptest::option::of(0..3_000_000_000_i64),
    );
    (
        separator,
        end,
        epoch,
        proptest::bool::weighted(0.2),
        any::<[bool; 5]>(),
        any::<Option<bool>>(),
    )
        .prop_map(
            |(
                separator,
                end,
                epoch,
                json,
                [time_first, quoted, comma, header, byte_order_mark],
                utf16_big_endian,
            )| Style {
                decimal_comma: comma && !json && !separator.contains(','),
                separator,
                end,
                epoch,
                json,
                time_first,
                quoted,
                header,
                byte_order_mark,
                utf16_big_endian,
            },
        )
}

/// Each event as the index of its name, and the gap after it in ticks.
fn events(count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<(usize, i64)>> {
    let gap = (0..100_i64, 0..10_u32).prop_map(|(digits, power)| digits * 10_i64.pow(power));
    vec((0..5_usize, gap), count)
}

impl Style {
    fn row(&self, time: &str, name: &str) -> String {
        let name = match self.quoted {
            true => format!("\"{}\"", name.replace('"', "\"\"")),
            false => name.to_owned(),
        };
        let (left, right) = if self.time_first {
            (time, &*name)
        } else {
            (&*name, time)
        };
        format!("{left}{}{right}{}", self.separator, self.end)
    }

    fn write(&self, events: &[(usize, i64)]) -> (Word, Vec<u8>) {
        let names = &["a", "open", "é🚪", "x1", "a, \"b\"; c"][..4 + usize::from(self.quoted)];
        let mut text = String::from(if self.byte_order_mark { "\u{feff}" } else { "" });
        if self.header && !self.json {
            text += &self.row("time", "event");
        }
        // A first time below 1 shows which mark is the decimal one.
        let (mut word, mut ticks) = (
            Word::default(),
            self.epoch.unwrap_or(0) * 1_000_000_000 + 500_000_000,
        );
        for (name, gap) in events {
            let (name, time) = (names[name % names.len()], Time::from_ticks(ticks));
            word.push(name, time).unwrap();
            let stamp = match self.epoch {
                Some(_) => jiff::Timestamp::from_nanosecond(ticks.into())
                    .unwrap()
                    .strftime("%F %T%.f")
                    .to_string(),
                None => time.to_string(),
            };
            text += &match self.json {
                true => format!(
                    "{{\"time\":\"{stamp}\",\"event\":{}}}{}",
                    serde_json::json!(name),
                    self.end
                ),
                false => self.row(
                    &stamp.replace('.', if self.decimal_comma { "," } else { "." }),
                    name,
                ),
            };
            ticks += gap;
        }
        let bytes = match self.utf16_big_endian {
            Some(false) => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Some(true) => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            None => text.into_bytes(),
        };
        (word, bytes)
    }
}

#[test]
fn a_word_comes_back_from_any_way_of_writing_it() {
    // The long ones reach past the sample.
    for (cases, count) in [(1500, 1..12), (5, 8000..8001)] {
        check(
            cases,
            (style(), events(count), chunks()),
            |(style, events, chunks)| {
                let (word, bytes) = style.write(&events);
                let outcome = assert_chunks_do_not_matter(&bytes, &options(""), &chunks);
                assert_eq!(
                    outcome.report.map(|_| outcome.word),
                    Ok(word),
                    "{:?}",
                    log::decode(&bytes)
                );
            },
        );
    }
}
