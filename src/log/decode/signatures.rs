//! Files that are not text, named so that their user knows what to do.

use crate::error::{Error, Result};

const CAPTURE: &str =
    "is a packet capture (pcap): export it as CSV or JSON, with tshark for example";

/// How such files begin, and the rest of a sentence that begins with "the file".
const SIGNATURES: [(&[u8], &str); 23] = [
    (
        b"\x1f\x8b",
        "is compressed twice with gzip: unpack it first",
    ),
    (
        b"\x28\xb5\x2f\xfd",
        "is compressed with zstd: unpack it first",
    ),
    (b"\xfd7zXZ", "is compressed with xz: unpack it first"),
    (b"BZh91AY", "is compressed with bzip2: unpack it first"),
    (
        b"PK\x03\x04",
        "is a zip archive or a workbook: unpack it, or save it as CSV",
    ),
    (b"\xd0\xcf\x11\xe0", "is an Office document: save it as CSV"),
    (b"%PDF-", "is a PDF, not text"),
    (b"\x89PNG", "is an image, not text"),
    (b"\xff\xd8\xff", "is an image, not text"),
    (b"ElfFile\0", "is a Windows event log: export it as CSV"),
    (b"\xff\xfe\0\0", "is UTF-32: save it as UTF-8"),
    (b"\0\0\xfe\xff", "is UTF-32: save it as UTF-8"),
    (b"\xd4\xc3\xb2\xa1", CAPTURE),
    (b"\xa1\xb2\xc3\xd4", CAPTURE),
    (b"\x4d\x3c\xb2\xa1", CAPTURE),
    (b"\xa1\xb2\x3c\x4d", CAPTURE),
    (
        b"PERFILE2",
        "is a recording of perf: print it with `perf script`",
    ),
    (
        b"\x17\x08Dtracing",
        "is a recording of trace-cmd: print it with `trace-cmd report`",
    ),
    (
        b"LPKSHHRH",
        "is a systemd journal: print it with `journalctl`",
    ),
    (
        b"LOGG\x90\0",
        "is a binary bus log (BLF): export it as text",
    ),
    (
        b"SQLite format 3\0",
        "is an SQLite database: export a table as CSV",
    ),
    (b"PAR1\x15", "is a Parquet table: export it as CSV"),
    (b"7z\xbc\xaf", "is a 7z archive: unpack it first"),
];

/// Refuses a file by its first bytes, as they are before any conversion.
pub(super) fn refuse_known(head: &[u8]) -> Result<()> {
    match SIGNATURES.iter().find(|(start, _)| head.starts_with(start)) {
        Some((_, what)) => Err(the_file(what)),
        None => Ok(()),
    }
}

/// Refuses the start of a file if it is an archive or a capture, or has more control characters
/// than any text does.
pub(crate) fn refuse_binary(bytes: &[u8]) -> Result<()> {
    let head = &bytes[..bytes.len().min(4096)];
    let has = |at: usize, magic: &[u8]| head.get(at..).is_some_and(|rest| rest.starts_with(magic));
    if has(0, b"\n\r\r\n") && (has(8, b"\x4d\x3c\x2b\x1a") || has(8, b"\x1a\x2b\x3c\x4d")) {
        return Err(the_file(CAPTURE));
    }
    if has(256, b"\0ustar") {
        return Err(the_file("is a tar archive: unpack it first"));
    }
    let count = |test: fn(u8) -> bool| head.iter().filter(|&&byte| test(byte)).count();
    let controls = count(|byte| matches!(byte, 1..=8 | 14..=25 | 28..=31));
    if controls * 25 > head.len() || count(|byte| byte == 0) * 2 > head.len() {
        return Err(the_file("is binary, not text"));
    }
    Ok(())
}

fn the_file(what: &str) -> Error {
    Error::invalid(format!("the file {what}"))
}
