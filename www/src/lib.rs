//! The Tickmatch page.
