//! The settings of the searches, each with its reason. None of them can make a result wrong.

/// From this many arcs, two shortest path trees are worth two threads: each then takes about a
/// millisecond, and starting the threads a tenth of that.
pub(crate) const PARALLEL_ARCS: usize = 20_000;
/// A thread picks the arcs of a corridor at so many vertices in one go, which takes about as long.
pub(crate) const TASK_VERTICES: usize = 8_000;

/// What each step counts as, in units of about a nanosecond.
pub(crate) mod work {
    /// Dijkstra's algorithm is set up, and so many vertices are marked as unreached in one unit.
    pub(crate) const START_TREE: u64 = 1000;
    pub(crate) const VERTICES_CLEARED: u64 = 4;
    /// An arc or a vertex is tested for whether one leg of a trip can use it.
    pub(crate) const TRIM: u64 = 15;
    /// An arc is copied into a smaller graph.
    pub(crate) const COPY_ARC: u64 = 20;
    /// A weight is rounded down, which takes a division.
    pub(crate) const ROUND_WEIGHT: u64 = 4;
    /// A factor of further multipliers is drawn and scaled.
    pub(crate) const MULTIPLIER: u64 = 10;
    /// A label leaves the priority queue, and is tested and stored.
    pub(crate) const SETTLE_LABEL: u64 = 100;
    /// A label is stored without a test.
    pub(crate) const PASS_LABEL: u64 = 20;
    /// A label is tested, and enters the priority queue.
    pub(crate) const QUEUE_LABEL: u64 = 40;
    /// So many steps of a staircase make room for a new one in one unit.
    pub(crate) const STEPS_MOVED: u64 = 128;
    /// So many numbers of a front are compared in one unit.
    pub(crate) const NUMBERS_COMPARED: u64 = 2;
    /// A bundle of labels is made, handed on and freed.
    pub(crate) const BUNDLE: u64 = 300;
    /// A label of a batch is tested and stored, and each of its totals.
    pub(crate) const TEST_LABEL: u64 = 40;
    pub(crate) const TEST_WEIGHT: u64 = 4;
    /// A label's extensions are bounded, and each arc among them.
    pub(crate) const BOUND_LABEL: u64 = 20;
    pub(crate) const BOUND_ARC: u64 = 8;
    /// One total is multiplied by so many blocks of factors in one unit.
    pub(crate) const BLOCKS_WEIGHED: u64 = 2;
    /// An arc of a whole path is read back and stored.
    pub(crate) const PATH_ARC: u64 = 20;
    /// The search of a branch for vias is set up, however small its graph.
    pub(crate) const BRANCH: u64 = 5000;
    /// One exact number is made, added or sorted into a queue.
    pub(crate) const EXACT_NUMBER: u64 = 100;
    /// An arc's exact weight is looked up and added.
    pub(crate) const EXACT_ADDITION: u64 = 20;
    /// Two exact numbers are compared.
    pub(crate) const EXACT_COMPARISON: u64 = 5;
}

/// The buckets of Dijkstra's algorithm.
pub(crate) mod buckets {
    /// In a smaller graph the heap is short, and setting up the buckets costs more than they save.
    pub(crate) const LEAST_VERTICES: usize = 2000;
    /// The median length is taken from about so many arcs.
    pub(crate) const SAMPLE: usize = 61;
    /// A bucket is so many median lengths wide, over the arcs of a vertex. On roads, about one vertex
    /// in a hundred is then expanded twice.
    pub(crate) const WIDTH: f64 = 3.0;
    /// Buckets are given up beyond so many expansions, and so many more for each vertex reached. Two
    /// expansions cost as much as one with a heap.
    pub(crate) const FIRST_CREDIT: isize = 1000;
    pub(crate) const CREDIT_PER_VERTEX: isize = 2;
}

/// The Lagrangian multipliers.
pub(crate) mod multipliers {
    /// The least share of the factors that the value keeps beside the caps: about the least that a
    /// float still tells from zero in a sum.
    pub(crate) const TRACE: f64 = 1e-15;
    /// How far further multipliers move from the best ones towards a single weight, the most useful
    /// first. A whole step gives the plain bound of that weight.
    pub(crate) const STEPS_TOWARDS_ONE_WEIGHT: [f64; 4] = [1.0, 0.15, 0.4, 0.04];
    /// Random multipliers differ from the best ones by up to this many times a typical factor, so
    /// that many of them leave some weights out altogether.
    pub(crate) const SCATTER: f64 = 3.0;
    /// The least share of that scatter, since multipliers very near the best ones add nothing.
    pub(crate) const LEAST_SCATTER: f64 = 0.1;
}

/// The search for the best multipliers.
pub(crate) mod cutting_planes {
    /// The most rounds are this many, and so many more for each weight. The method mostly ends well
    /// before; the limit guards against cycling from rounding errors.
    pub(crate) const ROUNDS: usize = 30;
    pub(crate) const ROUNDS_PER_WEIGHT: usize = 12;
    /// A gain of fewer ticks than this seldom changes the bound, which is rounded up.
    pub(crate) const LEAST_GAIN: f64 = 0.05;
    /// A gain of less than this share of the bound deletes no more arcs.
    pub(crate) const LEAST_RELATIVE_GAIN: f64 = 1e-6;
    /// The most cuts that are kept for each weight. A solution of the game mixes at most one for
    /// each, and a pivot takes time in proportion to them all.
    pub(crate) const CUTS_PER_WEIGHT: usize = 3;
    /// So many more are always kept, whatever the memory limit says.
    pub(crate) const SPARE_CUTS: usize = 30;
    /// From this many weights the trials swing wildly, unless they are drawn to the best so far.
    pub(crate) const DAMPED_FROM: usize = 4;
    /// The share of the best multipliers in such a trial.
    pub(crate) const DAMPING: f64 = 0.75;
}

/// The Lagrangian bound on the whole graph.
pub(crate) mod relaxation {
    /// The most times that the whole graph is searched. Two or three mostly do.
    pub(crate) const STEPS: u32 = 7;
    /// The multipliers count as tuned once the whole graph confirms the bound that the core
    /// promised, but for this share of the gap.
    pub(crate) const TOLERANCE: f64 = 0.02;
    /// The graph is copied once less than this share of its arcs is left.
    pub(crate) const WORTH_A_COPY: f64 = 0.75;
    /// The core has at least one arc in so many. Tuning takes some tens of rounds on it, which then
    /// cost about as much as one search of the whole graph.
    pub(crate) const ARCS_PER_CORE_ARC: usize = 40;
    /// The relaxation mixes up to one path for each weight, and the core has room for so many.
    pub(crate) const CORE_PATHS_PER_WEIGHT: usize = 2;
    /// A core of fewer arcs than this saves no time.
    pub(crate) const LEAST_CORE: usize = 200;
}

/// The bounds on labels.
pub(crate) mod bounds {
    /// Each pass gets one more block of eight multipliers for so many weights. Early passes are
    /// short, and the trees would cost more than they save.
    pub(crate) const WEIGHTS_PER_BLOCK: usize = 6;
    /// More blocks than this for each degree of freedom raise the bounds no further.
    pub(crate) const BLOCKS_PER_FREEDOM: usize = 2;
    /// Beyond this many blocks, a label costs more than the pruning saves.
    pub(crate) const MOST_BLOCKS: usize = 16;
    /// A thread fills the tables of so many arcs between two looks at the clock: some 0.1 ms.
    pub(crate) const ARCS_PER_TASK: usize = 512;
    /// A vertex with more arcs than this gets a bound of its own. Taking the least over its arcs for
    /// each label that enters it would take time with the square of its degree.
    pub(crate) const MOST_ARCS_TRIED: usize = 32;
    /// Up to this beam, labels are settled best first. That stops at the optimum, and a vertex has
    /// too few labels to repay a batch. With two weights, whose dominance test is complete and
    /// quick, it is the better order for any beam.
    pub(crate) const WIDEST_BEST_FIRST: u32 = 32;
}

/// Label setting in any order.
pub(crate) mod labels {
    /// A heap of this many labels stays in the processor's cache.
    pub(crate) const HEAP_SIZE: usize = 1 << 13;
    /// The heap is divided once it has so many times that, and one part in so many of the pile.
    pub(crate) const HEAP_GROWTH: usize = 4;
    pub(crate) const PILE_PARTS_TO_WAIT: usize = 4;
    /// It is refilled with one part in so many of the pile, so that a label is seen that often.
    pub(crate) const PILE_PARTS: usize = 16;
    /// The extensions of one label are tested for dominance for at most this much work, or some 10 ms.
    /// The others are tested when they leave the queue, where the search can stop after each.
    pub(crate) const MOST_EARLY_TESTS: u64 = 10_000_000;
    /// A vector that grows holds its old room and twice as much new room for a moment.
    pub(crate) const GROWTH_RESERVE: usize = 3;
}

/// Label setting level by level.
pub(crate) mod by_level {
    /// The labels of a vertex that all others are tested against.
    pub(crate) const SAMPLE: usize = 64;
    /// The numbers of classes, which are primes, the most first. Thirty batches keep several threads
    /// busy to the end of a level.
    pub(crate) const CLASS_COUNTS: [u32; 4] = [31, 29, 11, 7];
    /// A class has room for at least so many labels, so that it repays its bundles.
    pub(crate) const LEAST_BATCH: u32 = 256;
    /// From this much work, a level is worth waking the other threads.
    pub(crate) const PARALLEL_WORK: u64 = 50_000;
    /// From this many vertices times the beam, a search is worth starting the threads.
    pub(crate) const LONG_SEARCH: usize = 1 << 16;
    /// A vertex forgets the totals of so many visits. Nearly all labels come in the first sweeps, and
    /// equal ones that slip through cost at most this factor.
    pub(crate) const VISITS_WITHOUT_MEMORY: u32 = 3;
    /// A batch looks at the clock after so many labels or extensions, which is at most some 0.1 ms.
    pub(crate) const LABELS_PER_POLL: usize = 1024;
}

/// The exact search.
pub(crate) mod exact {
    /// The labels that each vertex may settle in the first pass.
    pub(crate) const FIRST_BEAM: u32 = 4;
    /// The first pass has this many arcs, and those of so many more paths.
    pub(crate) const FIRST_ARCS: usize = 200;
    pub(crate) const FIRST_PATHS: usize = 3;
    /// Beam and arcs grow by this factor, so that all earlier passes cost a third of the last.
    pub(crate) const GROWTH: u32 = 4;
}

/// The approximation scheme.
pub(crate) mod abv {
    /// Epsilon is lowered by this share, which covers the rounding of the products with it.
    pub(crate) const EPSILON_MARGIN: f64 = 1e-12;
    /// The labels that each vertex may settle in the first pass.
    pub(crate) const FIRST_BEAM: u32 = 4;
    /// The beam grows by this factor. The scheme needs no optimal path, so fewer passes do.
    pub(crate) const GROWTH: u32 = 8;
}

/// The Pareto front of two weights.
pub(crate) mod strips {
    /// In a smaller corridor, the ideal points bound the labels well enough.
    pub(crate) const LEAST_VERTICES: usize = 1000;
    /// The slope of each strip's line, as a multiple of that between the two ends of the front.
    pub(crate) const STEEPNESS: [f64; 4] = [6.0, 1.7, 0.6, 0.17];
    /// The smaller factor of a line. It is whole, and so gives the slope to within 2%.
    pub(crate) const LEAST_FACTOR: f64 = 64.0;
}

/// Paths through vias.
pub(crate) mod vias {
    /// The rounds of the subgradient method between two deletions of arcs. A deletion and its dive
    /// cost about six.
    pub(crate) const ROUNDS: usize = 40;
    /// A branch is split once those rounds close less than this share of its gap.
    pub(crate) const LEAST_GAIN: f64 = 0.05;
    /// The share of the gap that a step aims to close at first.
    pub(crate) const FIRST_PACE: f64 = 0.5;
    /// After more than so many rounds without a better bound, the pace falls by this factor.
    pub(crate) const PATIENCE: u32 = 8;
    pub(crate) const SLOWING: f64 = 0.7;
    /// The share of the earlier subgradients in the direction of a step.
    pub(crate) const MOMENTUM: f64 = 0.8;
    /// Steps aim no further above the bound than this share of it, for lack of a good path.
    pub(crate) const LARGEST_GAP: f64 = 0.1;
    /// A dive mostly settles one leg a round. One that needs far more is going astray.
    pub(crate) const DIVE_ROUNDS_PER_LAYER: usize = 3;
    /// In a dive, a closed vertex costs so many times the best walk: more than any sensible detour.
    pub(crate) const CLOSED_IN_WALKS: f64 = 100.0;
    /// The layers and a dive may each take so much work whatever the limits say, so that a small
    /// network always gets its try.
    pub(crate) const GRACE: u64 = 2_000_000;
    /// Without a path, so many branches are split before any gets rounds.
    pub(crate) const QUICK_SPLITS: u64 = 8;
    /// A branch gets a graph of its own once the shared one has so many times its arcs.
    pub(crate) const WORTH_A_GRAPH: usize = 3;
}

/// The negotiation for a first path through vias.
pub(crate) mod negotiation {
    /// A vertex that another leg is using costs so many typical arcs, times one more than its
    /// disputes. On grids with 12 to 40 vias, values from 1 to 30 all work, and this is the steadiest.
    pub(crate) const SHARING: f64 = 4.0;
    /// Nearly all trips that have a path need under a tenth of these rounds.
    pub(crate) const MOST_ROUNDS: usize = 1000;
    /// Before the layers are made, it gets the work of one shortest path through them for each leg,
    /// but of no more than so many. A trip without a path loses that much before it is refuted.
    pub(crate) const MOST_FIRST_TREES: u64 = 16;
    /// A leg that has dropped its detours makes room for the others, which a second pass uses.
    pub(crate) const STRAIGHTENING_PASSES: usize = 2;
}

/// The part of a network that a trip needs.
pub(crate) mod corridor {
    /// For min-max, the search for a corridor gives up once it has seen one part in so many of the
    /// network. A long trip loses that little, and the Lagrangian bound does better for it.
    pub(crate) const PROBED_PART: u64 = 16;
}

/// Weights that have more digits than the ticks.
pub(crate) mod rounding {
    /// A value or a cap of fewer ticks than this gets a finer tick. Above it, a path of a thousand
    /// arcs loses under 10^-7 of its value, which leaves the exact pass next to nothing to do.
    pub(crate) const FINE_ENOUGH: u64 = 1 << 34;
    /// The tick is chosen anew once the best value has fallen by this factor since the last time.
    pub(crate) const WORTH_RESCALING: u64 = 16;
    /// The approximation scheme leaves this share of epsilon for what the ticks have lost.
    pub(crate) const EPSILON_RESERVE: f64 = 1e-3;
    /// For an objective with one value, the exact pass tests a label against so many of
    /// the latest at its vertex. A full test would take quadratic time.
    pub(crate) const LATEST_LABELS: usize = 64;
    /// A front that a limit has cut short may take this share of its work again to get the exact
    /// totals of its paths, and at least so much work. The other paths are left out. The same share of a
    /// time limit is kept for handing in the front.
    pub(crate) const WRAP_UP_SHARE: f64 = 0.05;
    pub(crate) const LEAST_WRAP_UP: u64 = 1_000_000;
    /// The exact pass has as many multipliers as this pass of the search on ticks. Its labels are
    /// dear and its graph is small, so it takes many.
    pub(crate) const BOUNDS_AS_IN_PASS: u32 = 7;
}

/// The plan of the memory.
pub(crate) mod memory {
    /// The tables of the bounds may take one part in so many. The labels get what they leave.
    pub(crate) const PARTS_PER_TABLES: usize = 2;
    /// The open branches for vias may take one part in so many.
    pub(crate) const PARTS_PER_BRANCHES: usize = 4;
    /// The cuts for the multipliers and the tableau of their game may take one part in so many.
    pub(crate) const PARTS_PER_GAME: usize = 4;
    /// The bytes of an arc of the layers for vias, and of each of its weights, in all the copies
    /// that a search makes of the graph.
    pub(crate) const PER_LAYERED_ARC: usize = 200;
    pub(crate) const PER_LAYERED_WEIGHT: usize = 40;
    /// The bytes of a distance: in its tree, with its arc and its place in the queue, and copied.
    pub(crate) const PER_DISTANCE: usize = 32;
    /// The bytes of a path of the front beside its arcs and totals, in all its forms.
    pub(crate) const PER_PATH: usize = 512;
    /// The bytes of an exact number of up to some seventy digits, with its ticks.
    pub(crate) const PER_EXACT_NUMBER: usize = 96;
    /// The bytes of a total of the front: exact, as a float, and in the caller's copy.
    pub(crate) const PER_TOTAL: usize = PER_EXACT_NUMBER + 16;
}
