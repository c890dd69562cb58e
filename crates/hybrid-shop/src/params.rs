//! Every setting of the searches, with its reason. A unit of work is about a nanosecond.

/// The work of timing one operation with the evaluator.
pub(crate) const TIMING_WORK: u64 = 12;
/// The work of sorting, for each item.
pub(crate) const SORTING_WORK: u64 = 40;

pub(crate) mod solve {
    use std::time::Duration;

    /// The time that it takes to turn a sequence into a schedule, for each operation.
    pub(crate) const WRAP_UP: Duration = Duration::from_nanos(600);
    /// The same where the schedule has to be timed in exact decimals.
    pub(crate) const ROUNDED_WRAP_UP: Duration = Duration::from_micros(4);
    /// Once another objective is proved, the annealing gets so much work for each pair of a job and an
    /// operation to shorten the makespan, and at most the second figure.
    pub(crate) const TIE_BREAK_WORK: u64 = 3000;
    pub(crate) const MOST_TIE_BREAK_WORK: u64 = 300_000_000;
}

pub(crate) mod first {
    /// The balanced order chooses each job among so many.
    pub(crate) const CANDIDATES: usize = 48;
    /// With fewer jobs, the annealing finds as good an order in no time.
    pub(crate) const LEAST_JOBS_TO_BALANCE: usize = 40;
}

pub(crate) mod bounds {
    /// With more crews than this, only all the jobs of a stage together give a bound.
    pub(crate) const MOST_CREWS_FOR_SUBSETS: usize = 16;
    /// Up to so many jobs, the first bound tries each pair of a least head and a least tail.
    pub(crate) const MOST_JOBS_FOR_PAIRS: usize = 250;
    /// The least setups take the square of the classes to find.
    pub(crate) const MOST_CLASSES: usize = 500;
    /// The work for each open operation.
    pub(crate) const WORK_PER_OPERATION: u64 = 60;
}

pub(crate) mod solver {
    /// The least work of a round for each operation, so that a task gets past its own setting up.
    pub(crate) const LEAST_WORK_PER_OPERATION: u64 = 300;
    /// The shares of the memory limit, in per cent.
    pub(crate) const ANNEALING_MEMORY: u32 = 30;
    pub(crate) const BEAM_MEMORY: u32 = 50;
    pub(crate) const WINDOWS_MEMORY: u32 = 5;
    pub(crate) const TREE_MEMORY: u32 = 10;

    /// The weight of an exact search beside the annealing, whose weight is 1. Proofs come for up to
    /// some 20 jobs, and are worth most once the schedule has stopped improving.
    pub(crate) fn exact_share(jobs: usize, is_stagnating: bool) -> f64 {
        let by_size = (12.0 / jobs.max(12) as f64).powi(3);
        by_size * if is_stagnating { 3.0 } else { 0.5 } + 0.002
    }
}

pub(crate) mod anneal {
    /// The first cycle has so much work for each pair of a job and an operation.
    pub(crate) const FIRST_CYCLE_WORK: u64 = 40;
    /// On a large shop it has at most this, so that a limit of a second sees it end.
    pub(crate) const MOST_FIRST_CYCLE_WORK: u64 = 200_000_000;
    /// Each cycle is longer than the one before by this factor, since nobody knows when a run will end.
    pub(crate) const GROWTH: f64 = 1.5;
    /// A phase on single operations has this part of the work of the phase on orders.
    pub(crate) const POLISHING_PART: f64 = 0.5;
    /// The bytes of one run for each operation: some sequences and the tables of the kernels.
    pub(crate) const BYTES_PER_OPERATION: usize = 64;
    /// The same for each job, above all for sixteen orders side by side.
    pub(crate) const BYTES_PER_JOB: usize = 300;
    /// What the makespan counts beside another objective. It only breaks ties.
    pub(crate) const MAKESPAN_WEIGHT: f32 = 0.01;
    /// The vector kernels shift every crew of a stage for each operation.
    pub(crate) const MOST_CREWS: usize = 32;

    /// The share of the worsening steps that are taken, at the start and at the end of a cooling.
    pub(crate) const ORDER_ACCEPTANCE: [f64; 2] = [0.25, 0.012];
    /// The same for a cooling that keeps the shape of the order that the beam search has found.
    pub(crate) const GENTLE_ACCEPTANCE: [f64; 2] = [0.03, 0.005];
    /// With at least so many jobs, the beam search is the better at finding that shape.
    pub(crate) const LEAST_JOBS_TO_BE_GENTLE: usize = 100;
    pub(crate) const SEQUENCE_ACCEPTANCE: [f64; 2] = [0.05, 0.002];
    /// How far one step moves the logarithm of the temperature.
    pub(crate) const ADAPTATION: f64 = 0.05;
}

/// The annealing of single operations on a smoothed makespan. Times are in mean operations. Fitted on
/// random shops of 50 to 200 jobs.
pub(crate) mod smooth {
    /// The temperature at the start and at the end.
    pub(crate) const TEMPERATURES: [f64; 2] = [0.005, 0.0004];
    /// A path that is this much shorter than another counts less by the factor e.
    pub(crate) const SOFTNESS: [f64; 2] = [0.2, 0.06];
    /// A float holds e to the power of half of this, with room for the number of paths.
    pub(crate) const MOST_EXPONENT: f64 = 1100.0;
    /// A schedule so long that it must be softer than this is left to the other searches.
    pub(crate) const MOST_SOFTNESS: f64 = 0.4;
    /// The moves that are tried for each operation in a sweep.
    pub(crate) const TRIES: usize = 4;
    /// The work of a sweep for each operation.
    pub(crate) const WORK_PER_OPERATION: u64 = 90;
    /// The weights are worked out anew after so many sweeps.
    pub(crate) const SWEEPS_PER_SOFTNESS: u32 = 32;
}

pub(crate) mod beam {
    /// With fewer jobs the annealing finds the optimum as soon.
    pub(crate) const LEAST_JOBS: usize = 25;
    /// The factor between the widths of two passes.
    pub(crate) const GROWTH: f64 = 1.3;
    /// What idle time and work count in the first guide, and how it leans to the first stages. Fitted on
    /// lines of 50 to 500 jobs.
    pub(crate) const FIRST_GUIDE: [f32; 3] = [1.1, 0.12, 1.1];
    /// Each pass changes the logarithm of each figure of the best guide by up to this much.
    pub(crate) const SPREAD: f64 = 0.2;

    /// Its weight beside the annealing. It is the better search for many jobs in one order.
    pub(crate) fn share(jobs: usize, one_order: bool) -> f64 {
        (jobs as f64 / 40.0).min(3.0) * if one_order { 1.0 } else { 0.3 }
    }
}

pub(crate) mod outlook {
    /// Finer stretches of places guide no better.
    pub(crate) const MOST_STRETCHES: usize = 96;
    /// The rounds of scaling, each less soft than the last. More gain nothing.
    pub(crate) const ROUNDS: usize = 8;
    /// The end of a job that is still to come is uncertain by about so many jobs.
    pub(crate) const CORNER: f64 = 10.0;
    /// The work of a round for each job and stretch.
    pub(crate) const WORK_PER_CELL: u64 = 12;
}

pub(crate) mod windows {
    /// One pass of energetic reasoning takes the cube of the jobs.
    pub(crate) const MOST_JOBS: usize = 100;
    /// A window is first split at up to so many times.
    pub(crate) const SPLITS: i32 = 32;
    /// Finer splits are added as needed, until there are so many for each operation.
    pub(crate) const MOST_SPLITS: usize = 96;
    /// The nodes before the first restart, and the factor by which that grows.
    pub(crate) const FIRST_NODES: f64 = 100.0;
    pub(crate) const NODE_GROWTH: f64 = 1.15;
    /// The least weight of a branch's latest outcome in its rating.
    pub(crate) const LEARNING_RATE: f32 = 0.1;
    /// The weight of the search that raises the bound, beside the one that seeks the proof.
    pub(crate) const PROBING_SHARE: f64 = 0.25;
    /// A probe gets at least this much work before a lower target is tried.
    pub(crate) const LEAST_PROBE_WORK: u64 = 50_000;
}

pub(crate) mod tree {
    /// A node bounds a child for each job, so its work grows with the jobs times the operations.
    pub(crate) const MOST_STEPS_PER_NODE: usize = 40_000;
    /// Its weight beside the search on windows, where that can finish the proof far sooner.
    pub(crate) const SHARE_BESIDE_WINDOWS: f64 = 0.05;
}
