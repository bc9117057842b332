//! The log's bytes. A long log or a pipe is read by a thread of its own, so that reading overlaps
//! matching and a pause can be noticed.

use crate::messages::Failure;
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

const BUFFERS: usize = 3;
/// Each buffer costs a waking of the other thread, and a larger one would no longer stay in the cache.
const BUFFER_BYTES: usize = 256 << 10;
/// For a shorter file, a thread would cost more than it saves.
const THREADED_BYTES: u64 = 2 << 20;
/// How long the lines of a live pipe may be held back.
const PATIENCE: Duration = Duration::from_millis(50);

/// Where the log is.
#[derive(Debug)]
pub enum Source {
    StandardInput,
    File(PathBuf),
    /// In a project, under this name.
    Stored(String, Vec<u8>),
}

pub enum Piece<'a> {
    Bytes(&'a [u8]),
    /// Bytes have come from a live pipe, and what follows from them is due.
    Pause,
}

impl Source {
    pub fn name(&self) -> String {
        match self {
            Source::StandardInput => "standard input".to_owned(),
            Source::File(path) => path.display().to_string(),
            Source::Stored(name, _) => name.clone(),
        }
    }

    /// Its bytes, if it is a file.
    pub fn size(&self) -> Option<u64> {
        match self {
            Source::StandardInput => None,
            Source::File(path) => path
                .metadata()
                .ok()
                .filter(|own| own.is_file())
                .map(|own| own.len()),
            Source::Stored(_, bytes) => Some(bytes.len() as u64),
        }
    }

    /// Whether it may still be being written.
    pub fn is_live(&self) -> bool {
        match self {
            Source::StandardInput => !standard_input_is_file(),
            Source::File(path) => !path.is_file(),
            Source::Stored(..) => false,
        }
    }

    /// Gives `take` the whole log, piece by piece.
    pub fn read(
        self,
        mut take: impl FnMut(Piece<'_>) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let (name, size, is_live) = (self.name(), self.size(), self.is_live());
        let failure = |error| Failure::io(&name, error);
        let mut source: Box<dyn Read + Send> = match self {
            Source::StandardInput => Box::new(io::stdin()),
            Source::File(path) => Box::new(File::open(path).map_err(failure)?),
            Source::Stored(_, bytes) => Box::new(io::Cursor::new(bytes)),
        };
        if size.is_some_and(|size| size < THREADED_BYTES) {
            let mut buffer = vec![0; BUFFER_BYTES];
            loop {
                match read_some(&mut source, &mut buffer).map_err(failure)? {
                    0 => return Ok(()),
                    length => take(Piece::Bytes(&buffer[..length]))?,
                }
            }
        }
        let ((fill, filled), (emptied, empty)) = (channel(), channel());
        let pump = move || {
            for mut buffer in (0..BUFFERS).map(|_| vec![0; BUFFER_BYTES]).chain(empty) {
                match read_some(&mut source, &mut buffer) {
                    Ok(0) => return,
                    read => _ = fill.send(read.map(|length| (buffer, length))),
                }
            }
        };
        std::thread::Builder::new().spawn(pump).map_err(failure)?;

        // When bytes first came since the last pause.
        let mut since: Option<Instant> = None;
        loop {
            let received = match since.map(|since| PATIENCE.checked_sub(since.elapsed())) {
                Some(Some(left)) => filled.recv_timeout(left),
                Some(None) => Err(RecvTimeoutError::Timeout),
                None => filled.recv().map_err(RecvTimeoutError::from),
            };
            match received {
                Ok(read) => {
                    let (buffer, length) = read.map_err(failure)?;
                    since = since.or_else(|| is_live.then(Instant::now));
                    take(Piece::Bytes(&buffer[..length]))?;
                    // The thread is gone once it has met the end.
                    _ = emptied.send(buffer);
                }
                Err(RecvTimeoutError::Timeout) => {
                    since = None;
                    take(Piece::Pause)?;
                }
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
        }
    }
}

/// Reads, and tries again if a signal interrupts that.
fn read_some(source: &mut dyn Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match source.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            read => return read,
        }
    }
}

#[cfg(unix)]
fn standard_input_is_file() -> bool {
    use std::os::fd::AsFd;
    let file = io::stdin().as_fd().try_clone_to_owned().map(File::from);
    file.and_then(|file| file.metadata())
        .is_ok_and(|metadata| metadata.is_file())
}

#[cfg(not(unix))]
fn standard_input_is_file() -> bool {
    false
}
