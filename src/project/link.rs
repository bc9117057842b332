//! A project in the fragment of a link: `#project=`, then its text in zlib and URL-safe Base64.

use crate::error::{Error, Result};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use flate2::{Compression, Decompress, FlushDecompress, Status, write::ZlibEncoder};
use std::io::Write;

const PREFIX: &str = "#project=";
/// The longest fragment that is made. Mail and chat programs cut much longer links.
const PACKED_BYTES: usize = 32_000;
/// The largest project in a link.
pub const UNPACKED_BYTES: usize = 4 << 20;

/// The fragment for a project's text, unless it is too large.
pub fn pack(project: &str) -> Option<String> {
    pack_after(PREFIX, project)
}

/// A fragment of any kind, which its prefix names.
pub(super) fn pack_after(prefix: &str, text: &str) -> Option<String> {
    if text.len() > UNPACKED_BYTES {
        return None;
    }
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(text.as_bytes()).ok()?;
    let packed = BASE64_URL_SAFE_NO_PAD.encode(encoder.finish().ok()?);
    Some(format!("{prefix}{packed}")).filter(|fragment| fragment.len() <= PACKED_BYTES)
}

/// The project's text in a fragment; `None` if the fragment is not that of a project.
pub fn unpack(fragment: &str) -> Option<Result<String>> {
    fragment.strip_prefix(PREFIX).map(inflate)
}

pub(super) fn inflate(base64: &str) -> Result<String> {
    let damaged = || Error::invalid("the link is damaged, or was cut short when it was copied");
    let packed = (BASE64_URL_SAFE_NO_PAD.decode(base64)).map_err(|_| damaged())?;
    // The output never grows past its capacity, and only a stream that ends has had its checksum checked.
    let mut bytes = Vec::with_capacity(UNPACKED_BYTES + 1);
    match Decompress::new(true).decompress_vec(&packed, &mut bytes, FlushDecompress::Finish) {
        _ if bytes.len() > UNPACKED_BYTES => Err(Error::limit(format!(
            "the link unpacks to more than the limit of {} MiB",
            UNPACKED_BYTES >> 20
        ))),
        Ok(Status::StreamEnd) => String::from_utf8(bytes).map_err(|_| damaged()),
        _ => Err(damaged()),
    }
}
