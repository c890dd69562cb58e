//! Large neighbourhood search over the path and the schedule together.
//!
//! A step destroys part of the plan: it reroutes a stretch of the path, or takes a few jobs out of
//! the schedule. It then repairs the schedule by best insertion and a descent, and goes on from the
//! result if that is not much worse. On a fixed path this is the iterated greedy search of Ruiz and
//! Stützle (2007). It only ever offers whole plans, and proves nothing.

mod cooling;
mod run;

use std::sync::Arc;

use anytime::search::Task;
use fastrand::Rng;

use self::run::Run;
use super::{Demand, Incumbent, Round, Search};
use crate::params::neighbourhood as params;

/// An independent run for each thread that it has had at once.
pub(super) struct NeighbourhoodSearch {
    runs: Vec<Run>,
    memory: usize,
}

impl NeighbourhoodSearch {
    pub(super) fn new(memory: usize) -> Self {
        Self { runs: Vec::new(), memory }
    }
}

impl Search for NeighbourhoodSearch {
    fn demand(&self, round: &Round<'_>) -> Demand {
        let share = if round.is_one_path_left { 0.0 } else { params::SHARE };
        Demand { share, most_threads: self.memory / Run::bytes(&round.reduced.graph) }
    }

    fn tasks<'a>(
        &'a mut self,
        round: Round<'a>,
        threads: usize,
        seeds: &mut Rng,
    ) -> Vec<Task<'a, Incumbent>> {
        self.runs.retain(|run| Arc::ptr_eq(&run.reduced, round.reduced));
        while self.runs.len() < threads {
            self.runs.push(Run::new(&round, seeds.u64(..)));
        }
        let task = |run: &'a mut Run| -> Task<'a, Incumbent> {
            Box::new(move |incumbent, meter| {
                run.improve(round.instance, round.lower_bound, incumbent, meter)
            })
        };
        self.runs.iter_mut().take(threads).map(task).collect()
    }
}
