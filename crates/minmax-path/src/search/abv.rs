//! The fully polynomial approximation scheme (FPTAS) of Aissi, Bazgan and Vanderpooten (2006) for
//! the min-max path.
//!
//! Let L be a lower bound on the optimum, and V the number of vertices. Rounding each weight down
//! to a multiple of epsilon L / (V - 1) takes at most epsilon L from any total of a simple path.
//! The rounded totals have few values, so dynamic programming over them takes polynomial time.
//!
//! Rounded totals are also lower bounds on the true ones. So the search may end once its bound B
//! meets the best rounded value, for that path has a true value of at most B + epsilon L. It may
//! also end once the best true value is within 1 + epsilon of B, which mostly comes far sooner.

use anytime::Stop;
use anytime::search::Meter;

use super::ExactSearch;
use super::pass::Pass;
use crate::graph::Digraph;
use crate::labels::Ending;
use crate::lagrangian::{BestPath, Goal, Relaxation, whole_bound};
use crate::params::{abv as params, work};

/// A path within 1 + `epsilon` of its lower bound on the least largest total, unless a limit stops
/// the search.
pub fn abv(graph: &Digraph, epsilon: f64, meter: &mut Meter<'_>) -> (BestPath, Option<Stop>) {
    let epsilon = epsilon * (1.0 - params::EPSILON_MARGIN);
    let goal = Goal::min_max(graph.weight_count());

    // Step 1: the bounds, from the mean of the weights and then from better multipliers.
    let mut opening =
        ExactSearch::new(graph.clone(), Relaxation::new(goal.clone()), BestPath::new(graph, &goal));
    loop {
        opening.step(meter);
        if opening.best.lower_bound >= sufficient_bound(&opening.best, epsilon) {
            return (opening.best, None);
        } else if let Some(stop) = meter.stop() {
            return (opening.best, Some(stop));
        } else if opening.relaxation.is_tuned() {
            break;
        }
    }
    let ExactSearch { graph, relaxation, mut best, .. } = opening;

    // Step 2: scaling.
    let longest_path = graph.vertex_count().max(2) - 1;
    let step = ((epsilon * best.lower_bound as f64 / longest_path as f64) as u64).max(1);
    let rounded = graph.reweigh(graph.weight_count(), |arc, row| {
        row.iter_mut()
            .zip(graph.weights(arc))
            .for_each(|(own, weight)| *own = weight - weight % step);
    });
    meter.spend(work::ROUND_WEIGHT * rounded.all_weights().len() as u64);

    // Step 3: dynamic programming over the vectors of rounded totals. Narrow beams go first, as a
    // good path spares the widest one most of its labels.
    let (threshold, epsilon) = (sufficient_bound(&best, epsilon), Some(epsilon));
    let mut pass =
        Pass { graph: &graph, relaxation: &relaxation, best: &mut best, threshold, epsilon };
    let mut number = 0;
    while meter.stop().is_none() {
        let beam = params::FIRST_BEAM.saturating_mul(params::GROWTH.saturating_pow(number));
        match pass.run(&rounded, number, beam, meter) {
            Ok(Ending { open_bound: None, .. }) => return (best, None),
            Ok(Ending { is_out_of_memory: true, .. }) => return (best, Some(Stop::Memory)),
            Ok(_) => number += 1,
            Err(stop) => return (best, Some(stop)),
        }
    }
    (best, meter.stop())
}

/// A bound that puts the best path within 1 + `epsilon` of the optimum.
pub(super) fn sufficient_bound(best: &BestPath, epsilon: f64) -> u64 {
    if best.path.is_none() {
        return best.upper_bound;
    }
    // Each of the four operations errs by at most half an epsilon of the floats.
    let bound = best.upper_bound as f64 / (1.0 + epsilon) * (1.0 + 4.0 * f64::EPSILON);
    whole_bound(bound).min(best.upper_bound)
}
