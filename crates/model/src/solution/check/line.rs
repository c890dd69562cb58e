//! The rules of a schedule with release dates, lags, setups, no waiting or blocking.
//!
//! There is one job order, so the schedule is replayed job after job. A start that is stated as the
//! earliest that the rules allow is taken to be exactly that, so no error can pile up.

use super::exact::{Leeway, decimal, shown};
use super::schedule::{Moment, wrong_length};
use crate::Figure;
use crate::solution::data::{Lane, Operation, Solution};
use crate::solution::fault::{Fault, Rule, require};
use crate::solution::replay::JobList;

/// When a job starts and ends on one machine.
#[derive(Clone, Default)]
struct Span {
    start: Moment,
    end: Moment,
}

/// A moment before which a rule lets no operation start.
struct Earliest {
    rule: Rule,
    moment: Moment,
}

struct Replay<'a> {
    solution: &'a Solution,
    jobs: &'a JobList<'a>,
    lanes: &'a [Lane],
    order: &'a [usize],
    leeway: Leeway,
}

/// Gives the end of the last operation, and how far a figure may lie from it.
pub(super) fn check(
    solution: &Solution,
    jobs: &JobList,
    lanes: &[Lane],
    order: &[usize],
) -> Result<(Moment, Leeway), Fault> {
    let mut replay =
        Replay { solution, jobs, lanes, order, leeway: Leeway::new([].into_iter(), None) };
    let cells = (0..order.len()).flat_map(|place| (0..lanes.len()).map(move |on| (place, on)));
    let times = cells.flat_map(|(place, on)| {
        let release = if on == 0 { replay.release(place) } else { 0.0 };
        [replay.time(place, on), replay.lag(place, on), replay.setup(place, on), release]
    });
    replay.leeway = Leeway::new(times, solution.rounding);
    let mut before = vec![Span::default(); lanes.len()];
    for place in 0..order.len() {
        before = replay.job(place, &before)?;
    }
    Ok((before.pop().unwrap_or_default().end, replay.leeway))
}

impl Replay<'_> {
    /// The spans of the job at this place in the order, given those of the job before it.
    fn job(&self, place: usize, before: &[Span]) -> Result<Vec<Span>, Fault> {
        let mut spans: Vec<Span> = Vec::with_capacity(before.len());
        for (on, Lane { machine, operations }) in self.lanes.iter().enumerate() {
            let Operation { job: ref id, start, end } = operations[place];
            let time = self.time(place, on);
            let wrong_length = || wrong_length(&operations[place], machine, time);
            if !start.is_finite() {
                return Err(wrong_length());
            }
            let mut limits = self.of_the_job(place, on, spans.last());
            let arrival = limits[limits.len() - 1].moment.clone();
            limits.extend(self.of_the_machine(place, on, before));
            if let Some(broken) = limits.iter().find(|limit| self.is_before(start, &limit.moment)) {
                return Err(self.too_early(place, on, broken));
            }
            require!(
                !self.solution.rules.no_wait || on == 0 || self.is_at(start, &arrival),
                NoWait,
                "{id:?} is ready for {machine:?} at {}, and waits until {}",
                shown(&arrival.exact, start),
                Figure(start)
            );
            let earliest =
                limits.into_iter().map(|limit| limit.moment).reduce(later).unwrap_or_default();
            let held_back =
                (self.solution.rules.no_wait && on == 0).then(|| self.held_back(place, before));
            let exact = match held_back.filter(|moment| self.is_at(start, moment)) {
                Some(moment) => moment.exact.max(earliest.exact),
                None if self.is_at(start, &earliest) => earliest.exact,
                None => decimal(start).max(earliest.exact),
            };
            let start = Moment { stated: start, exact };
            let due = start.plus(time);
            if !self.is_at(end, &due) {
                return Err(wrong_length());
            }
            spans.push(Span { start, end: Moment { stated: end, exact: due.exact } });
        }
        Ok(spans)
    }

    /// What holds the job itself back, the last being its arrival at the machine.
    fn of_the_job(&self, place: usize, on: usize, previous: Option<&Span>) -> Vec<Earliest> {
        let Some(Span { end, .. }) = previous else {
            let moment = Moment::default().plus(self.release(place));
            let rule = if moment.stated > 0.0 { Rule::Release } else { Rule::Overlap };
            return vec![Earliest { rule, moment }];
        };
        vec![
            Earliest { rule: Rule::Precedence, moment: end.clone() },
            Earliest { rule: Rule::Lag, moment: end.plus(self.lag(place, on - 1)) },
        ]
    }

    /// What holds the machine back, the last being the end of its setup.
    fn of_the_machine(&self, place: usize, on: usize, before: &[Span]) -> [Earliest; 3] {
        let next = before.get(on + 1).filter(|_| self.solution.rules.blocking);
        let left = next.map_or(&before[on].end, |next| &next.start);
        [
            Earliest { rule: Rule::Overlap, moment: before[on].end.clone() },
            Earliest { rule: Rule::Blocking, moment: left.clone() },
            Earliest { rule: Rule::Setup, moment: left.plus(self.setup(place, on)) },
        ]
    }

    /// The earliest start from which a job that never waits finds every machine ready.
    fn held_back(&self, place: usize, before: &[Span]) -> Moment {
        let (mut start, mut way) = (Moment::default().plus(self.release(place)), Moment::default());
        for on in 0..self.lanes.len() {
            let [.., Earliest { moment: ready, .. }] = self.of_the_machine(place, on, before);
            start = later(
                start,
                Moment { stated: ready.stated - way.stated, exact: ready.exact - &way.exact },
            );
            way = way.plus(self.time(place, on)).plus(self.lag(place, on));
        }
        start
    }

    fn is_at(&self, stated: f64, moment: &Moment) -> bool {
        self.leeway.accepts(stated, &moment.exact, moment.stated)
    }

    fn is_before(&self, stated: f64, moment: &Moment) -> bool {
        decimal(stated) < moment.exact && !self.is_at(stated, moment)
    }

    fn too_early(&self, place: usize, on: usize, Earliest { rule, moment }: &Earliest) -> Fault {
        let Lane { machine, operations } = &self.lanes[on];
        let Operation { job: ref id, start, .. } = operations[place];
        let earlier_job = &operations[place.saturating_sub(1)].job;
        let earlier_machine = &self.lanes[on.saturating_sub(1)].machine;
        let reason = match rule {
            Rule::Release => "and is released only at".to_owned(),
            Rule::Precedence => format!("and leaves {earlier_machine:?} only at"),
            Rule::Lag => format!("and its lag after {earlier_machine:?} ends only at"),
            Rule::Blocking => format!("which {earlier_job:?} holds until"),
            Rule::Setup => format!("whose setup after {earlier_job:?} ends only at"),
            _ => "which is not free until".to_owned(),
        };
        let moment = shown(&moment.exact, start);
        Fault::new(
            *rule,
            format!("{id:?} starts at {} on {machine:?}, {reason} {moment}", Figure(start)),
        )
    }

    fn time(&self, place: usize, on: usize) -> f64 {
        self.jobs.time(self.order[place], on)
    }

    fn release(&self, place: usize) -> f64 {
        let (line, job) = self.jobs.on_line(self.order[place]);
        line.release(job)
    }

    fn lag(&self, place: usize, on: usize) -> f64 {
        let (line, job) = self.jobs.on_line(self.order[place]);
        line.lag(job, on)
    }

    /// The setup before the job at this place. There is none before the first.
    fn setup(&self, place: usize, on: usize) -> f64 {
        let Some(earlier) = place.checked_sub(1) else { return 0.0 };
        let family = |job: usize| {
            let (line, number) = self.jobs.on_line(job);
            line.family(number).unwrap_or(&self.jobs.ids()[job])
        };
        let (line, _) = self.jobs.on_line(self.order[place]);
        line.setup(on, family(self.order[earlier]), family(self.order[place]))
    }
}

impl Moment {
    fn plus(&self, time: f64) -> Self {
        Self { stated: self.stated + time, exact: &self.exact + decimal(time) }
    }
}

fn later(one: Moment, other: Moment) -> Moment {
    Moment { stated: one.stated.max(other.stated), exact: one.exact.max(other.exact) }
}
