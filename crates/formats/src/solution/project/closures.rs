//! The closures of a stage, in ticks.

use pathshop_model::flowshop::Jobs;

use super::clock::{Clock, Tick};

/// The spans in which a stage is closed, in order, with those that touch joined.
#[derive(Clone, Default)]
pub(super) struct Closures(pub(super) Vec<[Tick; 2]>);

impl Closures {
    /// Those of each stage.
    pub(super) fn of(jobs: &Jobs, clock: &Clock) -> Vec<Self> {
        let (mut all, mut given) =
            (vec![Self::default(); jobs.machines()], jobs.closures().to_vec());
        given.sort_by(|one, other| one.start.total_cmp(&other.start));
        for closure in given {
            let (spans, [start, end]) = (
                &mut all[closure.machine].0,
                [closure.start, closure.end].map(|it| clock.tick(it)),
            );
            match spans.last_mut() {
                Some([_, last]) if start <= *last => *last = end.max(*last),
                _ => spans.extend((start < end).then_some([start, end])),
            }
        }
        all
    }

    /// For how long the stage is open between two ticks.
    pub(super) fn open_time(&self, [from, to]: [Tick; 2]) -> Tick {
        let within = self.ending_after(from).iter().take_while(|&&[start, _]| start < to);
        to - from - within.map(|&[start, end]| end.min(to) - start.max(from)).sum::<Tick>()
    }

    /// When work starts that may start at a tick.
    pub(super) fn resumed(&self, tick: Tick) -> Tick {
        self.ending_after(tick).first().filter(|span| span[0] <= tick).map_or(tick, |span| span[1])
    }

    /// When work has ended that is over by a tick.
    pub(super) fn paused(&self, tick: Tick) -> Tick {
        let next = self.ending_after(tick - 1).first();
        next.map_or(tick, |span| span[0].min(tick))
    }

    fn ending_after(&self, tick: Tick) -> &[[Tick; 2]] {
        &self.0[self.0.partition_point(|&[_, end]| end <= tick)..]
    }
}
