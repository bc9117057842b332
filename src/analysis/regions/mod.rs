//! The paper's own construction of the skip table, on clock regions.
