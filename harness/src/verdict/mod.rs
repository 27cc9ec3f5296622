//! The verdict: a pure function of what a case expects and what the process did.

pub mod diff;
mod like;

use bstr::ByteSlice;
use regex_lite::Regex;
use serde::{Deserialize, Serialize};

use crate::running::{Ending, Outcome, has_hosts_trace};
use crate::suite::case::{ErrorReport, Exit, Expectation, Output};
use diff::{Diff, excerpt};

pub const REPORT_START: &str = "Error on line ";
const MOST_QUOTED: usize = 200;

/// How an outcome fell short. Its size is bounded, whatever was printed.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Failure {
    /// One sentence for each expectation that was not met.
    pub problems: Vec<String>,
    pub diffs: Vec<Diff>,
    /// How the process ended, in words.
    pub ending: String,
    /// The first lines of each stream, unless a diff shows it.
    pub stdout: Vec<String>,
    pub stderr: Vec<String>,
    /// Whether it would have passed with LF for each CRLF that it printed.
    #[serde(skip_serializing_if = "is_false")]
    pub only_crlf: bool,
}

pub fn is_false(value: &bool) -> bool {
    !value
}

/// Gives `None` for a pass.
pub fn judge(expected: &Expectation, outcome: &Outcome) -> Option<Failure> {
    let failure = shortfall(expected, outcome)?;
    let has_crlf = [&outcome.stdout, &outcome.stderr].iter().any(|stream| stream.contains_str("\r\n"));
    let only_crlf = has_crlf && {
        let [stdout, stderr] = [&outcome.stdout, &outcome.stderr].map(|stream| stream.replace("\r\n", "\n"));
        shortfall(expected, &Outcome { stdout, stderr, ..outcome.clone() }).is_none()
    };
    Some(Failure { only_crlf, ..failure })
}

/// Every error of Dash has a report and ends with 1, so a host's trace with either missing is a crash in its place.
pub fn uncaught_exception(expected: &Expectation, outcome: &Outcome) -> Option<Failure> {
    let is_unlike_an_error = match outcome.ending {
        Ending::Exit(1) => reports(&outcome.stderr).next().is_none(),
        Ending::Exit(2..) => expected.exit == Exit::Nonzero,
        _ => false,
    };
    let has_trace = || outcome.has_logged_a_trace || has_hosts_trace(&outcome.stderr);
    (is_unlike_an_error && !expected.exit.is_exactly(0) && has_trace()).then(|| {
        let place = if outcome.has_logged_a_trace { " in the worker's log" } else { "" };
        let problems = vec![format!("{}, after what looks like an uncaught exception{place}", outcome.ending)];
        Failure { problems, ..Failure::default() }.showing(outcome)
    })
}

fn shortfall(expected: &Expectation, outcome: &Outcome) -> Option<Failure> {
    let mut failure = Failure::default();
    match &outcome.ending {
        Ending::Exit(status) if expected.exit.is_exactly(*status) => {}
        ending @ Ending::Exit(status) if !ending.is_crash() => {
            if expected.exit != Exit::Nonzero || *status == 0 {
                failure.problems.push(format!("expected exit status {}, got {status}", expected.exit));
            }
        }
        ending => failure.problems.push(ending.to_string()),
    }
    if let Some(text) = &outcome.awaited {
        failure.problems.push(format!(
            "{} never appeared on stdout. Standard input stays open and no more is sent until it does, so deliver \
             output before waiting, and wait for no more than a line",
            quoted(text)
        ));
    }
    failure.compare("stdout", &expected.stdout, &outcome.stdout, &outcome.directory);
    if let Some(stderr) = &expected.stderr {
        failure.compare("stderr", stderr, &outcome.stderr, &outcome.directory);
    }
    if let Some(report) = &expected.error
        && let Some(problem) = missing_report(report, &outcome.stderr)
    {
        let is_misplaced = missing_report(report, &outcome.stdout).is_none();
        failure.problems.push(if is_misplaced {
            "the error's report is on stdout; it belongs on stderr".into()
        } else {
            problem
        });
    }
    if failure.problems.is_empty() {
        failure.problems.extend(stray_report(expected, &outcome.stderr));
    }
    let start_up = outcome.start_up.unwrap_or_default();
    let (least, took) = (expected.min_milliseconds, outcome.elapsed.saturating_sub(start_up).as_millis());
    if took < least.into() {
        let besides = if start_up.as_millis() == 0 {
            String::new()
        } else {
            format!(" after {} ms of start-up", start_up.as_millis())
        };
        failure.problems.push(format!("expected to last at least {least} ms, took {took} ms{besides}"));
    } else if let Some(printed) = outcome.last_printed.map(|time| time.as_millis()).filter(|time| *time < least.into())
    {
        failure
            .problems
            .push(format!("expected a pause of {least} ms before its last line, which came at {printed} ms"));
    }
    (!failure.problems.is_empty()).then(|| failure.showing(outcome))
}

impl Failure {
    fn showing(self, outcome: &Outcome) -> Self {
        let undiffed = |stream, bytes| {
            if self.diffs.iter().any(|diff| diff.stream == stream) { Vec::new() } else { excerpt(bytes) }
        };
        let (stdout, stderr) = (undiffed("stdout", &outcome.stdout), undiffed("stderr", &outcome.stderr));
        Self { ending: outcome.ending.to_string(), stdout, stderr, ..self }
    }

    fn compare(&mut self, stream: &str, expected: &Output, actual: &[u8], directory: &str) {
        let expected = match expected {
            Output::Exact(text) if text.as_bytes() == actual => return,
            Output::Exact(text) => text.as_bytes().to_vec(),
            Output::Like(pattern) if like::matches(pattern, actual, directory) => return,
            Output::Like(pattern) => like::fill_in(pattern, actual, directory),
            Output::Matches(pattern) => {
                let is_match = Regex::new(pattern).is_ok_and(|regex| regex.is_match(&actual.to_str_lossy()));
                let problem = || format!("{stream} does not match the regular expression {}", shortened(pattern));
                return self.problems.extend((!is_match).then(problem));
            }
            Output::Contains(texts) => {
                let missing = texts.iter().filter(|text| !actual.contains_str(text));
                return self.problems.extend(missing.map(|text| format!("{stream} does not contain {}", quoted(text))));
            }
        };
        self.problems.push(format!("{stream} differs"));
        self.diffs.push(Diff::new(stream, &expected, actual));
    }
}

fn missing_report(report: &ErrorReport, stderr: &[u8]) -> Option<String> {
    let start = format!("{REPORT_START}{}:", report.line);
    let mut lines = stderr.split_str("\n");
    match report.message.as_ref().map(|message| format!("{start} {message}")) {
        Some(whole) => (!lines.any(|line| line == whole.as_bytes()))
            .then(|| format!("stderr lacks the line \"{}\"", shortened(&whole))),
        None => (!lines.any(|line| line.starts_with(start.as_bytes())))
            .then(|| format!("no line of stderr starts \"{start}\"")),
    }
}

fn reports(stderr: &[u8]) -> impl Iterator<Item = &[u8]> {
    stderr.split_str("\n").filter(|line| line.starts_with(REPORT_START.as_bytes()))
}

/// A report that comes before the right one, or in a program that has no error.
fn stray_report(expected: &Expectation, stderr: &[u8]) -> Option<String> {
    let first = reports(stderr).next().filter(|_| expected.is_any_report_an_error)?;
    match &expected.error {
        Some(report) => missing_report(report, first).map(|_| "another report comes before the right one".to_owned()),
        None => matches!(expected.exit, Exit::Code(0 | 2..))
            .then(|| "stderr reports an error, but the program has none".to_owned()),
    }
}

fn quoted(text: &str) -> String {
    format!("{:?}", shortened(text))
}

/// A case may state a long text in a few words, and a problem should stay as short.
fn shortened(text: &str) -> String {
    match text.char_indices().nth(MOST_QUOTED) {
        Some((end, _)) => format!("{}... ({} bytes in all)", &text[..end], text.len()),
        None => text.to_owned(),
    }
}
