//! The flags that give an instance its crews, due dates, closures and progress.

use std::path::PathBuf;

use clap::Args;

use super::choices::given;
use super::dates::Dates;

const DUE: &str = "Due dates, closures and progress (a time may be a date)";

#[derive(Args)]
#[command(next_help_heading = "Crews")]
pub(crate) struct Conditions {
    /// That stage has N crews, or identical machines; repeat it [default: the file's, or 1]
    #[arg(long, visible_alias = "parallel", value_name = "MACHINE=N")]
    crews: Vec<String>,
    /// Cut each job into the fewest equal pieces of at most that much, so that the next trade can
    /// follow closely. It needs --order fixed
    #[arg(long, value_name = "COLUMN=MOST")]
    split: Option<String>,
    /// When a job should have left its last stage. A job with an empty cell is never late
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true, help_heading = DUE)]
    due: Option<String>,
    /// A job's weight in the total tardiness and the total completion time [default: 1]
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true, help_heading = DUE)]
    priority: Option<String>,
    /// No crew of that stage works in this span; repeat it. Two dates are both included
    #[arg(long, value_name = "MACHINE=FROM..TO", help_heading = DUE)]
    closed: Vec<String>,
    /// A lag in calendar days, which also runs over weekends and holidays; repeat it
    #[arg(long, value_name = "MACHINE=FORMULA", help_heading = DUE)]
    lag_days: Vec<String>,
    /// The work that has begun: a table of job, machine, start, end and perhaps crew. It needs --now
    #[arg(long, value_name = "FILE", help_heading = DUE)]
    pub(super) progress: Option<PathBuf>,
    /// The rest of the work starts at this time or later
    #[arg(long, value_name = "TIME", allow_negative_numbers = true, help_heading = DUE)]
    now: Option<String>,
    #[command(flatten)]
    pub(super) dates: Dates,
}

impl Conditions {
    pub(super) fn flags(&self) -> Vec<(&'static str, &str)> {
        given([
            ("crews", &self.crews[..]),
            ("split", self.split.as_slice()),
            ("due", self.due.as_slice()),
            ("priority", self.priority.as_slice()),
            ("closed", &self.closed),
            ("lag-days", &self.lag_days),
            ("now", self.now.as_slice()),
        ])
    }
}
