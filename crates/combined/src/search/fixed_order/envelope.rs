//! For each vertex and machine, the least free time or tail that any path gives.
//!
//! The line's recurrence is monotone. So where it runs on the least values over all paths, machine
//! by machine, it gives values that no path undercuts. That is as if each machine could choose its
//! own path. The bound is close where times follow a length, and weak where they are independent.

use anytime::search::Meter;
use flowshop::subproblem::ScaledLine;
use minmax_path::search::{ArcId, Digraph, Direction, ShortestPathTree, VertexId};

use crate::params::fixed_order as params;
use crate::scaled::ScaledInstance;
use crate::search::bounds::Sweep;

/// Forward, a row has the times at which the machines are free. Backward it has their tails, and
/// then the least makespan that the release dates still to come allow.
pub(super) struct Envelope {
    rows: Vec<u64>,
    width: usize,
}

impl Envelope {
    pub(super) fn bytes(graph: &Digraph) -> usize {
        graph.vertex_count() * size_of::<u64>() * (4 + graph.weight_count())
    }

    /// Finds the least values, but none above `upper_bound`. Returns `None` where the meter stops it.
    pub(super) fn new(
        instance: &ScaledInstance<'_>,
        line: &ScaledLine,
        graph: &Digraph,
        direction: Direction,
        upper_bound: u64,
        meter: &mut Meter<'_>,
    ) -> Option<Self> {
        let (machines, is_forward) = (line.machines(), direction == Direction::Forward);
        let work = |arc| {
            graph.weights(arc)[..machines].iter().fold(0u64, |sum, &time| sum.saturating_add(time))
        };
        let distances = ShortestPathTree::new(graph, direction, work).distance;
        let sweep = Sweep::new(graph, direction, &distances);
        meter.spend(2 * graph.tree_work());

        let width = machines + usize::from(!is_forward);
        let mut envelope = Self { rows: vec![upper_bound; graph.vertex_count() * width], width };
        envelope.rows[sweep.root.index() * width..][..width].fill(0);
        let (mut row, mut setups) = (vec![0; width], vec![0; machines]);
        sweep.run(params::WORK_PER_ARC + 3 * machines as u64, meter, |near, arc, far| {
            let job = instance.job_of(graph, arc).index();
            row.copy_from_slice(envelope.at(near));
            if is_forward {
                line.append(&mut row, None, job);
            } else {
                if line.has_setups() {
                    least_setups(instance, line, graph, arc, &mut setups);
                    row.iter_mut().zip(&setups).for_each(|(tail, setup)| *tail += setup);
                }
                line.prepend(&mut row[..machines], job, None);
                row[machines] = row[machines].max(line.release(job) + row[0]);
            }
            envelope.lower(far, &row)
        })?;
        Some(envelope)
    }

    #[inline]
    pub(super) fn at(&self, vertex: VertexId) -> &[u64] {
        &self.rows[vertex.index() * self.width..][..self.width]
    }

    /// No plan ends sooner than this if it reaches a vertex with these `free` times. The envelope
    /// must be the backward one.
    #[inline]
    pub(super) fn bound(&self, vertex: VertexId, free: &[u64]) -> u64 {
        let (&by_releases, tails) = self.at(vertex).split_last().expect("there is a machine");
        free.iter().zip(tails).fold(by_releases, |bound, (free, tail)| bound.max(free + tail))
    }

    /// Returns whether any value fell.
    fn lower(&mut self, vertex: VertexId, row: &[u64]) -> bool {
        let mut has_fallen = false;
        for (least, &value) in self.rows[vertex.index() * self.width..].iter_mut().zip(row) {
            has_fallen |= value < *least;
            *least = value.min(*least);
        }
        has_fallen
    }
}

/// The graph without the arcs that the two envelopes rule out; `None` where few would go.
pub(super) fn reduce(
    instance: &ScaledInstance<'_>,
    line: &ScaledLine,
    graph: &Digraph,
    [free, tails]: [&Envelope; 2],
    upper_bound: u64,
) -> Option<Digraph> {
    let mut row = vec![0; line.machines()];
    let is_needed = |arc| {
        row.copy_from_slice(free.at(graph.tail(arc)));
        line.append(&mut row, None, instance.job_of(graph, arc).index());
        tails.bound(graph.head(arc), &row) < upper_bound
    };
    let stays: Vec<bool> = graph.arcs().map(is_needed).collect();
    let staying = stays.iter().filter(|&&stays| stays).count();
    ((staying as f64) < params::SETTLED_SHARE * graph.arc_count() as f64)
        .then(|| graph.restrict(|arc| stays[arc]))
}

/// Writes, for each machine, the least setup between an arc's job and one that can follow it.
pub(super) fn least_setups(
    instance: &ScaledInstance<'_>,
    line: &ScaledLine,
    graph: &Digraph,
    arc: ArcId,
    least: &mut [u64],
) {
    let row = |arc| instance.job_of(graph, arc).index();
    let next_arcs = graph.leaving(graph.head(arc));
    if graph.head(arc) == graph.target()
        || !(1..=params::MOST_SETUP_ARCS).contains(&next_arcs.len())
    {
        return least.fill(0);
    }
    least.fill(u64::MAX);
    for next in next_arcs {
        for (least, &setup) in least.iter_mut().zip(line.setups(row(arc), row(next))) {
            *least = setup.min(*least);
        }
    }
}
