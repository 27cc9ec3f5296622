//! `new`: the draft of a case.
//!
//! The program is never run here. An expectation copied from the reference would share its bugs, so the
//! draft has a blank that keeps the suite from loading until its author has filled it in from the rules.

use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::Args;

use super::check::working_suite;
use super::console::{print, warn};
use super::{browse, subcommands};
use crate::gate::layout::hidden_by_subcommand;
use crate::outputs::Outputs;
use crate::results::Conclusion;
use crate::suite::case_file::{self, MARKER};
use crate::suite::declarations::Kind;
use crate::suite::files::Files;
use crate::suite::rule::Rule;
use crate::suite::{Suite, manifest};
use crate::text::{self, nearest, visible};

const BLANK: &str = "# stdout: TODO";

#[derive(Args)]
#[group(skip)]
pub struct Options {
    /// The case's permanent name, such as for/equal-bounds
    name: String,

    /// The file that holds the program, or - for standard input
    program: PathBuf,

    /// A rule that the case tests. May repeat
    #[arg(long = "rule", value_name = "ID", required = true)]
    rules: Vec<String>,

    /// A further rule that it leans on. May repeat
    #[arg(long, value_name = "ID")]
    uses: Vec<String>,

    /// A line that says what the program is given, such as 'send: "yes\n"' or 'link: a -> b'. May repeat
    #[arg(long, value_name = "KEY: VALUE")]
    given: Vec<String>,

    /// One sentence that says what the case shows [default: left for you to write]
    #[arg(long, value_name = "SENTENCE")]
    description: Option<String>,
}

pub fn draft(folder: Option<&Path>, options: &Options) -> Result<Conclusion> {
    let folder = working_suite(folder)
        .with_context(|| format!("there is no {} here or above; go to a suite, or give --suite", manifest::PATH))?;
    // Problems are let be: an earlier draft is one.
    let (suite, _) = Suite::read(Files::load(Some(&folder))?)?;
    let name = suite.manifest.name_in(&options.name);
    check_name(&suite, name)?;
    let rules = look_up(&suite, &options.rules)?;
    look_up(&suite, &options.uses)?;
    let description = options.description.as_deref().unwrap_or_default().trim();
    ensure!(!description.contains(['\n', '\r']), "the description must be one line");
    let given = given_lines(&options.given, suite.manifest.format)?;
    let path = folder.join(suite.case_path(name));
    let path = path.strip_prefix(".").unwrap_or(&path);
    let is_taken = || format!("{path:?} exists; choose another name");
    ensure!(path.symlink_metadata().is_err(), is_taken());

    // Last, as a program that is typed or piped in cannot be read twice.
    let mut text = format!("{}{MARKER}{description}\n", read_program(&options.program)?);
    for (key, ids) in [("rule", &options.rules), ("uses", &options.uses)] {
        text.extend((!ids.is_empty()).then(|| format!("# {key}: {}\n", ids.join(" "))));
    }
    text += &format!("{given}{BLANK}\n");
    let created = Outputs::default().claim(path, "a case").and_then(|file| file.create(&text));
    if !matches!(created, Ok(true)) {
        print(&text)?;
    }
    ensure!(created?, is_taken());

    let mut sections: Vec<String> = rules.into_iter().map(browse::describe).collect();
    let describe =
        if description.is_empty() { format!("\nSay what it shows after `{MARKER}`.") } else { String::new() };
    sections.push(format!(
        "Drafted {}.{describe}\nReplace `{BLANK}` with what the text above says must happen, before you run it.\n",
        visible(&*path.to_string_lossy())
    ));
    print(&sections.join("\n"))?;
    Ok(Conclusion::default())
}

fn check_name(suite: &Suite, name: &str) -> Result<()> {
    let is_step = |step: &str| {
        step.starts_with(char::is_alphanumeric)
            && step.chars().all(|character| character.is_alphanumeric() || matches!(character, '-' | '_'))
    };
    ensure!(
        name.contains('/') && name.split('/').all(is_step),
        "'{name}' is not a case's name; write chapter/name in letters, digits, - and _, without the extension"
    );
    if let Some(fault) = hidden_by_subcommand(name, &subcommands()) {
        bail!(fault);
    }
    ensure!(suite.declaration(Kind::Retired, name).is_none(), "'{name}' is retired; choose another name");
    Ok(())
}

fn look_up<'s>(suite: &'s Suite, ids: &[String]) -> Result<Vec<&'s Rule>> {
    let unknown = |id: &str| match nearest(id, suite.rule_ids()) {
        Some(near) => anyhow!("'{id}' is no rule; the nearest match is '{near}'"),
        None => anyhow!("'{id}' is no rule; write it in spec/ first"),
    };
    ids.iter().map(|id| suite.rule(id).ok_or_else(|| unknown(id))).collect()
}

/// In the plain form that case files have.
fn read_program(path: &Path) -> Result<String> {
    let bytes = if path == Path::new("-") {
        let mut bytes = Vec::new();
        io::copy(&mut io::stdin(), &mut bytes).map(|_| bytes)
    } else {
        fs::read(path)
    };
    let bytes = bytes.with_context(|| format!("cannot read {path:?}"))?;
    let program = text::decode_file(path, &bytes)?;
    let program: String = program.lines().flat_map(|line| [line, "\n"]).collect();
    if program.as_bytes() != bytes {
        warn("The draft is plain UTF-8 with a line feed after each line. To test another form, add `# source:`.");
    }
    Ok(program)
}

fn given_lines(given: &[String], format: u32) -> Result<String> {
    let lines: String = given.iter().map(|line| format!("# {line}\n")).collect();
    match case_file::check_given(&lines, format) {
        Ok(()) => Ok(lines),
        Err((message, remedy)) => bail!("cannot use --given: {message}; {remedy}"),
    }
}
