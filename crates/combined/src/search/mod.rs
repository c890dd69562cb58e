//! The exact anytime search.
//!
//! It starts from FD and PAR, and deletes the arcs that the min-max bound rules out. Then a
//! [`Stage`] for each problem improves plans and raises its bound, in rounds of counted work.

mod bounds;
mod effort;
mod exact;
mod field;
mod local;
mod opening;
mod pivots;
mod record;
mod rounds;
mod stage;
#[cfg(test)]
mod tests;

use anytime::Stop;
use anytime::engine::Budget;

use self::record::Orders;
use self::rounds::Rounds;
use crate::trip::{Draft, Found, Trip};

/// The best plan and the bounds, if there is a path.
pub(crate) fn search(
    trip: &Trip<'_>,
    start: Option<Draft>,
    permutation: bool,
    budget: &Budget,
) -> Option<Found> {
    let asked = if permutation || trip.machines() <= 3 { Orders::One } else { Orders::Any };
    let mut rounds = Rounds::new(opening::open(trip, start, asked, budget)?, asked, budget);
    let scale = trip.table().scale();
    let stop = loop {
        let (makespan, floor) = (rounds.record().makespan(asked), rounds.floor(asked));
        let (best, bound) = (scale.to_f64(makespan), scale.to_f64(floor));
        budget.report(Some(best), bound);
        if floor == makespan {
            break None;
        } else if budget.gap_reached(best, bound) {
            break Some(Stop::Gap);
        } else if let Some(stop) = budget.stop() {
            break Some(stop);
        } else if !rounds.run(trip, budget) {
            break Some(Stop::Memory);
        }
    };
    let best = rounds.record().best(asked).clone();
    Some(Found {
        best,
        lower: rounds.floor(asked),
        permutation_lower: rounds.floor(Orders::One),
        stop,
    })
}
