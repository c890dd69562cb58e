//! From jobs and a question to a general shop, in ticks or in exact decimals.

use std::sync::Arc;

use anytime::search::Arrange;
use ticks::{BigTime, Scale, Table, Time};

use super::{Clock, Crew, Front, GeneralShop, JobData, Pauses, Site};
use crate::scaled::setups::SetupTable;
use crate::{Jobs, Objective, Order, Record, Rules};

/// A setup that is so many times longer than all other times together only forbids a changeover.
/// Cut down to that length it forbids as much, and costs the other times no digits.
const FORBIDDING_SETUP: f64 = 1e5;

/// What is asked of some jobs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Question {
    /// The rules of the line.
    pub rules: Rules,
    /// What is to be least.
    pub objective: Objective,
    /// Whether the jobs start in one order at all stages.
    pub one_order: bool,
}

impl Question {
    /// `permutation` asks for one order, where the rules and the jobs do not.
    pub fn new(jobs: &Jobs, rules: Rules, objective: Objective, permutation: bool) -> Self {
        Self { rules, objective, one_order: permutation || rules.ask_for_one_order(jobs) }
    }

    /// Whether the jobs keep the order of their list.
    pub fn is_fixed(self) -> bool {
        self.rules.order == Order::Fixed
    }
}

/// What the ticks of a shop stand for.
///
/// Where the numbers have too many digits, each is rounded in the direction that makes the shop
/// easier. So a lower bound in ticks holds for the true numbers.
#[derive(Clone, Copy, Debug)]
pub struct Units {
    /// The tick of time.
    pub time: Scale,
    /// The tick of weight.
    pub weight: Scale,
    /// Whether any number was changed.
    pub is_rounded: bool,
    /// No operation of any sequence ends after so many ticks.
    pub horizon: u64,
    /// The value by which rounding can have made the shop harder all the same.
    slack: u128,
}

impl Units {
    /// A value in ticks as an exact decimal.
    pub fn value(&self, ticks: u128) -> BigTime {
        &(&BigTime::from(ticks) * &BigTime::from_ticks(1, self.time))
            * &BigTime::from_ticks(1, self.weight)
    }

    /// What a lower bound in ticks proves for the true numbers.
    pub fn bound(&self, ticks: u128) -> BigTime {
        self.value(ticks.saturating_sub(self.slack))
    }

    /// The step that the times were rounded to, if anything was rounded.
    pub fn rounding(&self) -> Option<f64> {
        self.is_rounded.then(|| self.time.to_f64(1))
    }
}

/// How the numbers that were given become those of a shop.
trait Conversion<T> {
    /// A time that makes the shop harder the larger it is.
    fn down(&mut self, time: f64) -> T;
    /// A time that makes it easier.
    fn up(&mut self, time: f64) -> T;
    /// A cell of one of the jobs' tables, which makes the shop harder.
    fn cell(&mut self, table: &Table, row: usize, column: usize) -> T;
    fn setup(&mut self, table: &Table, row: usize, column: usize) -> T;
    fn weight(&mut self, priority: f64) -> T;
    /// Whether a job with this due date can be late at all.
    fn can_pass(&self, due: f64) -> bool;
}

struct Exactly;

impl Conversion<BigTime> for Exactly {
    fn down(&mut self, time: f64) -> BigTime {
        validated(time).into()
    }

    fn up(&mut self, time: f64) -> BigTime {
        self.down(time)
    }

    fn cell(&mut self, table: &Table, row: usize, column: usize) -> BigTime {
        table.big_time(row, column)
    }

    fn setup(&mut self, table: &Table, row: usize, column: usize) -> BigTime {
        table.big_time(row, column)
    }

    fn weight(&mut self, priority: f64) -> BigTime {
        self.down(priority)
    }

    fn can_pass(&self, _: f64) -> bool {
        true
    }
}

struct InTicks {
    units: Units,
    horizon: f64,
    longest_setup: f64,
}

impl InTicks {
    /// The ticks below and above a number.
    fn around(&mut self, scale: Scale, number: f64) -> [u64; 2] {
        let ticks = [scale.floor(validated(number)), scale.ceil(validated(number))];
        self.units.is_rounded |= ticks[0] != ticks[1];
        ticks
    }
}

impl Conversion<u64> for InTicks {
    fn down(&mut self, time: f64) -> u64 {
        self.around(self.units.time, time)[0]
    }

    fn up(&mut self, time: f64) -> u64 {
        self.around(self.units.time, time)[1]
    }

    fn cell(&mut self, table: &Table, row: usize, column: usize) -> u64 {
        match table.scale() == self.units.time && table.rounding().is_none() {
            true => table.row(row)[column],
            false => self.down(table.time(row, column)),
        }
    }

    fn setup(&mut self, table: &Table, row: usize, column: usize) -> u64 {
        if table.time(row, column) <= self.longest_setup {
            return self.cell(table, row, column);
        }
        self.units.is_rounded = true;
        self.down(self.longest_setup)
    }

    fn weight(&mut self, priority: f64) -> u64 {
        self.around(self.units.weight, priority)[0]
    }

    fn can_pass(&self, due: f64) -> bool {
        due < self.horizon
    }
}

fn validated(time: f64) -> Time {
    Time::new(time).expect("the jobs have validated their numbers")
}

impl GeneralShop {
    /// The shop in the longest ticks that divide all its times, or as near as 64 bits allow.
    pub fn in_ticks(jobs: &Jobs, question: Question) -> (Self, Units) {
        let setups = setup_table(jobs);
        let mut conversion = ticks_for(jobs, question, &setups);
        let shop = Self::new(jobs, question, setups, &mut conversion);
        let mut units = conversion.units;
        let breaks = jobs.conditions.breaks.iter().flatten();
        let has_moved_breaks =
            breaks.copied().any(|time| units.time.floor(time) != units.time.ceil(time));
        let weights = (0..shop.jobs()).map(|job| u128::from(shop.weight(job)));
        let weight = weights.fold(0, |all, weight| shop.combine(all, weight));
        if has_moved_breaks {
            // A break that has moved can lengthen each lag in calendar time by at most all of it.
            units.slack =
                weight * shop.calendar_lags.iter().map(|&lag| u128::from(lag) + 1).sum::<u128>();
        } else if units.is_rounded && question.rules.no_wait {
            // Without waiting, a longest path also subtracts a time and a lag for each operation.
            units.slack = weight * 2 * shop.times.len() as u128;
        }
        (shop, units)
    }
}

impl GeneralShop<BigTime> {
    /// The shop with its numbers as they were given.
    pub fn exact(jobs: &Jobs, question: Question) -> Self {
        Self::new(jobs, question, setup_table(jobs), &mut Exactly)
    }
}

fn setup_table(jobs: &Jobs) -> SetupTable {
    match &jobs.setups {
        Some(setups) => SetupTable::new(setups, jobs.machines()),
        None => SetupTable::empty(jobs.table()),
    }
}

/// Chooses the ticks so that a bound may add up the horizon several times for each crew of a stage.
fn ticks_for(jobs: &Jobs, question: Question, setups: &SetupTable) -> InTicks {
    let (conditions, operations) = (&jobs.conditions, jobs.table().ticks().len());
    let tables =
        || [Some(jobs.table()), jobs.lags.as_ref(), jobs.releases.as_ref()].into_iter().flatten();
    let total = |table: &Table| match table.rounding() {
        None => table.scale().to_f64(table.ticks().iter().sum()),
        Some(_) => table.times().iter().map(|time| time.get()).sum(),
    };
    let closures = jobs.closures().iter().flat_map(|closure| [closure.start, closure.end]);
    let records =
        jobs.records().iter().flat_map(|record| [Some(record.start), record.end]).flatten();
    let dates: Vec<f64> = closures.chain(records).chain(jobs.now()).collect();
    let lags: f64 = conditions.calendar_lags.iter().map(|lag| lag.get()).sum();
    let without_setups =
        tables().map(total).sum::<f64>() + lags + dates.iter().copied().fold(0.0, f64::max);

    let forbidding = (FORBIDDING_SETUP * without_setups).max(1.0).log10().ceil().min(300.0);
    let forbidding: f64 = format!("1e{forbidding}").parse().expect("printed as a number");
    let longest = setups.times.times().into_iter().max().map_or(0.0, Time::get);
    let longest_setup =
        if jobs.table().rounding().is_some() { longest.min(forbidding) } else { longest };
    // The margin covers the rounding of the sums above.
    let horizon = (without_setups + longest_setup * operations as f64) * 1.001;

    let due_dates =
        conditions.due_dates.iter().flatten().filter(|_| question.objective.is_tardiness());
    let breaks = conditions.breaks.iter().flatten();
    let mut others: Vec<Time> =
        due_dates.filter(|due| due.get() < horizon).chain(breaks).copied().collect();
    others.extend(dates.into_iter().map(validated).chain(conditions.calendar_lags.iter().copied()));
    let mut tick = jobs.table().scale();
    if jobs.table().rounding().is_some() {
        others.extend(tables().flat_map(Table::times));
        others.extend(
            setups.times.times().into_iter().map(|time| time.min(validated(longest_setup))),
        );
        tick = Scale::UNIT;
    }
    let crews = (0..jobs.machines()).map(|stage| jobs.crews(stage).min(jobs.len())).max();
    let paused: f64 =
        conditions.breaks.iter().map(|[at, length]| length.get().max(at.get() * 1e-3)).sum();
    let time = tick.refined(others, (horizon + paused) * 4.0 * (crews.unwrap_or(1) + 1) as f64);

    let priorities = conditions.priorities.iter().filter(|_| question.objective.is_total());
    let weight = Scale::UNIT
        .refined(priorities.clone().copied(), priorities.map(|weight| weight.get()).sum());
    let horizon_in_ticks = time.ceil(validated(horizon.min(f64::MAX)));
    let units = Units { time, weight, is_rounded: false, horizon: horizon_in_ticks, slack: 0 };
    InTicks { units, horizon, longest_setup }
}

impl<T: Clock> GeneralShop<T> {
    fn new(
        jobs: &Jobs,
        question: Question,
        setups: SetupTable,
        numbers: &mut dyn Conversion<T>,
    ) -> Self {
        let (count, stages) = (jobs.len(), jobs.machines());
        let cells =
            |rows: usize| (0..rows * stages).map(move |cell| (cell / stages, cell % stages));
        let mut spans = jobs.closures().to_vec();
        spans.arrange_by_key(|closure| validated(closure.start));
        let closures = (0..stages).map(|stage| {
            let spans = spans.iter().filter(|closure| closure.machine == stage);
            Pauses::from_spans(
                spans.map(|closure| [numbers.up(closure.start), numbers.down(closure.end)]),
            )
        });
        let closures = closures.collect();
        let breaks =
            jobs.conditions.breaks.iter().map(|pair| pair.map(|time| numbers.down(time.get())));
        let site = Site {
            question,
            crews: (0..stages).map(|stage| jobs.crews(stage)).collect(),
            busy: vec![Vec::new(); stages],
            closures,
            breaks: Pauses::from_breaks(breaks),
            setup_times: cells(setups.times.rows())
                .map(|(row, stage)| numbers.setup(&setups.times, row, stage))
                .collect(),
            setups,
        };
        let mut all = |table: &Table| {
            cells(count).map(|(job, stage)| numbers.cell(table, job, stage)).collect()
        };
        let (times, lags) = (all(jobs.table()), jobs.lags.as_ref().map(all).unwrap_or_default());
        let mut shop = Self {
            times,
            lags,
            is_open: cells(count)
                .map(|(job, stage)| !question.rules.skip_zeros || jobs.time(job, stage) > 0.0)
                .collect(),
            calendar_lags: jobs
                .conditions
                .calendar_lags
                .iter()
                .map(|lag| numbers.down(lag.get()))
                .collect(),
            jobs: (0..count).map(|job| job_data(jobs, job, &site, numbers)).collect(),
            site: Arc::new(site),
            first_crews: Vec::new(),
            outset: Front::default(),
        };
        shop.take_out_recorded_work(jobs, numbers);
        for job in 0..count {
            let last = (0..stages).rfind(|&stage| shop.is_open(job, stage));
            for stage in 0..stages {
                let (cell, is_open) = (job * stages + stage, shop.is_open(job, stage));
                if !is_open {
                    shop.times[cell] = T::default();
                }
                let lags = [&mut shop.lags, &mut shop.calendar_lags]
                    .into_iter()
                    .filter_map(|lags| lags.get_mut(cell));
                lags.filter(|_| !is_open || Some(stage) == last)
                    .for_each(|lag| *lag = T::default());
            }
        }
        shop.for_at_most(count)
    }

    /// Closes the operations that have a record, and keeps what they leave to their jobs and crews.
    fn take_out_recorded_work(&mut self, jobs: &Jobs, numbers: &mut dyn Conversion<T>) {
        let (stages, now) = (self.stages(), numbers.down(jobs.now().unwrap_or(0.0)));
        let mut worked: Vec<(&Record, T)> = Vec::new();
        for record @ &Record { job, machine: stage, start, end, .. } in jobs.records() {
            let planned = self.end(job, stage, &numbers.down(start)).later(now.copy());
            let end = end.map_or(planned, |end| numbers.down(end));
            // A job's records come in the order of the stages, so the last one sets its release date.
            // An operation of no length before a recorded one is over too.
            self.jobs[job].release = self.onward(job, stage, &end);
            self.jobs[job].recorded_end = self.recorded_end(job).later(end.copy());
            self.is_open[job * stages..][..=stage].fill(false);
            worked.push((record, end));
        }
        self.jobs.iter_mut().for_each(|job| job.release = job.release.copy().later(now.copy()));
        worked.arrange_by_key(|(record, end)| {
            (record.machine, record.crew, validated(record.start), end.copy())
        });
        let mut busy = vec![Vec::new(); stages];
        for work in worked.chunk_by(|(a, _), (b, _)| (a.machine, a.crew) == (b.machine, b.crew)) {
            let (last, _) = work[work.len() - 1];
            let free = work.iter().map(|(_, end)| end.copy()).max().unwrap_or_default();
            let number = last.crew.expect("every record has been given a crew") as u32;
            busy[last.machine].push(Crew { free, class: self.class(last.job), number });
        }
        busy.iter_mut().for_each(|crews| crews.arrange_by_key(|crew| crew.free.copy()));
        Arc::get_mut(&mut self.site).expect("the shop is being made").busy = busy;
    }
}

fn job_data<T: Clock>(
    jobs: &Jobs,
    job: usize,
    site: &Site<T>,
    numbers: &mut dyn Conversion<T>,
) -> JobData<T> {
    let objective = site.question.objective;
    let due = if objective.is_tardiness() {
        jobs.due_date(job).filter(|&due| numbers.can_pass(due))
    } else {
        Some(0.0)
    };
    let priority = if objective.is_total() { jobs.priority(job) } else { 1.0 };
    JobData {
        release: jobs
            .releases
            .as_ref()
            .map_or_else(T::default, |releases| numbers.cell(releases, job, 0)),
        recorded_end: T::default(),
        due: due.filter(|&due| due > 0.0).map_or_else(T::default, |due| numbers.up(due)),
        weight: due.map_or_else(T::default, |_| numbers.weight(priority)),
        class: jobs.family(job).map_or(0, |family| site.setups.class_of(family)),
    }
}
