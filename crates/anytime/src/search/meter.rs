//! One worker's share of the work.

use super::Limits;
use crate::Stop;

/// The work between two looks at the clock: some 0.1 ms, of which a look takes under a thousandth.
const POLL: u64 = 100_000;

/// Counts one worker's work against a quota, and looks at the clock now and then.
///
/// The work reaches the [`Limits`] when the meter is dropped. A run repeats exactly as long as
/// every meter of a round is made before the round begins.
pub struct Meter<'a> {
    limits: &'a Limits,
    /// The work that it was made for, and the part of that which the present task may reach.
    whole_quota: u64,
    quota: u64,
    used: u64,
    next_poll: u64,
}

impl Limits {
    /// A meter for `quota` work, or for what the work limit still allows.
    pub fn meter(&self, quota: u64) -> Meter<'_> {
        Meter::new(self, quota.min(self.work_left()))
    }

    /// Meters for `count` workers, each for `quota` work or an equal share of what is left.
    pub fn meters(&self, count: usize, quota: u64) -> Vec<Meter<'_>> {
        let share = self.work_left().div_ceil(count.max(1) as u64);
        (0..count).map(|_| Meter::new(self, quota.min(share))).collect()
    }
}

impl<'a> Meter<'a> {
    fn new(limits: &'a Limits, quota: u64) -> Self {
        Self { limits, whole_quota: quota, quota, used: 0, next_poll: 0 }
    }

    /// Counts `work`, and says whether to go on.
    #[inline]
    pub fn spend(&mut self, work: u64) -> bool {
        self.used = self.used.saturating_add(work);
        self.used < self.next_poll || self.poll()
    }

    /// Whether to go on.
    #[inline]
    pub fn running(&mut self) -> bool {
        self.spend(0)
    }

    /// Why not to go on, where the quota is all the work that was left.
    pub fn stop(&self) -> Option<Stop> {
        self.limits.halt().or((self.used >= self.quota).then_some(Stop::Work))
    }

    #[cold]
    fn poll(&mut self) -> bool {
        let go_on = self.used < self.quota && self.limits.halt().is_none();
        if go_on {
            self.next_poll = self.quota.min(self.used.saturating_add(POLL));
        }
        go_on
    }

    /// Runs `task` on at most `quota` of this meter's work.
    pub fn within<R>(&mut self, quota: u64, task: impl FnOnce(&mut Self) -> R) -> R {
        self.up_to(self.quota.min(self.used.saturating_add(quota)), task)
    }

    /// Runs a short `task` that cannot be taken up again, on at most `quota` work. The end of the
    /// round does not pause it, but the limits of the whole search still stop it.
    pub fn without_pause<R>(&mut self, quota: u64, task: impl FnOnce(&mut Self) -> R) -> R {
        self.up_to(self.whole_quota.min(self.used.saturating_add(quota)), task)
    }

    fn up_to<R>(&mut self, end: u64, task: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.set_quota(end);
        let result = task(self);
        self.set_quota(outer);
        result
    }

    /// Returns the quota from before.
    fn set_quota(&mut self, quota: u64) -> u64 {
        self.next_poll = self.next_poll.min(quota);
        std::mem::replace(&mut self.quota, quota)
    }

    /// The work counted so far.
    pub fn used(&self) -> u64 {
        self.used
    }

    /// The work left in the quota.
    pub fn left(&self) -> u64 {
        self.quota.saturating_sub(self.used)
    }

    /// The limits of the whole search.
    pub fn limits(&self) -> &'a Limits {
        self.limits
    }
}

impl Drop for Meter<'_> {
    fn drop(&mut self) {
        self.limits.charge(self.used);
    }
}
