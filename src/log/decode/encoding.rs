//! Bytes to text: UTF-8, UTF-16 and Windows-1252.

use super::{Output, signatures};
use crate::error::{Error, Result};
use std::borrow::Cow;

/// The most bytes that are looked at to tell the encoding.
const HEAD_BYTES: usize = 256;
/// UTF-16 is converted in pieces of this size, so that memory does not follow the chunk's size.
const PIECE_BYTES: usize = 64 << 10;

/// Where Windows-1252 differs from Latin-1: the bytes 0x80 to 0x9F.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Encoding {
    /// UTF-8 or Windows-1252, which [`text`] tells apart.
    Bytes,
    Utf16 {
        big_endian: bool,
    },
}

/// Turns a stream into bytes that [`text`] can read, without a byte-order mark.
#[derive(Debug, Default)]
pub(super) struct Transcoder {
    encoding: Option<Encoding>,
    /// The head while the encoding is unknown, and later a part of a character.
    pending: Vec<u8>,
}

impl Transcoder {
    pub fn feed(&mut self, mut bytes: &[u8], output: Output) -> Result<()> {
        while self.encoding.is_none() {
            let Some((&byte, rest)) = bytes.split_first() else {
                return Ok(());
            };
            bytes = rest;
            self.pending.push(byte);
            // The head stops at a line's end, so that a live pipe never has to wait for more.
            let length = self.pending.len();
            if length == HEAD_BYTES || (length >= 4 && matches!(byte, b'\n' | b'\r')) {
                self.detect(output)?;
            }
        }
        let Some(Encoding::Utf16 { big_endian }) = self.encoding else {
            return output(bytes);
        };
        bytes
            .chunks(PIECE_BYTES)
            .try_for_each(|piece| output(self.convert(piece, big_endian).as_bytes()))
    }

    pub fn finish(&mut self, output: Output) -> Result<()> {
        if self.encoding.is_none() {
            self.detect(output)?;
        }
        if self.pending.is_empty() {
            return Ok(());
        }
        Err(Error::invalid(
            "the file is cut short: it ends inside a UTF-16 character",
        ))
    }

    pub fn is_utf16(&self) -> bool {
        matches!(self.encoding, Some(Encoding::Utf16 { .. }))
    }

    fn detect(&mut self, output: Output) -> Result<()> {
        let head = std::mem::take(&mut self.pending);
        signatures::refuse_known(&head)?;
        // Digits, spaces and Latin letters have a zero as one of their two bytes.
        let zeros = |side| {
            head.iter()
                .skip(side)
                .step_by(2)
                .filter(|&&b| b == 0)
                .count()
        };
        let leans = |side: usize| zeros(side) >= 2.max(head.len() / 8) + 4 * zeros(1 - side);
        let (encoding, rest) = match &head[..] {
            [0xef, 0xbb, 0xbf, rest @ ..] => (Encoding::Bytes, rest),
            [0xff, 0xfe, rest @ ..] => (Encoding::Utf16 { big_endian: false }, rest),
            [0xfe, 0xff, rest @ ..] => (Encoding::Utf16 { big_endian: true }, rest),
            all if leans(1) => (Encoding::Utf16 { big_endian: false }, all),
            all if leans(0) => (Encoding::Utf16 { big_endian: true }, all),
            all => (Encoding::Bytes, all),
        };
        self.encoding = Some(encoding);
        self.feed(rest, output)
    }

    fn convert(&mut self, piece: &[u8], big_endian: bool) -> String {
        self.pending.extend_from_slice(piece);
        let unit = |pair: &[u8; 2]| match big_endian {
            true => u16::from_be_bytes(*pair),
            false => u16::from_le_bytes(*pair),
        };
        let mut pairs = self.pending.as_chunks::<2>().0;
        if let [rest @ .., last] = pairs
            && (0xd800..0xdc00).contains(&unit(last))
        {
            pairs = rest;
        }
        let converted = char::decode_utf16(pairs.iter().map(unit))
            .map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect();
        self.pending.drain(..2 * pairs.len());
        converted
    }
}

/// Reads UTF-8, or else Windows-1252. It borrows only in the first case.
pub(crate) fn text(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return Cow::Borrowed(text);
    }
    let legacy = |&byte: &u8| match byte {
        0x80..0xa0 => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    // Some pairs, such as `ß“`, are UTF-8 by chance, and some UTF-8 has a stray byte. The majority decides.
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    if valid <= invalid {
        return bytes.iter().map(legacy).collect();
    }
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(legacy));
    }
    Cow::Owned(text)
}
