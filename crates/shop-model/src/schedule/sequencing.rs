//! Schedules of a general shop from the orders of its stages, and what they are worth.

use ticks::{BigTime, Scale, Time};

use super::general::GeneralSchedule;
use super::holds_each_once;
use crate::general::{ANY_CREW, Question, Sequence};
use crate::{Error, Jobs, Objective, Rules, Schedule};

impl Schedule {
    /// Starts the jobs in the given order at each stage, under any rules, as early as possible.
    ///
    /// Each entry is a job with its crew, or with `None` for the crew that can start it first. An
    /// order may leave out the jobs that skip the stage or have a record there. `permutation` asks that
    /// no job starts before one that is ahead of it, where the rules do not ask for that anyway.
    ///
    /// ```
    /// use flowshop::{Jobs, Rules, Schedule};
    /// let jobs = Jobs::new([[6, 2], [1, 3]])?.with_crews([2, 1])?;
    /// let overtaking = [[(0, None), (1, None)], [(1, None), (0, None)]];
    /// assert_eq!(Schedule::by_stage(&jobs, Rules::default(), false, overtaking)?.makespan(), 8.0);
    /// # Ok::<(), flowshop::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless there is an order for each stage that holds each of its open operations once, on a crew
    /// that exists; where the orders break the rules; and as for [`Rules::vet`].
    pub fn by_stage(
        jobs: &Jobs,
        rules: Rules,
        permutation: bool,
        orders: impl IntoIterator<Item = impl AsRef<[(usize, Option<usize>)]>>,
    ) -> Result<Self, Error> {
        rules.vet(jobs, Objective::Makespan)?;
        let question = Question::new(jobs, rules, Objective::Makespan, permutation);
        let orders: Vec<_> = orders.into_iter().map(|order| order.as_ref().to_vec()).collect();
        let sequence = sequence_of(jobs, question, &orders)?;
        if rules.first_general(jobs, Objective::Makespan, permutation).is_some() {
            return Ok(Self::of_sequence(jobs, question, &sequence));
        }
        let wide = |order: &Vec<u32>| order.iter().map(|&job| job as usize).collect::<Vec<_>>();
        match &sequence.orders[..] {
            [order] => Self::with_rules(jobs, rules, wide(order)),
            orders => Self::new(jobs, orders.iter().map(wide)),
        }
    }

    /// Times a valid sequence of a general shop.
    #[doc(hidden)]
    pub fn of_sequence(jobs: &Jobs, question: Question, sequence: &Sequence) -> Self {
        Self::of_general(jobs, GeneralSchedule::new(jobs, question, sequence, None))
    }

    /// As [`by_stage`](Self::by_stage), with each operation on the crew and at the start that a
    /// solution states for it. `starts` has one for each stage of each job, job after job. Whether
    /// they keep the rules is not looked at.
    #[doc(hidden)]
    pub fn as_stated(
        jobs: &Jobs,
        rules: Rules,
        permutation: bool,
        orders: &[Vec<(usize, Option<usize>)>],
        starts: &[Time],
    ) -> Result<Self, Error> {
        rules.vet(jobs, Objective::Makespan)?;
        let question = Question::new(jobs, rules, Objective::Makespan, permutation);
        let sequence = sequence_of(jobs, question, orders)?;
        Ok(Self::of_general(jobs, GeneralSchedule::new(jobs, question, &sequence, Some(starts))))
    }

    pub(super) fn of_general(jobs: &Jobs, general: GeneralSchedule) -> Self {
        Self {
            orders: Vec::new(),
            machines: jobs.machines(),
            spans: Vec::new(),
            makespan: 0,
            scale: Scale::UNIT,
            unrounded: None,
            ruled: None,
            general: Some(Box::new(general)),
        }
    }

    /// Its orders and its crews as a sequence for these jobs and this question.
    ///
    /// # Errors
    /// Where it is not a schedule of these jobs, or breaks a rule about their order.
    #[doc(hidden)]
    pub fn sequence_for(&self, jobs: &Jobs, question: Question) -> Result<Sequence, Error> {
        let entry = |operation: crate::Operation| {
            let exists = operation.machine < jobs.machines()
                && operation.crew < jobs.crews(operation.machine);
            (operation.job, exists.then_some(operation.crew))
        };
        let orders: Vec<Vec<_>> =
            (0..self.machines).map(|stage| self.operations(stage).map(entry).collect()).collect();
        sequence_of(jobs, question, &orders)
    }

    /// The number of crews at a stage. Panics where there is no such stage.
    pub fn crews(&self, machine: usize) -> usize {
        assert!(machine < self.machines, "no machine {machine} among {}", self.machines);
        self.general.as_ref().map_or(1, |general| general.crews[machine])
    }

    /// The crew that does an operation.
    pub(super) fn crew(&self, job: usize, machine: usize) -> usize {
        self.general.as_ref().map_or(0, |general| general.operation(job, machine).crew)
    }

    /// Whether a job has an operation at a stage, rather than [skipping](Rules::skip_zeros) it.
    pub fn visits(&self, job: usize, machine: usize) -> bool {
        self.general.as_ref().is_none_or(|general| general.visits(job, machine))
    }

    /// When a job leaves its last stage, or 0 if it skips them all. Panics where there is no such job.
    pub fn end(&self, job: usize) -> f64 {
        self.exact_end(job).to_f64()
    }

    /// How long after its due date a job ends, or 0. These must be the jobs of the schedule.
    pub fn tardiness(&self, jobs: &Jobs, job: usize) -> f64 {
        self.exact_tardiness(jobs, job).to_f64()
    }

    /// Its value under an objective. These must be the jobs of the schedule.
    pub fn value(&self, jobs: &Jobs, objective: Objective) -> f64 {
        self.exact_value(jobs, objective).to_f64()
    }

    /// That value as an exact decimal.
    #[doc(hidden)]
    pub fn exact_value(&self, jobs: &Jobs, objective: Objective) -> BigTime {
        let weighted = |job: usize, time: BigTime| &time * &exact(jobs.priority(job));
        let all = 0..jobs.len();
        match objective {
            Objective::Makespan => self.exact_makespan(),
            Objective::MaxTardiness => {
                all.map(|job| self.exact_tardiness(jobs, job)).max().unwrap_or_default()
            }
            Objective::TotalTardiness => {
                all.map(|job| weighted(job, self.exact_tardiness(jobs, job))).sum()
            }
            Objective::TotalCompletion => all.map(|job| weighted(job, self.exact_end(job))).sum(),
        }
    }

    fn exact_tardiness(&self, jobs: &Jobs, job: usize) -> BigTime {
        jobs.due_date(job)
            .map(|due| self.exact_end(job).saturating_sub(&exact(due)))
            .unwrap_or_default()
    }

    fn exact_end(&self, job: usize) -> BigTime {
        match &self.general {
            Some(general) => general.ends[job].clone(),
            None => self.exact_span(job, self.machines - 1).end,
        }
    }
}

fn exact(number: f64) -> BigTime {
    Time::new(number).expect("the jobs have validated their numbers").into()
}

/// Validates the jobs and the crews of each stage, and fills in the jobs that have nothing to do there.
fn sequence_of(
    jobs: &Jobs,
    question: Question,
    given: &[Vec<(usize, Option<usize>)>],
) -> Result<Sequence, Error> {
    let (count, stages) = (jobs.len(), jobs.machines());
    if given.len() != stages {
        return Err(Error::OrderCount { machines: stages, found: given.len() });
    }
    let mut first_open = vec![0; count];
    jobs.records().iter().for_each(|record| first_open[record.job] = record.machine + 1);
    let (mut orders, mut crews) = (Vec::new(), vec![ANY_CREW; count * stages]);
    let mut open_orders = Vec::new();
    for (stage, entries) in given.iter().enumerate() {
        let is_open = |job: usize| {
            stage >= first_open[job] && (!question.rules.skip_zeros || jobs.time(job, stage) > 0.0)
        };
        let mut order = Vec::with_capacity(count);
        for &(job, crew) in entries {
            if job >= count || crew.is_some_and(|crew| crew >= jobs.crews(stage)) {
                return Err(Error::NotASequence { machine: stage });
            }
            crews[job * stages + stage] =
                crew.and_then(|crew| u32::try_from(crew).ok()).unwrap_or(ANY_CREW);
            order.extend(is_open(job).then_some(job));
        }
        open_orders.push(order.clone());
        order.extend((0..count).filter(|&job| !is_open(job)));
        if !holds_each_once(&order, count) {
            return Err(Error::NotASequence { machine: stage });
        }
        orders.push(order);
    }
    if question.is_fixed() && !open_orders.iter().all(|order| order.is_sorted()) {
        return Err(Error::NotTheFixedOrder);
    } else if question.one_order {
        orders = vec![common_order(&open_orders, count).ok_or(Error::StartNotPermutation)?];
    }
    let narrow = |order: Vec<usize>| order.into_iter().map(|job| job as u32).collect();
    Ok(Sequence { orders: orders.into_iter().map(narrow).collect(), crews })
}

/// An order of all the jobs that agrees with each of some orders of a few, if there is one. Among the
/// jobs that may come next it takes the first of the list.
pub(super) fn common_order(orders: &[Vec<usize>], count: usize) -> Option<Vec<usize>> {
    let (mut followers, mut waiting) = (vec![Vec::new(); count], vec![0_usize; count]);
    for pair in orders.iter().flat_map(|order| order.windows(2)) {
        followers[pair[0]].push(pair[1]);
        waiting[pair[1]] += 1;
    }
    let mut free: std::collections::BTreeSet<usize> =
        (0..count).filter(|&job| waiting[job] == 0).collect();
    let mut order = Vec::with_capacity(count);
    while let Some(job) = free.pop_first() {
        order.push(job);
        for &follower in &followers[job] {
            waiting[follower] -= 1;
            free.extend((waiting[follower] == 0).then_some(follower));
        }
    }
    (order.len() == count).then_some(order)
}
