//! A plain label search on the true weights, for what the ticks cannot tell apart.
//!
//! This is Martins' algorithm (1984). Labels are settled in the lexicographic order of their exact
//! totals, so an earlier label at a vertex has no larger first total, and dominance is tested on the
//! others. Exact numbers are slow, but the search on ticks has already found paths that are best or
//! nearly so, and its bounds leave only the labels that come as close.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use anytime::Stop;
use anytime::search::Meter;
use ticks::BigTime;

use crate::graph::{ArcId, Digraph, VertexId};
use crate::labels::{LabelId, LabelTree, Link, is_nowhere_larger};
use crate::params::labels::{GROWTH_RESERVE, MOST_EARLY_TESTS};
use crate::params::{memory, work};

/// What the exact pass must know of an objective.
pub(crate) trait ExactGuide {
    /// Adds the true weights of an arc to some totals.
    fn add(&self, totals: &mut [BigTime], arc: ArcId);
    /// Names the arcs by which a label may still be of use, judged by its ticks. Returns the work.
    fn extend(&self, vertex: VertexId, ticks: &[u64], emit: &mut dyn FnMut(ArcId)) -> u64;
    /// Whether the exact totals show that a label is of no use.
    fn is_hopeless(&self, vertex: VertexId, totals: &[BigTime]) -> bool;
    /// Takes a path to the target.
    fn reach(&mut self, arcs: &[ArcId]);
    /// The bytes that it holds.
    fn bytes(&self) -> usize;
}

/// Labels sort by their exact totals.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Label {
    totals: Vec<BigTime>,
    /// `None` for the empty path.
    link: Option<Link>,
    ticks: Vec<u64>,
}

/// Shows the guide every path that is of use, or one that dominates it. A vertex keeps at most
/// `front_size` labels for the dominance test. The error is the limit that stopped it.
pub(crate) fn run(
    graph: &Digraph,
    guide: &mut dyn ExactGuide,
    front_size: usize,
    meter: &mut Meter<'_>,
) -> Result<(), Stop> {
    let (count, memory_limit) = (graph.weight_count(), meter.limits().memory_limit());
    let root = Label { totals: vec![BigTime::default(); count], link: None, ticks: vec![0; count] };
    let mut queue = BinaryHeap::from([Reverse(root)]);
    let mut fronts = vec![ExactFront::default(); graph.vertex_count()];
    let (mut tree, mut labels_in_fronts) = (LabelTree::default(), 0);
    let label_bytes = GROWTH_RESERVE * size_of::<Label>() + count * memory::PER_EXACT_NUMBER;

    while let Some(Reverse(Label { totals, link, ticks })) = queue.pop() {
        let vertex = link.map_or(graph.source(), |link| graph.head(link.arc));
        let own_bytes =
            (queue.len() + labels_in_fronts) * label_bytes + GROWTH_RESERVE * tree.bytes();
        if (own_bytes + size_of_val(&fronts[..])).saturating_add(guide.bytes()) > memory_limit
            || tree.is_full()
        {
            return Err(Stop::Memory);
        } else if !meter.spend(2 * fronts[vertex].work(count)) {
            return Err(meter.stop().unwrap_or(Stop::Work));
        }
        // A front that has dropped labels may miss that a label has gone round a cycle.
        let has_cycle = |link| tree.arcs_backwards(link).any(|arc| graph.tail(arc) == vertex);
        if fronts[vertex].covers(&totals)
            || guide.is_hopeless(vertex, &totals)
            || fronts[vertex].has_dropped && link.is_some_and(has_cycle)
        {
            continue;
        }
        if vertex == graph.target() {
            let arcs = link.map_or(Vec::new(), |link| tree.arcs(link));
            meter.spend(work::EXACT_NUMBER * (count * arcs.len()) as u64);
            guide.reach(&arcs);
        } else {
            let parent = link.map_or(LabelId::ROOT, |link| tree.add(&[link]));
            let mut own_work = 0;
            let guide_work = guide.extend(vertex, &ticks, &mut |arc| {
                let (front, mut totals) = (&fronts[graph.head(arc)], totals.clone());
                let is_tested = own_work < MOST_EARLY_TESTS;
                own_work +=
                    if is_tested { front.work(count) } else { work::EXACT_NUMBER * count as u64 };
                guide.add(&mut totals, arc);
                if !(is_tested && front.covers(&totals)) {
                    let sums = ticks.iter().zip(graph.weights(arc));
                    let ticks = sums.map(|(total, &weight)| total.saturating_add(weight)).collect();
                    queue.push(Reverse(Label { totals, link: Some(Link { parent, arc }), ticks }));
                }
            });
            meter.spend(guide_work + own_work);
        }
        labels_in_fronts -= fronts[vertex].labels.len();
        fronts[vertex].add(totals, front_size);
        labels_in_fronts += fronts[vertex].labels.len();
    }
    Ok(())
}

/// Exact totals that came in lexicographic order, so that their first numbers need no test.
#[derive(Clone, Default)]
pub(crate) struct ExactFront {
    labels: Vec<Vec<BigTime>>,
    /// Whether one was dropped for lack of room.
    has_dropped: bool,
}

impl ExactFront {
    /// Whether one of them dominates totals that come later in the order, or equals them.
    pub(crate) fn covers(&self, totals: &[BigTime]) -> bool {
        self.labels.iter().rev().any(|other| is_nowhere_larger(&other[1..], &totals[1..]))
    }

    /// Adds totals in place of those that they make redundant, and keeps the latest `most`.
    pub(crate) fn add(&mut self, totals: Vec<BigTime>, most: usize) {
        self.labels.retain(|other| !is_nowhere_larger(&totals[1..], &other[1..]));
        if self.labels.len() >= most {
            self.labels.remove(0);
            self.has_dropped = true;
        }
        self.labels.push(totals);
    }

    /// The work of making a label of so many numbers, and of testing it here.
    fn work(&self, count: usize) -> u64 {
        work::EXACT_NUMBER * count as u64 + work::EXACT_COMPARISON * self.labels.len() as u64
    }
}

/// The exact distance from each vertex to the target, by Dijkstra's algorithm. `add` adds the length
/// of an arc. The error is the limit that stopped it.
pub(crate) fn distances_to_target(
    graph: &Digraph,
    add: impl Fn(&mut BigTime, ArcId),
    meter: &mut Meter<'_>,
) -> Result<Vec<Option<BigTime>>, Stop> {
    let mut distances = vec![None; graph.vertex_count()];
    let mut queue = BinaryHeap::from([Reverse((BigTime::default(), graph.target()))]);
    while let Some(Reverse((distance, vertex))) = queue.pop() {
        if distances[vertex].is_some() {
            continue;
        }
        for &(arc, tail) in graph.entering(vertex) {
            if !meter.spend(2 * work::EXACT_NUMBER) {
                return Err(meter.stop().unwrap_or(Stop::Work));
            } else if distances[tail].is_none() {
                let mut longer = distance.clone();
                add(&mut longer, arc);
                queue.push(Reverse((longer, tail)));
            }
        }
        distances[vertex] = Some(distance);
    }
    Ok(distances)
}
