//! The schedule of a line with rules, and what happens around its operations.

use ticks::BigTime;

use super::{Schedule, Span};
use crate::scaled::{Passage, ScaledLine};
use crate::{Operation, Rules};

/// What comes before and after an [`Operation`] on its machine, for a chart.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Occupancy {
    /// The length of the setup before it.
    pub setup: f64,
    /// When that setup starts: as the job before leaves the machine, or at 0 for the first job.
    pub setup_start: f64,
    /// When that setup ends. The operation may start later.
    pub setup_end: f64,
    /// The length of the lag after it, which starts as it ends.
    pub lag: f64,
    /// When that lag ends.
    pub lag_end: f64,
    /// When the job leaves the machine: as it ends, or with blocking as it starts on the next.
    pub leave: f64,
}

/// A line, and the job before each in the schedule's order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct RuledLine {
    pub(super) line: ScaledLine,
    previous: Vec<Option<usize>>,
}

impl RuledLine {
    pub(super) fn new(line: ScaledLine, order: &[usize]) -> Self {
        let mut previous = vec![None; order.len()];
        order.windows(2).for_each(|pair| previous[pair[1]] = Some(pair[0]));
        Self { line, previous }
    }

    /// The span of each operation in ticks, job after job.
    pub(super) fn spans(&self, order: &[usize]) -> Vec<Span<u64>> {
        let (line, machines) = (&self.line, self.line.machines());
        let mut spans = vec![Span::default(); order.len() * machines];
        let (mut free, mut leaves) = (vec![0; machines], vec![0; machines]);
        for &job in order {
            let (setups, times) =
                (line.setups_between(self.previous[job], Some(job)), line.table().row(job));
            line.job(job).forward(
                |machine| free[machine] + setups[machine],
                |machine, start, leave| {
                    spans[job * machines + machine] = Span { start, end: start + times[machine] };
                    leaves[machine] = leave;
                },
            );
            std::mem::swap(&mut free, &mut leaves);
        }
        spans
    }

    /// The same in exact decimals.
    pub(super) fn exact_spans(&self, order: &[usize]) -> Vec<Span<BigTime>> {
        let (line, machines) = (&self.line, self.line.machines());
        let mut spans = vec![Span::default(); order.len() * machines];
        let mut free = vec![BigTime::default(); machines];
        for &job in order {
            free = line.append_exactly(&free, self.previous[job], job, |machine, start| {
                let end = line.table().big_time(job, machine) + &start;
                spans[job * machines + machine] = Span { start, end };
            });
        }
        spans
    }
}

impl Schedule {
    /// The rules that it was built under.
    pub fn rules(&self) -> Rules {
        let of_the_line = self.ruled.as_ref().map(|ruled| ruled.line.rules());
        of_the_line
            .or(self.general.as_ref().map(|general| general.question.rules))
            .unwrap_or_default()
    }

    /// The setup before a job's operation on a machine, the lag after it, and when the job leaves.
    /// Panics where the job or the machine does not exist.
    ///
    /// It takes O(1) time for a schedule under rules, and O(n) for another.
    ///
    /// ```
    /// use flowshop::{Jobs, Rules, Schedule};
    /// let jobs = Jobs::new([[1, 5], [1, 1]])?;
    /// let schedule = Schedule::with_rules(&jobs, Rules::default().blocking(true), [0, 1])?;
    /// assert_eq!((schedule.operation(1, 0).end, schedule.occupancy(1, 0).leave), (2.0, 6.0));
    /// # Ok::<(), flowshop::Error>(())
    /// ```
    pub fn occupancy(&self, job: usize, machine: usize) -> Occupancy {
        if let Some(general) = &self.general {
            return general.occupancy(job, machine);
        }
        let order = self.order(machine);
        let (previous, setup, lag) = match self.ruled.as_deref() {
            Some(RuledLine { line, previous }) => (
                previous[job],
                line.exact_setup(machine, previous[job], job),
                line.exact_lag(job, machine),
            ),
            None => {
                let previous = order.windows(2).find(|pair| pair[1] == job).map(|pair| pair[0]);
                (previous, BigTime::default(), BigTime::default())
            }
        };
        let free = previous.map(|previous| self.exact_leave(previous, machine)).unwrap_or_default();
        Occupancy {
            setup: setup.to_f64(),
            setup_start: free.to_f64(),
            setup_end: (free + &setup).to_f64(),
            lag: lag.to_f64(),
            lag_end: (self.exact_span(job, machine).end + &lag).to_f64(),
            leave: self.exact_leave(job, machine).to_f64(),
        }
    }

    /// The [critical path](Self::critical_path) under rules.
    pub(super) fn critical_path_on(
        &self,
        RuledLine { line, previous }: &RuledLine,
    ) -> Vec<Operation> {
        let Some(mut job) = self.order(0).last().copied() else { return Vec::new() };
        let (mut machine, mut path) = (self.machines - 1, Vec::new());
        loop {
            let holds_up = |&machine: &usize| {
                previous[job].is_some_and(|earlier| {
                    self.exact_leave(earlier, machine)
                        + &line.exact_setup(machine, Some(earlier), job)
                        == self.exact_span(job, machine).start
                })
            };
            // A job that may not wait can also be held up further down the line.
            let further = (machine + 1..self.machines).filter(|_| line.rules().no_wait);
            let cause = (0..=machine).rev().chain(further).find(holds_up);
            let turn = cause.unwrap_or(0);
            let machines = (turn..=machine).rev().chain(machine + 1..=turn);
            path.extend(machines.map(|machine| self.operation(job, machine)));
            let (Some(cause), Some(earlier)) = (cause, previous[job]) else { break };
            (job, machine) = (earlier, cause + usize::from(self.is_blocked_on(cause)));
        }
        path.reverse();
        path
    }

    /// Whether jobs leave a machine only as they start on the next.
    fn is_blocked_on(&self, machine: usize) -> bool {
        self.rules().blocking && machine + 1 < self.machines
    }

    fn exact_leave(&self, job: usize, machine: usize) -> BigTime {
        match self.is_blocked_on(machine) {
            true => self.exact_span(job, machine + 1).start,
            false => self.exact_span(job, machine).end,
        }
    }

    pub(super) fn exact_span(&self, job: usize, machine: usize) -> Span<BigTime> {
        let cell = job * self.machines + machine;
        let exact = |ticks| BigTime::from_ticks(ticks, self.scale);
        match self.exact_spans() {
            Some(spans) => spans[cell].clone(),
            None => Span { start: exact(self.spans[cell].start), end: exact(self.spans[cell].end) },
        }
    }
}
