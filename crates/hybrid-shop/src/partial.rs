//! A schedule of which only a beginning is decided.

use shop_model::general::{Front, GeneralShop, Score};

#[derive(Clone, Debug)]
pub(crate) struct Partial {
    /// No operation that is left starts before the latest start of its stage.
    pub(crate) front: Front,
    pub(crate) jobs: Vec<Next>,
    /// The score of the jobs that have ended.
    pub(crate) score: Score,
}

/// A job's next operation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Next {
    /// It is `None` once the job has ended.
    pub(crate) stage: Option<usize>,
    pub(crate) arrival: u64,
}

impl Partial {
    pub(crate) fn root(shop: &GeneralShop) -> Self {
        let next = |job| Next { stage: shop.next_stage(job, 0), arrival: shop.release(job) };
        let (jobs, mut score): (Vec<Next>, _) =
            ((0..shop.jobs()).map(next).collect(), Score::default());
        for job in (0..shop.jobs()).filter(|&job| jobs[job].stage.is_none()) {
            shop.charge(&mut score, job, 0);
        }
        Self { front: shop.outset().clone(), jobs, score }
    }

    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.front.clone_from(&other.front);
        self.jobs.clone_from(&other.jobs);
        self.score = other.score;
    }

    /// Each job that has not ended, with its next stage and its arrival there.
    pub(crate) fn open(&self) -> impl Iterator<Item = (usize, usize, u64)> {
        self.jobs
            .iter()
            .enumerate()
            .filter_map(|(job, next)| Some((job, next.stage?, next.arrival)))
    }
}
