//! Tells apart the lines that pass through one point, one above the other.
//!
//! Heights decide where they differ enough. Levels are weaker evidence, because a bridge has one
//! level from end to end and still joins the roads on the ground there. So two levels stay apart
//! only where each of them runs on through the point.

use std::collections::HashMap;

use crate::{Line, System};

/// Lines whose heights differ by more metres than this pass above each other. A smaller difference is
/// an error of the survey.
const CLEARANCE: f64 = 2.5;
/// A height of exactly 0 that lies this many metres from another stands for a missing one.
const HIGHEST_BRIDGE: f64 = 50.0;
/// Programs write a number below this for a missing height.
const NO_HEIGHT: f64 = -9000.0;
/// The third numbers of the points are taken for measures or times, and not for heights, where they
/// would part all lines at most of the shared points, and at no fewer points than this.
const FEWEST_FOR_MEASURES: usize = 5;
/// Two arms of a junction continue each other where the cosine of their angle is below this.
const STRAIGHT_ON: f64 = -0.7;
/// Levels are compared among at most this many lines at a point, as all pairs of them are tried.
const MOST_VISITS: usize = 64;

/// The deck on which each line passes through the points that have several.
#[derive(Default)]
pub(crate) struct Decks {
    by_visit: HashMap<Visit, u32>,
    /// The number of those points.
    pub(crate) overpasses: usize,
    /// Whether the third numbers of the points were found to be no heights.
    pub(crate) has_false_heights: bool,
}

/// One point of one line.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Visit {
    line: usize,
    at: usize,
}

impl Decks {
    pub(crate) fn of(&self, line: usize, at: usize) -> Option<u32> {
        self.by_visit.get(&Visit { line, at }).copied()
    }
}

pub(crate) fn find(lines: &[Line], system: &System) -> Decks {
    let mut decks = Decks::default();
    let is_flat = |line: &Line| {
        line.level == lines[0].level && line.points.iter().all(|point| point[2].is_nan())
    };
    if lines.iter().all(is_flat) {
        return decks;
    }
    let mut visits = Vec::new();
    for (line, Line { points, .. }) in lines.iter().enumerate() {
        let keys = points.iter().map(|&[x, y, _]| system.key([x, y]));
        visits.extend(keys.enumerate().map(|(at, key)| (key, Visit { line, at })));
    }
    visits.sort_unstable();
    let shared = visits.chunk_by(|a, b| a.0 == b.0).filter(|shared| shared.len() > 1);
    let shared = shared.map(|shared| Vec::from_iter(shared.iter().map(|&(_, visit)| visit)));
    let joins_nothing = |shared: &Vec<Visit>| {
        let highest = by_heights(shared, lines, system).and_then(|decks| decks.into_iter().max());
        highest.is_some_and(|deck| deck as usize + 1 == shared.len())
    };
    let parted = shared.clone().filter(joins_nothing).count();
    decks.has_false_heights = parted >= FEWEST_FOR_MEASURES && 2 * parted > shared.clone().count();
    for shared in shared {
        let found = by_heights(&shared, lines, system).filter(|_| !decks.has_false_heights);
        let found = found.or_else(|| by_levels(&shared, lines, system));
        if let Some(found) = found {
            decks.overpasses += usize::from(shared.iter().any(|it| it.line != shared[0].line));
            decks.by_visit.extend(shared.into_iter().zip(found));
        }
    }
    decks
}

/// Whether both heights are known, and too far apart for a junction.
pub(crate) fn are_apart(heights: [f64; 2], system: &System) -> bool {
    let metres = (heights[0] - heights[1]).abs() * system.metres_per_unit();
    let is_missing = |&height: &f64| height < NO_HEIGHT || height == 0.0 && metres > HIGHEST_BRIDGE;
    metres > CLEARANCE && !heights.iter().any(is_missing)
}

/// The deck of each visit, if there are several. A line without a height is on the lowest.
fn by_heights(visits: &[Visit], lines: &[Line], system: &System) -> Option<Vec<u32>> {
    let heights = || visits.iter().map(|visit| lines[visit.line].points[visit.at][2]);
    let mut known: Vec<_> = heights().filter(|height| !height.is_nan()).collect();
    known.sort_unstable_by(f64::total_cmp);
    let gaps = known.windows(2).filter(|pair| are_apart([pair[0], pair[1]], system));
    let floors: Vec<_> = gaps.map(|pair| pair[1]).collect();
    let deck = |height| floors.partition_point(|&floor| floor <= height) as u32;
    (!floors.is_empty()).then(|| heights().map(deck).collect())
}

/// The deck of each visit, if several levels run on through the point. A line that only ends there
/// is on the nearest of them. Where stairs meet the point, all levels join.
fn by_levels(visits: &[Visit], lines: &[Line], system: &System) -> Option<Vec<u32>> {
    let level = |visit: &Visit| lines[visit.line].level;
    if visits.len() > MOST_VISITS || visits.iter().all(|it| level(it) == level(&visits[0])) {
        return None;
    }
    let arms = visits.iter().map(|&visit| Some((level(&visit)?, arm(visit, lines, system))));
    let arms: Vec<_> = arms.collect::<Option<_>>()?;
    let runs_on = |&&(level, own): &&(i32, Option<[f64; 2]>)| {
        let Some([x, y]) = own else { return true };
        let mut others = arms.iter().filter(|it| it.0 == level).filter_map(|it| it.1);
        others.any(|[other_x, other_y]| x * other_x + y * other_y < STRAIGHT_ON)
    };
    let mut through: Vec<_> = arms.iter().filter(runs_on).map(|&(level, _)| level).collect();
    through.sort_unstable();
    through.dedup();
    let deck = |level: i32| (0..).zip(&through).min_by_key(|(_, it)| it.abs_diff(level));
    arms.iter().map(|&(level, _)| Some(deck(level).filter(|_| through.len() > 1)?.0)).collect()
}

/// The direction in which a line leaves a point, as a vector of length one. It is `None` unless the
/// line ends there.
fn arm(Visit { line, at }: Visit, lines: &[Line], system: &System) -> Option<[f64; 2]> {
    let points = lines[line].points;
    let flat = |&[x, y, _]: &[f64; 3]| [x, y];
    let here = flat(&points[at]);
    let before = points[..at].iter().map(flat).rfind(|&point| point != here);
    let after = points[at..].iter().map(flat).find(|&point| point != here);
    let ([east, north], scale) = (system.offset(here, before.xor(after)?), system.scale_at(here));
    let [x, y] = [east * scale[0], north * scale[1]];
    Some([x, y].map(|axis| axis / x.hypot(y)))
}
