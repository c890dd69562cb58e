//! The project's chores.

mod bench;
mod data;
mod docs;
mod project;
mod regress;

use clap::Parser;

/// The project's chores
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run every case in fixtures/ through the binary, check each solution, and compare snapshots
    Regress(regress::Args),
    /// Read every file of a folder of benchmark data, and check the values that are known
    Data(data::Args),
    /// Run the commands and the snippets of the README and the manual
    Docs(docs::Args),
    /// Measure the solvers, beside their peers where there are any, and print Markdown tables
    Bench(bench::Args),
    #[command(hide = true)]
    Measure(bench::measure::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Regress(args) => regress::run(&args),
        Task::Data(args) => data::run(&args),
        Task::Docs(args) => docs::run(&args),
        Task::Bench(args) => bench::run(&args),
        Task::Measure(args) => bench::measure::run(&args),
    }
}
