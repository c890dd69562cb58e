//! The searches for a line with rules. All of them look among permutation schedules.

mod beam;
mod bidirectional;
mod first_schedule;
mod iterated_greedy;
mod setup_bound;

use self::beam::LineBeam;
pub(crate) use self::bidirectional::LineTree;
pub(crate) use self::first_schedule::{offer, start};
use self::iterated_greedy::LineGreedy;
use super::tree::{Exhaustive, Probing};
use super::{Instance, Roster};
use crate::line::Line;

impl Instance for Line {
    fn jobs(&self) -> usize {
        self.rows()
    }

    fn machines(&self) -> usize {
        self.machines()
    }

    fn enlist(roster: &mut Roster<'_, Self>) {
        roster.add::<LineGreedy>();
        roster.add::<LineBeam>();
        roster.add::<Exhaustive<LineTree>>();
        roster.add::<Probing<LineTree>>();
    }
}
