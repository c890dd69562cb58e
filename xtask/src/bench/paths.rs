//! The suites of paths under several weights.

use std::collections::HashSet;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use ordered_float::OrderedFloat;
use serde_json::Value;

use super::known::Known;
use super::runner::{Instance, Run, Runner};
use super::table::{geometric_mean, head, largest, time, versus};

/// A network that is too large for a proof.
const LARGE: &str = "grid300-uniform-m5-s3";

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
        ratios.extend(ratio);
    }
    let how = runner.how_peers_run();
    println!(
        "\nGeometric mean over the {} that HiGHS proves, {how}: {:.0}x.",
        ratios.len(),
        geometric_mean(&ratios)
    );
    let Run { range, .. } = runner.run("route", &runner.generate(LARGE)?, "--time-limit 10")?;
    println!("\n{LARGE} after 10 s: {range}, a gap of {:.2}%.", range.gap());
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
    head("Trip in Sydney | Min-max | Search | Pareto vectors | Search | Whole process | BOA*");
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
        let [own, peer] = beside_boa(runner, &instance, [from, to], size)?
            .map_or([time(front.wall), String::new()], |seconds| seconds.map(time));
        println!(
            "| {from} to {to} | {} | {} | {found} | {} | {own} | {peer} |",
            best.range,
            time(best.seconds),
            time(front.seconds)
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

/// So often each whole process runs, in turn with the other.
const BOA_REPEATS: usize = 21;

/// The median seconds of our whole process and of BOA*'s, if it is there, on a network of two weights
/// with three decimals. It reads whole numbers from a prepared file, without the arcs out of zones.
fn beside_boa(
    runner: &Runner<'_>,
    instance: &Instance,
    ends: [u32; 2],
    size: usize,
) -> Result<Option<[f64; 2]>> {
    let Some(program) = &runner.args.boa else { return Ok(None) };
    let (json, prepared) = (runner.scratch("boa.json"), runner.scratch("boa.txt"));
    runner.convert(instance, &json.display().to_string())?;
    let network: Value = serde_json::from_slice(&std::fs::read(json)?)?;
    let list = |key: &str| network[key].as_array().context("a network has vertices and arcs");
    let zones = list("vertices")?.iter().filter(|vertex| vertex["zone"] == true);
    let zones: HashSet<&Value> = zones.map(|vertex| &vertex["id"]).collect();
    let line = |arc: &Value| {
        let [from, to] = ["from", "to"].map(|end| arc[end].as_str().unwrap_or_default());
        let [first, second] = [0, 1].map(|k| 1000.0 * arc["times"][k].as_f64().unwrap_or_default());
        format!("{from} {to} {first:.0} {second:.0}\n")
    };
    let lines: Vec<_> =
        list("arcs")?.iter().filter(|arc| !zones.contains(&arc["from"])).map(line).collect();
    std::fs::write(
        &prepared,
        format!("{} {}\n{}", list("vertices")?.len(), lines.len(), lines.concat()),
    )?;

    let (mut own, mut seconds) = (Vec::new(), Vec::new());
    for _ in 0..BOA_REPEATS {
        own.push(runner.run("route", instance, "--objective pareto")?.wall);
        let start = Instant::now();
        let output =
            Command::new(program).arg(&prepared).args(ends.map(|end| end.to_string())).output()?;
        seconds.push(start.elapsed().as_secs_f64());
        let found = String::from_utf8_lossy(&output.stdout).split(';').nth(2).map(str::parse);
        ensure!(found == Some(Ok(size)), "BOA* answered {output:?}");
    }
    Ok(Some([own, seconds].map(|mut all| {
        all.sort_by_key(|&seconds| OrderedFloat(seconds));
        all[all.len() / 2]
    })))
}

/// Networks and accuracies on which the ABV scheme's dynamic programme has much to do.
const HARD_FOR_ABV: [(&str, f64); 3] = [
    ("grid40-uniform-m10-s1", 0.001),
    ("layers26x8-uniform-m10-s1", 0.0005),
    ("grid35-uniform-m10-s2", 0.0005),
];
/// So many pairs of runs are made. A shared host changes its speed by the minute, so a run is only
/// set against the one beside it.
const ABV_REPEATS: usize = 5;
/// Their whole times get so many further values each, so that the scheme has something to round.
const FINER: u64 = 100_000;

pub(super) fn abv(runner: &Runner<'_>) -> Result<()> {
    head(
        "Network, with five more digits | Epsilon | Step in ticks | One thread | Two | Speed-up | Range",
    );
    for (name, epsilon) in HARD_FOR_ABV {
        let (instance, vertex_count) = with_more_digits(runner, name)?;
        let on = |threads: u32| {
            let flags = format!("--algorithm abv --epsilon {epsilon} --threads {threads}");
            runner.run("route", &instance, &flags)
        };
        let (mut pairs, mut bound) = (Vec::new(), 0.0);
        for _ in 0..ABV_REPEATS {
            let runs = [on(1)?, on(2)?];
            ensure!(
                runs[0].json["path"] == runs[1].json["path"],
                "{name}: the threads change the path"
            );
            pairs.push([runs[0].seconds, runs[1].seconds]);
            bound = runs[0].range.lower;
        }
        let speed_up = |[one, two]: [f64; 2]| one / two;
        pairs.sort_by_key(|&pair| OrderedFloat(speed_up(pair)));
        let (median, step) = (pairs[ABV_REPEATS / 2], epsilon * bound / vertex_count as f64);
        println!(
            "| {name} | {epsilon} | about {step:.0} | {} | {} | {:.2} | {:.2}–{:.2} |",
            time(median[0]),
            time(median[1]),
            speed_up(median),
            speed_up(pairs[0]),
            speed_up(pairs[ABV_REPEATS - 1])
        );
    }
    Ok(())
}

/// A generated network with random digits appended to its times, and its number of vertices.
fn with_more_digits(runner: &Runner<'_>, name: &str) -> Result<(Instance, usize)> {
    let mut network: Value = serde_json::from_slice(&std::fs::read(&runner.generate(name)?[0])?)?;
    let (mut rng, mut vertices) = (fastrand::Rng::with_seed(1), HashSet::new());
    for arc in network["arcs"].as_array_mut().context("a network has arcs")? {
        vertices.extend(["from", "to"].map(|end| arc[end].to_string()));
        for time in arc["times"].as_array_mut().context("an arc has times")? {
            *time = (time.as_u64().context("a whole time")? * FINER + rng.u64(..FINER)).into();
        }
    }
    let path = runner.scratch(&format!("{name}-finer.json"));
    std::fs::write(&path, network.to_string())?;
    Ok((vec![path.display().to_string()], vertices.len()))
}
