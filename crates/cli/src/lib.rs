//! The `pathshop` command: wiring between files, solvers and reports.

mod args;
mod commands;
mod console;
mod exit;
mod outputs;
mod signals;
mod watch;

use std::process::ExitCode;

use args::{Cli, Command};
use clap::Parser;
use combined::solution::Task;
use commands::{batch, check, completions, convert, generate, inspect, search};
use exit::Exit;

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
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
    ExitCode::from(exit as u8)
}
