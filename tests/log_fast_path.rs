//! The fast paths give just what the general path gives, natively and in WebAssembly.

#[path = "logs/support.rs"]
mod support;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select, subsequence};
use std::cell::Cell;
use support::{check, names, options, read_on};
use tickmatch::internals::log::{Options, Reader, Wanted};
use tickmatch::internals::model::Word;

/// Compares the paths, and says how many lines each fast one read. The format is settled on `first`,
/// so that the chunks of `rest`, whose sizes repeat, reach the fast paths as they are.
fn compare(
    first: &str,
    rest: &[u8],
    options: &Options,
    wanted: &Wanted,
    chunks: &[usize],
) -> [u64; 3] {
    let run = |mut reader: Reader, chunks: &[usize]| {
        let (mut word, mut sizes) = (Word::default(), chunks.iter().cycle());
        reader.feed(first.as_bytes(), &mut word).unwrap();
        reader.flush(&mut word).unwrap();
        let outcome = read_on(&mut reader, word, rest, || *sizes.next().unwrap());
        (
            (outcome, reader.take_details(), reader.last_time()),
            reader.fast_lines(),
        )
    };
    let reader = || support::reader(options, &["a", "request_sent"]).wanting(wanted.clone());
    let (fast, fast_lines) = run(reader(), chunks);
    let (general, none) = run(reader().without_fast_path(), &[usize::MAX]);
    assert!(
        fast == general,
        "{first}{}\n{:?}\n{:?}",
        String::from_utf8_lossy(rest),
        fast.0.report,
        general.0.report
    );
    assert_eq!(none, [0; 3]);
    fast_lines
}

/// Whether this processor reads four lines at a time.
fn has_vectors() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2");
    #[cfg(not(target_arch = "x86_64"))]
    cfg!(target_feature = "simd128")
}

fn chunks() -> impl Strategy<Value = Vec<usize>> {
    select(&[3_usize, 40, 200, 1000, 100_000][..]).prop_flat_map(|most| vec(1..=most, 1..6))
}

/// Up to `most` bytes, each to be put in at some place, or to replace the one there.
fn damages(signs: &'static [u8], most: usize) -> impl Strategy<Value = Vec<(Index, u8, bool)>> {
    vec((any::<Index>(), select(signs), any::<bool>()), 0..=most)
}

fn damaged(text: String, damages: &[(Index, u8, bool)]) -> Vec<u8> {
    let mut bytes = text.into_bytes();
    for &(at, sign, replaces) in &damages[..damages.len().min(bytes.len())] {
        let at = at.index(bytes.len());
        bytes.splice(at..at + usize::from(replaces), [sign]);
    }
    bytes
}

/// A way of writing names and numbers.
#[derive(Clone, Debug)]
struct Plain {
    separator: &'static str,
    end: &'static str,
    time_first: bool,
    decimal_comma: bool,
    trims_zeros: bool,
    decimals: usize,
    unit: usize,
    /// The digits before the point, and how many fewer a gap has.
    digits: (Index, u32),
}

fn plain() -> impl Strategy<Value = Plain> {
    let signs = (
        select(&[" ", "         ", "\t", ",", ", ", ";"][..]),
        select(&["\n", "\r\n"][..]),
    );
    let switches = (any::<[bool; 2]>(), proptest::bool::weighted(0.25));
    (
        signs,
        switches,
        0..=10_usize,
        0..4_usize,
        (any::<Index>(), 1..4_u32),
    )
        .prop_map(
            |((separator, end), ([time_first, comma], trims_zeros), decimals, unit, digits)| {
                Plain {
                    decimal_comma: comma && separator == ";",
                    separator,
                    end,
                    time_first,
                    trims_zeros,
                    decimals,
                    unit,
                    digits,
                }
            },
        )
}

impl Plain {
    fn line(&self, name: &str, time: &str) -> String {
        let time = time.replace('.', if self.decimal_comma { "," } else { "." });
        let (left, right) = if self.time_first {
            (&*time, name)
        } else {
            (name, &*time)
        };
        format!("{left}{}{right}{}", self.separator, self.end)
    }

    fn write(&self, names: &[String], events: &[(Index, u64)]) -> String {
        let size = 10_u128.pow((self.digits.0.index(10 + 3 * self.unit) + self.decimals) as u32);
        let (mut value, step) = (size, (size / 10_u128.pow(self.digits.1)).max(2));
        let line = |(name, gap): &(Index, u64)| {
            value += u128::from(*gap) % step;
            let digits = format!("{value:0width$}", width = self.decimals + 1);
            let (whole, fraction) = digits.split_at(digits.len() - self.decimals);
            let fraction = if self.trims_zeros {
                fraction.trim_end_matches('0')
            } else {
                fraction
            };
            let point = if fraction.is_empty() { "" } else { "." };
            self.line(
                name.get::<String>(names),
                &format!("{whole}{point}{fraction}"),
            )
        };
        events.iter().map(line).collect()
    }
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen_test::wasm_bindgen_test)]
#[cfg_attr(not(target_arch = "wasm32"), test)]
fn the_path_for_numbers_agrees_on_random_and_damaged_logs() {
    let mut all = names(&[
        "a",
        "b",
        "é",
        "a1",
        "1a",
        "\"a\"",
        "request_sent",
        "response_sent_ok",
    ]);
    all.extend(["left", "lift"].map(|name| name.to_owned() + &"_".repeat(30)));
    all.push("x".repeat(200));
    // With few names, lines keep their length.
    let known = prop_oneof![Just(2), 1..=all.len()];
    let flags = subsequence(
        &[
            "--sort",
            "--ignore-others",
            "--start 3",
            "--start -3000000000",
        ][..],
        0..=1,
    );
    let damages = damages(b"\n\r\t \",;#./:-e059ab\0\x1b\xb0\xb9", 2);
    let inputs = (
        plain(),
        known,
        vec(any::<(Index, u64)>(), 0..250),
        flags,
        damages,
        chunks(),
    );
    let fast_lines = Cell::new((0, 0));
    check(
        1000,
        inputs,
        |(plain, known, events, flags, damages, chunks)| {
            let flags = format!(
                "--time-unit {} {}",
                ["s", "ms", "us", "ns"][plain.unit],
                flags.join(" ")
            );
            let first = plain.line("event", "time") + &plain.line("c", "0.0");
            let rest = damaged(plain.write(&all[..known], &events), &damages);
            let [all, _, by_fours] =
                compare(&first, &rest, &options(&flags), &Wanted::lines(), &chunks);
            fast_lines.update(|sums| (sums.0 + all, sums.1 + by_fours));
        },
    );
    let (all, by_fours) = fast_lines.get();
    assert!(
        all > 5000 && (by_fours > 1000 || !has_vectors()),
        "{all} {by_fours}"
    );
}

/// Logs with more to them than a name and a number: a header, a line, the flags, and a field.
/// `T` stands for the time, `N` for a name, `U` for a user and `M` for a message.
const RECORDS: [(&str, &str, &str, &str); 13] = [
    ("time,event,user,message\n", "T,N,U,\"M\"", "", "user"),
    ("user;time;event\n", "\"U\"; T ; \"N\";", "", "user"),
    ("#fields\tts\tevent\tuser\n", "T\tN\tU", "", "user"),
    (
        "time|v|user\n",
        "T|4U.5|U",
        "--signal v --threshold 42",
        "user",
    ),
    (
        "time|message\n",
        "T|M by u=U",
        r"--event-column message --rule 'a=^pm|u=(?<u>\d)$'",
        "u",
    ),
    (
        "",
        "T N uU M",
        "--rule 'a=(?i)FAILED\\s\\w+' --rule 'b=u(?<u>[^ ]*) .*s$' --rule a=é",
        "u",
    ),
    (
        "",
        "[T] M N u=U",
        "--rule 'a=failed|done' --rule 'b=u=(?<u>.)'",
        "u",
    ),
    ("", "T M u=U", "--rule 'a=u=(?<u>1)'", "u"),
    ("", "host.U N T M", "--rule a=host.1", "1"),
    ("time event user\n", "T  N u#U", "", "user"),
    (
        "",
        r#"{"time":"T","event":"N","u":{"id":"U"},"m":"M\n\u00e9"}"#,
        "",
        "u.id",
    ),
    (
        "[\n",
        r#"  {"n": -1.5e3, "ts": "T", "ph": "N", "name": "N", "id": 1U, "tags": [true, "M"]},"#,
        "--event-column name",
        "id",
    ),
    (
        "",
        r#"{"t": "T", "m": "M", "u": "U"}"#,
        r#"--rule 'a=^\{.*"u": "(?<who>\d)"\}$'"#,
        "who",
    ),
];

/// The spellings of a time, as `strftime` writes them, and the flag that each needs.
const STAMPS: [(&str, &str); 11] = [
    ("%FT%T%.3fZ", ""),
    ("%FT%T%.f+05:30", ""),
    ("%F %T", ""),
    ("%F %T:%3f CET", ""),
    ("%m/%d/%Y %I:%M:%S %p", ""),
    ("%Y%m%dT%H%M%S%.6f", ""),
    ("%b %e %T", ""),
    ("%T%.f", ""),
    ("%s%.6f", ""),
    ("%s%3f", "--time-unit ms"),
    ("%y%m%d-%Hh%M.%S%.f", "--time-format %y%m%d-%Hh%M.%S%.f"),
];

/// The indexes of a name, a user and a message, and the gap in microseconds before the event.
type Choice = (usize, usize, usize, i64);

/// The log's first lines, which settle its format, and the others.
fn write_records(form: usize, stamp: usize, end: &str, events: &[Choice]) -> (String, String) {
    const NAMES: [&str; 6] = [
        "a",
        "b",
        "a",
        "request_sent",
        "M",
        "a_name_of_more_than_sixteen_bytes",
    ];
    const USERS: [&str; 5] = ["1", "2", "37", "", "-"];
    const MESSAGES: [&str; 12] = [
        "failed twice",
        "done in 2 s",
        "x",
        "all is well, and stays so for a long time",
        "a",
        "- so",
        "pm is here",
        "+0100 ahead",
        "2031 items",
        "UTC",
        "PDT x",
        "café",
    ];
    let (header, line, ..) = RECORDS[form];
    // Half an hour before a New Year.
    let mut micros = 1_735_687_800_000_000;
    let mut lines = [(0, 0, 0, 0), (1, 1, 1, 1000), (0, 2, 2, 1_000_000)]
        .iter()
        .chain(events)
        .map(|&(name, user, message, gap)| {
            micros += gap;
            let time = jiff::Timestamp::from_microsecond(micros)
                .unwrap()
                .strftime(STAMPS[stamp].0)
                .to_string();
            let part = |sign: char| match sign {
                'T' => time.clone(),
                'N' => NAMES[name].to_owned(),
                'U' => USERS[user].to_owned(),
                'M' => MESSAGES[message].to_owned(),
                _ => sign.to_string(),
            };
            line.chars().map(part).collect::<String>() + end
        });
    (
        header.to_owned() + &lines.by_ref().take(3).collect::<String>(),
        lines.collect(),
    )
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen_test::wasm_bindgen_test)]
#[cfg_attr(not(target_arch = "wasm32"), test)]
fn the_path_for_records_agrees_on_random_and_damaged_logs() {
    // The later choices are those that lines seldom have.
    let seldom = |usual: usize, all: usize| prop_oneof![60 => 0..usual, 1 => 0..all];
    let gap = prop_oneof![50 => 0..90_000_000_i64, 30 => 0..999_i64, 1 => 0..50_000_000_000_i64];
    let events = vec((seldom(4, 6), seldom(3, 5), seldom(6, 12), gap), 0..80);
    let flags = subsequence(&["--sort", "--ignore-others", "--skip-bad-rows"][..], 0..=3);
    let damages = damages(b"\n\r\t \"\\,;|#./:-e0569ab{}[]\0\x1b\xb0", 4);
    let form = (
        0..RECORDS.len(),
        0..STAMPS.len(),
        select(&["\n", "\r\n"][..]),
    );
    let inputs = (form, events, flags, any::<[bool; 2]>(), damages, chunks());
    let fast_lines = Cell::new([0; RECORDS.len()]);
    check(
        1200,
        inputs,
        |((form, stamp, end), events, flags, [texts, field], damages, chunks)| {
            let (first, rest) = write_records(form, stamp, end, &events);
            let options = options(&format!(
                "{} {} {}",
                RECORDS[form].2,
                STAMPS[stamp].1,
                flags.join(" ")
            ));
            let wanted = Wanted {
                lines: true,
                texts,
                fields: names(&[RECORDS[form].3][..usize::from(field)]),
            };
            let mut counts = fast_lines.get();
            counts[form] +=
                compare(&first, &damaged(rest, &damages), &options, &wanted, &chunks)[1];
            fast_lines.set(counts);
        },
    );
    assert!(
        fast_lines.get().iter().all(|&lines| lines > 100),
        "{fast_lines:?}"
    );
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen_test::wasm_bindgen_test)]
#[cfg_attr(not(target_arch = "wasm32"), test)]
fn the_path_for_records_takes_nearly_every_line_of_the_usual_forms() {
    let events: Vec<Choice> = (0..500).map(|n| (n % 4, n % 3, n % 5, 1_234_567)).collect();
    for (form, (_, line, flags, field)) in RECORDS.into_iter().enumerate() {
        for (stamp, (spelling, more)) in STAMPS.into_iter().enumerate() {
            let (first, rest) = write_records(form, stamp, "\n", &events);
            // The words of one stamp are not joined again for their text.
            let wanted = Wanted {
                lines: true,
                texts: !spelling.contains(' '),
                fields: names(&[field]),
            };
            let [_, fast_lines, _] = compare(
                &first,
                rest.as_bytes(),
                &options(&format!("{flags} {more}")),
                &wanted,
                &[usize::MAX],
            );
            assert!(fast_lines > 450, "{line} {spelling}: {fast_lines}");
        }
    }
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
        let [fast_lines, ..] = compare(
            &line(0),
            rest.as_bytes(),
            &options(flags),
            &Wanted::lines(),
            &[10_000],
        );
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
                let read = compare(
                    &line(0),
                    &damaged,
                    &options("--sort"),
                    &Wanted::lines(),
                    &[usize::MAX],
                );
                assert!(read[0] >= 30);
            }
        }
    }
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen_test::wasm_bindgen_test)]
#[cfg_attr(not(target_arch = "wasm32"), test)]
fn reads_lines_of_any_length_four_at_a_time_and_notices_any_wrong_byte() {
    for (form, flags) in [
        ("N W\n", ""),
        ("W,N\r\n", ""),
        ("N 17000W.125\n", ""),
        ("N 17000W125\r\n", "--time-unit ms"),
        ("29999W.12345 N_of_three_words\n", ""),
    ] {
        let name = |index: usize| ["a", "bb", "a", "request"][index * index % 7 % 4];
        let line = |index: usize| {
            form.replace('W', &(10_000 + index).to_string())
                .replace('N', name(index))
        };
        let read = |rest: &[u8]| {
            compare(
                &line(0),
                rest,
                &options(&format!("--sort {flags}")),
                &Wanted::lines(),
                &[usize::MAX],
            )
        };
        let text = |lines: std::ops::Range<usize>| String::from_iter(lines.map(line));
        let by_fours = read(text(1..3000).as_bytes())[2];
        assert!(by_fours > 2800 || !has_vectors(), "{form:?}: {by_fours}");
        for at in text(1..40).len()..text(1..44).len() {
            for byte in *b"\n\r /39:.b\xb5" {
                let mut damaged = text(1..70).into_bytes();
                damaged[at] = byte;
                assert!(read(&damaged)[2] >= 8 || !has_vectors());
            }
        }
    }
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen_test::wasm_bindgen_test)]
#[cfg_attr(not(target_arch = "wasm32"), test)]
fn a_time_past_the_latest_is_refused_on_every_path() {
    for names in [["a", "a"], ["a", "bb"]] {
        let line = |index: u64| {
            format!(
                "{} {}\n",
                names[index as usize % 2],
                2_900_000_000 + index * 2_000_000
            )
        };
        let rest = String::from_iter((1..400).map(line));
        let [all, ..] = compare(
            &line(0),
            rest.as_bytes(),
            &options("--time-unit s"),
            &Wanted::lines(),
            &[usize::MAX],
        );
        assert!((340..=350).contains(&all), "{all}");
    }
}
