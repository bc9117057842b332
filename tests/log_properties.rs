//! Seeded properties of the log reader.
#![cfg(not(target_arch = "wasm32"))]

#[path = "logs/support.rs"]
mod support;

use fastrand::Rng;
use support::{names, options, read_in_chunks, samples};
use tickmatch::internals::log::{self, Options, Reader};
use tickmatch::internals::model::{Time, Word};

fn assert_chunks_do_not_matter(
    bytes: &[u8],
    options: &Options,
    random: &mut Rng,
) -> support::Outcome {
    let alphabet = names(&["open", "shut"]);
    let reader = || Reader::new(options, &alphabet).unwrap().keep_lines();
    let whole = read_in_chunks(&mut reader(), bytes, || usize::MAX);
    let most = [1, 7, 300][random.usize(..3)];
    let pieces = read_in_chunks(&mut reader(), bytes, || random.usize(1..=most));
    assert_eq!(whole, pieces, "{:?}", String::from_utf8_lossy(bytes));
    whole
}

#[test]
fn mutated_samples_give_a_sound_word_or_an_error_however_they_are_cut() {
    const SIGNS: &[u8] = b"\n\r\t \",;|#{}[]():.-+eTZ\\0123456789\0\x1b\xc3\xff";
    let (samples, mut random) = (samples(), Rng::with_seed(1));
    let mut read = 0;
    for _ in 0..3000 {
        let sample = &samples[random.usize(..samples.len())];
        let mut bytes = sample.bytes.clone();
        for _ in 0..random.usize(..4) {
            let at = random.usize(..bytes.len());
            match random.u8(..4) {
                0 => bytes[at] = random.u8(..),
                1 => drop(bytes.remove(at)),
                2 => bytes.insert(at, SIGNS[random.usize(..SIGNS.len())]),
                _ => bytes.extend_from_within(at..),
            }
        }
        let options = &if random.u8(..4) == 0 {
            &samples[random.usize(..samples.len())]
        } else {
            sample
        }
        .options;
        let outcome = assert_chunks_do_not_matter(&bytes, options, &mut random);
        let preview = log::preview(&bytes, true, options, &names(&["open", "shut"]));
        assert_eq!(preview.error.as_ref(), outcome.report.as_ref().err());
        let mut checked = Word::starting_at(outcome.word.start());
        for (index, &time) in outcome.word.times().iter().enumerate() {
            checked.push(outcome.word.name(index), time).unwrap();
        }
        assert_eq!(checked, outcome.word);
        read += usize::from(outcome.report.is_ok());
    }
    assert!((750..2700).contains(&read), "{read}");
}

/// A random word, and a way of writing it.
fn written(random: &mut Rng, events: usize) -> (Word, Vec<u8>) {
    let separator = [" ", "   ", "\t", ",", ", ", ";", " | "][random.usize(..7)];
    let (json, dated, time_first, quoted) = (
        random.u8(..5) == 0,
        random.bool(),
        random.bool(),
        random.bool(),
    );
    let comma = !json && !separator.contains(',') && random.bool();
    let end = ["\n", "\r\n", "\r"][random.usize(..3)];
    let names = ["a", "open", "é🚪", "x1", "a, \"b\"; c"];
    let row = |time: &str, name: &str| {
        let name = if quoted {
            format!("\"{}\"", name.replace('"', "\"\""))
        } else {
            name.to_owned()
        };
        let (left, right) = if time_first {
            (time, &*name)
        } else {
            (&*name, time)
        };
        format!("{left}{separator}{right}{end}")
    };
    let mut text = if !json && random.bool() {
        row("time", "event")
    } else {
        String::new()
    };
    let (mut word, mut ticks) = (
        Word::default(),
        if dated {
            random.i64(0..3_000_000_000) * 1_000_000_000
        } else {
            0
        },
    );
    // A first time below 1 shows which mark is the decimal one.
    ticks += 500_000_000;
    for _ in 0..events {
        let (name, time) = (
            names[random.usize(..4 + usize::from(quoted))],
            Time::from_ticks(ticks),
        );
        word.push(name, time).unwrap();
        let stamp = if dated {
            log::Dial::Dates { utc: false }.show(time)
        } else {
            time.to_string()
        };
        text += &match json {
            true => format!(
                "{{\"time\":\"{stamp}\",\"event\":{}}}{end}",
                serde_json::json!(name)
            ),
            false => row(&stamp.replace('.', if comma { "," } else { "." }), name),
        };
        ticks += random.i64(0..100) * 10_i64.pow(random.u32(..10));
    }
    text.insert_str(0, ["", "\u{feff}"][random.usize(..2)]);
    let bytes = match random.u8(..4) {
        0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => text.into_bytes(),
    };
    (word, bytes)
}

#[test]
fn a_word_comes_back_from_any_way_of_writing_it() {
    let mut random = Rng::with_seed(2);
    for round in 0..1500 {
        // The long ones reach past the sample.
        let events = if round % 300 == 0 {
            8000
        } else {
            random.usize(1..12)
        };
        let (word, bytes) = written(&mut random, events);
        let outcome = assert_chunks_do_not_matter(&bytes, &options(""), &mut random);
        assert_eq!(
            outcome.report.map(|_| outcome.word),
            Ok(word),
            "{:?}",
            log::decode(&bytes)
        );
    }
}
