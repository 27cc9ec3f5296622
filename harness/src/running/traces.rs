//! Uncaught exceptions that end with no signal, and so can be told only by their words.

use std::sync::LazyLock;

use bstr::ByteSlice;
use regex_lite::Regex;

const SIGNS: [&str; 8] = [
    r#"Traceback \(most recent|\n  File ".*", line \d+, in "#,
    "panicked at",
    r"node:internal|\nNode\.js v\d|node --trace-uncaught|uncaught, with no stack|\n    at (.*\.[cm]?[jt]s:\d|\S.* \(.*:\d+:\d+\))",
    r#"Exception in thread "|\n\tat .*\(.*\)"#,
    r"\ngoroutine \d",
    r"Unhandled [Ee]xception[.:] ",
    r"\.rb:\d+:in |\n\s+from .*:\d+:in ",
    // Of any source file but a `.dash`.
    r"Sanitizer:|\.[\w+]{1,3}:\d+:\d+: runtime error",
];
/// Of each end of a stream, as a log between them may be long.
const BYTES_SEARCHED: usize = 16 << 10;

/// Whether it has the usual words of Python, Rust, Node, Java, Go, .NET, Ruby or a sanitizer.
pub fn has_hosts_trace(stderr: &[u8]) -> bool {
    static TRACE: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(&SIGNS.join("|")).ok());
    let (start, rest) = stderr.split_at(stderr.len().min(BYTES_SEARCHED));
    let ends = [start, &rest[rest.len().saturating_sub(BYTES_SEARCHED)..]].concat();
    TRACE.as_ref().is_some_and(|trace| trace.is_match(&ends.to_str_lossy()))
}
