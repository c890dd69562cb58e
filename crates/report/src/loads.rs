//! What the time of each stage divides into, summed over its crews.

use pathshop_model::flowshop::Jobs;
use ticks::{BigTime, Time};

use crate::timetable::{Pause, Timetable};

/// The share of a difference of float sums that is their error, and no idle time.
pub(crate) const FLOAT_DUST: f64 = 1e-9;

pub(crate) struct Load<'a> {
    pub(crate) machine: &'a str,
    pub(crate) crews: usize,
    pub(crate) busy: f64,
    /// Its time under each of the [`headings`] between the load and the idle time.
    held: Vec<f64>,
    /// The rest of the time that its crews have until the makespan.
    idle: f64,
    /// Whether this is the first of the stages with the most work for each crew.
    pub(crate) bottleneck: bool,
}

impl Load<'_> {
    /// A time for each of the [`headings`].
    pub(crate) fn parts(&self) -> impl Iterator<Item = f64> {
        [self.busy].into_iter().chain(self.held.iter().copied()).chain([self.idle])
    }

    pub(crate) fn for_each_crew(&self) -> f64 {
        self.busy / self.crews as f64
    }
}

/// The headings of what each stage's time divides into.
pub(crate) fn headings(timetable: &Timetable) -> Vec<&'static str> {
    let held =
        holding(timetable).map(|pause| if pause == Pause::Setup { "Setups" } else { "Blocked" });
    let closed = timetable.has_closures().then_some("Closed");
    ["Load"].into_iter().chain(held).chain(closed).chain(["Idle"]).collect()
}

/// The pauses that keep a crew from other work.
pub(crate) fn holding(timetable: &Timetable) -> impl Iterator<Item = Pause> {
    timetable.pauses.iter().copied().filter(|&pause| pause != Pause::Lag)
}

pub(crate) fn of<'a>(timetable: &Timetable, machines: &'a [String]) -> Vec<Load<'a>> {
    let Timetable { jobs, schedule, .. } = timetable;
    let (makespan, has_closures) = (schedule.exact_makespan(), timetable.has_closures());
    let busy: Vec<_> = (0..machines.len()).map(|machine| work(timetable, machine)).collect();
    let scaled = |machine: usize, other: usize| busy[machine].times(jobs.crews(other) as u64);
    let bottleneck = (0..busy.len()).rev().max_by(|&a, &b| scaled(a, b).cmp(&scaled(b, a)));
    let load = |(machine, name): (usize, &'a String)| {
        let (crews, busy) = (jobs.crews(machine), &busy[machine]);
        let total = |pause: Pause| {
            let spans = schedule.operations(machine).filter_map(|step| pause.of(schedule, step));
            spans.fold(0.0, |total, span| total + open_time(timetable, machine, span))
        };
        let mut held: Vec<_> = holding(timetable).map(total).collect();
        let closed = length(timetable.closed(machine, [0.0, schedule.makespan()]));
        held.extend(has_closures.then_some(closed * crews as f64));
        let rest = makespan.times(crews as u64).saturating_sub(busy).to_f64();
        let idle = rest - held.iter().sum::<f64>();
        Load {
            machine: name,
            crews,
            busy: busy.to_f64(),
            idle: if idle > FLOAT_DUST * rest { idle } else { 0.0 },
            held,
            bottleneck: !busy.is_zero() && Some(machine) == bottleneck,
        }
    };
    machines.iter().enumerate().map(load).collect()
}

fn length(spans: impl Iterator<Item = [f64; 2]>) -> f64 {
    spans.fold(0.0, |total, [start, end]| total + (end - start))
}

/// For how much of a span a stage is not closed.
pub(crate) fn open_time(timetable: &Timetable, machine: usize, [start, end]: [f64; 2]) -> f64 {
    (end - start - length(timetable.closed(machine, [start, end]))).max(0.0)
}

/// The work of a stage. Recorded work counts for as long as it really took.
fn work(timetable: &Timetable, machine: usize) -> BigTime {
    let Timetable { jobs, schedule, .. } = timetable;
    let (recorded, planned): (Vec<_>, Vec<_>) =
        schedule.operations(machine).partition(|step| step.is_recorded);
    let taken = recorded.iter().map(|step| open_time(timetable, machine, [step.start, step.end]));
    let taken: BigTime = taken.filter_map(|time| Time::new(time).ok()).map(BigTime::from).sum();
    taken + &planned_work(jobs, planned.iter().map(|step| step.job), machine)
}

fn planned_work(jobs: &Jobs, rows: impl Iterator<Item = usize>, machine: usize) -> BigTime {
    let table = jobs.table();
    match table.rounding() {
        None => BigTime::from_ticks(rows.map(|job| table.row(job)[machine]).sum(), table.scale()),
        Some(_) => rows.map(|job| table.big_time(job, machine)).sum(),
    }
}
