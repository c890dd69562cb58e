//! Lists every sensible trade of distance against time on a small road map, and the fairest.
//!
//! `cargo run -p minmax-path --example trade_off`

use minmax_path::petgraph::graph::UnGraph;
use minmax_path::{Objective, Options, Problem};

fn main() -> Result<(), minmax_path::Error> {
    let mut roads = UnGraph::new_undirected();
    let [home, bridge, pass, coast] =
        ["home", "bridge", "pass", "coast"].map(|name| roads.add_node(name));
    // Kilometres and minutes.
    roads.extend_with_edges([
        (home, bridge, [30.0, 18.0]),
        (bridge, coast, [42.5, 25.0]),
        (home, pass, [18.0, 35.0]),
        (pass, coast, [21.0, 40.0]),
        (bridge, pass, [4.5, 5.0]),
    ]);
    let problem = Problem::new(&roads, home, coast, |road| *road.weight())?;

    for objective in [Objective::Pareto, Objective::MinMax] {
        println!("{objective}:");
        for path in minmax_path::solve(&problem, &Options::default().objective(objective)).front() {
            let towns: Vec<&str> = path.vertices().iter().map(|&town| roads[town]).collect();
            println!("  {:?} by {}", path.totals(), towns.join(", "));
        }
    }
    Ok(())
}
