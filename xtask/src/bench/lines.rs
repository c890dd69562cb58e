//! The suites for flow shops without waiting, with blocking and with setups.

use anyhow::{Context, Result};

use super::known::Known;
use super::runner::{Instance, Runner};
use super::shops::{by_group, instance, size};
use super::table::{head, time};

pub(super) fn no_wait(runner: &Runner<'_>) -> Result<()> {
    by_group(runner, &known(runner, "nowait")?, size, "--no-wait --time-limit 10")
}

pub(super) fn blocking(runner: &Runner<'_>) -> Result<()> {
    by_group(runner, &known(runner, "blocking")?, size, "--blocking --time-limit 10")
}

pub(super) fn setups(runner: &Runner<'_>) -> Result<()> {
    let group =
        |row: &Known| format!("{}, {}", row.name().split('_').next().unwrap_or(""), size(row));
    by_group(runner, &known(runner, "setups")?, group, "--time-limit 10")
}

/// Four instances for each rule, from the smallest size up to where the peer still finds a schedule.
const SIDE_BY_SIDE: [(&str, [&str; 4]); 3] = [
    ("no-wait", ["ta002", "ta012", "ta022", "ta042"]),
    ("blocking", ["ta002", "ta012", "ta022", "ta042"]),
    ("setups", ["SDST10_ta002", "SDST50_ta012", "SDST100_ta022", "SDST125_ta032"]),
];

pub(super) fn peers(runner: &Runner<'_>) -> Result<()> {
    head("Rule | Instance | PyJobShop, 20 s | Time | pathshop, 1 s | Time");
    let mut losses = 0;
    for (rule, names) in SIDE_BY_SIDE {
        for name in names {
            let instance = instance(runner, name)?;
            let (peer, seconds) = runner
                .peer("pyjobshop_line.py", &runner.as_json(&instance)?, &[rule, "20", "2"])?
                .context("this suite needs --python FILE")?;
            let flag = if rule == "setups" { String::new() } else { format!("--{rule}") };
            let run = runner.run("schedule", &instance, &format!("{flag} --time-limit 1"))?;
            run.range.agrees(peer, name)?;
            losses += u32::from(run.range.upper > peer.upper);
            println!(
                "| {rule} | {name} | {peer} | {} | {} | {} |",
                time(seconds),
                run.range,
                time(run.seconds)
            );
        }
    }
    println!("\nMakespans worse than PyJobShop's: {losses}.");
    Ok(())
}

fn known(runner: &Runner<'_>, rule: &str) -> Result<Vec<Known>> {
    Known::read(runner.data(&format!("flowshop/variants/best-known-{rule}.csv"))?)
}

/// One of the instances with setups, by its name.
pub(super) fn with_setups(runner: &Runner<'_>, name: &str) -> Result<Instance> {
    runner.unpacked("flowshop/variants/setups-instances.tar.gz", &format!("sdst/{name}.txt"))
}
