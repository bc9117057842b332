//! The matchers.
