//! `solve`, `schedule` and `route`.

use anyhow::{Context, Result};
use combined::Status;
use combined::solution::{Solution, Task};
use formats::{Kind, Loaded};
use report::{Report, printable};

use crate::args::Job;
use crate::console;
use crate::exit::Exit;
use crate::outputs::SolutionFile;
use crate::signals::Signals;
use crate::watch;

pub(crate) fn run(task: Task, Job { input, options, common }: &Job) -> Result<Exit> {
    let mut request = options.request(task)?;
    let mut inputs = input.paths();
    inputs.extend(&common.start);
    let outputs = common.output.iter().map(|path| SolutionFile::new(path, &inputs));
    let mut outputs = outputs.collect::<Result<Vec<_>>>()?;
    // A pipe without a reader must not cost the files.
    outputs.sort_by_key(SolutionFile::is_stream);
    let signals = Signals::new()?;
    if let Some(start) = &common.start {
        request = request.start(formats::solution::read(start)?);
    }
    let mut loaded =
        input.read(Some(if task == Task::Schedule { Kind::Jobs } else { Kind::Network }))?;
    if task != Task::Schedule {
        loaded.problem().with_context(|| input.name())?;
    }
    outputs.iter().try_for_each(|output| output.suits(task, &loaded))?;
    let of_the_route = loaded.resolve(request.rules_mut())?;
    of_the_route.iter().for_each(console::warning);
    loaded.warnings.extend(of_the_route);
    let is_for_people = !common.json || outputs.iter().any(SolutionFile::is_report);
    let request = request.default_caps(&loaded.caps).baselines(is_for_people);
    request.warnings().iter().for_each(console::warning);

    let (solution, failures) = signals.shield(|| {
        let mut solution =
            watch::solve(&loaded.instance, request, common.volume.voice(), &signals)?;
        // The summary itself says what rounding has cost.
        let lost = solution.lost_to_rounding();
        solution.warnings.iter().filter(|&it| Some(it) != lost.as_ref()).for_each(console::warning);
        if let Some(calendar) = loaded.calendar().cloned() {
            let known = solution.warnings.len();
            solution.set_calendar(calendar);
            solution.warnings[known..].iter().for_each(console::warning);
        }
        solution.title.clone_from(&common.title);
        solution.warnings.splice(..0, loaded.warnings.iter().cloned());
        // One output that fails must not cost the others.
        let write = |output: &SolutionFile| output.write(&loaded, &solution, &input.name()).err();
        let failures: Vec<_> = outputs.iter().filter_map(write).collect();
        // A second signal, as `timeout` sends to the whole group, must not cut this off either.
        print(&loaded, &solution, common.json)?;
        anyhow::Ok((solution, failures))
    })?;
    if solution.status == Status::Infeasible
        && let Some(reason) = formats::explain_no_path(&loaded.problem()?)
    {
        console::log(reason);
    } else if let Some(obstacle) = solution.obstacle.as_ref().filter(|_| common.json) {
        console::log(obstacle);
    }
    failures.iter().map(console::describe).for_each(console::error);
    Ok(if !failures.is_empty() {
        Exit::BadInput
    } else if signals.has_come() {
        Exit::Interrupted
    } else if solution.is_empty() {
        Exit::NoSolution
    } else {
        Exit::Done
    })
}

fn print(loaded: &Loaded, solution: &Solution, json: bool) -> Result<()> {
    if json {
        return console::out(|out| formats::solution::write_json(solution, out));
    }
    let mut summary = Report::new(&loaded.instance, solution)?.summary(console::screen());
    if let Some(columns) = &loaded.columns {
        summary += &format!("\nColumns   {}\n", printable(columns));
    }
    console::out(|out| out.write_all(summary.as_bytes()))
}
