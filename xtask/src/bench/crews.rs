//! The suites for several crews at a stage, alone and with a route.

use anyhow::{Result, ensure};

use super::known::{Known, Range};
use super::limits::random_shop;
use super::runner::Runner;
use super::table::{head, mean, time};
use super::trips;

/// The `pra` set has its classes in blocks of so many instances. The settings were tuned on the second
/// of each block, so the suite takes two others.
const PRA_BLOCK: usize = 90;
const PRA_PLACES: [usize; 2] = [2, 47];

/// Networks whose names end in their crews, without the seed.
const NETWORKS: [(&str, &str); 12] = [
    ("grid5-uniform-m2", "22"),
    ("grid5-uniform-m3", "212"),
    ("layers6x4-uniform-m3", "222"),
    ("grid6-heavy-m4", "2121"),
    ("grid12-uniform-m2", "32"),
    ("grid12-uniform-m3", "212"),
    ("layers15x6-split-m3", "222"),
    ("geo500-length-m3", "312"),
    ("grid20-length-m4", "2131"),
    ("geo800-length-m5", "31212"),
    ("grid15-heavy-m4", "2222"),
    ("grid25-uniform-m5", "22322"),
];
/// Optima in fixed order, from a separate label-setting program.
const FIXED_NETWORKS: [(&str, f64); 3] = [
    ("grid15-uniform-m3-s1-c212", 1375.0),
    ("geo1000-length-m5-s1-c21321", 1867.0),
    ("grid10-split-m4-s1-c2222", 1326.0),
];
/// The trip, its crews and its optimum in fixed order.
const FIXED_TRIPS: [(usize, [u32; 3], f64); 4] = [
    (1, [2, 1, 2], 7190.7712),
    (1, [3, 2, 3], 3767.06685),
    (2, [2, 1, 2], 9974.8875),
    (2, [3, 2, 3], 5606.38935),
];

pub(super) fn pra(runner: &Runner<'_>) -> Result<()> {
    head("Instance | Jobs x stages | Published | pathshop | Above the published result | Gap");
    let rows = Known::read(runner.data("flowshop/hybrid/best-known-pra.csv")?)?;
    let (mut above, mut gaps) = (Vec::new(), Vec::new());
    for row in rows.chunks(PRA_BLOCK).flat_map(|block| PRA_PLACES.map(|place| &block[place])) {
        let instance = runner
            .unpacked("flowshop/hybrid/pra-instances.tar.gz", &format!("pra/{}.txt", row.name()))?;
        let (known, own) =
            (row.range(""), runner.run("schedule", &instance, "--time-limit 10")?.range);
        own.agrees(known, row.name())?;
        let size = format!("{} x {}", row.number("jobs"), row.number("stages"));
        println!(
            "| {} | {size} | {known} | {own} | {:.2}% | {:.2}% |",
            row.name(),
            own.above(known),
            own.gap()
        );
        above.push(own.above(known));
        gaps.push(own.gap());
    }
    let count = |is_counted: fn(&&f64) -> bool| above.iter().filter(is_counted).count();
    let (better, worse) = (count(|it| **it < 0.0), count(|it| **it > 0.0));
    println!(
        "\nOn average {:.2}% above, with a gap of {:.2}%. {better} are better and {worse} worse.",
        mean(&above),
        mean(&gaps)
    );
    Ok(())
}

/// It lists only the instances that are not proved within a second.
pub(super) fn carlier_neron(runner: &Runner<'_>) -> Result<()> {
    head("Instance | Reference | pathshop | Search");
    let (rows, mut proved, mut reached) =
        (Known::read(runner.data("flowshop/hybrid/reference-cn.csv")?)?, 0, 0);
    for row in &rows {
        let instance = runner
            .unpacked("flowshop/hybrid/cn-instances.tar.gz", &format!("cn/{}.txt", row.name()))?;
        let (known, run) = (row.range(""), runner.run("schedule", &instance, "--time-limit 10")?);
        run.range.agrees(known, row.name())?;
        proved += usize::from(run.range.is_proved());
        reached += usize::from(run.range.upper <= known.upper);
        if run.seconds > 1.0 {
            println!("| {} | {known} | {} | {} |", row.name(), run.range, time(run.seconds));
        }
    }
    println!("\nOf {}, {reached} reach the reference and {proved} are proved.", rows.len());
    Ok(())
}

pub(super) fn fixed_order(runner: &Runner<'_>) -> Result<()> {
    head("Instance | Result | Search");
    let measure = |name: &str, instance, optimum: f64| {
        let run = runner.timed("solve", &instance, "--order fixed")?;
        println!("| {name} | {} | {} |", run.range, time(run.seconds));
        run.range.agrees(Range { lower: optimum, upper: optimum }, name)
    };
    for (trip, crews, optimum) in FIXED_TRIPS {
        let (name, instance) = trips::with_crews(runner, trip, crews)?;
        measure(&name, instance, optimum)?;
    }
    FIXED_NETWORKS
        .into_iter()
        .try_for_each(|(name, optimum)| measure(name, runner.generate(name)?, optimum))
}

pub(super) fn free_order(runner: &Runner<'_>) -> Result<()> {
    head("Instance | CP-SAT | pathshop | Gap | Search");
    for seed in &runner.args.seeds {
        let mut gaps = Vec::new();
        for (shape, crews) in NETWORKS {
            let name = format!("{shape}-s{seed}-c{crews}");
            let instance = runner.generate(&name)?;
            let peer = runner
                .peer("cpsat.py", &instance, &["10", "2"])?
                .map_or(Range::UNKNOWN, |(range, _)| range);
            let run = runner.run("solve", &instance, "")?;
            run.range.agrees(peer, &name)?;
            println!(
                "| {name} | {peer} | {} | {:.2}% | {} |",
                run.range,
                run.range.gap(),
                time(run.seconds)
            );
            gaps.push(run.range.gap());
        }
        let proved = gaps.iter().filter(|&&gap| gap == 0.0).count();
        println!("| Seed {seed} | | {proved} proved | {:.2}% | |", mean(&gaps));
    }
    for trip in (1..=2).filter(|_| runner.args.data.is_some()) {
        let (name, instance) = trips::with_crews(runner, trip, [2, 1, 2])?;
        let run = runner.run("solve", &instance, "")?;
        println!("| {name} | | {} | {:.2}% | {} |", run.range, run.range.gap(), time(run.seconds));
    }
    Ok(())
}

pub(super) fn large(runner: &Runner<'_>) -> Result<()> {
    head(
        "Jobs x stages, with 3 crews each | Limit | Result | Gap | Search | Whole process | Peak memory",
    );
    for (jobs, limit) in [(5000, 10), (5000, 1), (50_000, 10), (50_000, 1)] {
        let mut instance = random_shop(runner, jobs, 20)?;
        instance.extend((1..=20).map(|stage| format!("--crews=M{stage}=3")));
        let run = runner.run("schedule", &instance, &format!("--time-limit {limit}"))?;
        ensure!(run.range.upper.is_finite(), "{jobs} jobs got no schedule");
        let (gap, search, whole) = (run.range.gap(), time(run.seconds), time(run.wall));
        println!(
            "| {jobs} x 20 | {limit} s | {} | {gap:.2}% | {search} | {whole} | {:.0} MiB |",
            run.range, run.mebibytes
        );
    }
    Ok(())
}
