//! What the first and the last job add to each machine's load.
//!
//! A machine cannot start before the head of its first job, and the tail of its last job follows
//! its load. In a permutation schedule, the same two jobs have these *roles* on every machine.
//!
//! In a non-permutation schedule each machine has a first job of its own, and a bound can follow
//! only one of them: that of its *anchor* machine. Everything here is said of the first job; the
//! last job is its mirror image, with the line and the time running backwards.

use std::ops::{BitOr, Sub};

use ordered_float::OrderedFloat;
use shop_model::scaled::ScheduleKind;

use crate::JobTimes;
use crate::params::OUTER_WORTH;

/// An end of the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The job that starts the line.
    First,
    /// The job that ends it.
    Last,
}

impl Role {
    /// Both roles.
    pub const BOTH: [Self; 2] = [Self::First, Self::Last];

    /// The machine that lies so many steps from this role's end of the line.
    #[inline]
    pub fn machine(self, steps: usize, machines: usize) -> usize {
        match self {
            Self::First => steps,
            Self::Last => machines - 1 - steps,
        }
    }

    /// What lies between a job and this role's end of the time: its release date, or nothing.
    fn outer_wait(self, job: &JobTimes<'_>) -> u64 {
        if self == Self::First { job.release } else { 0 }
    }

    /// A job's time on the machine so many steps from this role's end, and its lag on the inner side.
    #[inline(always)]
    pub fn step(self, job: &JobTimes<'_>, steps: usize) -> u64 {
        let machine = self.machine(steps, job.times.len());
        let lag = match self {
            Self::First => job.lag(machine),
            Self::Last => machine.checked_sub(1).map_or(0, |before| job.lag(before)),
        };
        job.times[machine] + lag
    }

    /// How much shorter a job is on the machine so many steps from this role's end than on the
    /// machine at that end; `None` where it is longer.
    #[inline(always)]
    pub fn loss(self, job: &JobTimes<'_>, steps: usize) -> Option<u64> {
        let time = |steps| job.times[self.machine(steps, job.times.len())];
        time(0).checked_sub(time(steps))
    }
}

/// None, one or both of the roles. Its [`index`](Self::index) runs from 0 to 3.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RoleSet(u8);

impl RoleSet {
    /// No role.
    pub const NONE: Self = Self(0);
    /// Only that of the first job.
    pub const FIRST: Self = Self(1);
    /// Only that of the last job.
    pub const LAST: Self = Self(2);
    /// Both roles.
    pub const BOTH: Self = Self(3);
    /// All four sets, by their index.
    pub const ALL: [Self; 4] = [Self::NONE, Self::FIRST, Self::LAST, Self::BOTH];

    /// Its number.
    #[inline(always)]
    pub fn index(self) -> usize {
        usize::from(self.0 & 3)
    }

    /// Whether it holds a role.
    #[inline(always)]
    pub fn has(self, role: Role) -> bool {
        self.overlaps(role.into())
    }

    /// Whether the two sets share a role.
    #[inline(always)]
    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl From<Role> for RoleSet {
    #[inline(always)]
    fn from(role: Role) -> Self {
        match role {
            Role::First => Self::FIRST,
            Role::Last => Self::LAST,
        }
    }
}

impl BitOr for RoleSet {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Sub for RoleSet {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

/// The machine whose first job has the role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    /// The first two machines, which share an order in some best schedule. In a permutation
    /// schedule, that is every machine.
    Outer,
    /// The machine so many steps from the role's end of the line, at least two.
    Inner(usize),
}

/// What some set of jobs allows a role to add on each machine.
#[derive(Clone, Debug)]
pub struct Roles {
    kind: ScheduleKind,
    /// For each role, by the steps from its end of the line.
    least: [Vec<Least>; 2],
}

/// The least that any job takes before it reaches one machine.
#[derive(Clone, Copy, Debug)]
struct Least {
    head: u64,
    /// The same without the time on the first machine.
    head_from_second: u64,
    /// The least head of a job that [gains](Roles::with_gaining_heads) there, or zero.
    gaining_head: u64,
}

impl Roles {
    /// Counts the heads of the jobs that gain: for each role, by the steps from its end of the line, the
    /// least head of a job that is longer there than at that end, or zero. The surcharges then hold
    /// beside the whole load of a machine only, and for permutation schedules.
    #[must_use]
    pub fn with_gaining_heads(mut self, heads: [Vec<u64>; 2]) -> Self {
        for (least, head) in self.least.iter_mut().flatten().zip(heads.concat()) {
            least.gaining_head = head;
        }
        self
    }

    /// For each machine, the least head of any job; and then the least tails.
    pub fn least_heads_and_tails(&self) -> [Vec<u64>; 2] {
        let [heads, tails] = &self.least;
        [
            heads.iter().map(|least| least.head).collect(),
            tails.iter().rev().map(|least| least.head).collect(),
        ]
    }

    /// For jobs with these times.
    pub fn of_jobs<'a>(
        jobs: impl ExactSizeIterator<Item = JobTimes<'a>>,
        machines: usize,
        kind: ScheduleKind,
    ) -> Self {
        let start = if jobs.len() == 0 { 0 } else { u64::MAX };
        let unknown = Least { head: start, head_from_second: start, gaining_head: 0 };
        let mut least = Role::BOTH.map(|_| vec![unknown; machines]);
        for job in jobs {
            for role in Role::BOTH {
                let (mut head, outermost) = (role.outer_wait(&job), role.step(&job, 0));
                for (steps, least) in least[role as usize].iter_mut().enumerate() {
                    least.head = least.head.min(head);
                    least.head_from_second =
                        least.head_from_second.min(head.saturating_sub(outermost));
                    head += role.step(&job, steps);
                }
            }
        }
        Self { kind, least }
    }

    /// The schedules that it holds for.
    pub fn kind(&self) -> ScheduleKind {
        self.kind
    }

    /// Whether one job may have both roles. In a permutation schedule it has both only on a path of
    /// one arc, and the presolve tries those paths.
    pub fn may_coincide(&self) -> bool {
        self.kind == ScheduleKind::NonPermutation
    }

    /// For each role, the anchor that is likely to add most under these multipliers. A head grows
    /// with the steps to its machine, so that is what each machine's multiplier is weighed by.
    pub fn anchors(&self, multipliers: &[f64]) -> [Anchor; 2] {
        let machines = self.least[0].len();
        Role::BOTH.map(|role| {
            if self.kind == ScheduleKind::Permutation {
                return Anchor::Outer;
            }
            let factor = |steps: usize| multipliers[role.machine(steps, machines)];
            let worth_from = |steps: usize| {
                steps as f64 * factor(steps) + (steps + 1) as f64 * factor(steps + 1)
            };
            let outer = worth_from(1) + OUTER_WORTH * (3..machines).map(factor).sum::<f64>();
            let inner = (2..machines - 1).max_by_key(|&steps| OrderedFloat(worth_from(steps)));
            inner.filter(|&steps| worth_from(steps) > outer).map_or(Anchor::Outer, Anchor::Inner)
        })
    }

    /// Writes, for each machine, a time before which it cannot start if this job is the first on the
    /// anchor. A line with release dates or lags has one job order, which is the simple case below.
    #[inline]
    pub fn surcharges(&self, role: Role, anchor: Anchor, job: JobTimes<'_>, out: &mut [u64]) {
        let machines = job.times.len();
        let time = |steps: usize| role.step(&job, steps);
        let mut head = role.outer_wait(&job);
        for (steps, least) in self.least[role as usize].iter().enumerate() {
            out[role.machine(steps, machines)] = match anchor {
                // No job leaves the anchor sooner than its first, so the next machine waits for it too.
                Anchor::Inner(anchor) if steps == anchor || steps == anchor + 1 => head,
                Anchor::Inner(_) => least.head,
                Anchor::Outer if least.gaining_head > 0 => match role.loss(&job, steps) {
                    Some(loss) => head.max(role.outer_wait(&job) + loss + least.gaining_head),
                    None => head,
                },
                Anchor::Outer if steps <= 2 || self.kind == ScheduleKind::Permutation => head,
                // Either this job is the first here as well, or one that followed it on the first two.
                Anchor::Outer => {
                    let after_first = time(0) + least.head;
                    let after_second = time(0) + time(1) + least.head_from_second;
                    head.min(after_first.max(after_second))
                }
            };
            head += time(steps);
        }
    }
}
