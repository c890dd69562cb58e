//! The schedule of a general shop: every operation with its crew and all its times.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, HashMap};

use anytime::search::Arrange;
use ticks::{BigTime, Time};

use super::numbers::{Decimals, Numbers};
use crate::general::{ANY_CREW, Clock, GeneralShop, Placed, Question, Sequence};
use crate::{Jobs, Occupancy, Operation, Record};

/// All times are the floats nearest to the exact ones.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct GeneralSchedule {
    pub(super) question: Question,
    pub(super) crews: Vec<usize>,
    /// For each stage, the jobs that visit it in the order in which they start.
    pub(super) orders: Vec<Vec<usize>>,
    /// Stage after stage, with `None` for a job that skips it. All work on a large schedule goes stage
    /// by stage, and then stays within the cache.
    slots: Vec<Option<Slot<f64>>>,
    /// When each job ends.
    pub(super) ends: Vec<BigTime>,
}

// No time is NaN.
impl Eq for GeneralSchedule {}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Slot<T> {
    start: T,
    end: T,
    /// When the job leaves its crew, and when it may start at its next stage.
    leave: T,
    onward: T,
    /// When the crew is set up for it.
    set_up: T,
    crew: u32,
    /// The job before it on that crew.
    previous: Option<u32>,
    is_recorded: bool,
}

impl GeneralSchedule {
    /// Times a valid sequence. It uses ticks where those are exact, since they are far quicker.
    ///
    /// With `stated` starts, job after job, each open operation starts then and keeps its crew.
    pub(super) fn new(
        jobs: &Jobs,
        question: Question,
        sequence: &Sequence,
        stated: Option<&[Time]>,
    ) -> Self {
        let (shop, units) = GeneralShop::in_ticks(jobs, question);
        let tick = units.time;
        let is_in_ticks = |&start: &Time| {
            tick.floor(start) == tick.ceil(start) && tick.floor(start) <= units.horizon
        };
        if units.is_rounded || !stated.unwrap_or_default().iter().all(is_in_ticks) {
            let exact = GeneralShop::exact(jobs, question);
            let starts = stated.map(|all| Vec::from_iter(all.iter().map(|&start| start.into())));
            return Self::timed(jobs, &exact, &Decimals, sequence, starts.as_deref());
        }
        let starts = stated.map(|all| Vec::from_iter(all.iter().map(|&start| tick.floor(start))));
        Self::timed(jobs, &shop, &tick, sequence, starts.as_deref())
    }

    /// The same for a shop that holds all its numbers exactly, and starts in those numbers.
    pub(super) fn timed<T: Clock>(
        jobs: &Jobs,
        shop: &GeneralShop<T>,
        numbers: &dyn Numbers<T>,
        sequence: &Sequence,
        stated: Option<&[T]>,
    ) -> Self {
        Timetable::new(jobs, shop, numbers, sequence, stated).finish(numbers)
    }

    fn slot(&self, job: usize, stage: usize) -> Option<&Slot<f64>> {
        self.slots[stage * self.ends.len() + job].as_ref()
    }

    pub(super) fn visits(&self, job: usize, stage: usize) -> bool {
        self.slot(job, stage).is_some()
    }

    /// A job passes a stage that it skips in no time, as it leaves the one before.
    fn slot_or_passing(&self, job: usize, stage: usize) -> Slot<f64> {
        self.slot(job, stage).copied().unwrap_or_else(|| {
            let time = (0..stage)
                .rev()
                .find_map(|stage| self.slot(job, stage))
                .map_or(0.0, |slot| slot.end);
            Slot { start: time, end: time, leave: time, onward: time, ..Slot::default() }
        })
    }

    pub(super) fn operation(&self, job: usize, machine: usize) -> Operation {
        let Slot { start, end, crew, is_recorded, .. } = self.slot_or_passing(job, machine);
        Operation { job, machine, start, end, crew: crew as usize, is_recorded }
    }

    pub(super) fn occupancy(&self, job: usize, stage: usize) -> Occupancy {
        let Slot { end, leave, onward, set_up, previous, .. } = self.slot_or_passing(job, stage);
        let free =
            previous.map_or(0.0, |previous| self.slot_or_passing(previous as usize, stage).leave);
        let length = |from: f64, to: f64| {
            ticks::Exact::of(to).plus(ticks::Exact::of(-from)).to_f64().max(0.0)
        };
        Occupancy {
            setup: length(free, set_up),
            setup_start: free,
            setup_end: set_up,
            lag: length(end, onward),
            lag_end: onward,
            leave,
        }
    }

    /// Whether no job ever waits for a stage while one of its crews is idle.
    pub(super) fn is_dense(&self) -> bool {
        self.orders.iter().enumerate().all(|(stage, order)| {
            let slots = || order.iter().map(|&job| (job, self.slot_or_passing(job, stage)));
            let is_full = |time: f64| {
                slots().filter(|(_, slot)| (slot.start..slot.end).contains(&time)).count()
                    >= self.crews[stage]
            };
            slots().all(|(job, slot)| {
                let arrival = (0..stage)
                    .rev()
                    .find_map(|before| self.slot(job, before))
                    .map_or(slot.start, |before| before.end);
                let moments = slots().map(|(_, other)| other.end).chain([arrival]);
                moments.filter(|time| (arrival..slot.start).contains(time)).all(is_full)
            })
        })
    }

    /// The chain of open operations that leads to the latest end, each setting the start of the next.
    pub(super) fn critical_path(&self) -> Vec<Operation> {
        let stages = self.orders.len();
        let visited = |job: usize| (0..stages).filter(move |&stage| self.visits(job, stage));
        let mut earlier_start = vec![None; self.slots.len()];
        for (stage, order) in self.orders.iter().enumerate().filter(|_| self.question.one_order) {
            order
                .windows(2)
                .for_each(|pair| earlier_start[pair[1] * stages + stage] = Some(pair[0]));
        }
        // The operation of another job that an operation waits for, with the time that it sets.
        let rival = |job: usize, stage: usize| {
            let slot = self.slot(job, stage)?;
            let by_crew = slot.previous.map(|other| {
                let next = visited(other as usize)
                    .find(|&next| next > stage && self.question.rules.blocking);
                (slot.set_up, other as usize, next.unwrap_or(stage))
            });
            let by_order = earlier_start[job * stages + stage]
                .map(|other| (self.slot_or_passing(other, stage).start, other, stage));
            by_order.into_iter().chain(by_crew).max_by(|a, b| a.0.total_cmp(&b.0))
        };
        let last = (0..self.ends.len()).max_by_key(|&job| &self.ends[job]);
        let mut at = last.and_then(|job| Some((job, visited(job).next_back()?)));
        let mut path = Vec::new();
        while let Some((job, stage)) = at.take() {
            let slot = self.slot_or_passing(job, stage);
            path.push(self.operation(job, stage));
            if slot.is_recorded {
                break;
            }
            let before = visited(job).rfind(|&before| before < stage);
            if self.question.rules.no_wait {
                // A job that may not wait can be held up at any of its stages.
                let is_tight = |&turn: &usize| {
                    rival(job, turn)
                        .is_some_and(|(time, ..)| time == self.slot_or_passing(job, turn).start)
                };
                let turn = visited(job).find(is_tight);
                let to = turn.or(visited(job).next()).unwrap_or(stage);
                let between = visited(job).rev().filter(|other| (to..stage).contains(other));
                path.extend(
                    between
                        .chain(visited(job).filter(|other| (stage + 1..=to).contains(other)))
                        .map(|other| self.operation(job, other)),
                );
                at = turn.and_then(|turn| rival(job, turn)).map(|(_, other, stage)| (other, stage));
                continue;
            }
            let arrival = before.map(|before| self.slot_or_passing(job, before).onward);
            // The first operation of a job may have waited for its release date instead.
            let holds_up = |&(time, ..): &(f64, usize, usize)| {
                arrival.map_or(time == slot.start, |arrival| time >= arrival)
            };
            at = rival(job, stage)
                .filter(holds_up)
                .map(|(_, other, stage)| (other, stage))
                .or(before.map(|before| (job, before)));
        }
        path.reverse();
        path
    }
}

/// The operations of a shop in its own numbers, while their crews and their order are settled.
struct Timetable<'a, T> {
    jobs: &'a Jobs,
    shop: &'a GeneralShop<T>,
    slots: Vec<Option<Slot<T>>>,
    orders: Vec<Vec<usize>>,
}

impl<'a, T: Clock> Timetable<'a, T> {
    fn new(
        jobs: &'a Jobs,
        shop: &'a GeneralShop<T>,
        numbers: &dyn Numbers<T>,
        sequence: &Sequence,
        stated: Option<&[T]>,
    ) -> Self {
        let stages = shop.stages();
        let mut table = Self {
            jobs,
            shop,
            slots: vec![None; shop.jobs() * stages],
            orders: vec![Vec::new(); stages],
        };
        table.add_records(&|time| {
            numbers.of(Time::new(time).expect("the jobs have validated their numbers"))
        });
        let recorded: Vec<usize> = table.orders.iter().map(Vec::len).collect();
        shop.run(sequence, |Placed { job, stage, mut crew, mut start, mut end }| {
            if let Some(starts) = stated {
                let cell = job * stages + stage;
                (crew, start) = (sequence.crew(cell), starts[cell].copy());
                end = shop.end(job, stage, &start);
            }
            let (leave, onward) = (end.copy(), shop.onward(job, stage, &end));
            table.slots[stage * shop.jobs() + job] =
                Some(Slot { start, end, leave, onward, crew, ..Slot::default() });
            table.orders[stage].push(job);
        });
        for job in (0..shop.jobs()).filter(|_| shop.question().rules.blocking) {
            let mut next_start = None;
            for slot in table.slots[job..].iter_mut().step_by(shop.jobs()).rev().flatten() {
                slot.leave = next_start.replace(slot.start.copy()).unwrap_or(slot.end.copy());
            }
        }
        for (stage, recorded) in recorded.into_iter().enumerate() {
            let mut order = std::mem::take(&mut table.orders[stage]);
            table.settle(stage, &mut order, recorded, stated.is_none().then_some(sequence));
            table.orders[stage] = order;
        }
        table
    }

    fn add_records(&mut self, convert: &dyn Fn(f64) -> T) {
        let (shop, jobs) = (self.shop, self.jobs);
        let now = convert(jobs.now().unwrap_or(0.0));
        for &Record { job, machine: stage, crew, start, end } in jobs.records() {
            let start = convert(start);
            let planned =
                shop.end_of_work(stage, convert(jobs.time(job, stage)), &start).later(now.copy());
            let end = end.map_or(planned, convert);
            let cured = shop.after_calendar_lag(&convert(jobs.calendar_lag(job, stage)), &end);
            let (leave, onward) =
                (end.copy(), convert(jobs.lag(job, stage)).plus(&end).later(cured));
            let done = Slot { is_recorded: true, ..Slot::default() };
            // An operation of no length that has no record took place just before this one.
            for earlier in (0..stage).filter(|_| !shop.question().rules.skip_zeros) {
                self.slots[earlier * shop.jobs() + job].get_or_insert_with(|| {
                    self.orders[earlier].push(job);
                    Slot {
                        start: start.copy(),
                        end: start.copy(),
                        leave: start.copy(),
                        onward: start.copy(),
                        ..done.clone()
                    }
                });
            }
            self.slots[stage * shop.jobs() + job] =
                Some(Slot { start, end, leave, onward, crew: crew.unwrap_or(0) as u32, ..done });
            self.orders[stage].push(job);
        }
    }

    fn slot(&mut self, job: usize, stage: usize) -> &mut Slot<T> {
        self.slots[stage * self.shop.jobs() + job].as_mut().expect("the job visits the stage")
    }

    /// Puts the jobs of a stage in the order in which they start, and gives each its crew and its
    /// setup. The first so many are recorded. Without a sequence, the jobs keep the crews that they have.
    fn settle(
        &mut self,
        stage: usize,
        order: &mut [usize],
        recorded: usize,
        sequence: Option<&Sequence>,
    ) {
        let shop = self.shop;
        let (done, open) = order.split_at_mut(recorded);
        // An operation that took its crew during a closure is shown from when the work really starts.
        let mut next_start: Option<T> = None;
        for &job in open.iter().rev() {
            let slot = self.slot(job, stage);
            let resumed = shop.closures(stage).resumed(&slot.start).min(slot.end.copy());
            slot.start = next_start.take().into_iter().fold(resumed, Ord::min);
            next_start = shop.question().one_order.then(|| slot.start.copy());
        }
        let span = |&job: &usize| {
            self.slots[stage * shop.jobs() + job]
                .as_ref()
                .map(|slot| (slot.start.copy(), slot.end.copy()))
        };
        done.arrange_by_key(span);
        if !shop.question().one_order {
            open.arrange_by_key(span);
        }
        if let Some(sequence) = sequence.filter(|_| !shop.has_setups() || shop.is_ample(stage)) {
            self.assign_crews(stage, done, open, sequence);
        }
        let mut last_jobs = HashMap::new();
        for &job in &*order {
            let previous = last_jobs.insert(self.slot(job, stage).crew, job);
            let set_up = previous.map(|previous| {
                shop.setup(stage, shop.class(previous), shop.class(job))
                    .plus(&self.slot(previous, stage).leave)
            });
            let slot = self.slot(job, stage);
            slot.set_up = set_up.unwrap_or_default().min(slot.start.copy());
            slot.previous = previous.map(|previous| previous as u32);
        }
    }

    /// Where the choice of a crew changes no time, each operation gets the one that the sequence names
    /// if that is free, and else the free one with the lowest number. So no more crews work than must.
    fn assign_crews(&mut self, stage: usize, done: &[usize], open: &[usize], sequence: &Sequence) {
        let (shop, count) = (self.shop, self.jobs.crews(stage));
        let mut last_work: HashMap<u32, (T, u32)> = HashMap::new();
        for &job in done {
            let Slot { crew, leave, .. } = self.slot(job, stage).clone();
            let (free, class) = last_work.entry(crew).or_default();
            (*free, *class) = (leave.later(free.copy()), shop.class(job));
        }
        let mut busy: BinaryHeap<_> =
            last_work.iter().map(|(&crew, (free, _))| Reverse((free.copy(), crew))).collect();
        let (mut idle, mut next_fresh) = (BTreeSet::new(), 0);
        for &job in open {
            let (start, leave) =
                (self.slot(job, stage).start.copy(), self.slot(job, stage).leave.copy());
            while busy.peek().is_some_and(|Reverse((free, _))| *free <= start) {
                idle.extend(busy.pop().map(|Reverse((_, crew))| crew));
            }
            while last_work.contains_key(&next_fresh) {
                next_fresh += 1;
            }
            let is_ready = |crew: &u32| match last_work.get(crew) {
                Some((free, class)) => {
                    shop.setup(stage, *class, shop.class(job)).plus(free) <= start
                }
                None => *crew != ANY_CREW && (*crew as usize) < count,
            };
            let named = sequence.crew(job * shop.stages() + stage);
            let crew = std::iter::once(named)
                .chain(idle.iter().copied().take(64))
                .find(is_ready)
                .unwrap_or(next_fresh);
            assert!((crew as usize) < count, "the timing has left a crew free for every operation");
            idle.remove(&crew);
            busy.push(Reverse((leave.copy(), crew)));
            last_work.insert(crew, (leave, shop.class(job)));
            self.slot(job, stage).crew = crew;
        }
    }

    fn finish(self, numbers: &dyn Numbers<T>) -> GeneralSchedule {
        let (jobs, stages) = (self.shop.jobs(), self.shop.stages());
        let end = |job: usize| {
            let slots = self.slots[job..].iter().step_by(jobs).flatten();
            slots.map(|slot| &slot.end).max().map(|end| numbers.exact(end)).unwrap_or_default()
        };
        let ends = (0..jobs).map(end).collect();
        let in_floats =
            |Slot { start, end, leave, onward, set_up, crew, previous, is_recorded }: Slot<T>| {
                let [start, end, leave, onward, set_up] =
                    [start, end, leave, onward, set_up].map(|time| numbers.float(&time));
                Slot { start, end, leave, onward, set_up, crew, previous, is_recorded }
            };
        GeneralSchedule {
            question: self.shop.question(),
            crews: (0..stages).map(|stage| self.jobs.crews(stage)).collect(),
            orders: self.orders,
            ends,
            slots: self.slots.into_iter().map(|slot| slot.map(in_floats)).collect(),
        }
    }
}
