//! Requirements in plain words.
