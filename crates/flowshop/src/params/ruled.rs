//! The settings of the searches for lines with rules.

/// Lines with rules: their bounds and their moves.
pub(crate) mod line {
    pub(crate) use shop_model::scaled::SETUP_WORK;

    /// The one-machine bound makes a few passes over the line, as does selecting some of its rows.
    pub(crate) const BOUND_WORK_PER_OPERATION: u64 = 10;
    /// The work for the first bounds for each job, so that a few pairs of machines are always tried.
    pub(crate) const BOUND_WORK_PER_JOB: u64 = 400;
    /// The work of sorting, for each job.
    pub(crate) const SORTING_WORK_PER_JOB: u64 = 20;
    /// NEH takes about n²m steps. Up to this many it is over in some tens of milliseconds.
    const MOST_NEH_STEPS: usize = 20_000_000;
    /// NEH on batches of so many jobs takes a few microseconds for each job, and comes within some
    /// per cent of NEH on all.
    const SMALL_BATCH: usize = 48;
    /// The orders and the lists that a local search keeps, for each job.
    pub(crate) const BYTES_PER_JOB: usize = 48;
    /// A repair keeps blocks of jobs in so many bytes: those of 700 jobs of 50 families on 10 machines.
    pub(crate) const REPAIR_MEMORY: usize = 4 << 20;

    /// The sizes of the batches on which NEH runs for a first schedule: the largest that is quick, and
    /// before it a small one where that is far quicker.
    pub(crate) fn neh_batches(jobs: usize, machines: usize) -> impl Iterator<Item = usize> {
        let most = (MOST_NEH_STEPS / (jobs * machines).max(1)).max(SMALL_BATCH);
        let largest = jobs.div_ceil(jobs.div_ceil(most).max(1)).max(1);
        (largest > 8 * SMALL_BATCH).then_some(SMALL_BATCH).into_iter().chain([largest])
    }

    /// The work of finding the best moves of one block of jobs, in words of so many bytes.
    pub(crate) fn moves_work(jobs: usize, machines: usize, bytes: usize) -> u64 {
        (60 + (jobs + 1) * (20 + machines * bytes)) as u64
    }
}

pub(crate) mod line_greedy {
    use std::ops::RangeInclusive;

    /// The temperature of the acceptance rule, as a part of the mean time of an operation. Fitted.
    pub(crate) const TEMPERATURE: f64 = 0.1;
    /// More than on a plain line, since under these rules a job's neighbours matter more. Fitted.
    pub(crate) const JOBS_TAKEN_OUT: RangeInclusive<usize> = 5..=10;
    /// The part of the iterations that move a run of one family, where the job that they draw is in one.
    pub(crate) const RUN_SHARE: f32 = 0.7;
    /// Most of those move the whole run. The others split it, which lets a short part start the line.
    pub(crate) const WHOLE_RUNS_PER_PART: usize = 4;
    /// A run is tried at so many places, each of which takes a pass over the whole order.
    pub(crate) const PLACES_FOR_RUN: usize = 8;

    pub(crate) fn run_work(places: usize, jobs: usize, machines: usize) -> u64 {
        ((places + 1) * jobs * (4 + machines)) as u64
    }
}

pub(crate) mod line_beam {
    use crate::line::{Flow, ScaledLine};

    /// After so many passes without a better schedule, it no longer counts as improving.
    pub(crate) const MOST_PASSES_IN_VAIN: u32 = 5;
    /// The bonuses, the orders and a list of links for each level.
    pub(crate) const BYTES_PER_JOB: usize = 80;
    /// A node's credit on two levels, and room for the candidates of one more node.
    pub(crate) const BYTES_PER_NODE: usize = 144;
    /// The factor between the widths of two passes. It is small, since the bonuses learn from each.
    pub(crate) const GROWTH: f64 = 1.2;
    /// What coming last rather than first adds to a job's bonus, in mean wastes. Fitted.
    pub(crate) const LATENESS: f32 = 0.1;
    /// Without buffers, it beats iterated greedy from about so many jobs on.
    const MANY_JOBS: usize = 75;

    /// Its part of the work of the two heuristics; iterated greedy gets the rest.
    pub(crate) fn share(line: &ScaledLine, is_improving: bool) -> f64 {
        match (line.flow() != Flow::Buffered && line.rows() >= MANY_JOBS, is_improving) {
            (true, true) => 0.8,
            (true, false) => 0.6,
            (false, true) => 0.4,
            (false, false) => 0.1,
        }
    }

    /// What the lower bound counts beside the waste, given a `draw` from 0 to 1. Without buffers the
    /// bound says next to nothing. Fitted.
    pub(crate) fn bound_weight(flow: Flow, draw: f32) -> f32 {
        if flow == Flow::Buffered { 0.6 * draw } else { 0.0 }
    }

    /// How far a bonus moves after a pass. It falls, so that the bonuses settle. Fitted.
    pub(crate) fn learning_rate(passes: u32) -> f32 {
        8.0 / (20.0 + passes as f32)
    }

    /// The work of expanding a node with unscheduled jobs in so many blocks.
    pub(crate) fn node_work(blocks: usize, machines: usize, bytes: usize) -> u64 {
        (60 + blocks * (8 + machines * bytes / 3)) as u64
    }

    /// The work of making a level of so many nodes.
    pub(crate) fn level_work(nodes: usize, machines: usize) -> u64 {
        (200 + nodes * (60 + 2 * machines)) as u64
    }
}

pub(crate) mod line_tree {
    use crate::params::{TreeSettings, memory};

    pub(crate) const SETTINGS: TreeSettings = TreeSettings {
        // It holds up to n²/2 open branches.
        most_jobs: 2000,
        most_machines: usize::MAX,
        is_restarted: true,
        is_split: true,
        memory_percent: memory::TREE,
        probing_memory_percent: memory::PROBE,
    };
    /// Most of what probes gain, they gain in their first milliseconds.
    pub(crate) const PROBING_SHARE: f64 = 0.04;
    /// Pricing the setups takes the square of the unscheduled jobs, and more are beyond a proof.
    pub(crate) const MOST_JOBS_TO_PRICE: usize = 64;
    /// A node and an entry in each list, with room for the lists to grow.
    pub(crate) const BYTES_PER_JOB: usize = 300;
    /// Three numbers of a node, and two prices.
    pub(crate) const BYTES_PER_OPERATION: usize = 48;

    /// The work of a node with so many jobs `left`.
    pub(crate) fn node_work(jobs: usize, left: usize, machines: usize) -> u64 {
        (60 + jobs + left * (15 + 5 * machines)) as u64
    }

    /// The work of pricing its setups.
    pub(crate) fn pricing_work(left: usize, machines: usize) -> u64 {
        (left * left * (6 + machines)) as u64
    }
}

/// The bound from a mix of chains.
pub(crate) mod tour_bound {
    use crate::search::line::tour_bound::Mix;

    /// The strides of a pair of jobs take the square of the machines.
    pub(crate) const MOST_MACHINES: usize = 100;
    /// The bound gains under 0.1% after that, and the rounding of the means begins to show.
    pub(crate) const MOST_ROUNDS: u32 = 12_000;
    /// Circuits over more machines gain next to nothing on long lines.
    pub(crate) const LONGEST_STEADY_DESCENT: usize = 3;
    /// The heads, the tails, the means and the scratch of a round take no more than so many matrices
    /// beside those of the strides, unless both are tiny.
    pub(crate) const SPARE_MATRICES: usize = 4;

    /// With more jobs, too few rounds fit in some seconds. The mix by position then loses to the steady one.
    pub(crate) fn most_jobs(mix: Mix) -> usize {
        if mix == Mix::ByPosition { 150 } else { 1000 }
    }

    /// The most machines that one stride goes down. A short order must cross the line in longer strides.
    pub(crate) fn longest_descent(jobs: usize, machines: usize) -> usize {
        3 + 4 * machines / jobs
    }

    /// A new chain or tour counts about 2 / `rounds`, so that the poor ones of the start are soon forgotten.
    pub(crate) fn weight_shift(rounds: u32) -> u32 {
        (2 * rounds / 3 + 1).ilog2()
    }

    /// The step of the prices, as a part of a usual stride. Fitted.
    pub(crate) fn pace(rounds: u32) -> f64 {
        0.04 / f64::from(rounds + 10).sqrt()
    }

    /// The fees move so many times as fast, since their subgradients are steadier. Fitted.
    pub(crate) const FEE_PACE: f64 = 4.0;

    /// Its share beside the heuristics, which have 1 together. The first rounds gain most.
    pub(crate) fn share(rounds: u32) -> f64 {
        match rounds {
            0..500 => 0.3,
            500..3000 => 0.1,
            _ => 0.04,
        }
    }

    /// The work of measuring the strides from one job.
    pub(crate) fn row_work(jobs: usize, machines: usize, kinds: usize) -> u64 {
        (jobs * (machines * (8 + machines) + 3 * kinds)) as u64
    }

    /// The work of one round.
    pub(crate) fn round_work(mix: Mix, jobs: usize, kinds: usize) -> u64 {
        let costs = if mix == Mix::ByPosition { jobs * (jobs + 30) / 6 } else { jobs / 2 };
        (500 + jobs * (30 + costs + 4 * kinds)) as u64
    }
}

/// The search over the subsets of a few jobs.
pub(crate) mod subsets {
    use crate::params::Share;

    /// The table takes 320 MiB for 20 jobs, and a little over twice as much for each further job.
    pub(crate) const MOST_JOBS: usize = 24;
    /// With more machines, sixteen windows say too little about each.
    pub(crate) const MOST_MACHINES: usize = 64;
    /// It has one thread for itself once the heuristics stagnate, and a part of one before.
    pub(crate) const SHARE: Share = Share { improving: 1.0, stagnating: 8.0 };
    /// The first gap is closed in about so many passes. Each has some three times the labels of the last.
    pub(crate) const PASSES: u64 = 12;
    /// The work of looking whether a set has labels.
    pub(crate) const SCAN_WORK: u64 = 3;
    /// Each further thread reads all sets once more, and keeps its own index of them.
    pub(crate) const MOST_THREADS: usize = 8;
    /// Sets that differ only in so many of their lowest bits go to one thread.
    pub(crate) const RUN_BITS: u32 = 7;
    /// The work of the bounds for one job after the labels with one last job, and of storing a label.
    pub(crate) const GROUP_WORK: u64 = 10;
    pub(crate) const LABEL_WORK: u64 = 40;
    pub(crate) const CLEARED_BYTES_PER_WORK: u64 = 8;

    /// The other searches first get a thirtieth of the work of the table, in which they settle easy lines.
    pub(crate) fn work_before(jobs: usize) -> u64 {
        (set_work(jobs, jobs / 2) << jobs) / 30
    }

    /// Whether a pass kept so few more labels than the one before that the step should double.
    pub(crate) fn grows_slowly(before: usize, now: usize) -> bool {
        now > 10_000 && now < 2 * before
    }

    /// The work of the moves from one job to all others.
    pub(crate) fn moves_work(jobs: usize, machines: usize) -> u64 {
        (jobs * (3000 + machines * (200 + machines))) as u64
    }

    /// The work of the entries of one set of this `size`.
    pub(crate) fn set_work(jobs: usize, size: usize) -> u64 {
        (10 * jobs + 5 * size * (jobs - size)) as u64
    }

    /// The work of trying one job after so many labels.
    pub(crate) fn job_work(labels: usize) -> u64 {
        (20 + 2 * labels) as u64
    }

    /// The work of comparing two labels.
    pub(crate) fn comparison_work(machines: usize) -> u64 {
        (3 + machines / 3) as u64
    }

    /// The work of timing a new label and of its bound.
    pub(crate) fn child_work(machines: usize) -> u64 {
        (20 + 4 * machines) as u64
    }
}

/// A line without waiting as a travelling salesman problem.
pub(crate) mod tour {
    /// With more jobs the assignment problem alone takes seconds. Cities are numbered in 16 bits.
    pub(crate) const MOST_JOBS: usize = 2000;
    /// No price exceeds the longest makespan, and sums of four must fit in 63 bits.
    pub(crate) const MOST_HORIZON: u64 = 3 << 59;
    /// Up to so many steps at the worst, some 100 jobs, the distances are set up in a millisecond.
    pub(crate) const MOST_STEPS_WITHOUT_PAUSE: usize = 1_500_000;
    /// The preparation has the threads to itself for this much work, which is enough for 300 jobs.
    pub(crate) const FIRST_WORK: u64 = 20_000_000;
    /// After that it takes turns of this much work, as long as the longest round of the searches.
    pub(crate) const TURN_WORK: u64 = 2_000_000;
    /// On one thread it gets so many times their work, since the searches on tours are far better.
    pub(crate) const WORK_FACTOR: u64 = 4;
    /// The work of sorting a city's successors, for each of them.
    pub(crate) const SORTING_WORK_PER_CITY: usize = 20;
}

pub(crate) mod segment_moves {
    /// The unit for the shares of the searches on tours.
    pub(crate) const SHARE: f64 = 1.0;
    /// The cheapest successors that a move tries. Good tours seldom take a dearer one.
    pub(crate) const NEIGHBOURS: usize = 12;
    /// Those among which a double bridge draws, so that it does little harm.
    pub(crate) const KICK_NEIGHBOURS: usize = 8;
    /// The temperature of the acceptance rule, as a part of the mean cost of the incumbent's arcs
    /// above the assignment's prices. Fitted.
    pub(crate) const TEMPERATURE: f64 = 3.0;
    /// Two tours, the cities that are pending, and an order to offer.
    pub(crate) const BYTES_PER_CITY: usize = 64;

    /// The work of making a move, which shifts half of the tour on average.
    pub(crate) fn move_work(cities: usize) -> u64 {
        (40 + cities / 4) as u64
    }

    /// The work of a double bridge, and of keeping or undoing the last.
    pub(crate) fn kick_work(cities: usize) -> u64 {
        200 + 2 * move_work(cities)
    }
}

pub(crate) mod subtour_tree {
    use crate::params::{TreeSettings, memory};

    pub(crate) const SETTINGS: TreeSettings = TreeSettings {
        most_jobs: super::tour::MOST_JOBS,
        most_machines: usize::MAX,
        // Its branching does not depend on the upper bound.
        is_restarted: false,
        is_split: true,
        memory_percent: memory::SUBTOUR_TREE,
        probing_memory_percent: memory::SUBTOUR_PROBE,
    };
    /// Its dives find good tours, even where it is far from a proof.
    pub(crate) const LEAST_SHARE: f64 = 0.3;
    /// A probe that passes the optimum finds it, and often sooner than the whole tree does.
    pub(crate) const PROBING_SHARE: f64 = 0.3;
    /// The depth of the tree that the memory must allow for at first.
    pub(crate) const USUAL_DEPTH: usize = 20;
    /// A node's successor, predecessor and two prices, and its subtour.
    pub(crate) const BYTES_PER_CITY: usize = 48;
    /// The work of copying a node and finding its subtours.
    pub(crate) const NODE_WORK_PER_CITY: u64 = 8;
}
