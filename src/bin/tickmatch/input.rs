//! The log, read by a thread of its own, so that reading overlaps matching and a pause in a pipe
//! can be noticed.

use crate::failure::Failure;
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};
use tickmatch::internals::log::Reader;
use tickmatch::internals::model::Word;

const BUFFERS: usize = 4;
const BUFFER_BYTES: usize = 128 << 10;
/// How long the reader may hold lines of a live pipe back while it works out their form.
const PATIENCE: Duration = Duration::from_millis(50);

pub struct Input {
    name: String,
    reader: Reader,
    filled: Receiver<io::Result<(Vec<u8>, usize)>>,
    emptied: Sender<Vec<u8>>,
    live: bool,
    /// When bytes first came that have not been flushed since.
    unflushed: Option<Instant>,
    finished: bool,
}

impl Input {
    pub fn open(path: Option<&PathBuf>, reader: Reader) -> Result<Input, Failure> {
        let name = path.map_or("standard input".to_owned(), |path| {
            path.display().to_string()
        });
        let live = !path.is_some_and(|path| path.is_file());
        let mut source: Box<dyn Read + Send> = match path {
            Some(path) => Box::new(File::open(path).map_err(|error| Failure::of(&name, error))?),
            None => Box::new(io::stdin()),
        };
        let ((fill, filled), (emptied, empty)) = (channel(), channel());
        let pump = move || {
            for mut buffer in (0..BUFFERS).map(|_| vec![0; BUFFER_BYTES]).chain(empty) {
                let read = std::iter::repeat_with(|| source.read(&mut buffer))
                    .find(|read| !matches!(read, Err(error) if error.kind() == io::ErrorKind::Interrupted));
                match read {
                    None | Some(Ok(0)) => return,
                    Some(read) => _ = fill.send(read.map(|length| (buffer, length))),
                }
            }
        };
        std::thread::Builder::new()
            .spawn(pump)
            .map_err(|error| Failure::of(&name, error))?;
        Ok(Input {
            name,
            reader,
            filled,
            emptied,
            live,
            unflushed: None,
            finished: false,
        })
    }

    pub fn is_live(&self) -> bool {
        self.live
    }

    pub fn reader(&self) -> &Reader {
        &self.reader
    }

    /// Waits for more of the log and appends its events to `word`. False once there is no more.
    pub fn read(&mut self, word: &mut Word) -> Result<bool, Failure> {
        if self.finished {
            return Ok(false);
        }
        let received = match self
            .unflushed
            .map(|since| PATIENCE.checked_sub(since.elapsed()))
        {
            Some(Some(left)) => self.filled.recv_timeout(left),
            Some(None) => Err(RecvTimeoutError::Timeout),
            None => self.filled.recv().map_err(RecvTimeoutError::from),
        };
        let parsed = match received {
            Ok(read) => {
                let (buffer, length) = read.map_err(|error| Failure::of(&self.name, error))?;
                self.unflushed = self.unflushed.or_else(|| self.live.then(Instant::now));
                let parsed = self.reader.feed(&buffer[..length], word);
                // The thread is gone once it has met the end.
                _ = self.emptied.send(buffer);
                parsed
            }
            Err(RecvTimeoutError::Timeout) => {
                self.unflushed = None;
                self.reader.flush(word)
            }
            Err(RecvTimeoutError::Disconnected) => {
                self.finished = true;
                self.reader.finish(word)
            }
        };
        parsed
            .map(|()| true)
            .map_err(|error| Failure::of(&self.name, error))
    }
}
