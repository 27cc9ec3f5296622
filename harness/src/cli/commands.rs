//! The flags that say which implementations to run, and how.

use std::env;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Result;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use super::console::now_and_then;
use crate::checking::{Checker, DEFAULT_TIMEOUT, Settings, parallel};
use crate::results::Results;
use crate::running::Implementation;
use crate::suite::Suite;
use crate::text::shell_word;

#[derive(Args, Default, PartialEq)]
pub struct Commands {
    #[command(flatten)]
    given: Given,

    /// Start the command in this folder and not in the case's, for which {dir} then stands
    #[arg(long, value_name = "DIR")]
    cwd: Option<PathBuf>,

    #[command(flatten)]
    pub pace: Pace,
}

impl Commands {
    /// Those that were given, or else the suite's reference.
    pub fn implementations(&self, suite: &Suite) -> Result<Vec<Implementation>> {
        if self.are_absent() {
            anyhow::ensure!(self.cwd.is_none(), "--cwd needs an --impl or a --worker");
            return Ok(vec![Implementation::reference(&suite.manifest)?]);
        }
        let parse = |(command, is_worker): &(String, bool)| {
            let start_in = self.cwd.as_deref().or(is_worker.then_some(Path::new(".")));
            let implementation = Implementation::parse(command, start_in)?;
            Ok(if *is_worker { implementation.into_worker() } else { implementation })
        };
        self.given.0.iter().map(parse).collect()
    }

    pub fn count(&self) -> usize {
        self.given.0.len()
    }

    pub fn are_absent(&self) -> bool {
        self.given.0.is_empty()
    }

    /// Whether the reference seems to have run in place of an implementation. A suite's own reference may have a
    /// baseline, but not while it passes everything.
    pub fn seems_forgotten(&self, suite: &Suite, results: &Results) -> bool {
        let passes_all = results.cases.iter().all(|result| result.failure.is_none());
        self.are_absent() && (suite.manifest.reference.is_none() || passes_all)
    }

    /// A command to paste that runs the implementation as now, up to its filters. The number of jobs is left out, as it
    /// should change no result.
    pub fn repeating(
        &self,
        subcommand: Option<&str>,
        folder: Option<&Path>,
        implementation: &Implementation,
    ) -> String {
        let mut words = vec![shell_word(&env::args_os().next().unwrap_or("dash-conform".into()).to_string_lossy())];
        words.extend(subcommand.map(str::to_owned));
        words.extend(folder.map(|folder| flag_words("--suite", &folder.to_string_lossy())));
        let kind = if implementation.is_worker { "--worker" } else { "--impl" };
        words.extend((!implementation.is_default).then(|| flag_words(kind, &implementation.command)));
        words.extend(self.cwd.as_ref().map(|cwd| flag_words("--cwd", &cwd.to_string_lossy())));
        words.extend(self.pace.timeout.map(|timeout| format!("--timeout {}", timeout.as_secs_f64())));
        words.join(" ")
    }
}

/// A flag with its value, to be pasted.
pub fn flag_words(name: &str, value: &str) -> String {
    match value.starts_with('-') {
        true => shell_word(&format!("{name}={value}")),
        false => format!("{name} {}", shell_word(value)),
    }
}

/// Each `--impl` and `--worker` in the order given, with whether it is a worker.
#[derive(Default, PartialEq)]
struct Given(Vec<(String, bool)>);

impl Args for Given {
    fn augment_args(command: Command) -> Command {
        let flag = |name, help| Arg::new(name).long(name).value_name("COMMAND").action(ArgAction::Append).help(help);
        command
            .arg(flag("impl", "The implementation: run with a program's path after it, or in place of {}"))
            .arg(flag("worker", "An implementation that stays running, and is sent programs as lines of JSON"))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Given {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let placed = |flag| {
            let commands = matches.get_many::<String>(flag).into_iter().flatten();
            matches.indices_of(flag).into_iter().flatten().zip(commands.map(move |it| (it.clone(), flag == "worker")))
        };
        let mut all: Vec<_> = placed("impl").chain(placed("worker")).collect();
        all.sort();
        Ok(Self(all.into_iter().map(|(_, given)| given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|given| *self = given)
    }
}

#[derive(Args, Default, PartialEq)]
pub struct Pace {
    /// How many programs run at once [default: the number of cores]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// How long one program may run [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
}

impl Pace {
    pub fn jobs(&self) -> NonZeroUsize {
        self.jobs.unwrap_or_else(parallel::default_jobs)
    }

    /// The timeout in `settings` gives way to this one's.
    pub fn start(&self, suite: &Suite, implementation: Implementation, settings: Settings) -> Result<Checker> {
        let line = format!("Waiting for the first start of `{}`, which is given longer.", implementation.command);
        let settings = Settings { timeout: self.timeout.unwrap_or(DEFAULT_TIMEOUT), ..settings };
        now_and_then(|| Some(line.clone()), || Checker::start(suite, implementation, settings))
    }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above 0")
}
