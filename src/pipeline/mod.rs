//! The one way from a question and a log to an answer.
