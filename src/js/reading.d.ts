/** A header name, or a number from 1. */
export type Column = string | number;

/** What is left unsaid is guessed where the log makes it clear. */
export interface ReadOptions {
    /** The column of the time, or those of the date and the time of day. */
    time_columns?: readonly Column[];
    event_column?: Column;
    /** How dates are written, in the notation of `strftime`. */
    time_format?: string;
    /** The unit of numeric times, which are then converted to seconds. */
    time_unit?: "s" | "ms" | "us" | "ns";
    /** A line is named by the first rule whose regular expression it matches, or else is `other`. */
    rules?: readonly { name: string; pattern: string }[];
    /** A sample is the event `high` at or above the threshold, and `low` below it. */
    signal?: { column: Column; threshold: string | number | bigint };
    /** Drop the events that the pattern never names. It needs `Pattern.readWord`. */
    ignore_others?: boolean;
    /** Put the events in order of time. Ties keep their order, unless the log is newest first. */
    sort?: boolean;
    /** The earliest t: a number or a date, written as the log's times are. */
    start?: TimeInput;
}

/** All the options for reading a log. */
export interface LogOptions extends ReadOptions {
    /** The columns, JSON keys or named groups that make an event's key. Each key is matched by itself. */
    per?: readonly Column[];
    /** Read each time as the gap since the event before. */
    deltas?: boolean;
    /** What abbreviations of time zones mean, each written as `"CST=-06:00"`. */
    zones?: readonly string[];
    /** The dotted path of the list of records, in a log that is one JSON object. */
    records?: string;
    /** How many lines at the top to pass over. */
    skip_lines?: number;
    /** Skip the rows that cannot be read. A note counts them. */
    skip_bad_rows?: boolean;
}
