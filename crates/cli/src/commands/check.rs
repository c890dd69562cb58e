//! `check`.

use anyhow::{Context, Result};
use combined::Status;
use combined::flowshop::Order;
use combined::solution::{self, Rules, Solution, Task};
use formats::Kind;
use report::printable;

use crate::args::{Check, Input};
use crate::console;
use crate::exit::Exit;

pub(crate) fn run(args: &Check) -> Result<Exit> {
    let (mut input, path) =
        args.input().context("check needs two files; give the instance, then the solution")?;
    let mut solution = formats::solution::read(path)?;
    let mut asked = args.rules().request(solution.task())?;
    input.path_only = solution.task() == Task::Route;
    input.usual_calendar.clone_from(&solution.calendar);
    input.solution = Some(&solution);
    // Read as the search read it. Where it is of the other kind, the checker says so.
    let kind = if solution.task() == Task::Schedule { Kind::Jobs } else { Kind::Network };
    let can_be_read_again = input.files.iter().all(|file| file.is_file());
    let loaded = match input.read(Some(kind)) {
        Err(error) if can_be_read_again => {
            // A plan may have been dated by a calendar that does not suit the unit of its times.
            let undated = Input { usual_calendar: None, ..input.clone() };
            undated.read(Some(kind)).or_else(|_| input.read(None)).map_err(|_| error)?
        }
        outcome => outcome?,
    };
    if loaded.shop().is_err() && loaded.problem().is_err() {
        console::warning(
            "the path's own end points are taken on trust; name them with --from and --to",
        );
    }
    if solution.rules.order == Order::Fixed {
        asked.rules_mut().order = Order::Fixed;
    }
    loaded.resolve(asked.rules_mut())?.iter().for_each(console::warning);
    add(&mut solution.rules, asked.rules_mut());
    solution.alternatives.iter_mut().for_each(|plan| add(&mut plan.rules, asked.rules_mut()));
    let (verdict, exit) = match solution::check(&loaded.instance, &solution) {
        Ok(()) => (format!("valid: {}", claim(&solution)), Exit::Done),
        Err(fault) => (format!("invalid: {fault}"), Exit::NoSolution),
    };
    let limits = if matches!(exit, Exit::Done) { what_was_checked(&solution) } else { Vec::new() };
    let mut lines = std::iter::once(verdict).chain(limits);
    console::out(|out| lines.try_for_each(|line| writeln!(out, "{}", printable(&line))))?;
    Ok(exit)
}

/// Holds a solution to the rules of the flags too. Their vias take the place of its own.
fn add(rules: &mut Rules, asked: &Rules) {
    if asked.order == Order::Fixed {
        rules.order = asked.order;
    }
    rules.no_wait |= asked.no_wait;
    rules.blocking |= asked.blocking;
    rules.skip_zeros |= asked.skip_zeros;
    rules.budget = rules.budget.into_iter().chain(asked.budget).reduce(f64::min);
    if !asked.via.is_empty() {
        rules.via.clone_from(&asked.via);
    }
    rules.avoid.extend_from_slice(&asked.avoid);
}

/// What being valid does and does not say of a solution, a sentence each.
fn what_was_checked(solution: &Solution) -> Vec<String> {
    let is_optimal = solution.status == Status::Optimal;
    let own = match &solution.front {
        _ if solution.is_empty() => (solution.status == Status::Infeasible)
            .then_some("That there is no solution was not proved here."),
        Some(_) => {
            Some("Each path keeps every rule. Whether the front is complete was not checked.")
        }
        None if is_optimal => {
            Some("It keeps every rule. Its lower bound was not checked, nor that it is optimal.")
        }
        None if solution.lower_bound.is_some() => {
            Some("It keeps every rule. Its lower bound was not checked.")
        }
        None => Some("It keeps every rule."),
    };
    let mut sentences = Vec::from_iter(own.map(String::from));
    sentences.extend(match solution.alternatives.len() {
        0 => None,
        1 => Some("The same holds for its alternative.".to_owned()),
        count => Some(format!("The same holds for its {count} alternatives.")),
    });
    let what_if = "The figures of the what-if agree with the plan's, but have no plans to replay.";
    sentences.extend((!solution.what_if.is_empty()).then(|| what_if.to_owned()));
    sentences
}

fn claim(solution: &Solution) -> String {
    match (&solution.front, solution.makespan, solution.value) {
        _ if solution.is_empty() => {
            format!("it holds nothing to replay, and its status is {}", solution.status)
        }
        (Some(front), ..) => format!("a front of size {}", front.len()),
        (_, Some(makespan), value) => {
            let objective = solution.objective.as_ref().zip(value);
            let value =
                objective.map(|(name, value)| format!("{name} {value}, ")).unwrap_or_default();
            let late = match solution.late_jobs().len() {
                _ if solution.jobs.is_empty() => String::new(),
                late => format!(", {late} of {} jobs late", solution.jobs.len()),
            };
            let cost = solution.cost.map(|cost| format!(", cost {cost}")).unwrap_or_default();
            format!("{value}makespan {makespan}{cost}{late}")
        }
        (_, _, value) => format!("value {}", value.unwrap_or_default()),
    }
}
