//! The two untimed algorithms that the timed one grew from.
