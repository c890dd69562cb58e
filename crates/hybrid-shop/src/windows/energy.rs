//! Energetic reasoning on one stage (Baptiste, Le Pape and Nuijten, 1999). A lane is an interval.
//!
//! Wherever it starts in its window, a task spends some least time within an interval. Those times
//! must fit into what the crews can do there. What is left over limits how far into the interval any
//! one task can be moved.

use anytime::search::Meter;
use fearless_simd::i32x16;
use fearless_simd::prelude::*;
use pathshop_simd::{LANES, Level, dispatch};

use super::relaxation::Window;

/// The room for one pass.
#[derive(Default)]
pub(super) struct Energy {
    /// The times at which the intervals begin and end, in ascending order.
    begins: Vec<i32>,
    ends: Vec<i32>,
    before: Vec<Window>,
}

impl Energy {
    /// Narrows the windows once, and says whether any has changed. It is `None` where the tasks do not fit.
    pub(super) fn narrow(
        &mut self,
        windows: &mut [Window],
        times: &[i32],
        crews: i32,
        meter: &mut Meter<'_>,
    ) -> Option<bool> {
        self.begins.clear();
        self.ends.clear();
        for (&Window { earliest, latest }, time) in windows.iter().zip(times) {
            self.begins.push(earliest);
            self.ends.push(latest + time);
            // A task that must be running at some time adds the ends of that span.
            if latest < earliest + time {
                self.begins.push(latest);
                self.ends.push(earliest + time);
            }
        }
        for points in [&mut self.begins, &mut self.ends] {
            points.sort_unstable();
            points.dedup();
        }
        let (count, last) = (self.ends.len(), *self.ends.last()?);
        self.ends.resize(count + LANES, last);
        windows.clone_into(&mut self.before);
        let mut passes = 0;
        let fits = dispatch!(Level::new(), simd => self.sweep(simd, count, windows, times, crews, &mut passes));
        meter.spend((30 + 2 * passes) * times.len() as u64);
        fits.then(|| *windows != self.before)
    }

    #[inline(always)]
    fn sweep<S: Simd>(
        &self,
        simd: S,
        count: usize,
        windows: &mut [Window],
        times: &[i32],
        crews: i32,
        passes: &mut u64,
    ) -> bool {
        let longest = times.iter().copied().max().unwrap_or(0);
        for &begin in &self.begins {
            for first in
                (self.ends[..count].partition_point(|&end| end <= begin)..count).step_by(LANES)
            {
                let end = i32x16::from_slice(simd, &self.ends[first..][..LANES]);
                let intervals = Intervals { simd, begin, end };
                let mut spare = (end - begin) * crews;
                for (window, &time) in self.before.iter().zip(times) {
                    spare -= intervals.least_within(window, time);
                }
                *passes += 1;
                let least_spare = spare.reduce_min();
                if least_spare < 0 {
                    return false;
                } else if least_spare >= longest {
                    continue;
                }
                *passes += 2;
                for ((window, &time), narrowed) in self.before.iter().zip(times).zip(&mut *windows)
                {
                    if time <= least_spare {
                        continue;
                    }
                    let room = spare + intervals.least_within(window, time);
                    let too_early = room.simd_lt(intervals.within(window.earliest, time));
                    let too_late = room.simd_lt(intervals.within(window.latest, time));
                    if too_early.to_bitmask() != 0 {
                        narrowed.earliest = too_early
                            .select(end - room, i32x16::splat(simd, narrowed.earliest))
                            .reduce_max()
                            .max(narrowed.earliest);
                    }
                    if too_late.to_bitmask() != 0 {
                        narrowed.latest = too_late
                            .select(room + (begin - time), i32x16::splat(simd, narrowed.latest))
                            .reduce_min()
                            .min(narrowed.latest);
                    }
                }
            }
        }
        true
    }
}

/// Sixteen intervals with the same beginning.
struct Intervals<S: Simd> {
    simd: S,
    begin: i32,
    end: i32x16<S>,
}

impl<S: Simd> Intervals<S> {
    /// The time that a task spends in each if it starts at this time. It is negative where they do not meet.
    #[inline(always)]
    fn within(&self, start: i32, time: i32) -> i32x16<S> {
        self.end.min(i32x16::splat(self.simd, start + time)) - start.max(self.begin)
    }

    /// The least time that a task spends in each, wherever it starts in its window.
    #[inline(always)]
    fn least_within(&self, window: &Window, time: i32) -> i32x16<S> {
        let if_early = i32x16::splat(self.simd, time.min(window.earliest + time - self.begin));
        (self.end - self.begin.max(window.latest)).min(if_early).max(i32x16::splat(self.simd, 0))
    }
}
