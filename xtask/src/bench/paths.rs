//! The suites of paths under several weights.

use anyhow::{Result, ensure};

use super::known::Known;
use super::runner::Runner;
use super::table::{geometric_mean, head, largest, time, versus};

pub(super) fn min_max(runner: &Runner<'_>) -> Result<()> {
    head("Network | HiGHS | Time | pathshop | Time | Ratio");
    let mut ratios = Vec::new();
    for row in Known::reference()? {
        let instance = runner.generate(row.name())?;
        let recorded = (row.range("minmax_"), row.number("highs_seconds"));
        let (peer, seconds) = runner.peer("highs.py", &instance, &["20"])?.unwrap_or(recorded);
        let run = runner.timed("route", &instance, "--time-limit 10")?;
        [peer, recorded.0].into_iter().try_for_each(|other| run.range.agrees(other, row.name()))?;
        let ratio = versus(row.name(), (peer, seconds), (run.range, run.seconds));
        ratios.extend(ratio.filter(|_| seconds >= 0.5));
    }
    let how = runner.how_peers_run();
    println!(
        "\nGeometric mean over the {} that HiGHS proves in 0.5 s or more, {how}: {:.0}x.",
        ratios.len(),
        geometric_mean(&ratios)
    );
    Ok(())
}

/// From, to, the min-max value, and the size of the front by BOA*, T-MDA and EMOA*.
const SYDNEY: [(u32, u32, f64, usize); 3] =
    [(7667, 27161, 109.46, 108), (21919, 9482, 102.986, 14), (31470, 24576, 63.1, 20)];

/// The optima of Beasley and Christofides (1989). One file has no feasible path.
#[rustfmt::skip]
const CONSTRAINED: [f64; 24] = [
    131., 131., 2., 2., 100., 100., 6., 14., 420., 420., 6., 6.,
    448., f64::INFINITY, 9., 17., 652., 652., 6., 6., 858., 858., 4., 5.,
];

pub(super) fn roads(runner: &Runner<'_>) -> Result<()> {
    head("Trip in Sydney | Min-max | Search | Pareto vectors | Search | Whole process");
    for (from, to, value, size) in SYDNEY {
        let flags = format!("--from {from} --to {to} --weight length --weight free_flow_time");
        let instance = runner.network("networks/tntp/Sydney_net.tntp", &flags)?;
        let (best, front) = (
            runner.timed("route", &instance, "")?,
            runner.timed("route", &instance, "--objective pareto")?,
        );
        let found = front.json["front"].as_array().map_or(0, Vec::len);
        ensure!(
            (best.range.upper, found) == (value, size),
            "from {from}: {} and {found} vectors",
            best.range
        );
        println!(
            "| {from} to {to} | {} | {} | {found} | {} | {} |",
            best.range,
            time(best.seconds),
            time(front.seconds),
            time(front.wall)
        );
    }
    let mut seconds = Vec::new();
    for (number, optimum) in (1..).zip(CONSTRAINED) {
        let run = runner.run(
            "route",
            &vec![runner.data(&format!("networks/orlib-rcsp/rcsp{number}.txt"))?],
            "--objective constrained",
        )?;
        ensure!(
            run.range.upper == optimum && run.json["stopped_by"].is_null(),
            "rcsp{number}: {}",
            run.range
        );
        seconds.push(run.seconds);
    }
    println!(
        "\nAll {} constrained files are settled as published, the slowest in {}.",
        seconds.len(),
        time(largest(&seconds))
    );
    Ok(())
}
