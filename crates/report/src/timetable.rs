//! A schedule with what is read off it: loads, closures, late jobs and the critical path.

use ordered_float::OrderedFloat;
use pathshop_model::flowshop::{Jobs, Occupancy, Operation, Order, Schedule};

use crate::loads::{self, Load};

pub(crate) struct Timetable<'a> {
    pub(crate) ids: &'a [String],
    pub(crate) jobs: Jobs,
    pub(crate) schedule: Schedule,
    /// All jobs in the order of the first stage. Where some skip that and the order is free, they stand
    /// in the order in which they start.
    pub(crate) order: Vec<usize>,
    /// For each stage, its closures in order, with those that overlap joined.
    pub(crate) closures: Vec<Vec<[f64; 2]>>,
    /// Each job that is late with its tardiness, the latest first.
    pub(crate) late: Vec<(usize, f64)>,
    pub(crate) loads: Vec<Load<'a>>,
    pub(crate) critical: Vec<Operation>,
    /// The kinds of pause that take any time in it.
    pub(crate) pauses: Vec<Pause>,
}

/// Time around an operation that a rule of the line takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pause {
    Setup,
    Blocked,
    Lag,
}

impl Pause {
    /// What people call it, which is also its class in a chart.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Setup => "setup",
            Self::Blocked => "blocked",
            Self::Lag => "lag",
        }
    }

    /// When this pause of an operation starts and ends, if it takes any time.
    pub(crate) fn of(self, schedule: &Schedule, step: Operation) -> Option<[f64; 2]> {
        let Occupancy { setup_start, setup_end, lag_end, leave, .. } =
            schedule.occupancy(step.job, step.machine);
        let [start, end] = match self {
            Self::Setup => [setup_start, setup_end],
            Self::Blocked => [step.end, leave],
            Self::Lag => [step.end, lag_end],
        };
        (end > start).then_some([start, end])
    }
}

impl<'a> Timetable<'a> {
    pub(crate) fn new(
        ids: &'a [String],
        machines: &'a [String],
        jobs: Jobs,
        schedule: Schedule,
    ) -> Self {
        let possible = [
            (Pause::Setup, jobs.has_setups()),
            (Pause::Blocked, schedule.rules().blocking),
            (Pause::Lag, jobs.has_lags() || jobs.has_calendar_lags()),
        ];
        let occurs = |pause: &Pause| {
            let mut steps = (0..machines.len()).flat_map(|machine| schedule.operations(machine));
            steps.any(|step| pause.of(&schedule, step).is_some())
        };
        let pauses = possible.into_iter().filter_map(|(pause, may)| may.then_some(pause));
        let due = (0..jobs.len()).filter(|&job| jobs.due_date(job).is_some());
        let mut late: Vec<_> = due.map(|job| (job, schedule.tardiness(&jobs, job))).collect();
        late.retain(|&(_, tardiness)| tardiness > 0.0);
        late.sort_by(|one, other| other.1.total_cmp(&one.1));
        let mut timetable = Self {
            ids,
            order: order(&schedule, ids.len()),
            closures: closures(&jobs),
            late,
            loads: Vec::new(),
            critical: critical(&schedule),
            pauses: pauses.filter(occurs).collect(),
            jobs,
            schedule,
        };
        timetable.loads = loads::of(&timetable, machines);
        timetable
    }

    /// Takes the critical path of the same plan with early starts, which later starts leave in its place.
    /// A chain back from a job that was put off until the end would not be critical.
    pub(crate) fn take_critical_path_of(&mut self, early: &Schedule) {
        let own = |step: Operation| self.schedule.operation(step.job, step.machine);
        self.critical = critical(early).into_iter().map(own).collect();
    }

    /// The closures of a stage as far as they lie between two times.
    pub(crate) fn closed(
        &self,
        machine: usize,
        [from, to]: [f64; 2],
    ) -> impl Iterator<Item = [f64; 2]> {
        let all = &self.closures[machine];
        let later = all[all.partition_point(|&[_, end]| end <= from)..].iter();
        later
            .take_while(move |&&[start, _]| start < to)
            .map(move |&[start, end]| [start.max(from), end.min(to)])
    }

    /// Whether some stage is closed before the work ends.
    pub(crate) fn has_closures(&self) -> bool {
        let whole = [0.0, self.schedule.makespan()];
        (0..self.closures.len()).any(|machine| self.closed(machine, whole).next().is_some())
    }

    /// The part of an operation that is done by now, if it is recorded.
    pub(crate) fn done(&self, step: Operation) -> Option<[f64; 2]> {
        Some([step.start, step.end.min(self.jobs.now().filter(|_| step.is_recorded)?)])
    }
}

fn order(schedule: &Schedule, jobs: usize) -> Vec<usize> {
    if schedule.order(0).len() == jobs {
        return schedule.order(0).to_vec();
    } else if schedule.rules().order == Order::Fixed {
        return Vec::from_iter(0..jobs);
    }
    let start = |&job: &usize| {
        let first = (0..schedule.machines()).find(|&machine| schedule.visits(job, machine));
        OrderedFloat(first.map_or(f64::INFINITY, |machine| schedule.operation(job, machine).start))
    };
    let mut order = Vec::from_iter(0..jobs);
    order.sort_by_cached_key(start);
    order
}

fn closures(jobs: &Jobs) -> Vec<Vec<[f64; 2]>> {
    let (mut all, mut given) =
        (vec![Vec::<[f64; 2]>::new(); jobs.machines()], jobs.closures().to_vec());
    given.sort_by_key(|closure| OrderedFloat(closure.start));
    for closure in given.into_iter().filter(|closure| closure.start < closure.end) {
        match all[closure.machine].last_mut() {
            Some([_, end]) if closure.start <= *end => *end = end.max(closure.end),
            _ => all[closure.machine].push([closure.start, closure.end]),
        }
    }
    all
}

/// The operations whose lengths set the makespan. Where the critical path steps back up the line,
/// under blocking or no waiting, only the start of an operation counts.
fn critical(schedule: &Schedule) -> Vec<Operation> {
    let path = schedule.critical_path();
    let goes_on =
        |&at: &usize| path.get(at + 1).is_none_or(|next| next.machine >= path[at].machine);
    (0..path.len()).filter(goes_on).map(|at| path[at]).collect()
}
