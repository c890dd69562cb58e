//! How far a search overruns its time limit on instances of extreme shapes.

use std::fmt::Write;

use anyhow::Result;

use super::large_rules;
use super::runner::{Instance, Runner};
use super::table::{head, largest, time};

const LIMIT: f64 = 1.0;
/// Long, wide, and with many machines.
const NETWORKS: [&str; 6] = [
    "layers20000x1-uniform-m4-s1",
    "ladder20000-uniform-m5-s1",
    "layers3x300-split-m5-s1",
    "grid200-uniform-m5-s1",
    "grid10-uniform-m300-s1",
    "ladder50-uniform-m1000-s1",
];
const ON_NETWORKS: [(&str, &str); 6] = [
    ("solve", ""),
    ("solve", "--permutation"),
    ("solve", "--algorithm par --epsilon 0.001"),
    ("route", ""),
    ("route", "--objective pareto"),
    ("route", "--algorithm abv --epsilon 0.001"),
];
/// Jobs and machines.
const SHOPS: [(u32, u32); 4] = [(100_000, 5), (5000, 100), (200, 1000), (20, 10_000)];
const ON_SHOPS: [&str; 3] = ["", "--permutation", "--algorithm neh"];

pub(super) fn run(runner: &Runner<'_>) -> Result<()> {
    head("Instance | Command | Search | Overrun | Whole process | Peak memory");
    let mut overruns = Vec::new();
    let mut measure = |name: &str, instance: &Instance, command: &str, flags: &str| -> Result<()> {
        let run = runner.run(command, instance, &format!("{flags} --time-limit {LIMIT}"))?;
        let overrun = 100.0 * (run.seconds / LIMIT - 1.0).max(0.0);
        println!(
            "| {name} | {command} {flags} | {:.3} s | {overrun:.1}% | {} | {:.0} MiB |",
            run.seconds,
            time(run.wall),
            run.mebibytes
        );
        overruns.push(overrun);
        Ok(())
    };
    for name in NETWORKS {
        let instance = runner.generate(name)?;
        for (command, flags) in ON_NETWORKS {
            measure(name, &instance, command, flags)?;
        }
    }
    for (jobs, machines) in SHOPS {
        let instance = random_shop(runner, jobs, machines)?;
        for flags in ON_SHOPS {
            measure(&format!("{jobs} x {machines}"), &instance, "schedule", flags)?;
        }
    }
    println!("\nThe largest overrun of {LIMIT} s is {:.1}%.", largest(&overruns));
    large_rules::run(runner)
}

/// A flow shop with times from 1 to 99.
pub(super) fn random_shop(runner: &Runner<'_>, jobs: u32, machines: u32) -> Result<Instance> {
    let path = runner.scratch(&format!("{jobs}x{machines}.txt"));
    let (mut rng, mut text) = (fastrand::Rng::with_seed(1), format!("{jobs} {machines}\n"));
    for cell in 1..=jobs * machines {
        write!(text, "{}{}", rng.u32(1..100), if cell % machines == 0 { '\n' } else { ' ' })?;
    }
    std::fs::write(&path, text)?;
    Ok(vec![path.display().to_string()])
}
