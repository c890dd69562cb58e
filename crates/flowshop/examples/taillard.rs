//! Solves one of Taillard's instances, and prints each gain on the way.
//!
//! `cargo run --release -p flowshop --example taillard -- 51`

use std::time::Duration;

use flowshop::Options;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let number = std::env::args().nth(1).map_or(Ok(11), |text| text.parse())?;
    let jobs = flowshop::taillard(number).ok_or("the instances are numbered from 1 to 120")?;
    let options = Options::default()
        .permutation(true)
        .time_limit(Duration::from_secs(2))
        .on_progress(|now| {
            println!("{:8.3} s  makespan {:?}, bound {}", now.seconds, now.best, now.lower_bound);
        });
    let outcome = flowshop::solve(&jobs, &options);
    println!("{} ({}): {:?}", outcome.makespan(), outcome.status(), outcome.schedule().order(0));
    Ok(())
}
