//! Lower bounds on every schedule that goes on from a partial one. `docs/general-shop.md` proves them.
//!
//! Each job is first run alone, which gives its earliest start at each stage, its *head*. Its *tail*
//! there is the least time from its end at that stage to its end. Each stage is then bounded by
//! itself. None of this supposes that one job holds up another, which is false with a second crew.

mod largest;
mod setups;
mod total;

use anytime::search::Meter;
use shop_model::general::GeneralShop;

use self::setups::LeastSetups;
use crate::params::bounds as params;
use crate::partial::Partial;

/// A value in ticks that no schedule of the shop is below.
pub fn lower_bound(shop: &GeneralShop, meter: &mut Meter<'_>) -> u128 {
    let mut bounds = Bounds::new(shop, meter);
    bounds.is_thorough = shop.jobs() <= params::MOST_JOBS_FOR_PAIRS;
    bounds.of(shop, &Partial::root(shop), u128::MAX, meter)
}

/// An open operation of a job that counts in the objective.
#[derive(Clone, Copy, Debug)]
struct Task {
    job: usize,
    head: u64,
    time: u64,
    /// Its tail less its due date. The job is late by at least its end here plus this.
    urgency: i64,
}

pub(crate) struct Bounds {
    /// For each operation, job after job.
    tails: Vec<u64>,
    setups: Option<LeastSetups>,
    is_thorough: bool,
    /// For each stage, its tasks.
    tasks: Vec<Vec<Task>>,
    /// What each job costs if it runs alone.
    alone: Vec<u128>,
}

impl Bounds {
    pub(crate) fn new(shop: &GeneralShop, meter: &mut Meter<'_>) -> Self {
        let mut tails = vec![0; shop.jobs() * shop.stages()];
        for (job, tails) in tails.chunks_exact_mut(shop.stages()).enumerate() {
            let mut later = 0;
            for (stage, tail) in tails.iter_mut().enumerate().rev() {
                *tail = later + shop.lag(job, stage);
                later = *tail + shop.time(job, stage);
            }
        }
        let (tasks, alone) = (vec![Vec::new(); shop.stages()], vec![0; shop.jobs()]);
        Self { tails, setups: LeastSetups::new(shop, meter), is_thorough: false, tasks, alone }
    }

    /// The bound for a partial schedule. It stops once that reaches `enough`.
    pub(crate) fn of(
        &mut self,
        shop: &GeneralShop,
        partial: &Partial,
        enough: u128,
        meter: &mut Meter<'_>,
    ) -> u128 {
        let by_jobs = self.run_each_job_alone(shop, partial);
        let mut bound = by_jobs;
        meter.spend(50 + 8 * self.tails.len() as u64);
        for stage in (0..shop.stages()).filter(|&stage| !shop.is_ample(stage)) {
            let (tasks, crews) = (&mut self.tasks[stage], &partial.front.crews[shop.crews(stage)]);
            if bound >= enough || tasks.len() < 2 {
                continue;
            }
            let passes = if self.is_thorough { 1 + tasks.len() / 4 } else { 1 };
            meter.spend(params::WORK_PER_OPERATION * (tasks.len() * passes) as u64);
            bound = bound.max(if shop.question().objective.is_total() {
                total::bound(shop, tasks, crews, &self.alone, by_jobs)
            } else {
                let setups = self
                    .setups
                    .as_mut()
                    .map(|setups| setups.among(stage, tasks))
                    .unwrap_or_default();
                largest::bound(tasks, crews, setups, shop.closures(stage), self.is_thorough)
            });
        }
        bound
    }

    /// Collects the tasks, and returns the value if no job were in another's way.
    fn run_each_job_alone(&mut self, shop: &GeneralShop, partial: &Partial) -> u128 {
        self.tasks.iter_mut().for_each(Vec::clear);
        let (front, stages, mut value) = (&partial.front, shop.stages(), partial.score.value);
        for (job, next, mut head) in partial.open().filter(|&(job, ..)| shop.weight(job) > 0) {
            let mut end = 0;
            for stage in (next..stages).filter(|&stage| shop.is_open(job, stage)) {
                let first_free = front.crews[shop.crews(stage)].first().map_or(0, |crew| crew.free);
                head = head.max(first_free).max(front.latest_starts[stage]);
                let urgency = self.tails[job * stages + stage] as i64 - shop.due(job) as i64;
                self.tasks[stage].push(Task { job, head, time: shop.time(job, stage), urgency });
                end = shop.end(job, stage, &head);
                head = shop.onward(job, stage, &end);
            }
            self.alone[job] = shop.cost(job, end);
            value = shop.combine(value, self.alone[job]);
        }
        value
    }
}

/// The quotient, rounded up.
fn divide_up(sum: i64, parts: usize) -> i64 {
    (sum + parts as i64 - 1).div_euclid(parts as i64)
}
