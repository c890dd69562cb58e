//! `cargo xtask bench`: the measurements of `docs/benchmarks.md`.
//!
//! Every solution passes `pathshop check`, and every bound is held against the known results.

mod chart;
mod comparison;
mod crews;
mod due_dates;
mod known;
mod large_rules;
mod limits;
mod lines;
mod loading;
pub(crate) mod measure;
mod new_york;
mod paths;
mod plans;
mod runner;
mod scaling;
mod shop_peers;
mod shops;
mod study;
mod table;
mod trips;

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueEnum;

use self::runner::Runner;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The suites to run [default: all whose needs are met]
    suites: Vec<Suite>,
    /// The folder of public data, laid out as docs/benchmarks.md says
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// A Python with ortools, highspy, networkx and pyjobshop, to run the peers side by side
    #[arg(long, value_name = "FILE")]
    python: Option<PathBuf>,
    /// The program `roadhog` of Ahmadi's biobj, built with paths, to run BOBA* and WC-BA* side by side
    #[arg(long, value_name = "FILE")]
    biobj: Option<PathBuf>,
    /// The program `boa` of Baier's BOAstar, to run BOA* side by side
    #[arg(long, value_name = "FILE")]
    boa: Option<PathBuf>,
    /// The program of targetedMosp for three weights, to run T-MDA side by side
    #[arg(long, value_name = "FILE")]
    tmda: Option<PathBuf>,
    /// The program `dogs-pfsp` of Libralesso, to run its beam search side by side
    #[arg(long, value_name = "FILE")]
    dogs: Option<PathBuf>,
    /// The program `bb` of Gmys's pbb, to run its branch and bound side by side
    #[arg(long, value_name = "FILE")]
    pbb: Option<PathBuf>,
    /// The folder to draw the charts into
    #[arg(long, value_name = "DIR")]
    charts: Option<PathBuf>,
    /// Another pathshop, such as an earlier release, to make each run side by side
    #[arg(long, value_name = "PATH")]
    against: Option<PathBuf>,
    /// The seeds of the hard networks and of those with crews, with commas between
    #[arg(long, value_name = "N", value_delimiter = ',', default_value = "1")]
    seeds: Vec<u64>,
    #[command(flatten)]
    subject: crate::project::Subject,
}

#[derive(Clone, Copy, ValueEnum)]
enum Suite {
    /// The vector kernels beside their scalar twins
    Kernels,
    /// Taillard's 120 flow shops with one job order (needs --data)
    Taillard,
    /// The even ones on one thread, beside research codes (needs --data, --dogs and --pbb)
    ShopPeers,
    /// The large VRF flow shops (needs --data)
    Vrf,
    /// Taillard's 20-job flow shops with any order (needs --data)
    ShopAnyOrder,
    /// Proofs with any order: the ten-job VRF flow shops in 30 s, Taillard's 20 x 10 in 120 s (needs --data)
    ShopProofs,
    /// Taillard's 50 x 10 and 50 x 20 with any order, beside recorded peers (needs --data)
    ShopAnyOrderPeers,
    /// Taillard's 120 without waiting (needs --data)
    NoWait,
    /// Taillard's 120 with blocking (needs --data)
    Blocking,
    /// The 240 flow shops with setups of Ruiz, Maroto and Alcaraz (needs --data)
    Setups,
    /// Twelve of those three kinds after 1 s, beside PyJobShop after 20 s (needs --data and --python)
    LinePeers,
    /// Two hybrid flow shops of each class of Pan, Ruiz and Alfaro-Fernandez (needs --data)
    Pra,
    /// The 96 hybrid flow shops of Carlier and Néron (needs --data)
    CarlierNeron,
    /// Networks and railway trips with crews, in fixed order (needs --data)
    CrewsFixed,
    /// Twelve networks with crews for each of --seeds, beside CP-SAT, and two railway trips
    CrewsFree,
    /// Shops with crews and thousands of jobs
    CrewsLarge,
    /// The total completion time on two of Taillard's flow shops of each size (needs --data)
    Completion,
    /// The total tardiness on 36 flow shops of Vallada, Ruiz and Minella (needs --data)
    Tardiness,
    /// Five made-up order books with crews and setups, beside PyJobShop (needs --python)
    OrderBooks,
    /// Min-max paths on the reference networks, beside HiGHS
    MinMax,
    /// Pareto fronts in Sydney beside --boa, and the OR-Library's constrained paths (needs --data)
    Roads,
    /// Fronts and constrained paths in New York, beside --biobj and --tmda (needs --data)
    NewYork,
    /// The ABV scheme on one thread and on two
    Abv,
    /// The combined problem with one job order
    OneOrder,
    /// The combined problem with any order, beside CP-SAT
    AnyOrder,
    /// 24 hard networks for each of --seeds, with any order
    Hard,
    /// The same with one job order
    HardOneOrder,
    /// A line of jobs, and the same with a twin beside each arc
    Twins,
    /// The reference networks in fixed order
    FixedOrder,
    /// Three trips on the British railway, and one across New York (needs --data)
    Railway,
    /// The same trips in fixed order, and with a lag and blocking (needs --data)
    RailwayLine,
    /// One of them through a via and within a budget (needs --data)
    RailwayRoute,
    /// One of them with five trades: alternatives, what-if and compact starts (needs --data)
    RailwayChoices,
    /// The speed of PAR
    Par,
    /// How far FD, PAR and the vector-sum algorithm lie from the optimum
    Study,
    /// Time and memory against size
    Scaling,
    /// Reading a million arcs and ten million, as CSV and as JSON
    Loading,
    /// The overrun of a time limit on long, wide and many-machine instances
    Limits,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    use Suite::*;
    let runner = Runner::new(args)?;
    let is_possible = |suite: &&Suite| {
        let needs_data = matches!(suite, Taillard | Vrf | ShopAnyOrder | Roads | Railway)
            || matches!(suite, RailwayLine | RailwayRoute | RailwayChoices | NewYork | ShopPeers)
            || matches!(suite, Pra | CarlierNeron | CrewsFixed | Completion | Tardiness)
            || matches!(
                suite,
                ShopProofs | ShopAnyOrderPeers | NoWait | Blocking | Setups | LinePeers
            );
        (args.data.is_some() || !needs_data)
            && (args.python.is_some() || !matches!(suite, LinePeers | OrderBooks))
            && ((args.dogs.is_some() && args.pbb.is_some()) || !matches!(suite, ShopPeers))
    };
    let all = Suite::value_variants().iter().filter(is_possible).copied().collect();
    for suite in if args.suites.is_empty() { &all } else { &args.suites } {
        let value = suite.to_possible_value().expect("no suite is hidden");
        println!("\n## {}\n", value.get_name());
        match suite {
            Kernels => shops::kernels(),
            Taillard => shops::taillard(&runner),
            ShopPeers => shop_peers::run(&runner),
            Vrf => shops::vrf(&runner),
            ShopAnyOrder => shops::any_order(&runner),
            ShopProofs => shops::proofs(&runner),
            ShopAnyOrderPeers => shops::any_order_peers(&runner),
            NoWait => lines::no_wait(&runner),
            Blocking => lines::blocking(&runner),
            Setups => lines::setups(&runner),
            LinePeers => lines::peers(&runner),
            Pra => crews::pra(&runner),
            CarlierNeron => crews::carlier_neron(&runner),
            CrewsFixed => crews::fixed_order(&runner),
            CrewsFree => crews::free_order(&runner),
            CrewsLarge => crews::large(&runner),
            Completion => due_dates::completion(&runner),
            Tardiness => due_dates::tardiness(&runner),
            OrderBooks => due_dates::order_books(&runner),
            MinMax => paths::min_max(&runner),
            Roads => paths::roads(&runner),
            NewYork => new_york::run(&runner),
            Abv => paths::abv(&runner),
            OneOrder => plans::one_order(&runner),
            AnyOrder => plans::any_order(&runner),
            Hard => plans::hard(&runner, ""),
            HardOneOrder => plans::hard(&runner, "--permutation"),
            Twins => plans::twins(&runner),
            FixedOrder => plans::fixed_order(&runner),
            Railway => trips::plain(&runner),
            RailwayLine => trips::with_line_rules(&runner),
            RailwayRoute => trips::with_route_rules(&runner),
            RailwayChoices => trips::with_choices(&runner),
            Par => study::par_speed(&runner),
            Study => study::ratios(&runner),
            Scaling => scaling::run(&runner),
            Loading => loading::run(&runner),
            Limits => limits::run(&runner),
        }?;
        runner.comparison.take().print();
    }
    Ok(())
}
