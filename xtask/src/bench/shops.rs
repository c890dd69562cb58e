//! The flow shop suites.

use anyhow::{Result, ensure};

use super::known::{Known, Range};
use super::runner::{Instance, Runner};
use super::table::{head, largest, mean, time};
use crate::project;

pub(super) fn kernels() -> Result<()> {
    let status = project::cargo()
        .args(["bench", "--quiet", "--package", "flowshop", "--bench", "kernels"])
        .status()?;
    ensure!(status.success(), "the kernels' benchmark failed");
    Ok(())
}

pub(super) fn taillard(runner: &Runner<'_>) -> Result<()> {
    let mut rows = Known::read(runner.data("flowshop/best-known.csv")?)?;
    rows.retain(|row| row.name().starts_with("ta"));
    by_group(runner, &rows, size, "--permutation --time-limit 2")
}

pub(super) fn vrf(runner: &Runner<'_>) -> Result<()> {
    let mut rows = Known::read(runner.data("flowshop/best-known.csv")?)?;
    rows.retain(|row| {
        row.name().starts_with("VFR") && row.name().ends_with("_1") && row.number("jobs") >= 100.0
    });
    rows.sort_by_key(|row| row.number("machines") as u32);
    by_group(
        runner,
        &rows,
        |row| format!("100 to 800 x {}", row.number("machines")),
        "--permutation --time-limit 10",
    )
}

pub(super) fn any_order(runner: &Runner<'_>) -> Result<()> {
    let mut rows = Known::read(runner.data("flowshop/best-known-nonpermutation.csv")?)?;
    rows.retain(|row| row.name().starts_with("ta") && row.number("jobs") == 20.0);
    by_group(runner, &rows, size, "--time-limit 10")
}

/// The best makespan of dogs-pfsp and pbb after 2 s on one thread, and whether it was proved.
const PEERS: [(u32, f64, bool); 12] = [
    (1, 1278.0, true),
    (11, 1582.0, true),
    (21, 2327.0, false),
    (31, 2724.0, true),
    (41, 2991.0, true),
    (51, 3868.0, false),
    (61, 5493.0, true),
    (71, 5770.0, true),
    (81, 6291.0, false),
    (91, 10932.0, false),
    (101, 11430.0, false),
    (111, 26192.0, false),
];

pub(super) fn peers(runner: &Runner<'_>) -> Result<()> {
    head("Instance | Best peer | pathshop | Time");
    for (number, upper, proved) in PEERS {
        let run = runner.run(
            "schedule",
            &runner.generate(&format!("taillard {number}"))?,
            "--permutation --time-limit 2 --threads 1",
        )?;
        run.range.agrees(
            Range { lower: if proved { upper } else { 0.0 }, upper },
            &format!("ta{number:03}"),
        )?;
        let bold = if proved { "**" } else { "" };
        println!("| ta{number:03} | {bold}{upper}{bold} | {} | {} |", run.range, time(run.seconds));
    }
    Ok(())
}

fn size(row: &Known) -> String {
    format!("{} x {}", row.number("jobs"), row.number("machines"))
}

fn instance(runner: &Runner<'_>, name: &str) -> Result<Instance> {
    match name.strip_prefix("ta") {
        Some(number) => runner.generate(&format!("taillard {}", number.trim_start_matches('0'))),
        None => Ok(vec![runner.data(&format!("flowshop/vrf/{name}_Gap.txt"))?]),
    }
}

fn by_group(
    runner: &Runner<'_>,
    rows: &[Known],
    group: impl Fn(&Known) -> String,
    flags: &str,
) -> Result<()> {
    let line = |name: &str, results: &[(f64, Range)]| {
        let (deviations, gaps): (Vec<f64>, Vec<f64>) =
            results.iter().map(|(deviation, range)| (*deviation, range.gap())).unzip();
        let proved = results.iter().filter(|(_, range)| range.is_proved()).count();
        println!(
            "| {name} | {:.2}% | {:.2}% | {proved} of {} | {:.2}% |",
            mean(&deviations),
            largest(&deviations),
            results.len(),
            mean(&gaps)
        );
    };
    head("Jobs x machines | Mean deviation | Worst | Proved | Mean gap");
    let mut all = Vec::new();
    for rows in rows.chunk_by(|a, b| group(a) == group(b)) {
        for row in rows {
            let (run, known) =
                (runner.run("schedule", &instance(runner, row.name())?, flags)?, row.range(""));
            run.range.agrees(known, row.name())?;
            all.push((run.range.above(known), run.range));
        }
        line(&group(&rows[0]), &all[all.len() - rows.len()..]);
    }
    line("All", &all);
    Ok(())
}
