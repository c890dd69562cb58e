//! Routes a line between two towns and schedules the making of its track, with each algorithm.
//!
//! `cargo run -p combined --example track`

use combined::{Algorithm, NetworkBuilder, Options, Problem};

fn main() -> Result<(), combined::Error> {
    let mut builder = NetworkBuilder::new(["rolling", "welding", "laying"])?;
    builder
        .directed(false)
        .named_arc("tunnel", "Weston", "Easton", [30, 32, 28])?
        .named_arc("marsh", "Weston", "Fenby", [4, 12, 25])?
        .named_arc("ridge", "Fenby", "Hilltop", [14, 15, 12])?
        .named_arc("coast", "Hilltop", "Easton", [24, 10, 5])?;
    let network = builder.build()?;
    let problem = Problem::new(&network, "Weston", "Easton")?;

    for &algorithm in Algorithm::ALL {
        let outcome = combined::run(algorithm, &problem, &Options::default())?;
        let Some(plan) = outcome.plan() else { continue };
        let order: Vec<&str> =
            plan.schedule().order(0).iter().map(|&job| network.arc(plan.arcs()[job]).id).collect();
        println!(
            "{algorithm:4} {} ({}), in the order {order:?}",
            plan.schedule().makespan(),
            outcome.status()
        );
    }
    Ok(())
}
