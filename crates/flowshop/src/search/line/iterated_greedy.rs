//! Iterated greedy for a line with rules (Ruiz and Stützle, 2008).
//!
//! Each iteration takes a few jobs out, puts each back at its best place, and moves single jobs
//! while that helps. It goes on from the result if that is not much worse. It proves nothing.
//!
//! Single jobs seldom leave their family's run, since that costs two more setups. So where jobs share
//! families, some iterations move a whole run instead.

use anytime::search::{Meter, accepts};
use fastrand::Rng;

use super::offer;
use crate::line::{Neighbourhood, ScaledLine};
use crate::params::{self, line_greedy as settings};
use crate::search::ScheduleKind::Permutation;
use crate::search::local_search::Walk;
use crate::search::{Incumbent, Round};

pub(super) struct LineGreedy {
    neighbourhood: Neighbourhood,
    /// The order that is being worked on.
    order: Vec<usize>,
    makespan: u64,
    /// The jobs that are out of it.
    taken_out: Vec<usize>,
    /// The order that was accepted last.
    current: Vec<usize>,
    current_makespan: u64,
    temperature: f64,
    rng: Rng,
}

impl Walk<ScaledLine> for LineGreedy {
    const MEMORY_PERCENT: u32 = params::memory::LINE_GREEDY;

    fn least_bytes(line: &ScaledLine) -> usize {
        Neighbourhood::least_bytes(line)
    }

    fn share(round: &Round<'_, ScaledLine>) -> f64 {
        1.0 - params::line_beam::share(round.times, round.statistics.beam_is_improving)
    }

    fn new(line: &ScaledLine, memory: usize, rng: Rng) -> Self {
        let ticks = line.table().ticks();
        let mean = ticks.iter().sum::<u64>() as f64 / ticks.len() as f64;
        Self {
            neighbourhood: Neighbourhood::new(line, memory),
            order: Vec::new(),
            makespan: u64::MAX,
            taken_out: Vec::new(),
            current: Vec::new(),
            current_makespan: u64::MAX,
            temperature: settings::TEMPERATURE * mean,
            rng,
        }
    }

    fn restart(&mut self, _: &ScaledLine, incumbent: &Incumbent) {
        self.order = incumbent.permutation().iter().map(|job| job.index()).collect();
        (self.makespan, self.current_makespan) = (incumbent.makespan(Permutation), u64::MAX);
        self.taken_out.clear();
    }

    fn step(
        &mut self,
        line: &ScaledLine,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) -> bool {
        let Self { neighbourhood, order, makespan, rng, .. } = self;
        if !meter.running() {
            return false;
        } else if let Some(row) = self.taken_out.pop() {
            *makespan = neighbourhood.insert(line, order, row, rng, meter);
            return true;
        }
        let is_local_optimum = neighbourhood.descend(line, order, makespan, rng, meter);
        offer(incumbent, order, *makespan);
        if is_local_optimum {
            self.accept_and_destroy(line, meter);
        }
        true
    }
}

impl LineGreedy {
    fn accept_and_destroy(&mut self, line: &ScaledLine, meter: &mut Meter<'_>) {
        let Self { order, rng, .. } = self;
        if accepts(self.makespan, self.current_makespan, self.temperature, || rng.f64()) {
            self.current.clone_from(order);
            self.current_makespan = self.makespan;
        } else {
            order.clone_from(&self.current);
        }
        if line.has_setups()
            && rng.f32() < settings::RUN_SHARE
            && let Some(makespan) = move_run(line, order, rng, meter)
        {
            self.makespan = makespan;
            return;
        }
        let count = rng.usize(settings::JOBS_TAKEN_OUT).min(order.len());
        self.taken_out.extend((0..count).map(|_| order.remove(rng.usize(..order.len()))));
    }
}

/// Moves a random run of one family, or its end, to the best of some other places between two runs, and
/// returns the makespan. It leaves the order as it is where that run is a single job or all of them.
fn move_run(
    line: &ScaledLine,
    order: &mut Vec<usize>,
    rng: &mut Rng,
    meter: &mut Meter<'_>,
) -> Option<u64> {
    let is_cut = |order: &[usize], place: usize| {
        place.is_multiple_of(order.len())
            || line.setup_class(order[place - 1]) != line.setup_class(order[place])
    };
    let inside = rng.usize(..order.len());
    let start = (0..=inside).rfind(|&place| is_cut(order, place))?;
    let end = (inside + 1..).find(|&place| is_cut(order, place))?;
    if !(2..order.len()).contains(&(end - start)) {
        return None;
    }
    let part = match rng.usize(..settings::WHOLE_RUNS_PER_PART + 2) {
        0 => start..inside + 1,
        1 => inside..end,
        _ => start..end,
    };
    let run: Vec<usize> = order.drain(part.clone()).collect();
    let others = (0..=order.len()).filter(|&place| place != part.start && is_cut(order, place));
    let with_run_at = |place: usize| [&order[..place], &run, &order[place..]].concat();
    let places = rng.choose_multiple(others, settings::PLACES_FOR_RUN);
    meter.spend(settings::run_work(places.len(), line.rows(), line.machines()));
    let measured = |place| (line.makespan(&with_run_at(place)), place);
    let (makespan, place) = places.into_iter().map(measured).min()?;
    *order = with_run_at(place);
    Some(makespan)
}
