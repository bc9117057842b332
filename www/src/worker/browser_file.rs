//! A file that the browser holds, as the worker reads it.
//!
//! To ask for a slice and wait for it takes longer than to parse it. So a long file is read as a stream,
//! which the browser fills while the worker parses. A query cannot wait for a stream. It ends early
//! instead, and the loader asks it again after the [`arrival`] of more bytes. Where there is no such
//! stream, or it fails, the file is read slice by slice, and any fault is met there.

use super::Fault;
use super::log_bytes::{CHUNK_BYTES, LogFile};
use crate::browser::{describe, property};
use js_sys::{Promise, Uint8Array};
use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, future_to_promise};
use web_sys::{Blob, FileReaderSync, ReadableStreamByobReader};

thread_local! {
    static ARRIVAL: Cell<Option<Promise>> = Cell::default();
}

/// If the last query ended for want of bytes: when there are more.
pub fn arrival() -> Option<Promise> {
    ARRIVAL.take()
}

pub(super) struct BrowserFile {
    blob: Blob,
    has_begun: Cell<bool>,
    /// Unset before the first bytes are asked for, while more are awaited, and after a failure.
    stream: Rc<RefCell<Option<Stream>>>,
}

struct Stream {
    reader: ReadableStreamByobReader,
    /// The bytes that came last, in the one buffer that goes to and fro, and where they lie in the file.
    bytes: Uint8Array,
    offset: u64,
}

impl Drop for Stream {
    fn drop(&mut self) {
        // The future handles the refusal of a stream that has failed.
        drop(JsFuture::from(self.reader.cancel()));
    }
}

impl Stream {
    fn open(blob: &Blob) -> Option<Stream> {
        Some(Stream {
            reader: ReadableStreamByobReader::new(&blob.stream()).ok()?,
            bytes: Uint8Array::new_with_length(CHUNK_BYTES as u32).subarray(0, 0),
            offset: 0,
        })
    }

    fn end(&self) -> u64 {
        self.offset + u64::from(self.bytes.length())
    }

    /// Gives up the bytes for those that follow them, unless there are none.
    async fn advance(mut self) -> Option<Stream> {
        self.offset = self.end();
        let room = Uint8Array::new(&self.bytes.buffer());
        let read = JsFuture::from(self.reader.read_with_array_buffer_view(&room)).await;
        self.bytes = property(&read.ok()?, "value").dyn_into().ok()?;
        (self.bytes.length() > 0).then_some(self)
    }
}

impl BrowserFile {
    pub fn new(blob: Blob) -> BrowserFile {
        BrowserFile {
            blob,
            has_begun: Cell::new(false),
            stream: Rc::default(),
        }
    }
}

impl LogFile for BrowserFile {
    fn len(&self) -> u64 {
        self.blob.size() as u64
    }

    fn read(&self, range: Range<u64>) -> Result<Vec<u8>, Fault> {
        let part = (self.blob).slice_with_f64_and_f64(range.start as f64, range.end as f64);
        match part.and_then(|part| FileReaderSync::new()?.read_as_array_buffer(&part)) {
            Ok(buffer) => Ok(Uint8Array::new(&buffer).to_vec()),
            Err(error) => Err(Fault::Other(format!(
                "the file cannot be read, perhaps because it has changed: open it again ({})",
                describe(&error)
            ))),
        }
    }

    fn next_bytes(&self, offset: u64) -> Result<Option<Vec<u8>>, Fault> {
        let may_open = !self.has_begun.replace(true) && self.len() > CHUNK_BYTES;
        let open = || may_open.then(|| Stream::open(&self.blob)).flatten();
        match self.stream.take().or_else(open) {
            Some(stream) if stream.end() == offset => {
                let place = self.stream.clone();
                ARRIVAL.set(Some(future_to_promise(async move {
                    place.replace(stream.advance().await);
                    Ok(JsValue::UNDEFINED)
                })));
                Ok(None)
            }
            Some(stream) if stream.offset == offset => {
                let bytes = stream.bytes.to_vec();
                self.stream.replace(Some(stream));
                Ok(Some(bytes))
            }
            _ => self.chunk(offset).map(Some),
        }
    }
}
