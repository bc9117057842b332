//! Unpacks a stream if it is gzip, and passes any other through.

use super::Output;
use crate::error::{Error, Result};
use crate::log::limits;
use flate2::write::MultiGzDecoder;
use std::io::Write;

const MAGIC: [u8; 2] = [0x1f, 0x8b];
/// Input is unpacked in pieces of this size, none of which can give much more than a megabyte.
const PIECE_BYTES: usize = 1024;

#[derive(Debug)]
pub(super) enum Unpacker {
    /// The bytes so far, which are too few to tell.
    Undecided(Vec<u8>),
    Plain,
    Gzip(Box<Inflater>),
}

#[derive(Debug)]
pub(super) struct Inflater {
    decoder: MultiGzDecoder<Vec<u8>>,
    packed: u64,
    unpacked: u64,
}

impl Default for Unpacker {
    fn default() -> Unpacker {
        Unpacker::Undecided(Vec::new())
    }
}

impl Unpacker {
    pub fn feed(&mut self, bytes: &[u8], output: Output) -> Result<()> {
        match self {
            Unpacker::Plain => output(bytes),
            Unpacker::Gzip(inflater) => inflater.feed(bytes, output),
            Unpacker::Undecided(head) => {
                let (taken, rest) = bytes.split_at(bytes.len().min(MAGIC.len() - head.len()));
                head.extend_from_slice(taken);
                if head.len() < MAGIC.len() {
                    return Ok(());
                }
                let head = std::mem::take(head);
                *self = match head == MAGIC {
                    true => Unpacker::Gzip(Box::new(Inflater {
                        decoder: MultiGzDecoder::new(Vec::new()),
                        packed: 0,
                        unpacked: 0,
                    })),
                    false => Unpacker::Plain,
                };
                self.feed(&head, output)?;
                self.feed(rest, output)
            }
        }
    }

    pub fn finish(&mut self, output: Output) -> Result<()> {
        match self {
            Unpacker::Plain => Ok(()),
            Unpacker::Undecided(head) => output(head),
            Unpacker::Gzip(inflater) => {
                let ended = inflater.decoder.try_finish();
                inflater.deliver(output)?;
                ended.map_err(|_| damaged())
            }
        }
    }

    pub fn is_gzip(&self) -> bool {
        matches!(self, Unpacker::Gzip(_))
    }
}

impl Inflater {
    fn feed(&mut self, bytes: &[u8], output: Output) -> Result<()> {
        for piece in bytes.chunks(PIECE_BYTES) {
            self.packed += piece.len() as u64;
            let written = self.decoder.write_all(piece);
            let flushed = self.decoder.flush();
            self.deliver(output)?;
            written.and(flushed).map_err(|_| damaged())?;
        }
        Ok(())
    }

    fn deliver(&mut self, output: Output) -> Result<()> {
        let bytes = self.decoder.get_mut();
        self.unpacked += bytes.len() as u64;
        if self.unpacked > limits::UNPACKED_BYTES as u64 + limits::UNPACKED_RATIO * self.packed {
            return Err(too_large());
        }
        let delivered = output(bytes);
        bytes.clear();
        delivered
    }
}

fn damaged() -> Error {
    Error::invalid("the gzip file is damaged or cut short")
}

pub(super) fn too_large() -> Error {
    Error::limit(format!(
        "the gzip file unpacks to more than {} MB, far more than its size suggests: if you trust it, unpack it first",
        limits::UNPACKED_BYTES >> 20
    ))
}
