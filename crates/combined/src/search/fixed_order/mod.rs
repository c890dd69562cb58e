//! Label setting for a fixed order: the jobs run in their order along the path.
//!
//! All that a partial path passes on is when each machine is free, its last job's family and its
//! capped weights. That is its *label*. The line's recurrence is monotone, so a label that is nowhere later or
//! dearer than another at the same vertex *dominates* it. A cycle never helps, since dropping jobs
//! never lengthens a schedule. So this is a multi-criteria A* search, as for resource-constrained
//! shortest paths (Irnich and Desaulniers, 2005), with the recurrence as the extension function.
//!
//! It runs in passes that keep ever more labels at each vertex. The narrow ones find good plans,
//! which spare the wide ones most of their labels, and each raises the bound to the least label
//! that it had to leave out. With vias, each [`Region`] is searched by itself.
//!
//! | File | Its job |
//! |---|---|
//! | [`envelope`] | The least free times and tails of any path, which bound labels and delete arcs |
//! | [`pass`] | One pass |

mod envelope;
mod pass;

use anytime::search::Meter;
use flowshop::subproblem::ScaledLine;
use minmax_path::search::{Digraph, Direction, LabelBounds};

use self::envelope::{Envelope, least_setups};
pub(super) use self::pass::Margins;
use self::pass::{Ending, Pass};
use super::incumbent::BestKnown;
use super::regions::Region;
use crate::params::fixed_order as params;
use crate::scaled::ScaledInstance;

pub(super) struct FixedOrderSearch<'a> {
    instance: &'a ScaledInstance<'a>,
    line: &'a ScaledLine,
    open: Vec<Part>,
    /// The least makespan of a walk that was no plan, and yet may have dominated one.
    unsettled: u64,
    margins: Margins,
    memory: usize,
}

struct Part {
    region: Region,
    /// The passes that it has had.
    passes: u32,
}

impl<'a> FixedOrderSearch<'a> {
    /// A search on the instance's graph or a part of it, for a line with rules.
    pub(super) fn new(
        instance: &'a ScaledInstance<'a>,
        graph: &Digraph,
        margins: Margins,
        memory: usize,
    ) -> Self {
        let line = instance.line().expect("a fixed order is a rule of the line");
        let goal = instance.goal(vec![0; line.machines()]);
        let region = Region::new(with_heads_and_tails(instance, line, graph), goal);
        let open = vec![Part { region, passes: 0 }];
        Self { instance, line, open, unsettled: u64::MAX, margins, memory }
    }

    /// No plan in fixed order is below both this and the incumbent.
    pub(super) fn lower_bound(&self) -> u64 {
        self.open.iter().map(|part| part.region.lower_bound).fold(self.unsettled, u64::min)
    }

    /// Whether nothing below this makespan is left to search.
    pub(super) fn is_finished(&self, upper_bound: u64) -> bool {
        self.open.iter().all(|part| part.region.lower_bound >= upper_bound)
    }

    /// Runs until it is finished, or the meter or the memory stops it.
    pub(super) fn run(&mut self, best: &mut dyn BestKnown, meter: &mut Meter<'_>) {
        while !self.is_finished(best.upper_bound()) && meter.running() && self.step(best, meter) {}
    }

    /// Works on the region with the lowest bound. Returns false where the memory does not allow it.
    pub(super) fn step(&mut self, best: &mut dyn BestKnown, meter: &mut Meter<'_>) -> bool {
        meter.spend(params::WORK_PER_STEP + self.open.len() as u64);
        self.open.retain(|part| part.region.lower_bound < best.upper_bound());
        let bounds = self.open.iter().map(|part| part.region.lower_bound).enumerate().rev();
        let Some((lowest, _)) = bounds.min_by_key(|&(_, bound)| bound) else { return true };
        let Part { mut region, passes } = self.open.remove(lowest);
        let memory =
            self.memory.saturating_sub(self.open.iter().map(|part| part.region.bytes()).sum());

        if !region.relaxation.is_tuned() && memory > 0 {
            let regions = region.tighten(self.instance, best, meter);
            self.open.extend(regions.into_iter().map(|region| Part { region, passes }));
            return true;
        }
        let ending = self.pass(&mut region, passes, memory, best, meter);
        region.lower_bound = region.lower_bound.max(ending.open_bound);
        self.unsettled = self.unsettled.min(ending.unsettled);
        match ending.parts {
            Some(parts) => {
                self.open.extend(parts.map(|part| Part { region: region.part(part), passes }))
            }
            None => self.open.push(Part { region, passes: passes + 1 }),
        }
        !ending.is_out_of_memory
    }

    /// Deletes arcs from a region, builds the tables of bounds, and sets labels.
    fn pass(
        &self,
        region: &mut Region,
        passes: u32,
        memory: usize,
        best: &mut dyn BestKnown,
        meter: &mut Meter<'_>,
    ) -> Ending {
        let (instance, line, upper_bound) = (self.instance, self.line, best.upper_bound());
        let Some(memory) =
            memory.checked_sub(2 * (region.bytes() + Envelope::bytes(&region.graph)))
        else {
            return Ending { is_out_of_memory: true, ..Ending::default() };
        };
        let envelope = |graph: &Digraph, direction, meter: &mut Meter<'_>| {
            Envelope::new(instance, line, graph, direction, upper_bound, meter)
        };
        let tails = loop {
            let Some(tails) = envelope(&region.graph, Direction::Backward, meter) else {
                return Ending::default();
            };
            let Some(free) = envelope(&region.graph, Direction::Forward, meter) else {
                return Ending::default();
            };
            match envelope::reduce(instance, line, &region.graph, [&free, &tails], upper_bound) {
                Some(smaller) => region.graph = smaller,
                None => break tails,
            }
        };
        let graph = &region.graph;
        let blocks = LabelBounds::blocks(graph, passes, memory / 2);
        let lagrangian = (blocks > 0)
            .then(|| LabelBounds::new(graph, &region.relaxation, blocks, meter))
            .flatten();
        let pass = Pass {
            instance,
            line,
            graph,
            tails: &tails,
            lagrangian: lagrangian.as_ref(),
            beam: params::FIRST_BEAM.saturating_mul(params::GROWTH.saturating_pow(passes)),
            margins: self.margins,
            lower_bound: region.lower_bound,
            memory: memory.saturating_sub(lagrangian.as_ref().map_or(0, LabelBounds::bytes)),
        };
        pass.run(best, meter)
    }
}

/// The graph with weights whose largest total bounds a path's makespan in fixed order: its first
/// job brings its heads, its last job its tails, and any other the least setups that can follow it.
fn with_heads_and_tails(
    instance: &ScaledInstance<'_>,
    line: &ScaledLine,
    graph: &Digraph,
) -> Digraph {
    let mut setups = vec![0; line.machines()];
    graph.reweigh(graph.weight_count(), |arc, weights| {
        weights.copy_from_slice(graph.weights(arc));
        let is_first = graph.tail(arc) == graph.source();
        let is_last = graph.head(arc) == graph.target();
        if is_first || is_last {
            let job = instance.times_of(graph, arc);
            let (mut head, span) = (job.release, job.span());
            for (machine, &time) in job.times.iter().enumerate() {
                weights[machine] +=
                    u64::from(is_first) * head + u64::from(is_last) * (span - head - time);
                head += time + job.lag(machine);
            }
        }
        if line.has_setups() {
            least_setups(instance, line, graph, arc, &mut setups);
            weights.iter_mut().zip(&setups).for_each(|(weight, setup)| *weight += setup);
        }
    })
}
