//! `check`.

use anyhow::{Context, Result};
use combined::solution::{self, Solution};
use report::printable;

use crate::args::Check;
use crate::console;
use crate::exit::Exit;

pub(crate) fn run(args: &Check) -> Result<Exit> {
    let (input, path) =
        args.input().context("check needs two files; give the instance, then the solution")?;
    let solution = formats::solution::read(path)?;
    let loaded = input.read(None)?;
    if loaded.shop().is_err() && loaded.problem().is_err() {
        console::warning(
            "the path's own end points are taken on trust; name them with --from and --to",
        );
    }
    let (verdict, exit) = match solution::check(&loaded.instance, &solution) {
        Ok(()) => (format!("valid: {}", claim(&solution)), Exit::Done),
        Err(fault) => (format!("invalid: {fault}"), Exit::NoSolution),
    };
    console::out(|out| writeln!(out, "{}", printable(&verdict)))?;
    Ok(exit)
}

fn claim(solution: &Solution) -> String {
    match (&solution.front, solution.makespan, solution.value) {
        _ if solution.is_empty() => {
            format!("it holds nothing to replay, and its status is {}", solution.status)
        }
        (Some(front), ..) => format!("a front of size {}", front.len()),
        (_, Some(makespan), _) => format!("makespan {makespan}"),
        (_, _, value) => format!("value {}", value.unwrap_or_default()),
    }
}
