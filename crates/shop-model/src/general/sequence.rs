//! The decisions that make a schedule.

use super::{Clock, GeneralShop, Placed};

/// The evaluator gives the operation the crew on which it can start first.
pub const ANY_CREW: u32 = u32::MAX;

/// The order in which each stage takes the jobs, and perhaps who does them.
///
/// Without setups, the crew that is free first is always the best choice.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sequence {
    /// A single order where the jobs must start in one, and else one for each stage. Each holds all
    /// the jobs, also those that have no open operation there.
    pub orders: Vec<Vec<u32>>,
    /// The crew of each operation, job after job. It is empty where all are [`ANY_CREW`].
    pub crews: Vec<u32>,
}

impl Sequence {
    /// The jobs in one order at all stages of a shop.
    pub fn in_order<T: Clock>(shop: &GeneralShop<T>, order: Vec<u32>) -> Self {
        let count = if shop.question().one_order { 1 } else { shop.stages() };
        Self { orders: vec![order; count], crews: Vec::new() }
    }

    /// The order of a stage.
    #[inline]
    pub fn order(&self, stage: usize) -> &[u32] {
        &self.orders[stage.min(self.orders.len() - 1)]
    }

    /// The crew of the operation with this number.
    #[inline]
    pub fn crew(&self, operation: usize) -> u32 {
        self.crews.get(operation).copied().unwrap_or(ANY_CREW)
    }
}

impl<T: Clock> GeneralShop<T> {
    /// Runs every open operation as early as a sequence allows, and tells `visit` of each, in the
    /// order of its stage. Returns when each job's open work ends, which is zero if it has none.
    pub fn run(&self, sequence: &Sequence, mut visit: impl FnMut(Placed<T>)) -> Vec<T> {
        let (mut front, stages) = (self.outset.clone(), self.stages());
        let mut ends = vec![T::default(); self.jobs()];
        if self.question().one_order {
            for job in sequence.orders[0].iter().map(|&job| job as usize) {
                let crew = |stage| sequence.crew(job * stages + stage);
                ends[job] = self.append(&mut front, job, crew, &mut visit);
            }
            return ends;
        }
        let mut arrivals: Vec<T> = (0..self.jobs()).map(|job| self.release(job)).collect();
        for stage in 0..stages {
            let jobs = sequence.order(stage).iter().map(|&job| job as usize);
            for job in jobs.filter(|&job| self.is_open(job, stage)) {
                let crew = sequence.crew(job * stages + stage);
                let placed = self.place(&mut front, job, stage, &arrivals[job], crew);
                (arrivals[job], ends[job]) =
                    (self.onward(job, stage, &placed.end), placed.end.copy());
                visit(placed);
            }
        }
        ends
    }
}

impl GeneralShop {
    /// The score of the earliest timing of a sequence.
    pub fn score(&self, sequence: &Sequence) -> super::Score {
        let mut score = super::Score::default();
        for (job, end) in self.run(sequence, |_| {}).into_iter().enumerate() {
            self.charge(&mut score, job, end);
        }
        score
    }
}
