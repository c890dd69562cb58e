//! Lower bounds that add up along a path. `docs/general-shop.md` proves them.
//!
//! A *row* gives each arc a weight and has an offset. No plan has a value below its offset plus the
//! weights of its path. So the path searches can bound the largest of several rows as they bound any
//! min-max path.

use minmax_path::search::{ArcId, Digraph, Direction, Goal, ShortestPathTree};
use shop_model::Objective;
use shop_model::general::GeneralShop;

use super::trip::Trip;
use crate::params::general as params;
use crate::scaled::{JobId, excesses};

/// A graph whose weights are rows, and then the excess for each cap.
pub(super) struct Rows {
    pub(super) graph: Digraph,
    pub(super) goal: Goal,
    pub(super) scale: RowScale,
}

/// A value in ticks stands for `factor` units of a row, less so many low bits.
#[derive(Clone, Copy)]
pub(super) struct RowScale {
    factor: u64,
    shift: u32,
}

impl RowScale {
    /// The bound on the value that a bound on a row gives.
    pub(super) fn value(self, row: u64) -> u128 {
        if row == u64::MAX {
            u128::MAX
        } else {
            u128::from(row.div_ceil(self.factor)) << self.shift
        }
    }

    /// A row of at least this shows that the value is not below `value`.
    pub(super) fn row(self, value: u128) -> u64 {
        let row = (value.saturating_sub(1) >> self.shift)
            .saturating_mul(self.factor.into())
            .saturating_add(1);
        u64::try_from(row).unwrap_or(u64::MAX)
    }

    /// Some work, shared among so many crews.
    pub(super) fn shared(self, work: u64, crews: usize) -> u64 {
        (u128::from(work) * u128::from(self.factor) / crews as u128) as u64
    }
}

/// The least times before and after an operation.
#[derive(Clone, Copy, Default)]
struct Margins {
    head: u64,
    tail: u64,
}

fn margins(shop: &GeneralShop, job: usize, stage: usize) -> Margins {
    let step = |stage| shop.time(job, stage) + shop.lag(job, stage);
    let tail = (stage..shop.stages()).map(step).sum::<u64>() - shop.time(job, stage);
    Margins { head: shop.release(job) + (0..stage).map(step).sum::<u64>(), tail }
}

/// When a job ends if it runs alone, and starts at a stage no sooner than `earliest` says.
pub(super) fn end_alone(shop: &GeneralShop, job: usize, earliest: impl Fn(usize) -> u64) -> u64 {
    let (mut arrival, mut end) = (shop.release(job), 0);
    for stage in (0..shop.stages()).filter(|&stage| shop.is_open(job, stage)) {
        end = shop.end(job, stage, &arrival.max(earliest(stage)));
        arrival = shop.onward(job, stage, &end);
    }
    end
}

/// The stages at which jobs can be in each other's way.
pub(super) fn busy_stages(shop: &GeneralShop) -> Vec<usize> {
    (0..shop.stages()).filter(|&stage| !shop.is_ample(stage)).collect()
}

impl Rows {
    /// The rows of a trip. `path` is a good one, and no plan is below `known`.
    pub(super) fn new(trip: &Trip<'_>, graph: &Digraph, path: &[JobId], known: u128) -> Self {
        let (shop, stages) = (&trip.shop, busy_stages(&trip.shop));
        // A factor that all counts of crews divide loses nothing to rounding.
        let most_factor =
            (ticks::Table::MAX_TOTAL / 4 / trip.units.horizon.max(1)).clamp(1, params::MOST_FACTOR);
        let divides = |factor: &u64| {
            stages.iter().all(|&stage| factor.is_multiple_of(shop.crews(stage).len() as u64))
        };
        let scale =
            RowScale { factor: (1..most_factor).find(divides).unwrap_or(most_factor), shift: 0 };
        match shop.question() {
            question if question.objective != Objective::Makespan => Self::of_costs(trip, graph),
            question if question.is_fixed() => Self::of_loads_in_order(trip, graph, &stages, scale),
            _ => Self::of_energies(trip, graph, &stages, scale, path, known as u64),
        }
    }

    fn with(
        trip: &Trip<'_>,
        graph: &Digraph,
        mut offsets: Vec<u64>,
        scale: RowScale,
        weight: &dyn Fn(ArcId, usize) -> u64,
    ) -> Self {
        let (count, caps) = (offsets.len(), trip.slacks().len());
        offsets.resize(count.max(1), 0);
        let graph = graph.reweigh(offsets.len() + caps, |arc, weights| {
            (0..count).for_each(|row| weights[row] = weight(arc, row));
            weights[offsets.len()..].copy_from_slice(excesses(graph, arc, caps));
        });
        Self { graph, goal: Goal::with_offsets(offsets).with_caps(trip.slacks().to_vec()), scale }
    }

    /// For the makespan in free order. A job can do only so much of its work at a stage before some
    /// time, and after some time before the end. The rest must fit in between, on that stage's crews.
    fn of_energies(
        trip: &Trip<'_>,
        graph: &Digraph,
        stages: &[usize],
        scale: RowScale,
        path: &[JobId],
        known: u64,
    ) -> Self {
        let shop = &trip.shop;
        let sizes: &[f64] = if stages.len() <= params::MOST_STAGES_FOR_SIZES {
            &params::MARGIN_SIZES
        } else {
            &[1.0]
        };
        let row = |stage: usize, best: Margins, size: f64| {
            // The two margins must not overlap in any plan.
            let size = size.min(known as f64 / (best.head + best.tail + 1) as f64);
            let head = ((best.head as f64 * size) as u64).min(known);
            (stage, Margins { head, tail: ((best.tail as f64 * size) as u64).min(known - head) })
        };
        let of_stage = |&stage: &usize| {
            let best = Margins {
                head: best_margin(shop, path, stage, |it| it.head),
                tail: best_margin(shop, path, stage, |it| it.tail),
            };
            sizes.iter().map(move |&size| row(stage, best, size))
        };
        let rows: Vec<(usize, Margins)> = stages.iter().flat_map(of_stage).collect();
        let energy = |job: usize, &(stage, outer): &(usize, Margins)| {
            let own = margins(shop, job, stage);
            shop.time(job, stage).saturating_sub(
                outer.head.saturating_sub(own.head) + outer.tail.saturating_sub(own.tail),
            )
        };
        // Recorded jobs are on every path, so their weights count from the outset.
        let offset = |row @ &(stage, Margins { head, tail }): &(usize, Margins)| {
            let (closures, crews) = (shop.closures(stage), &shop.outset().crews[shop.crews(stage)]);
            let worked = |until: u64| {
                closures.worked(&until.clamp(head, known - tail)) - closures.worked(&head)
            };
            let busy: u64 = crews.iter().map(|crew| worked(crew.free)).sum();
            let recorded: u64 = trip.recorded.iter().map(|job| energy(job.index(), row)).sum();
            scale.factor * (known - worked(known)) + scale.shared(busy + recorded, crews.len())
        };
        let weight = |arc, row: usize| match trip.is_recorded(graph, arc) {
            true => 0,
            false => scale.shared(
                energy(trip.job(graph, arc).index(), &rows[row]),
                shop.crews(rows[row].0).len(),
            ),
        };
        Self::with(trip, graph, rows.iter().map(offset).collect(), scale, &weight)
    }

    /// For the makespan in fixed order: each stage's load, and the tail of the path's last job.
    fn of_loads_in_order(
        trip: &Trip<'_>,
        graph: &Digraph,
        stages: &[usize],
        scale: RowScale,
    ) -> Self {
        let (shop, is_all_open) = (&trip.shop, trip.shop.is_all_open());
        let weight = |arc: ArcId, row: usize| {
            let (job, stage) = (trip.job(graph, arc).index(), stages[row]);
            let (crews, is_last) = (
                shop.crews(stage).len(),
                graph.head(arc) == graph.target() && shop.is_open(job, stage),
            );
            let tail = if is_last { margins(shop, job, stage).tail } else { 0 };
            // The last job goes on only after all others have, if they all visit the next stage.
            let after_all = if is_all_open { tail.saturating_sub(shop.lag(job, stage)) } else { 0 };
            scale.shared(shop.time(job, stage), crews)
                + scale.shared(tail, crews).max(scale.shared(after_all, 1))
        };
        Self::with(trip, graph, vec![0; stages.len()], scale, &weight)
    }

    /// For a total in fixed order, one row with the least cost of each arc. The largest tardiness does
    /// not add up, and has no row.
    fn of_costs(trip: &Trip<'_>, graph: &Digraph) -> Self {
        let costs = if trip.shop.question().objective.is_total() {
            least_costs(trip, graph)
        } else {
            Vec::new()
        };
        let bits =
            128 - costs.iter().fold(0_u128, |sum, &cost| sum.saturating_add(cost)).leading_zeros();
        let scale = RowScale { factor: 1, shift: bits.saturating_sub(58) };
        Self::with(trip, graph, vec![0; usize::from(!costs.is_empty())], scale, &|arc, _| {
            (costs[arc] >> scale.shift) as u64
        })
    }
}

/// What the job of each arc costs at least. In fixed order it starts at a stage only when the crews
/// have begun all the work of the path before it, of which each other crew can hold one job.
pub(super) fn least_costs(trip: &Trip<'_>, graph: &Digraph) -> Vec<u128> {
    let (shop, job) = (&trip.shop, |arc| trip.job(graph, arc).index());
    let earliest_starts = |stage: usize| {
        let crews = shop.crews(stage).len() as u64;
        (shop.question().is_fixed() && crews > 0).then(|| {
            let held =
                (crews - 1) * graph.arcs().map(|arc| shop.time(job(arc), stage)).max().unwrap_or(0);
            let loads =
                ShortestPathTree::new(graph, Direction::Forward, |arc| shop.time(job(arc), stage))
                    .distance;
            let start = |&load: &u64| {
                if load == u64::MAX {
                    0
                } else {
                    shop.closures(stage).elapsed(&(load.saturating_sub(held) / crews))
                }
            };
            Vec::from_iter(loads.iter().map(start))
        })
    };
    let starts: Vec<Option<Vec<u64>>> = (0..shop.stages()).map(earliest_starts).collect();
    let earliest = |arc: ArcId, stage: usize| {
        starts[stage].as_ref().map_or(0, |starts| starts[graph.tail(arc)])
    };
    graph
        .arcs()
        .map(|arc| shop.cost(job(arc), end_alone(shop, job(arc), |stage| earliest(arc, stage))))
        .collect()
}

/// The margin at one end of a stage that leaves the most of its crews' time unused on a path.
fn best_margin(shop: &GeneralShop, path: &[JobId], stage: usize, side: fn(Margins) -> u64) -> u64 {
    let open = path.iter().map(|job| job.index()).filter(|&job| shop.is_open(job, stage));
    let tasks: Vec<(u64, u64)> =
        open.map(|job| (side(margins(shop, job, stage)), shop.time(job, stage))).collect();
    let (crews, mut candidates) =
        (shop.crews(stage).len(), Vec::from_iter(tasks.iter().map(|&(own, _)| own)));
    candidates.sort_unstable();
    let unused = |&margin: &u64| {
        let used: u64 = tasks.iter().map(|&(own, time)| time.min(margin.saturating_sub(own))).sum();
        (crews as u64 * margin).saturating_sub(used)
    };
    candidates
        .into_iter()
        .skip(crews.min(tasks.len()).saturating_sub(1))
        .take(params::MARGIN_CANDIDATES)
        .max_by_key(unused)
        .unwrap_or(0)
}
