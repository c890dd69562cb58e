//! The flags of `solve`, `schedule` and `route`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use combined::solution::{Request, Task};

use super::choices::{Choices, OBJECTIVES, given};
use super::input::{Input, Reading, Trip};
use crate::watch::Voice;

#[derive(Args)]
pub(crate) struct Solve {
    /// The network: CSV, xlsx, JSON, GraphML, DIMACS or TNTP; - for standard input
    #[arg(required = true, value_name = "NETWORK")]
    files: Vec<PathBuf>,
    /// auto searches until it has a proof or meets a limit; fd and par approximate [default: auto]
    #[arg(long, value_name = "NAME", value_parser = Choices(&["auto", "fd", "par"]))]
    algorithm: Option<String>,
    /// One job order on all machines
    #[arg(long)]
    permutation: bool,
    /// The accuracy of par [default: 0.1]
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    epsilon: Option<String>,
    #[command(flatten)]
    trip: Trip,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
pub(crate) struct Schedule {
    /// The jobs: CSV, xlsx, JSON, or a Taillard, VRF or OR-Library file; - for standard input
    #[arg(value_name = "JOBS")]
    file: PathBuf,
    /// auto searches until it has a proof or meets a limit; the others are rules [default: auto]
    #[arg(long, value_name = "NAME")]
    #[arg(value_parser = Choices(&["auto", "johnson", "rs", "gonzalez-sahni", "grouped", "neh"]))]
    algorithm: Option<String>,
    /// One job order on all machines
    #[arg(long)]
    permutation: bool,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
pub(crate) struct Route {
    /// The network, or a DIMACS file for each weight; - for standard input
    #[arg(required = true, value_name = "NETWORK")]
    files: Vec<PathBuf>,
    /// auto searches until it has a proof or meets a limit; abv approximates [default: auto]
    #[arg(long, value_name = "NAME", value_parser = Choices(&["auto", "abv"]))]
    algorithm: Option<String>,
    /// What makes one path better than another [default: min-max]
    #[arg(long, value_name = "NAME", value_parser = OBJECTIVES)]
    objective: Option<String>,
    /// For constrained: minimise the first weight with this one capped; repeat it
    #[arg(long, value_name = "NAME=VALUE")]
    cap: Vec<String>,
    /// The accuracy of abv [default: 0.1]
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    epsilon: Option<String>,
    #[command(flatten)]
    trip: Trip,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
pub(crate) struct Common {
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    limits: Limits,
    /// Seeds the random choices [default: 0]
    #[arg(long, value_name = "N", allow_negative_numbers = true, help_heading = "Search")]
    seed: Option<String>,
    /// Start from an earlier solution
    #[arg(long, value_name = "SOLUTION", help_heading = "Search")]
    pub(crate) start: Option<PathBuf>,
    /// Print the solution as JSON in place of the summary
    #[arg(long, help_heading = "Output")]
    pub(crate) json: bool,
    /// Also write .json, .csv, .xlsx, .svg or .html; repeat it
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub(crate) output: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) volume: Volume,
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub(super) struct Limits {
    /// Seconds of search; inf for no limit [default: 10 for auto, else none]
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    time_limit: Option<String>,
    /// Stop once the gap is at most this; 0.01 is 1% [default: 0]
    #[arg(long, value_name = "G", allow_negative_numbers = true)]
    gap: Option<String>,
    /// Stop after this much counted work, so that a run repeats exactly; 1e9 is about a second
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    work_limit: Option<String>,
    /// Stop with the best so far before the search outgrows this [default: 4GiB]
    #[arg(long, value_name = "SIZE", allow_negative_numbers = true)]
    memory_limit: Option<String>,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    threads: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct Volume {
    /// Log the progress in plain lines, with the rounds of par
    #[arg(short, long)]
    verbose: bool,
    /// Show no progress
    #[arg(short, long, conflicts_with = "verbose")]
    quiet: bool,
}

/// What the three commands have in common.
pub(crate) struct Job<'a> {
    pub(crate) input: Input<'a>,
    pub(crate) options: Options<'a>,
    pub(crate) common: &'a Common,
}

/// The options of a search, by the names of their flags.
#[derive(Clone)]
pub(crate) struct Options<'a>(pub(crate) Vec<(&'static str, &'a str)>);

impl Solve {
    pub(crate) fn job(&self) -> Job<'_> {
        let own = [("algorithm", self.algorithm.as_slice()), ("epsilon", self.epsilon.as_slice())];
        self.common.job(&self.files, Some(&self.trip), &own, self.permutation)
    }
}

impl Schedule {
    pub(crate) fn job(&self) -> Job<'_> {
        let own = [("algorithm", self.algorithm.as_slice())];
        self.common.job(std::slice::from_ref(&self.file), None, &own, self.permutation)
    }
}

impl Route {
    pub(crate) fn job(&self) -> Job<'_> {
        let Self { files, algorithm, objective, cap, epsilon, trip, common } = self;
        let own = [
            ("algorithm", algorithm.as_slice()),
            ("objective", objective.as_slice()),
            ("cap", &cap[..]),
            ("epsilon", epsilon.as_slice()),
        ];
        common.job(files, Some(trip), &own, false)
    }
}

impl Common {
    fn job<'a>(
        &'a self,
        files: &'a [PathBuf],
        trip: Option<&'a Trip>,
        own: &[(&'static str, &'a [String])],
        permutation: bool,
    ) -> Job<'a> {
        let options =
            self.limits.with(&[own, &[("seed", self.seed.as_slice())]].concat(), permutation);
        Job { input: Input::new(files, &self.reading, trip), options, common: self }
    }
}

impl Limits {
    pub(super) fn with<'a>(
        &'a self,
        own: &[(&'static str, &'a [String])],
        permutation: bool,
    ) -> Options<'a> {
        let mut flags = given(own.iter().copied().chain([
            ("time-limit", self.time_limit.as_slice()),
            ("gap", self.gap.as_slice()),
            ("work-limit", self.work_limit.as_slice()),
            ("memory-limit", self.memory_limit.as_slice()),
            ("threads", self.threads.as_slice()),
        ]));
        flags.extend(permutation.then_some(("permutation", "true")));
        Options(flags)
    }
}

impl Options<'_> {
    pub(crate) fn request(&self, task: Task) -> Result<Request> {
        Ok(self
            .0
            .iter()
            .try_fold(Request::new(task), |request, (name, value)| request.set(name, value))?)
    }
}

impl Volume {
    pub(crate) fn voice(&self) -> Voice {
        match self {
            Self { quiet: true, .. } => Voice::Quiet,
            Self { verbose: true, .. } => Voice::Verbose,
            _ => Voice::Live,
        }
    }
}
