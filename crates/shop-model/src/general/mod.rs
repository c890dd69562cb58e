//! The general shop, with crews, skipped stages, closures, progress and any objective, and the one
//! evaluator that times its operations.
//!
//! This module serves the pathshop crates, which pin each other's exact version. It is not covered
//! by their promise of compatibility.
//!
//! Recorded work is taken out when a [`GeneralShop`] is made. What it leaves behind is a release date
//! for each job, and for each crew the time from which it is free and its last family. So a search
//! sees only *open* operations, and a stage that a job has passed looks like one that it skips.
//!
//! A later start never gives an earlier end, under any rule. So the earliest timing of a
//! [`Sequence`] is its best one for every objective.

mod backward;
mod build;
mod pauses;
mod score;
mod sequence;
mod timing;

use std::ops::Range;
use std::sync::Arc;

pub use self::build::{Question, Units};
pub use self::pauses::Pauses;
pub use self::score::Score;
pub use self::sequence::{ANY_CREW, Sequence};
pub use self::timing::{Crew, Front, Placed};
use crate::scaled::Moment;
use crate::scaled::setups::SetupTable;

/// Ticks, or exact decimals.
pub trait Clock: Moment + Clone + Default + Ord {}

impl<T: Moment + Clone + Default + Ord> Clock for T {}

/// Jobs and all that they run under, with a row for each job.
#[derive(Clone, Debug)]
pub struct GeneralShop<T = u64> {
    site: Arc<Site<T>>,
    /// For each operation, job after job.
    times: Vec<T>,
    is_open: Vec<bool>,
    /// Likewise, or empty where there are none.
    lags: Vec<T>,
    calendar_lags: Vec<T>,
    jobs: Vec<JobData<T>>,
    /// Where each stage's crews begin in a [`Front`], and where the last stage's end.
    first_crews: Vec<usize>,
    outset: Front<T>,
}

/// What does not depend on which jobs are chosen.
#[derive(Debug)]
struct Site<T> {
    question: Question,
    /// The number of crews that each stage was given.
    crews: Vec<usize>,
    /// For each stage, the crews that have recorded work.
    busy: Vec<Vec<Crew<T>>>,
    closures: Vec<Pauses<T>>,
    /// The breaks in the calendar, which only lags in calendar time run through.
    breaks: Pauses<T>,
    setups: SetupTable,
    /// The cells of that table.
    setup_times: Vec<T>,
}

#[derive(Clone, Debug)]
struct JobData<T> {
    /// Its first open operation starts no sooner.
    release: T,
    /// When its recorded work ends.
    recorded_end: T,
    /// It costs `weight` for each unit of time that it ends after this.
    due: T,
    weight: T,
    class: u32,
}

impl<T: Clock> GeneralShop<T> {
    /// The shop of some of the rows, which are numbered anew from 0. The crews start as they do here.
    #[must_use]
    pub fn select(&self, rows: &[usize]) -> Self {
        fn pick<T: Clone>(cells: &[T], width: usize, rows: &[usize]) -> Vec<T> {
            let rows = if cells.is_empty() { &[] } else { rows };
            rows.iter().flat_map(|row| &cells[row * width..][..width]).cloned().collect()
        }
        let stages = self.stages();
        Self {
            site: Arc::clone(&self.site),
            times: pick(&self.times, stages, rows),
            is_open: pick(&self.is_open, stages, rows),
            lags: pick(&self.lags, stages, rows),
            calendar_lags: pick(&self.calendar_lags, stages, rows),
            jobs: pick(&self.jobs, 1, rows),
            first_crews: Vec::new(),
            outset: Front::default(),
        }
        .for_at_most(rows.len())
    }

    /// The same shop for schedules of at most so many of its jobs, which may make a stage
    /// [ample](Self::is_ample).
    #[must_use]
    pub fn for_at_most(mut self, jobs: usize) -> Self {
        let (stages, mut crews) = (self.stages(), Vec::new());
        self.first_crews = vec![0];
        for (stage, (&count, busy)) in self.site.crews.iter().zip(&self.site.busy).enumerate() {
            let open = self.is_open.iter().skip(stage).step_by(stages).filter(|&&is_open| is_open);
            if count == 1 || count < open.count().min(jobs) + busy.len() {
                let is_idle = |&number: &u32| busy.iter().all(|crew| crew.number != number);
                let idle = (0..count as u32).filter(is_idle);
                crews.extend(idle.map(|number| Crew { free: T::default(), class: 0, number }));
                crews.extend_from_slice(busy);
            }
            self.first_crews.push(crews.len());
        }
        self.outset = Front { crews, latest_starts: vec![T::default(); stages] };
        self
    }

    /// What is asked.
    #[inline]
    pub fn question(&self) -> Question {
        self.site.question
    }

    /// The number of jobs.
    #[inline]
    pub fn jobs(&self) -> usize {
        self.jobs.len()
    }

    /// The number of stages.
    #[inline]
    pub fn stages(&self) -> usize {
        self.site.crews.len()
    }

    /// Where a stage's crews lie in a [`Front`]. An ample stage has none there.
    #[inline]
    pub fn crews(&self, stage: usize) -> Range<usize> {
        self.first_crews[stage]..self.first_crews[stage + 1]
    }

    /// Whether a stage has a fresh crew for every job, so that no job ever waits for one. Its crews
    /// then cost no time or memory, however many they are.
    #[inline]
    pub fn is_ample(&self, stage: usize) -> bool {
        self.crews(stage).is_empty()
    }

    /// The crews before any open operation.
    #[inline]
    pub fn outset(&self) -> &Front<T> {
        &self.outset
    }

    /// What recorded work leaves to the crew with this number, if it has any.
    pub(crate) fn after_recorded_work(&self, stage: usize, crew: usize) -> Option<&Crew<T>> {
        self.site.busy[stage].iter().find(|busy| busy.number as usize == crew)
    }

    /// Whether a job is still to visit a stage.
    #[inline]
    pub fn is_open(&self, job: usize, stage: usize) -> bool {
        self.is_open[job * self.stages() + stage]
    }

    /// The first stage from `stage` on that a job is still to visit.
    #[inline]
    pub fn next_stage(&self, job: usize, stage: usize) -> Option<usize> {
        (stage..self.stages()).find(|&stage| self.is_open(job, stage))
    }

    /// Whether every job is still to visit every stage.
    pub fn is_all_open(&self) -> bool {
        self.is_open.iter().all(|&is_open| is_open)
    }

    /// A job's time at a stage, which is zero unless that operation is open.
    #[inline]
    pub fn time(&self, job: usize, stage: usize) -> T {
        self.times[job * self.stages() + stage].copy()
    }

    /// A job's lag in working time after a stage. It is zero unless another open operation follows.
    #[inline]
    pub fn lag(&self, job: usize, stage: usize) -> T {
        self.lags.get(job * self.stages() + stage).map_or_else(T::default, T::copy)
    }

    /// Whether there may be a lag in working time.
    pub fn has_lags(&self) -> bool {
        !self.lags.is_empty()
    }

    /// The time before which a job's first open operation cannot start.
    #[inline]
    pub fn release(&self, job: usize) -> T {
        self.jobs[job].release.copy()
    }

    /// When a job's recorded work ends, or zero.
    #[inline]
    pub fn recorded_end(&self, job: usize) -> T {
        self.jobs[job].recorded_end.copy()
    }

    /// The time after which a job's end counts in the objective. It is zero for the makespan and for
    /// the total completion time.
    #[inline]
    pub fn due(&self, job: usize) -> T {
        self.jobs[job].due.copy()
    }

    /// What each unit of time after that counts. It is zero for a job that is never late.
    #[inline]
    pub fn weight(&self, job: usize) -> T {
        self.jobs[job].weight.copy()
    }

    /// Jobs of one class have the same setups, to and from every job. Class 0 has none.
    #[inline]
    pub fn class(&self, job: usize) -> u32 {
        self.jobs[job].class
    }

    /// Whether there may be a setup between two jobs.
    #[inline]
    pub fn has_setups(&self) -> bool {
        !self.site.setups.is_empty()
    }

    /// The setup at a stage between jobs of two classes.
    #[inline]
    pub fn setup(&self, stage: usize, from: u32, to: u32) -> T {
        self.site.setup_times[self.site.setups.row(from, to) * self.stages() + stage].copy()
    }

    /// The closures of a stage.
    #[inline]
    pub fn closures(&self, stage: usize) -> &Pauses<T> {
        &self.site.closures[stage]
    }

    /// Whether the length of an operation or of a lag can depend on when it starts.
    pub fn depends_on_dates(&self) -> bool {
        !self.calendar_lags.is_empty() || self.site.closures.iter().any(|pauses| !pauses.is_empty())
    }

    /// Whether jobs wait in buffers between the stages.
    #[inline]
    pub fn has_buffers(&self) -> bool {
        !self.site.question.rules.no_wait && !self.site.question.rules.blocking
    }
}
