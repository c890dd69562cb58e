//! The suites of the combined problem on real networks. The machines and the costs are made up.

use anyhow::Result;
use serde_json::Value;

use super::known::Range;
use super::runner::{Instance, Run, Runner};
use super::table::{head, time};

/// A trip on the British railway, with what separate programs have found for it.
struct Trip {
    name: &'static str,
    ends: [u32; 2],
    known: Range,
    in_fixed_order: Option<f64>,
}

const TRIPS: [Trip; 3] = [
    Trip {
        name: "Penzance to Wick",
        ends: [1553, 369],
        known: Range { lower: 18585.2478, upper: 18585.2478 },
        in_fixed_order: None,
    },
    Trip {
        name: "Kings Cross to Edinburgh",
        ends: [2492, 501],
        known: Range { lower: 8414.69, upper: 8542.4 },
        in_fixed_order: Some(8900.6543),
    },
    Trip {
        name: "Penzance to Edinburgh",
        ends: [1553, 501],
        known: Range { lower: 12376.83, upper: 12607.3 },
        in_fixed_order: Some(13039.7457),
    },
];

const RAILWAY_MACHINES: &str = "--machine rolling=20+0.01*straight_m \
    --machine welding=30+0.004*straight_m+0.0005*journeys_per_day \
    --machine laying=10+0.012*straight_m";
/// The same three with a quick trade between them, and one more after them.
const FIVE_TRADES: &str = "--machine rolling=20+0.01*straight_m \
    --machine drainage=8+0.004*straight_m \
    --machine welding=30+0.004*straight_m+0.0005*journeys_per_day \
    --machine laying=10+0.012*straight_m \
    --machine signalling=25+0.003*straight_m+0.001*journeys_per_day";
const LAGS: [&str; 2] = ["rolling=10", "welding=24"];
/// Building beside a busy line is dear.
const COST: &str = "--cost 0.001*straight_m+0.001*journeys_per_day";
/// Each lies off the direct route from Kings Cross to Edinburgh.
const VIAS: [(&str, u32); 3] = [("Bristol", 53), ("Birmingham", 277), ("Manchester", 594)];

/// The columns are named after the files of distances and of times.
const NEW_YORK: &str = "--from 237332 --to 58601 --machine M1=`USA-road-d.NY` \
    --machine M2=0.7*`USA-road-t.NY` --machine M3=200+0.8*`USA-road-d.NY`";

/// The railway trip of this number with so many crews at each stage, and its name.
pub(super) fn with_crews(
    runner: &Runner<'_>,
    trip: usize,
    [rolling, welding, laying]: [u32; 3],
) -> Result<(String, Instance)> {
    let flags =
        format!("--crews rolling={rolling} --crews welding={welding} --crews laying={laying}");
    let name = format!("{}, crews {rolling}, {welding}, {laying}", TRIPS[trip].name);
    Ok((name, TRIPS[trip].instance(runner, &flags)?))
}

impl Trip {
    fn instance(&self, runner: &Runner<'_>, more_flags: &str) -> Result<Instance> {
        self.read_with(runner, &format!("{RAILWAY_MACHINES} {more_flags}"))
    }

    fn read_with(&self, runner: &Runner<'_>, flags: &str) -> Result<Instance> {
        let [from, to] = self.ends;
        let flags = format!("--undirected --from railn_{from} --to railn_{to} {flags}");
        runner.network("networks/rail-gb/edges.csv", flags.trim_end())
    }
}

const COLUMNS: &str = "Trip | Rules | Segments | pathshop | Gap | Time";

fn print(trip: &str, rules: &str, run: &Run) {
    let segments = run.json["path"]["arcs"].as_array().map_or(0, Vec::len);
    println!(
        "| {trip} | {rules} | {segments} | {} | {:.3}% | {} |",
        run.range,
        run.range.gap(),
        time(run.seconds)
    );
}

/// The paper's problem, on the railway and on New York's roads.
pub(super) fn plain(runner: &Runner<'_>) -> Result<()> {
    head(COLUMNS);
    for trip in &TRIPS {
        let run = runner.run("solve", &trip.instance(runner, "")?, "")?;
        run.range.agrees(trip.known, trip.name)?;
        print(trip.name, "none", &run);
    }
    print("New York", "none", &runner.run("solve", &new_york(runner)?, "")?);
    Ok(())
}

/// The same trips under rules of the line.
pub(super) fn with_line_rules(runner: &Runner<'_>) -> Result<()> {
    head(COLUMNS);
    for trip in &TRIPS {
        let fixed = runner.timed("solve", &trip.instance(runner, "")?, "--order fixed")?;
        if let Some(optimum) = trip.in_fixed_order {
            fixed.range.agrees(Range { lower: optimum, upper: optimum }, trip.name)?;
        }
        print(trip.name, "fixed order", &fixed);
        for lag in LAGS {
            let with_lag = trip.instance(runner, &format!("--lag {lag}"))?;
            for order in ["fixed", "free"] {
                let run = runner.run("solve", &with_lag, &format!("--order {order} --blocking"))?;
                print(trip.name, &format!("{order} order, blocking, lag {lag}"), &run);
            }
        }
    }
    print("New York", "fixed order", &runner.run("solve", &new_york(runner)?, "--order fixed")?);
    Ok(())
}

/// Kings Cross to Edinburgh through a via, with a budget halfway between the least cost and that
/// of the best plan without one.
pub(super) fn with_route_rules(runner: &Runner<'_>) -> Result<()> {
    head(COLUMNS);
    let instance = TRIPS[1].instance(runner, COST)?;
    for (name, via) in VIAS {
        let via = format!("--via railn_{via}");
        let unlimited = runner.run("solve", &instance, &format!("{via} --order fixed"))?;
        let refused = runner.run("solve", &instance, &format!("{via} --order fixed --budget 0"))?;
        let costs = [&unlimited.json["cost"], &refused.json["obstacle"]["least_cost"]];
        let budget = (costs.iter().filter_map(|cost| cost.as_f64()).sum::<f64>() / 2.0).ceil();
        for order in ["fixed", "free"] {
            let run = runner.timed(
                "solve",
                &instance,
                &format!("{via} --order {order} --budget {budget}"),
            )?;
            print(&format!("By {name}"), &format!("{order} order, budget {budget}"), &run);
        }
    }
    Ok(())
}

/// Kings Cross to Edinburgh in fixed order with five trades, and all that a planner can ask beside the plan.
pub(super) fn with_choices(runner: &Runner<'_>) -> Result<()> {
    const BOTH: &str = "--alternatives 3 --what-if crews";
    head("Crews | Flags | Runs | Proved | Whole command");
    let more_crews = " --crews rolling=2 --crews laying=2";
    for (name, crews) in [("1, 1, 1, 1, 1", ""), ("2, 1, 1, 2, 1", more_crews)] {
        let instance = TRIPS[1].read_with(runner, &format!("{FIVE_TRADES}{crews}"))?;
        for flags in ["--starts compact", "--alternatives 3", "--what-if crews", BOTH] {
            let run = runner.timed("solve", &instance, &format!("--order fixed {flags}"))?;
            let further = ["alternatives", "what_if"].map(|field| run.json[field].as_array());
            let runs: Vec<&Value> =
                further.into_iter().flatten().flatten().chain([&run.json]).collect();
            let proved = runs.iter().filter(|run| run["status"] == "optimal").count();
            println!("| {name} | `{flags}` | {} | {proved} | {} |", runs.len(), time(run.wall));
        }
    }
    Ok(())
}

fn new_york(runner: &Runner<'_>) -> Result<Instance> {
    let mut instance = runner.network("networks/roads-ny/USA-road-d.NY.gr.gz", NEW_YORK)?;
    instance.insert(1, runner.data("networks/roads-ny/USA-road-t.NY.gr.gz")?);
    Ok(instance)
}
