//! The `pathshop` command: wiring between files, solvers and reports.
//!
//! It is a library so that the Python package can bring the command too. The command line is covered by the
//! promise of compatibility, and this function is not.

mod args;
mod commands;
mod console;
mod exit;
mod outputs;
mod signals;
mod watch;

use std::ffi::OsString;

use args::{Cli, Command};
use clap::Parser;
use combined::solution::Task;
use commands::{batch, check, completions, convert, generate, inspect, search};
use exit::Exit;

/// Runs the command with the arguments that follow its name, and gives its exit status. It takes over
/// Ctrl-C, and ends the process itself for `--help` and for bad usage.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = std::iter::once("pathshop".into()).chain(arguments);
    let outcome = match Cli::parse_from(arguments).command {
        Command::Solve(args) => search::run(Task::Solve, &args.job()),
        Command::Schedule(args) => search::run(Task::Schedule, &args.job()),
        Command::Route(args) => search::run(Task::Route, &args.job()),
        Command::Check(args) => check::run(&args),
        Command::Convert(args) => convert::run(&args),
        Command::Inspect(args) => inspect::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Batch(args) => batch::run(&args),
        Command::Completions { shell } => completions::run(shell),
    };
    let exit = outcome.unwrap_or_else(|error| {
        console::error(console::describe(&error));
        Exit::BadInput
    });
    exit as u8
}
