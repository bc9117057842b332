/** An exact decimal, such as "2.5". */
export type Time = string;

/** A decimal string, a bigint, or a number of at most 15 digits. It has at most nine decimals. */
export type TimeInput = string | number | bigint;

/** What is thrown for bad input. Its message begins with the place, if there is one. */
export interface TickmatchError extends Error {
    name: "TickmatchError";
    kind: "invalid" | "ambiguous" | "out_of_order" | "limit";
    /** The line of the input, counted from 1. */
    line: number | null;
    /** The character within the line, counted from 1. */
    column: number | null;
}

/** Something in a readable automaton that is probably a mistake. */
export interface Warning {
    line: number;
    column: number;
    message: string;
}

/** How sets of clock values are represented while a skip table is built. */
export type Abstraction = "zones" | "regions";

/** What counts as a match. */
export interface Meaning {
    /** Whether a match may begin or end inside a tie. Zones default to "together", and lists to "ordered". */
    ties?: "together" | "ordered";
    /** The latest t', or "last" for the time of the last event. Later events are left out. */
    end?: TimeInput;
    /** Keep only the events whose name differs from the one before under their key. */
    changes?: boolean;
}

export interface FindOptions {
    /** "auto" by default; "bm" is timed Boyer-Moore. All give the same zones. */
    algorithm?: "auto" | "naive" | "online" | "bm";
    /** Let Boyer-Moore skip by the last event read, too. */
    delta1?: boolean;
    abstraction?: Abstraction;
    /** More zones or entries than this are an error. 1,000,000 by default. */
    max_zones?: number;
}

export interface TraceOptions extends Pick<FindOptions, "delta1" | "abstraction"> {
    /** "auto", the default, means "bm" here. */
    algorithm?: "auto" | "naive" | "bm";
    /** More trials than this are an error. 1,000,000 by default. */
    max_trials?: number;
}

export interface TableOptions {
    abstraction?: Abstraction;
    /** Whether the table must hold for words in which two events have the same time. */
    ties?: boolean;
}

export interface OrderedTableOptions extends TableOptions {
    /** Whether the table must hold for ordered ties, and so for any word. */
    ordered_ties?: boolean;
}

export interface Interval {
    lower: Time;
    lower_closed: boolean;
    /** `null` if the interval goes on for ever. */
    upper: Time | null;
    upper_closed: boolean;
}

/** The matches (t, t') with t in `start`, t' in `end` and t' - t in `duration`. */
export interface Zone {
    start: Interval;
    end: Interval;
    duration: Interval;
}

export interface Matches {
    /** By key, then by earliest start, then by earliest end. */
    zones: Zone[];
    /** The key of each zone, if the word has keys. */
    keys?: string[];
    trials: number;
    events_read: number;
    /** What may have hidden matches, or why there are none, as sentences to show the user. */
    notes?: string[];
}

/** Every run of events that matches, the shortest from each event, or the groups that share events. */
export type List = "matches" | "shortest" | "episodes";

/** Consecutive events of one key. Lines count from 1. */
export interface Entry {
    key: string | null;
    first_line: number;
    last_line: number;
    first_time: Time;
    last_time: Time;
    events: number;
    /** For a requirement's episode: its index, how many violations it joins, and why the first is one. */
    requirement?: number;
    violations?: number;
    reason?: string;
}

export interface Entries {
    /** By first line, then by last line. */
    entries: Entry[];
    notes: string[];
}

export interface CheckOptions extends Pick<Meaning, "end" | "changes"> {
    /** How many episodes each judgement holds. 5 by default. */
    episodes?: number;
    /** More violations than this in one answer are an error. 1,000,000 by default. */
    max_violations?: number;
}

/** A trigger that breaks a requirement. */
export interface Violation {
    /** The requirement's index, counted from 0. */
    requirement: number;
    line: number;
    key: string | null;
    time: Time;
    /** The line of the last event that it takes to show the violation. */
    last_line: number;
    reason: string;
}

/** The verdict on one requirement, and what it rests on. */
export interface Judgement {
    text: string;
    verdict: "holds" | "fails" | "untriggered";
    triggers: number;
    violations: number;
    /** Triggers that were still waiting, and in time, at the end of the log. */
    open: number;
    episodes: number;
    /** Such as "slowest reply 1.73 s". */
    closest_call: string | null;
    first_episodes: Entry[];
}

export interface Report {
    /** By line. From a monitor, only those that `feed` has not returned. */
    violations: Violation[];
    requirements: Judgement[];
    notes: string[];
}

/** Reading forward from one start until no run is left. */
export interface Trial {
    /** The index of its first event, counted from 0. */
    first: number;
    events_read: number;
    ending: "no_start" | "stuck" | "end_of_word";
    /** How many zones it found. Zones that hold no event are found apart from the trials. */
    zones: number;
    /** How many events earlier the next trial starts. */
    skip: number;
    /** The state whose entry in the skip table was the largest, if the table was used. */
    state: number | null;
    /** Whether Δ1 was larger than that entry, and so gave the skip. */
    delta1: boolean;
}

export interface SkipTable {
    /** The fewest events in a match; `null` if nothing can match. */
    min_events: number | null;
    /** The skip value of each of `Pattern.states`; `null` where no trial can stand. */
    skips: (number | null)[];
    /** False if the work budget ran out. The values are then safe, but may be too small. */
    exact: boolean;
}

/** The accepting run on a segment, or the run that got furthest. */
export interface Explanation {
    matches: boolean;
    /** What stopped the run, as a sentence; `null` for a match. */
    reason: string | null;
    /** The indexes of the segment's events, from `start` up to but not including `end`. */
    events: { start: number; end: number };
    /** The names of the clocks, in the order of `Step.clocks`. */
    clocks: string[];
    /** The middle of a long run is left out, which shows as a jump in `Step.event`. */
    steps: Step[];
}

/** One edge taken. */
export interface Step {
    /** The index of the event read; `null` for `$`, the end of the match. */
    event: number | null;
    time: Time;
    from: number;
    to: number;
    /** The value of each clock as the guard saw it, before it was reset. */
    clocks: Time[];
}

/** Whether two patterns accept the same segments. */
export interface Comparison {
    /** A segment from 0 to `end` that only one accepts, with as few events as possible. */
    witness: { events: [name: string, time: Time][]; end: Time; accepted_by: "first" | "second" } | null;
    /** If the work budget ran out, they agree up to so many events; `null` if the answer holds for every length. */
    up_to_events: number | null;
}

// The classes below use this symbol, which TypeScript knows only with the `esnext` library.
declare global {
    interface SymbolConstructor {
        readonly dispose: unique symbol;
    }
}
