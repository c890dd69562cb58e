//! The searches for a line with rules. All of them look among permutation schedules.

mod beam;
mod bidirectional;
mod first_schedule;
mod iterated_greedy;
mod setup_bound;
mod subsets;
pub(crate) mod tour_bound;

use self::beam::LineBeamTree;
pub(crate) use self::bidirectional::LineTree;
pub(crate) use self::first_schedule::{offer, start};
use self::iterated_greedy::LineGreedy;
pub(crate) use self::subsets::SubsetSearch;
use self::tour_bound::TourBound;
use super::beam::BeamSearch;
use super::local_search::LocalSearch;
use super::pivots::PivotSearch;
use super::tree::{Exhaustive, Probing};
use super::{Instance, Roster};
use crate::line::ScaledLine;
use crate::line::blocks::with_line_word;
use crate::params::memory;

impl Instance for ScaledLine {
    fn jobs(&self) -> usize {
        self.rows()
    }

    fn machines(&self) -> usize {
        self.machines()
    }

    fn enlist(roster: &mut Roster<'_, Self>) {
        roster.add::<LocalSearch<LineGreedy>>();
        // With few jobs, the search over subsets has the better use for the beam's memory.
        let has_few_jobs = SubsetSearch::suits(roster.times);
        let percent = memory::LINE_BEAM - if has_few_jobs { memory::SUBSETS } else { 0 };
        with_line_word!(roster.times, W => roster.add_within::<BeamSearch<LineBeamTree<W>>>(percent));
        roster.add::<TourBound>();
        if has_few_jobs {
            roster.add::<SubsetSearch>();
        }
        roster.add::<Exhaustive<LineTree>>();
        roster.add::<Probing<LineTree>>();
        roster.add::<PivotSearch<true>>();
    }
}
