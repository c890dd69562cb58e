//! Whether a short time limit and Ctrl-C hold where a rule has far more data than usual.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use serde_json::{Value, json};

use super::runner::{Instance, Runner};
use super::table::{head, time};

const LIMIT: f64 = 0.1;

pub(super) fn run(runner: &Runner<'_>) -> Result<()> {
    println!();
    head("Instance | Rule | `convert` | Whole process with a limit of 0.1 s | After Ctrl-C");
    let families = save(runner, "families", &many_families(900))?;
    let wide = save(runner, "wide", &chain(6, 20_000))?;
    let long = save(runner, "long", &chain(15_000, 4))?;
    let bans: String = (0..15_000).map(|step| format!(" --avoid a{}", 4 * step)).collect();
    for (name, instance, rule, flags) in [
        ("900 families", &families, "setups", ""),
        ("6 x 20,000 arcs", &wide, "a fixed order", "--order fixed"),
        ("6 x 20,000 arcs", &wide, "blocking", "--blocking"),
        ("15,000 x 4 arcs", &long, "15,000 bans", &bans),
    ] {
        let started = Instant::now();
        runner.as_json(instance)?;
        let convert = started.elapsed();
        let run = runner.run("solve", instance, &format!("{flags} --time-limit {LIMIT}"))?;
        let delay = delay_after_interrupt(runner, instance, flags, convert)?;
        let delay = delay.map_or("it has ended before".to_owned(), time);
        let convert = time(convert.as_secs_f64());
        println!("| {name} | {rule} | {convert} | {} | {delay} |", time(run.wall));
    }
    Ok(())
}

/// The seconds from a Ctrl-C, which comes after `wait`, to the end of the process.
fn delay_after_interrupt(
    runner: &Runner<'_>,
    instance: &Instance,
    flags: &str,
    wait: Duration,
) -> Result<Option<f64>> {
    let mut solve = Command::new(runner.binary());
    solve.arg("solve").args(instance).args(flags.split_whitespace());
    let mut child = solve.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    std::thread::sleep(wait);
    if child.try_wait()?.is_some() {
        return Ok(None);
    }
    let sent = Instant::now();
    let signal = Command::new("kill").args(["-INT", &child.id().to_string()]).status()?;
    child.wait()?;
    ensure!(signal.success(), "cannot send the signal");
    Ok(Some(sent.elapsed().as_secs_f64()))
}

/// A network of so many steps, each with so many parallel arcs, on five machines.
fn chain(steps: usize, width: usize) -> Value {
    let mut rng = fastrand::Rng::with_seed(1);
    let arc = |arc: usize| {
        let (step, times) = (arc / width, [(); 5].map(|()| rng.u32(1..1000)));
        json!({"id": format!("a{arc}"), "from": format!("v{step}"), "to": format!("v{}", step + 1), "times": times})
    };
    let arcs: Vec<Value> = (0..steps * width).map(arc).collect();
    json!({"machines": ["1", "2", "3", "4", "5"], "source": "v0", "target": format!("v{steps}"), "arcs": arcs})
}

/// A network in which each arc is a family of its own, with setups between all of them.
fn many_families(count: usize) -> Value {
    let (mut network, mut rng) = (chain(count / 3, 3), fastrand::Rng::with_seed(2));
    let setup = |pair: usize| json!({"from": format!("a{}", pair / count), "to": format!("a{}", pair % count), "time": rng.u32(50..100)});
    network["setups"] = (0..count * count).map(setup).collect();
    network
}

fn save(runner: &Runner<'_>, name: &str, network: &Value) -> Result<Instance> {
    let path = runner.scratch(&format!("{name}.json"));
    std::fs::write(&path, network.to_string())?;
    Ok(vec![path.display().to_string()])
}
