//! The suites for the total completion time and the total tardiness.

use anyhow::{Context, Result};
use serde_json::{Value, json};

use super::known::Known;
use super::runner::{Instance, Runner};
use super::shops::{instance, size};
use super::table::{head, mean};

/// The jobs, the stages and the families of the made-up order books.
const ORDER_BOOKS: [[u32; 3]; 5] = [[40, 3, 4], [60, 5, 6], [100, 4, 5], [150, 3, 8], [200, 4, 6]];

/// Two instances of each size, which the settings were not tuned on.
pub(super) fn completion(runner: &Runner<'_>) -> Result<()> {
    head("Instance | Jobs x machines | Best known | pathshop | Above the best known | Gap");
    let (rows, mut above) =
        (Known::read(runner.data("flowshop/flowtime/best-known.csv")?)?, Vec::new());
    for row in rows.chunks(10).take(12).flat_map(|size| [&size[3], &size[7]]) {
        let own = runner
            .run(
                "schedule",
                &instance(runner, row.name())?,
                "--permutation --objective total-completion",
            )?
            .range;
        let known = row.range("");
        println!(
            "| {} | {} | {} | {own} | {:.2}% | {:.1}% |",
            row.name(),
            size(row),
            known.upper,
            own.above(known),
            own.gap()
        );
        above.push(own.above(known));
    }
    println!("\nOn average {:.2}% above the best known.", mean(&above));
    Ok(())
}

/// Each size up to 250 jobs, with four of the nine settings of the due dates in turn.
pub(super) fn tardiness(runner: &Runner<'_>) -> Result<()> {
    head("Instance | Best known | pathshop");
    let rows = Known::read(runner.data("flowshop/tardiness/best-known.csv")?)?;
    let second =
        rows.iter().filter(|row| row.number("jobs") <= 250.0 && row.name().ends_with("_2"));
    let (mut known_sum, mut own_sum, mut missed_zeros) = (0.0, 0.0, 0);
    for (_, row) in second.enumerate().filter(|(place, _)| (place / 9 + 2 * (place % 9)) % 9 < 4) {
        let instance = runner.unpacked(
            "flowshop/tardiness/vrm-instances.tar.gz",
            &format!("vrm/{}.txt", row.name()),
        )?;
        let (known, own) = (
            row.range("").upper,
            runner.run("schedule", &instance, "--permutation --objective total-tardiness")?.range,
        );
        println!("| {} | {known} | {own} |", row.name());
        (known_sum, own_sum) = (known_sum + known, own_sum + own.upper);
        missed_zeros += u32::from(known == 0.0 && own.upper > 0.0);
    }
    println!(
        "\nThe sum is {:.2}% above the best known, and {missed_zeros} zeros are missed.",
        100.0 * (own_sum / known_sum - 1.0)
    );
    Ok(())
}

pub(super) fn order_books(runner: &Runner<'_>) -> Result<()> {
    head("Jobs x stages | Families | PyJobShop, 60 s | pathshop, 10 s");
    for size @ [jobs, stages, families] in ORDER_BOOKS {
        let instance = order_book(runner, size)?;
        let (peer, _) = runner
            .peer("pyjobshop_orders.py", &instance, &["60", "2"])?
            .context("this suite needs --python FILE")?;
        let own = runner.run("schedule", &instance, "--objective total-tardiness")?.range;
        own.agrees(peer, &instance[0])?;
        println!("| {jobs} x {stages} | {families} | {peer} | {own} |");
    }
    Ok(())
}

/// A factory with one to three crews at a stage, whose due dates are somewhat too tight.
fn order_book(runner: &Runner<'_>, [jobs, stages, families]: [u32; 3]) -> Result<Instance> {
    let mut rng = fastrand::Rng::with_seed(jobs.into());
    let crews: Vec<u32> =
        (0..stages).map(|stage| if stage == 0 { 2 } else { rng.u32(1..=3) }).collect();
    let job = |job: u32| {
        let (times, release) =
            (Vec::from_iter(crews.iter().map(|count| count * rng.u32(2..20))), rng.u32(..8 * jobs));
        let due = release + times.iter().sum::<u32>() + rng.u32(..3 * jobs);
        json!({"id": format!("j{job}"), "times": times, "release": release, "due": due, "priority": rng.u32(1..=3), "family": format!("f{}", job % families)})
    };
    let jobs: Vec<Value> = (0..jobs).map(job).collect();
    let pairs = (0..families * families)
        .map(|pair| [pair / families, pair % families])
        .filter(|[from, to]| from != to);
    let setups: Vec<Value> = pairs.map(|[from, to]| json!({"from": format!("f{from}"), "to": format!("f{to}"), "time": rng.u32(4..=8)})).collect();
    let machines: Vec<String> = (1..=stages).map(|stage| format!("M{stage}")).collect();
    let path = runner.scratch(&format!("orders{}.json", jobs.len()));
    std::fs::write(
        &path,
        json!({"version": 3, "machines": machines, "crews": crews, "jobs": jobs, "setups": setups})
            .to_string(),
    )?;
    Ok(vec![path.display().to_string()])
}
