//! The flags that give an instance its crews and its pieces.

use clap::Args;

use super::choices::given;

#[derive(Args)]
#[command(next_help_heading = "Crews")]
pub(super) struct Conditions {
    /// That stage has N crews, or identical machines; repeat it [default: the file's, or 1]
    #[arg(long, visible_alias = "parallel", value_name = "MACHINE=N")]
    crews: Vec<String>,
    /// Cut each job into the fewest equal pieces of at most that much, so that the next trade can
    /// follow closely. It needs --order fixed
    #[arg(long, value_name = "COLUMN=MOST")]
    split: Option<String>,
}

impl Conditions {
    pub(super) fn flags(&self) -> Vec<(&'static str, &str)> {
        given([("crews", &self.crews[..]), ("split", self.split.as_slice())])
    }
}
