//! Logs of every kind: reading never panics, and gives one outcome whatever the chunks, the path,
//! and whether the format is detected or stored.
//!
//! An input may begin with lines such as `%sort`, which choose options.
#![no_main]

use tickmatch::internals::log::{self, Options, Reader, Wanted};
use tickmatch::internals::model::Word;
use tickmatch::internals::remedy::Setting;

const SETTINGS: [(&str, Setting); 15] = [
    ("time", Setting::TimeColumn),
    ("event", Setting::EventColumn),
    ("format", Setting::TimeFormat),
    ("unit", Setting::TimeUnit),
    ("rule", Setting::Rule),
    ("signal", Setting::Signal),
    ("level", Setting::Threshold),
    ("sort", Setting::Sort),
    ("start", Setting::Start),
    ("deltas", Setting::Deltas),
    ("skip", Setting::SkipLines),
    ("bad", Setting::SkipBadRows),
    ("list", Setting::Records),
    ("zone", Setting::Zone),
    ("per", Setting::Per),
];

/// Takes the lines that choose options off `bytes`.
fn choices(bytes: &mut &[u8]) -> (Options, Wanted) {
    let (mut options, mut wanted) = (Options::default(), Wanted::lines());
    while let Some(rest) = bytes.strip_prefix(b"%")
        && let Some(end) = rest.iter().position(|&byte| byte == b'\n')
    {
        let line = String::from_utf8_lossy(&rest[..end]);
        let (name, value) = line.split_once(' ').unwrap_or((&line, ""));
        match SETTINGS.iter().find(|(own, _)| *own == name) {
            Some((_, Setting::Per)) => wanted.fields.push(value.to_owned()),
            Some((_, setting)) if value.is_empty() => _ = options.apply(&setting.on()),
            Some((_, setting)) => _ = options.apply(&setting.to(value)),
            None => wanted.texts = true,
        }
        *bytes = &rest[end + 1..];
    }
    (options, wanted)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = bytes;
    let (options, wanted) = choices(&mut bytes);
    let hint = ["open".to_owned()];
    if Reader::new(&options, &hint).is_err() {
        return;
    }
    let reader = || {
        Reader::new(&options, &hint)
            .unwrap()
            .wanting(wanted.clone())
    };
    let read = |mut reader: Reader, chunk: usize| {
        let mut word = Word::default();
        _ = bytes
            .chunks(chunk)
            .try_for_each(|chunk| reader.feed(chunk, &mut word));
        let report = reader.finish(&mut word).map(|()| reader.report());
        (word, reader.take_details(), report)
    };
    let (word, details, report) = read(reader(), usize::MAX);
    assert!(word.times().is_sorted());
    let plain = read(reader().without_fast_path(), 7);
    // How much of a damaged gzip file comes out depends on its chunks.
    if report.is_ok() || !bytes.starts_with(b"\x1f\x8b") {
        assert!((&word, &details, &report) == (&plain.0, &plain.1, &plain.2));
    }
    if let Some(format) = report.ok().and_then(|report| report.format) {
        assert!(read(reader().with_format(format.clone()), 999).0 == word);
        log::preview(bytes, true, &options, &hint, Some(&format));
    }
});
