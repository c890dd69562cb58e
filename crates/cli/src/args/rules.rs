//! The flags of the rules of the line and of the route.

use std::path::PathBuf;

use clap::Args;

use super::choices::{Choices, given};
use super::conditions::Conditions;

type Flags<'a> = Vec<(&'static str, &'a str)>;

const LINE: &str = "Rules of the line";
const ROUTE: &str = "Rules of the route";

/// What the jobs have beside their times. It is part of the instance.
#[derive(Args)]
#[command(next_help_heading = LINE)]
pub(super) struct LineData {
    /// A job starts on the first machine no sooner than this
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    release: Option<String>,
    /// A job starts on the next machine no sooner than this long after it ends on that one; repeat it
    #[arg(long, value_name = "MACHINE=FORMULA")]
    lag: Vec<String>,
    /// The times between one family's leaving a machine and the next one's start: a table of from,
    /// to, time and perhaps machine, or a square with the earlier family down
    #[arg(long, value_name = "FILE")]
    pub(super) setups: Option<PathBuf>,
    /// The column of the jobs' families [default: each job is its own]
    #[arg(long, value_name = "COLUMN")]
    family: Option<String>,
    #[command(flatten)]
    pub(super) conditions: Conditions,
}

#[derive(Args)]
#[command(next_help_heading = LINE)]
pub(super) struct LineRules {
    /// fixed keeps the jobs in the order of the path, or as they are listed [default: free]
    #[arg(long, value_name = "ORDER", value_parser = Choices(&["free", "fixed"]))]
    order: Option<String>,
    /// A job starts on each machine just as it ends on the one before, or as its lag ends
    #[arg(long)]
    no_wait: bool,
    /// A job holds each machine but the last until it starts on the next
    #[arg(long)]
    blocking: bool,
    /// A job does not visit a machine where its time is 0, and has no setup and no lag there
    #[arg(long)]
    skip_zeros: bool,
    /// Jobs may overtake each other although there are release dates, lags or setups
    #[arg(long)]
    any_order: bool,
}

/// All that `solve` reads beside a network and its times.
#[derive(Args)]
pub(super) struct PlanData {
    #[command(flatten)]
    pub(super) line: LineData,
    /// The cost of an arc. That of the path is reported
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true, help_heading = ROUTE)]
    pub(super) cost: Option<String>,
}

/// All the rules that `solve` can be asked for.
#[derive(Args)]
pub(super) struct PlanRules {
    #[command(flatten)]
    line: LineRules,
    /// The path costs at most this
    #[arg(long, value_name = "X", allow_negative_numbers = true, help_heading = ROUTE)]
    budget: Option<String>,
    #[command(flatten)]
    pub(super) places: Places,
}

#[derive(Args)]
#[command(next_help_heading = ROUTE)]
pub(super) struct Places {
    /// The path visits this vertex: an id, a name, or X,Y for the nearest; repeat it, in order
    #[arg(long, value_name = "VERTEX", allow_hyphen_values = true)]
    pub(super) via: Vec<String>,
    /// The path does not use this vertex, arc or street; repeat it
    #[arg(long, value_name = "VERTEX|ARC|STREET", allow_hyphen_values = true)]
    avoid: Vec<String>,
}

impl LineData {
    pub(super) fn flags(&self) -> Flags<'_> {
        given([
            ("release", self.release.as_slice()),
            ("lag", &self.lag),
            ("family", self.family.as_slice()),
        ])
    }
}

impl LineRules {
    pub(super) fn flags(&self) -> Flags<'_> {
        let mut flags = given([("order", self.order.as_slice())]);
        flags.extend(self.no_wait.then_some(("no-wait", "true")));
        flags.extend(self.blocking.then_some(("blocking", "true")));
        flags.extend(self.skip_zeros.then_some(("skip-zeros", "true")));
        flags.extend(self.any_order.then_some(("any-order", "true")));
        flags
    }
}

impl PlanRules {
    pub(super) fn flags(&self) -> Flags<'_> {
        [self.line.flags(), given([("budget", self.budget.as_slice())]), self.places.flags()]
            .concat()
    }
}

impl Places {
    pub(super) fn flags(&self) -> Flags<'_> {
        given([("via", &self.via[..]), ("avoid", &self.avoid[..])])
    }
}
