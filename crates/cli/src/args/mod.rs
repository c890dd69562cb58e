//! The command line. Values stay text here: the libraries read them, and word their own refusals.

mod choices;
mod comparing;
mod conditions;
mod dates;
mod examples;
mod input;
mod options;
mod rules;
mod search;
mod tools;

use clap::{Parser, Subcommand};
pub(crate) use input::{Input, Inspect};
pub(crate) use search::Job;
pub(crate) use tools::{Batch, Check, Convert, Generate};

/// Chooses the path through a network whose jobs a line of machines finishes soonest
#[derive(Parser)]
#[command(version, max_term_width = 100, after_help = examples::ALL)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Choose a path and schedule its jobs
    #[command(after_help = examples::SOLVE)]
    Solve(search::Solve),
    /// Schedule a flow shop
    #[command(after_help = examples::SCHEDULE)]
    Schedule(search::Schedule),
    /// Choose a path under several weights
    #[command(after_help = examples::ROUTE)]
    Route(search::Route),
    /// Replay a solution, and name the first rule that it breaks
    #[command(after_help = examples::CHECK, override_usage = "pathshop check [OPTIONS] <INSTANCE>... <SOLUTION>")]
    Check(Check),
    /// Write an instance of any form as JSON or CSV
    #[command(after_help = examples::CONVERT)]
    Convert(Convert),
    /// Show how a file is read: its first rows, each column's role, and the flags that change it
    #[command(after_help = examples::INSPECT)]
    Inspect(Inspect),
    /// Make an instance: a seeded family, one of Taillard's, or a worst case
    #[command(after_help = examples::GENERATE)]
    Generate(Generate),
    /// Run instances x algorithms x seeds into a table that can be resumed
    #[command(after_help = examples::BATCH)]
    Batch(Batch),
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = examples::COMPLETIONS)]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}
