//! Logs to timed words.
