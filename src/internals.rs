//! What the command, the page, the benchmark and the tests use of the engine, beyond its public API.
//! Any release may change it.
//!
//! Each item is named here, so that the compiler reports whatever nobody uses.

pub mod analysis {
    pub use crate::analysis::{Abstraction, Budget, Exhausted, SkipTable};

    pub mod regions {
        pub use crate::analysis::regions::{
            Description, Node, Picture, Runs, describe, skip_table, unscaled_size,
        };
    }

    pub mod zones {
        pub use crate::analysis::zones::{
            Clash, Fate, Shift, SkipReason, Witness, explain_skip, fates, shortest_match, size,
            skip_table,
        };
    }
}

pub mod error {
    pub use crate::error::{Error, ErrorKind, Result, cause, remedies};
}

pub mod explain {
    pub use crate::explain::{
        Explanation, Frame, Inquiry, NearMiss, NearMisses, PlainTrial, Problem, Replay, Row,
        Severity, Step, Subject, best_attempt, check_names, check_with, explain, explain_events,
        near_misses, near_misses_from,
    };
}

pub mod limits {
    pub use crate::limits::{HELD_EVENTS, PATTERN_BYTES, SENTENCES, SPEC_BYTES};
}

pub mod log {
    pub use crate::log::{
        Format, LineExcerpt, LineKind, Options, Part, Preview, PreviewEvent, Reader, Report, Rule,
        Signal, TimeUnit, Wanted, decode, hints, line_feeds, line_kinds, preview, read,
        rule_groups,
    };

    pub mod limits {
        pub use crate::log::limits::{
            COLUMNS, JSON_NESTING, LINE_BYTES, LONGEST_SAMPLE_BYTES, NAME_BYTES, RULES,
            SAMPLE_BYTES, UNFOLDED_NAMES,
        };
    }
}

pub mod matching {
    pub use crate::matching::{
        Auto, Ending, Event, Footprint, Found, Goal, Lines, Order, Plan, Program, Search, Skips,
        Stats, Stream, Tracker, Trial, find_all,
    };

    pub mod paper {
        pub use crate::matching::paper::Problem;
    }
}

pub mod model {
    pub use crate::model::{
        Automaton, Bound, ClockId, Constraint, Delays, Edge, EdgeId, Interval, Label, Machine,
        Point, Relation, Semantics, State, StateId, Symbol, Ties, Time, Word, Zone, latest_time,
    };
}

pub mod pattern {
    pub use crate::pattern::{Parsed, Warning};

    pub mod dot {
        pub use crate::pattern::dot::{Warning, parse, rewrite, write};
    }

    pub mod edge_label {
        pub use crate::pattern::edge_label::{parse, parse_edges, write, write_label};
    }

    pub mod expression {
        pub use crate::pattern::expression::{compile, parse, quote_hints};
    }

    pub mod units {
        pub use crate::pattern::units::Unit;
    }

    pub mod uppaal {
        pub use crate::pattern::uppaal::{Choices, Question, Reading, is_xml, listed, read, write};
    }
}

pub mod pipeline {
    pub use crate::pipeline::{
        Algorithm, Batch, Detail, End, Finding, Input, List, Needs, Pattern, Question, Reading,
        Request, Run, Scan, Search, Summary, start_note,
    };
}

pub mod project {
    pub use crate::project::{
        Content, MAX_BYTES, Options, Project, UnknownFields, Word, is_project,
    };

    pub mod exercise {
        pub use crate::project::exercise::{Exercise, PREFIX};
    }

    pub mod link {
        pub use crate::project::link::{UNPACKED_BYTES, pack, unpack};
    }
}

pub mod remedy {
    pub use crate::remedy::{Change, Note, Remedy, Setting, Value};
}

pub mod report {
    pub use crate::report::{Format, Outcome, Row, Style, Verdict, counted};

    pub mod escape {
        pub use crate::report::escape::{json, shell, terminal};
    }

    pub mod events {
        pub use crate::report::events::Writer;
    }

    pub mod junit {
        pub use crate::report::junit::write;
    }

    pub mod rows {
        pub use crate::report::rows::Writer;
    }

    pub mod verdicts {
        pub use crate::report::verdicts::{EPISODES, Writer, counts};
    }

    pub mod zones {
        pub use crate::report::zones::{Format, Writer, write_part};
    }
}

pub mod requirement {
    pub use crate::requirement::{
        Anchor, Duration, Durations, FORMS, Form, Sentence, Template, parse, write_name,
    };
}

pub mod samples {
    pub use crate::samples::Case;
}

pub mod untimed {
    pub use crate::untimed::{
        MAX_PATTERN, MAX_TEXT, PatternSearch, PatternState, StringSearch, Words, pattern_search,
        string_search,
    };
}

pub mod validation {
    pub use crate::validation::{
        COMPARISON_BUDGET, Changes, Comparison, Constant, Difference, Example, Examples,
        Expectation, Judged, MOST_TESTS, Margin, Repair, Repairs, RequirementRef, Sample, Side,
        Subjects, Test, Threshold, changes, compare, examples, margin, read_events, repairs,
        write_events,
    };
}
