//! The fast path gives just what the general path gives, natively and in WebAssembly.

#[path = "logs/support.rs"]
mod support;

use fastrand::Rng;
use support::{options, read_on};
use tickmatch::internals::log::{Options, Reader};
use tickmatch::internals::model::Word;

/// Compares the two paths, and says how many lines the fast one read. The format is settled on
/// `first`, so that the chunks of `rest` reach the fast path as they are.
fn compare(first: &str, rest: &[u8], options: &Options, chunk: impl FnMut() -> usize) -> u64 {
    let run = |reader: Reader, mut chunk: Box<dyn FnMut() -> usize + '_>| {
        let (mut reader, mut word) = (reader, Word::default());
        reader.feed(first.as_bytes(), &mut word).unwrap();
        reader.flush(&mut word).unwrap();
        (
            read_on(&mut reader, word, rest, &mut chunk),
            reader.fast_lines(),
        )
    };
    let reader = || support::reader(options, &["a", "request_sent"]);
    let (fast, fast_lines) = run(reader(), Box::new(chunk));
    let (general, none) = run(reader().without_fast_path(), Box::new(|| usize::MAX));
    assert_eq!(fast, general, "{first}{}", String::from_utf8_lossy(rest));
    assert_eq!(none, 0);
    fast_lines
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen_test::wasm_bindgen_test)]
#[cfg_attr(not(target_arch = "wasm32"), test)]
fn agrees_on_random_and_damaged_logs() {
    const SIGNS: &[u8] = b"\n\r\t \",;#./:-e059ab\0\x1b\xb0\xb9";
    let long = [
        "left".to_owned() + &"_".repeat(30),
        "lift".to_owned() + &"_".repeat(30),
        "x".repeat(200),
    ];
    let all = [
        "a",
        "b",
        "é",
        "a1",
        "1a",
        "\"a\"",
        "request_sent",
        "response_sent_ok",
        &long[0],
        &long[1],
        &long[2],
    ];
    let (mut random, mut fast_lines) = (Rng::with_seed(1), 0);
    for _ in 0..1200 {
        let separator = [" ", "         ", "\t", ",", ", ", ";"][random.usize(..6)];
        let point = if separator == ";" && random.bool() {
            ","
        } else {
            "."
        };
        let (time_first, end) = (random.bool(), ["\n", "\r\n"][random.usize(..2)]);
        let (decimals, trimmed) = (random.usize(..=10), random.u8(..4) == 0);
        let unit = random.usize(..4);
        let mut flags = format!("--time-unit {}", ["s", "ms", "us", "ns"][unit]);
        for flag in [
            " --sort",
            " --ignore-others",
            " --start 3",
            " --start -3000000000",
        ] {
            flags += if random.u8(..6) == 0 { flag } else { "" };
        }
        let line = |name: &str, time: &str| match time_first {
            true => format!("{time}{separator}{name}{end}"),
            false => format!("{name}{separator}{time}{end}"),
        };
        let size = 10_u128.pow(random.u32(..10 + 3 * unit as u32) + decimals as u32);
        let (mut value, step) = (
            size * random.u128(1..4),
            (size / 10_u128.pow(random.u32(1..4))).max(2),
        );
        // With few names, lines keep their length.
        let (known, mut text) = (
            [2, random.usize(1..=all.len())][random.usize(..2)],
            String::new(),
        );
        for _ in 0..random.usize(..250) {
            value += random.u128(..step);
            let digits = format!("{value:0width$}", width = decimals + 1);
            let (whole, fraction) = digits.split_at(digits.len() - decimals);
            let fraction = if trimmed {
                fraction.trim_end_matches('0')
            } else {
                fraction
            };
            let point = if fraction.is_empty() { "" } else { point };
            text += &line(
                all[random.usize(..known)],
                &format!("{whole}{point}{fraction}"),
            );
        }
        let mut bytes = text.into_bytes();
        for _ in 0..random.usize(..3).min(bytes.len()) {
            let (at, sign) = (
                random.usize(..bytes.len()),
                SIGNS[random.usize(..SIGNS.len())],
            );
            if random.bool() {
                bytes[at] = sign
            } else {
                bytes.insert(at, sign)
            }
        }
        let most = [3, 40, 200, 100_000][random.usize(..4)];
        let first = line("event", "time") + &line("c", &format!("0{point}0"));
        fast_lines += compare(&first, &bytes, &options(&flags), || random.usize(1..=most));
    }
    assert!(fast_lines > 5000, "{fast_lines}");
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen_test::wasm_bindgen_test)]
#[cfg_attr(not(target_arch = "wasm32"), test)]
fn takes_nearly_every_line_of_the_usual_forms() {
    for (form, flags) in [
        ("N W.F\n", ""),
        ("N         W.F\r\n", ""),
        ("W.F\tN\n", ""),
        ("1700W.F,a_rather_long_name_N\n", ""),
        ("\"N\";W,F\n", ""),
        ("N 1700WF000\n", "--time-unit ns"),
        ("N W.F\n", "--ignore-others"),
    ] {
        let line = |index: usize| {
            let name = ["a".to_owned(), format!("n{}", index % 100)][index % 7 % 2].clone();
            form.replace('W', &(100_000 + index).to_string())
                .replace('F', "250001")
                .replace('N', &name)
        };
        let rest: String = (1..3000).map(line).collect();
        let fast_lines = compare(&line(0), rest.as_bytes(), &options(flags), || 10_000);
        assert!(fast_lines > 2850, "{form:?}: {fast_lines}");
    }
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen_test::wasm_bindgen_test)]
#[cfg_attr(not(target_arch = "wasm32"), test)]
fn notices_any_wrong_byte_in_a_long_run_of_like_lines() {
    for form in [
        "a W.123456\n",
        "a        W.5\r\n",
        "W.12345678,a\n",
        "W.5 a_name_of_three_words\r\n",
        "a 17000W.123456789\n",
    ] {
        let line = |index: usize| form.replace('W', &(10_000 + index).to_string());
        let rest: String = (1..70).map(line).collect();
        let length = line(0).len();
        for at in 30 * length..34 * length {
            for byte in *b"\n\r /9:.b\xb5" {
                let mut damaged = rest.clone().into_bytes();
                damaged[at] = byte;
                assert!(compare(&line(0), &damaged, &options("--sort"), || usize::MAX) >= 30);
            }
        }
    }
}
