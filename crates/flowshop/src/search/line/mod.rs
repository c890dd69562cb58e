//! The searches for a line with rules. All of them look among permutation schedules.

mod beam;
mod bidirectional;
mod first_schedule;
mod iterated_greedy;
mod setup_bound;

use self::beam::LineBeamTree;
pub(crate) use self::bidirectional::LineTree;
pub(crate) use self::first_schedule::{offer, start};
use self::iterated_greedy::LineGreedy;
use super::beam::BeamSearch;
use super::local_search::LocalSearch;
use super::tree::{Exhaustive, Probing};
use super::{Instance, Roster};
use crate::line::ScaledLine;
use crate::line::blocks::with_line_word;

impl Instance for ScaledLine {
    fn jobs(&self) -> usize {
        self.rows()
    }

    fn machines(&self) -> usize {
        self.machines()
    }

    fn enlist(roster: &mut Roster<'_, Self>) {
        roster.add::<LocalSearch<LineGreedy>>();
        with_line_word!(roster.times, W => roster.add::<BeamSearch<LineBeamTree<W>>>());
        roster.add::<Exhaustive<LineTree>>();
        roster.add::<Probing<LineTree>>();
    }
}
