//! A project in the fragment of a link: `#project=`, then its text in zlib and URL-safe Base64.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

const PREFIX: &str = "#project=";
/// The longest fragment that is made. Mail and chat programs cut much longer links.
const PACKED_BYTES: usize = 32_000;
/// The largest project in a link.
pub const UNPACKED_BYTES: usize = 4 << 20;

/// The fragment for a project, unless it is too large.
pub fn pack(project: &str) -> Option<String> {
    let packed =
        (project.len() <= UNPACKED_BYTES).then(|| compress_to_vec_zlib(project.as_bytes(), 6))?;
    Some(format!("{PREFIX}{}", BASE64_URL_SAFE_NO_PAD.encode(packed)))
        .filter(|fragment| fragment.len() <= PACKED_BYTES)
}

/// The project's text; `None` if the fragment is not a link to a project.
pub fn unpack(fragment: &str) -> Option<Result<String, String>> {
    let damaged = || "the link is damaged, or was cut short when it was copied".to_owned();
    let packed = BASE64_URL_SAFE_NO_PAD
        .decode(fragment.strip_prefix(PREFIX)?)
        .map_err(|_| damaged());
    Some(packed.and_then(|packed| {
        match decompress_to_vec_zlib_with_limit(&packed, UNPACKED_BYTES) {
            Ok(bytes) => String::from_utf8(bytes).map_err(|_| damaged()),
            Err(error) if error.status == TINFLStatus::HasMoreOutput => Err(format!(
                "the link unpacks to more than the limit of {} MiB",
                UNPACKED_BYTES >> 20
            )),
            Err(_) => Err(damaged()),
        }
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_that_unpacks_past_the_limit_is_refused() {
        let bomb =
            BASE64_URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(&vec![b' '; UNPACKED_BYTES + 1], 1));
        assert!(
            unpack(&format!("{PREFIX}{bomb}"))
                .unwrap()
                .unwrap_err()
                .contains("limit")
        );
    }
}
