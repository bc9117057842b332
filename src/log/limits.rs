//! The sizes past which a log is refused. `docs/limits.md` lists them for users.

/// Bytes in a line, a row with line breaks in quotes, or a JSON record.
pub const LINE_BYTES: usize = 1 << 20;
/// Columns in a row, or keys in a JSON record.
pub const COLUMNS: usize = 4096;
/// Bytes in an event's name.
pub const NAME_BYTES: usize = 1024;
/// Bytes in all the different event names together.
pub const ALL_NAME_BYTES: usize = 32 << 20;
/// Events that can be sorted, since all of them are held in memory.
pub const SORTED_EVENTS: usize = 12_000_000;
/// Bytes of lines and fields that are held for sorting.
pub const SORTED_BYTES: usize = 1 << 30;
/// Different names after which a reader that folds gives new ones a shared id.
pub const UNFOLDED_NAMES: usize = 65_536;
/// Bytes to which any gzip file may unpack.
pub const UNPACKED_BYTES: usize = 32 << 20;
/// How many times its own size a gzip file may unpack to, beyond [`UNPACKED_BYTES`].
pub const UNPACKED_RATIO: u64 = 250;
/// How deep the objects and lists around a JSON log's records may be nested.
pub const JSON_NESTING: usize = 128;
/// Rules.
pub const RULES: usize = 256;
/// Bytes in a rule's regular expression once it is compiled.
pub const COMPILED_RULE_BYTES: usize = 64 << 10;
/// How far into a raw line its timestamp may begin.
pub const STAMP_OFFSET: usize = 1024;
/// Bytes from which the format of a log is detected, if they hold enough events.
pub const SAMPLE_BYTES: usize = 64 << 10;
/// Bytes within which the first event must end.
pub const LONGEST_SAMPLE_BYTES: usize = 2 << 20;
/// Rows of the sample that are looked at.
pub const SAMPLE_ROWS: usize = 200;
