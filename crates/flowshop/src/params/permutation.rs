//! The settings of the searches for permutation schedules.

pub(crate) mod iterated_greedy {
    use std::ops::RangeInclusive;

    /// The temperature of the acceptance rule, as a part of the mean time of an operation. Fitted.
    pub(crate) const TEMPERATURE: f64 = 0.06;
    /// Few jobs are enough, since the order is also improved while they are out.
    pub(crate) const JOBS_TAKEN_OUT: RangeInclusive<usize> = 2..=3;
}

pub(crate) mod beam {
    /// After so many passes without a better schedule, it no longer counts as improving.
    pub(crate) const MOST_PASSES_IN_VAIN: u32 = 2;
    /// Nodes are numbered in 32 bits, and twice the width of candidates are kept.
    pub(crate) const MOST_WIDTH: usize = 1 << 30;
    /// A pass first lays out the times and bounds the root.
    pub(crate) const SETUP_WORK_PER_OPERATION: u64 = 3;

    /// Within this gap, on times that are not job-correlated, the best schedule keeps one machine busy
    /// nearly throughout. The bound then guides the beam well, and iterated greedy seldom gains. This
    /// and the figures for that case below are fitted on random instances of 50 to 500 jobs.
    pub(crate) const CLOSE_GAP: f64 = 0.02;

    /// Its part of the work of the two permutation heuristics; iterated greedy gets the rest.
    pub(crate) fn share(is_improving: bool, is_close: bool) -> f64 {
        match (is_close, is_improving) {
            (true, true) => 0.95,
            (true, false) => 0.9,
            (false, true) => 0.8,
            (false, false) => 0.5,
        }
    }

    /// Half as wide again: doubling would lose more in the last pass, which a limit cuts short. Close
    /// to the bound, more passes with other guides gain more than wider ones, so it grows by a fifth.
    pub(crate) fn next_width(width: usize, is_close: bool) -> usize {
        width + 1 + width / if is_close { 5 } else { 2 }
    }
}

/// The guide of the beam search. All of these are fitted.
pub(crate) mod guide {
    /// How much idle time counts beside the bound, where the upper bound is far from the root's.
    pub(crate) const EMPHASIS: f32 = 3.3;
    /// The distance between those bounds that counts as far, in mean jobs.
    pub(crate) const FAR_DISTANCE: f32 = 0.48;
    /// How fast the logarithm of the emphasis falls as the distance gets shorter than that.
    pub(crate) const LEVEL_SLOPE: f32 = 16.0;
    /// How far it falls. Idle time then only breaks ties.
    pub(crate) const LEAST_LEVEL: f32 = -5.5;
    /// The variants that passes try in turn, as steps up or down in that logarithm.
    pub(crate) const VARIANTS: [f32; 4] = [0.0, -1.0, 1.0, -2.0];
    /// The length of such a step.
    pub(crate) const VARIANT_STEP: f32 = 0.4;
    /// Steps are longer where the emphasis is low, since its best value is less certain there.
    pub(crate) const VARIANT_STEP_GROWTH: f32 = 0.3;
    /// How much more a machine counts for each standard deviation of its load.
    pub(crate) const LEAN_ON_LOAD: f32 = 0.1;
    /// Likewise for its bound in the best node of the level.
    pub(crate) const LEAN_ON_BOUND: f32 = 0.5;
    /// How much more the machines at both ends of the line count.
    pub(crate) const LEAN_ON_ENDS: f32 = 0.3;
    /// How much more the last machines count at the front, and the first at the back.
    pub(crate) const LEAN_ON_FAR_END: f32 = 0.3;
    /// A job's bonus for each tick by which its mean time lies below that of all jobs.
    pub(crate) const BONUS_IF_SHORT: f32 = 0.15;
    /// And for each tick by which its running total typically drifts from an even pace.
    pub(crate) const BONUS_FOR_DRIFT: f32 = 0.035;
    /// The number of machines for which the emphasis is stated.
    pub(crate) const USUAL_MACHINES: f32 = 20.0;
    /// Added to a machine's idle time, in mean operations, to calm the shares of the first few jobs.
    pub(crate) const IDLE_CUSHION: f32 = 0.3;
    /// Added likewise to the time that the idle time is a share of.
    pub(crate) const TIME_CUSHION: f32 = 2.0;
    /// Added to a standard deviation, in mean operations, so that equal machines stay equal.
    pub(crate) const LEAST_DEVIATION: f32 = 0.3;
    /// Added to the mean time, so that times of zero divide nothing by zero.
    pub(crate) const LEAST_MEAN: f32 = 1e-3;
}

pub(crate) mod bidirectional {
    use crate::params::{Share, TreeSettings, memory};

    pub(crate) const SETTINGS: TreeSettings = TreeSettings {
        // It holds up to n²/2 open branches. With more jobs, only the beam search proves.
        most_jobs: 2000,
        most_machines: usize::MAX,
        is_restarted: true,
        is_split: true,
        memory_percent: memory::TREE,
        probing_memory_percent: memory::PROBE,
    };
    /// Where times are job-correlated, the forward search is more likely to finish.
    pub(crate) const MOST_SHARE_IF_CORRELATED: Share = Share { improving: 0.3, stagnating: 1.0 };
    /// Most of what probes gain, they gain in their first milliseconds.
    pub(crate) const PROBING_SHARE: f64 = 0.06;
}

pub(crate) mod forward {
    use crate::params::{Share, TreeSettings, memory};

    /// A set of jobs has one bit for each.
    pub(crate) const MOST_JOBS: usize = 128;
    pub(crate) const SETTINGS: TreeSettings = TreeSettings {
        most_jobs: MOST_JOBS,
        most_machines: usize::MAX,
        is_restarted: true,
        // The pieces would not share the nodes that they have seen.
        is_split: false,
        memory_percent: memory::SMALL_TREE,
        probing_memory_percent: memory::SMALL_PROBE,
    };
    /// The share of each direction on the instances that the search is made for.
    pub(crate) const SHARE_IF_CORRELATED: Share = Share { improving: 0.5, stagnating: 2.5 };
    /// On others it seldom beats the bidirectional search.
    pub(crate) const SHARE: Share = Share { improving: 0.01, stagnating: 0.05 };
    /// The share of its probes, as a part of its own.
    pub(crate) const PROBING_FRACTION: f64 = 0.125;
    /// The pairs of machines that bound each node. More cost more than they prune.
    pub(crate) const PAIRS: usize = 6;
    /// Those pairs are chosen among so many machines, which keeps the choice quick on long lines.
    pub(crate) const CANDIDATE_MACHINES: usize = 10;
    /// The most times that the dominance test remembers. Freeing many more would outlast a time limit.
    pub(crate) const MOST_STORED_TIMES: usize = 1 << 21;
    /// A comparison with an earlier node mostly ends at its first few machines.
    pub(crate) const TIMES_COMPARED_PER_WORK: usize = 4;
    /// The work of a node apart from its machines and its children, most of which is hashing.
    pub(crate) const NODE_WORK: u64 = 70;
    /// Four numbers for each operation, and room for the pairs and the stack.
    pub(crate) const BYTES_PER_OPERATION: usize = 48;
}
