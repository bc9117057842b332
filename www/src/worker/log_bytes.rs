//! The bytes of a log, which the worker reads a chunk at a time and never holds whole.

use super::Fault;
use crate::document::Content;
use std::ops::Range;
use std::rc::Rc;

pub(super) const CHUNK_BYTES: u64 = 2 << 20;

/// A log that can be read at any offset: a text, or a file that the browser holds.
pub(super) trait LogFile {
    fn len(&self) -> u64;

    /// `range` lies within the file.
    fn read(&self, range: Range<u64>) -> Result<Vec<u8>, Fault>;

    /// The chunk that begins at `offset`.
    fn chunk(&self, offset: u64) -> Result<Vec<u8>, Fault> {
        self.read(offset..self.len().min(offset + CHUNK_BYTES))
    }

    /// Up to a chunk from `offset` on, for the one reader that goes from the start to the end.
    /// `None` if those bytes are still on their way.
    fn next_bytes(&self, offset: u64) -> Result<Option<Vec<u8>>, Fault> {
        self.chunk(offset).map(Some)
    }
}

impl LogFile for Rc<str> {
    fn len(&self) -> u64 {
        str::len(self) as u64
    }

    fn read(&self, range: Range<u64>) -> Result<Vec<u8>, Fault> {
        Ok(self.as_bytes()[range.start as usize..range.end as usize].to_vec())
    }
}

/// The bytes of `content`. `file` is the one that came with the query.
pub(super) fn open(
    content: &Content,
    file: Option<Rc<dyn LogFile>>,
) -> Result<Rc<dyn LogFile>, Fault> {
    match content {
        Content::Text(text) => Ok(Rc::new(text.clone())),
        Content::File { .. } => file.ok_or_else(|| {
            Fault::Other("the browser did not keep this file: open it again".to_owned())
        }),
    }
}
