//! From the bytes of a file to its lines of text.
//!
//! A file is unpacked if it is gzip, refused by name if it is some other binary format, and
//! converted if it is UTF-16. What comes out is UTF-8 or Windows-1252, which [`text`] tells apart
//! line by line. Every step takes chunks of any size, split anywhere.

mod encoding;
mod excerpt;
mod gzip;
mod lines;
mod signatures;

pub(super) use encoding::text;
pub use excerpt::LineExcerpt;
pub use lines::line_feeds;
pub(super) use lines::{Lines, Skipper};
pub(super) use signatures::refuse_binary;

use crate::error::Result;
use encoding::Transcoder;
use gzip::Unpacker;

/// What takes the bytes that a step gives.
type Output<'a> = &'a mut dyn FnMut(&[u8]) -> Result<()>;

/// Turns a stream into bytes that [`text`] can read.
#[derive(Debug, Default)]
pub(super) struct Decoder {
    unpacker: Unpacker,
    transcoder: Transcoder,
}

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8], output: Output) -> Result<()> {
        let transcoder = &mut self.transcoder;
        self.unpacker
            .feed(bytes, &mut |bytes| transcoder.feed(bytes, output))
    }

    pub fn finish(&mut self, output: Output) -> Result<()> {
        let transcoder = &mut self.transcoder;
        self.unpacker
            .finish(&mut |bytes| transcoder.feed(bytes, output))?;
        transcoder.finish(output)
    }

    pub fn is_gzip(&self) -> bool {
        self.unpacker.is_gzip()
    }

    pub fn is_utf16(&self) -> bool {
        self.transcoder.is_utf16()
    }
}

/// The text of a whole file in UTF-8, UTF-16 or Windows-1252, without its byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let (mut decoder, mut all) = (Decoder::default(), Vec::new());
    let most = bytes
        .len()
        .saturating_mul(2)
        .max(super::limits::UNPACKED_BYTES);
    let mut keep = |piece: &[u8]| {
        all.extend_from_slice(piece);
        if all.len() > most {
            Err(gzip::too_large())
        } else {
            Ok(())
        }
    };
    decoder.feed(bytes, &mut keep)?;
    decoder.finish(&mut keep)?;
    refuse_binary(&all)?;
    Ok(String::from_utf8(all).unwrap_or_else(|error| text(error.as_bytes()).into_owned()))
}
