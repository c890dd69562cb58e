//! The Pareto front of two weights, strip by strip: a two-phase method (Raith and Ehrgott, 2009).
//!
//! Call the totals x and y. The ideal point of a label is a weak bound on a long trip, since no path
//! is shortest in both. But the front lies close to its convex hull, so near the place where a line
//! ax + by touches the hull, the distances under ax + by bound a label very well.
//!
//! The first phase finds the shortest paths under a few such lines, and cuts the range of x into one
//! strip for each. The second settles labels in the order of ax + by, in all strips side by side.
//! With a and b above zero, a path comes after all that dominate it.
//!
//! A path that is still missing from a strip lies at or below a corner of the staircase of the paths
//! so far. So a label is of use only if, for some corner, its bound under every line is at most that
//! corner's length. The strip is complete once the bound has passed all corners.

use anytime::Stop;
use anytime::search::{Limits, Meter};

use super::{Front, FrontMemory, FrontPath, stop_of};
use crate::graph::{ArcId, Digraph, Direction, Length, ShortestPathTree, VertexId};
use crate::labels::{self, BestFirst, Guide, Order, Rank, Staircase};
use crate::params::{strips as params, work};

const STRIPS: usize = params::STEEPNESS.len();

/// A pair (x, y) of totals.
type Point = [u64; 2];

/// The factors a and b of a line ax + by.
type Factors = [u64; 2];

/// A point's x and y and its length under each line, or the least of each over some paths.
#[derive(Clone, Copy)]
struct Lengths {
    point: Point,
    lines: [u64; STRIPS],
}

/// The result of the first phase.
pub(super) struct Strips<'a> {
    graph: &'a Digraph,
    /// From the steepest to the flattest.
    lines: [Factors; STRIPS],
    /// For each vertex, the distances to the target.
    to_target: Vec<Lengths>,
    strips: [Strip; STRIPS],
}

/// The part of the front that lies between two points.
#[derive(Clone, Copy)]
struct Strip {
    /// The number of its line.
    line: usize,
    least: Point,
    most: Point,
}

#[inline]
fn length(line: Factors, point: &[u64]) -> u64 {
    line[0] * point[0] + line[1] * point[1]
}

impl<'a> Strips<'a> {
    /// The strips for a front that lies at or below `most`; `None` where they would not pay, or their
    /// lengths would not fit in 64 bits. `ideal` has the least x and y from each vertex on.
    pub(super) fn new(
        graph: &'a Digraph,
        ideal: &[Point],
        most: Point,
        limits: &Limits,
    ) -> Result<Option<Self>, Stop> {
        let least = ideal[graph.source()];
        let is_large = graph.vertex_count() >= params::LEAST_VERTICES;
        let Some(lines) = lines(least, most).filter(|_| is_large) else { return Ok(None) };
        limits.stop().map_or(Ok(()), Err)?;
        limits.charge(STRIPS as u64 * graph.tree_work());
        let trees = limits.map(lines.to_vec(), |line| {
            limits.halt().map_or(Ok(()), Err)?;
            let length = |arc| length(line, graph.weights(arc));
            Ok(ShortestPathTree::new(graph, Direction::Backward, length))
        });
        let trees = trees.into_iter().collect::<Result<Vec<_>, Stop>>()?;
        let distances = |vertex| Lengths {
            point: ideal[vertex],
            lines: std::array::from_fn(|line| trees[line].distance[vertex]),
        };
        let to_target = graph.vertices().map(distances).collect();

        // The shortest path under a line is on the front, and limits y for all that lie to its right.
        let supports: [Point; STRIPS] = std::array::from_fn(|line| {
            let totals =
                graph.totals(trees[line].path(graph).expect("the corridor holds the front"));
            [totals[0], totals[1]]
        });
        let mut strips = std::array::from_fn(|line| Strip { line, least, most });
        for (left, right) in (0..STRIPS).zip(1..STRIPS) {
            let border = border([lines[left], lines[right]], [supports[left], supports[right]]);
            strips[left].most[0] = border;
            strips[right].least[0] = border + 1;
            strips[right].most[1] = supports[left][1];
        }
        Ok(Some(Self { graph, lines, to_target, strips }))
    }

    /// Searches all strips side by side, each with an equal share of the work and the memory. One that
    /// needs more starts again afterwards, with all that is left.
    pub(super) fn search(&self, memory: FrontMemory, limits: &Limits) -> Front {
        let limit = memory.limit.saturating_sub(size_of_val(&self.to_target[..]));
        let share = FrontMemory { limit: limit / STRIPS, ..memory };
        let tasks = self.strips.into_iter().zip(limits.meters(STRIPS, u64::MAX)).collect();
        let mut parts =
            limits.map(tasks, |(strip, mut meter)| self.search_strip(strip, share, &mut meter));
        for (place, &strip) in self.strips.iter().enumerate() {
            if parts[place].stop.is_some() && limits.stop().is_none() {
                let paths = parts.iter().flat_map(|part| &part.paths);
                let taken: usize = paths.map(|path| memory.of_path(path.origins.len(), 2)).sum();
                let rest = FrontMemory { limit: limit.saturating_sub(taken), ..memory };
                let again = self.search_strip(strip, rest, &mut limits.meter(u64::MAX));
                if again.stop.is_none() || again.paths.len() > parts[place].paths.len() {
                    parts[place] = again;
                }
            }
        }
        let stop = parts.iter().find_map(|part| part.stop).map(|own| limits.stop().unwrap_or(own));
        Front { paths: parts.into_iter().flat_map(|part| part.paths).collect(), stop }
    }

    fn search_strip(&self, strip: Strip, memory: FrontMemory, meter: &mut Meter<'_>) -> Front {
        let mut guide = StripGuide {
            strips: self,
            strip,
            found: Staircase::default(),
            corners: Vec::new(),
            upper_bound: 0,
            paths: Vec::new(),
            memory,
            bytes: 0,
        };
        guide.find_corners(0);
        let search = BestFirst::<2>::new(self.graph, Order::ByRank, u32::MAX);
        let ending = search.run(&mut guide, memory.limit, meter);
        Front { paths: guide.paths, stop: stop_of(&ending, meter) }
    }

    #[inline]
    fn lengths(&self, point: Point) -> Lengths {
        Lengths { point, lines: self.lines.map(|line| length(line, &point)) }
    }
}

/// Lines whose slopes lie around that between the two ends of the front.
fn lines(least: Point, most: Point) -> Option<[Factors; STRIPS]> {
    let [width, height] = [0, 1].map(|k| (most[k] - least[k]) as f64);
    let factors = params::STEEPNESS.map(|steepness| {
        let slope = steepness * height / width;
        [slope.max(1.0), (1.0 / slope).max(1.0)].map(|part| part * params::LEAST_FACTOR)
    });
    // No label or arc in the corridor lies beyond `most`, and no sum here has more than four terms.
    let fits =
        |[a, b]: &[f64; 2]| 4.0 * (a * most[0] as f64 + b * most[1] as f64) < u64::MAX as f64;
    (width > 0.0 && height > 0.0 && factors.iter().all(fits))
        .then(|| factors.map(|line| line.map(|factor| factor as u64)))
}

/// The x at which two lines through their supports cross. Any x between the supports would be right.
fn border(lines: [Factors; 2], [left, right]: [Point; 2]) -> u64 {
    assert!(left[0] <= right[0] && left[1] >= right[1], "a steeper line touches further left");
    let [steep, flat] = lines.map(|[a, b]| a as f64 / b as f64);
    let (run, drop) = (right[0] - left[0], left[1] - right[1]);
    let offset = (drop as f64 - flat * run as f64) / (steep - flat);
    left[0] + (offset as u64).min(run)
}

struct StripGuide<'a> {
    strips: &'a Strips<'a>,
    strip: Strip,
    /// The totals of all paths so far, also of those to the left of the strip.
    found: Staircase,
    /// The corners at or below which paths may still be missing, from left to right.
    corners: Vec<Lengths>,
    upper_bound: u64,
    /// The paths in the strip.
    paths: Vec<FrontPath>,
    memory: FrontMemory,
    bytes: usize,
}

impl StripGuide<'_> {
    /// Lists the corners, given that all paths shorter than `bound` under the strip's line are found.
    fn find_corners(&mut self, bound: u64) {
        let (steps, Strip { line, least, most }) = (self.found.steps(), self.strip);
        let xs = steps.iter().map(|step| step[0].checked_sub(1)).chain([Some(most[0])]);
        let ys = [Some(most[1])].into_iter().chain(steps.iter().map(|step| step[1].checked_sub(1)));
        let corners = xs.zip(ys).filter_map(|(x, y)| Some(self.strips.lengths([x?, y?])));
        let is_open = |corner: &Lengths| {
            labels::is_nowhere_larger(&least, &corner.point) && corner.lines[line] >= bound
        };
        self.corners.clear();
        self.corners.extend(corners.filter(is_open));
        self.upper_bound =
            self.corners.iter().map(|corner| corner.lines[line] + 1).max().unwrap_or(0);
    }
}

impl Guide for StripGuide<'_> {
    #[inline]
    fn upper_bound(&self) -> u64 {
        self.upper_bound
    }

    #[inline]
    fn is_stale(&self, vertex: VertexId, totals: &[u64]) -> bool {
        let own = self.strips.lengths([totals[0], totals[1]]);
        let onward = &self.strips.to_target[vertex];
        let [x, y] = [0, 1].map(|k| totals[k] + onward.point[k]);
        let bounds: [u64; STRIPS] =
            std::array::from_fn(|line| own.lines[line].plus(onward.lines[line]));
        let first = self.corners.partition_point(|corner| corner.point[0] < x);
        let mut in_reach = self.corners[first..].iter().take_while(|corner| corner.point[1] >= y);
        !in_reach.any(|corner| {
            bounds.iter().zip(&corner.lines).fold(true, |all, (bound, most)| all & (bound <= most))
        })
    }

    #[inline]
    fn extend(&self, vertex: VertexId, totals: &[u64], mut emit: impl FnMut(ArcId, Rank)) -> u64 {
        let (Strips { graph, lines, to_target, .. }, Strip { line, most, .. }) =
            (self.strips, self.strip);
        let arcs = graph.leaving(vertex);
        for arc in arcs.clone() {
            let (onward, weights) = (&to_target[graph.head(arc)], graph.weights(arc));
            let sums = [totals[0] + weights[0], totals[1] + weights[1]];
            let bound = length(lines[line], &sums).plus(onward.lines[line]);
            if bound < self.upper_bound && (0..2).all(|k| sums[k] + onward.point[k] <= most[k]) {
                emit(arc, Rank { bound, tie: onward.lines[line] });
            }
        }
        work::BOUND_LABEL + work::BOUND_ARC * arcs.len() as u64 + self.corners.len() as u64 / 2
    }

    fn reach(&mut self, totals: &[u64], arcs: &[ArcId]) -> u64 {
        self.found.admit([totals[0], totals[1]]);
        self.find_corners(length(self.strips.lines[self.strip.line], totals));
        if totals[0] >= self.strip.least[0] {
            self.paths.push(FrontPath::new(self.strips.graph, totals, arcs));
            self.bytes = self.bytes.saturating_add(self.memory.of_path(arcs.len(), totals.len()));
        }
        work::PATH_ARC * arcs.len() as u64 + work::BOUND_ARC * self.found.steps().len() as u64
    }

    #[inline]
    fn result_bytes(&self) -> usize {
        self.bytes
    }
}
