//! Which vertices of a layered graph are copies of each other, and how a walk that visits two of
//! them is ruled out.

use foldhash::{HashMap, HashSet};

use super::Layers;
use crate::graph::{ArcId, Digraph, VertexId};
use crate::params::vias as params;

/// The vertices of one graph in groups, each of the copies of one vertex of the network.
pub(super) struct Copies<'a> {
    pub(super) graph: &'a Digraph,
    /// The group of each vertex. Those that no arc enters are in the group 0.
    groups: Vec<u32>,
    /// The vertex of the network for each group.
    pub(super) places: Vec<Option<VertexId>>,
    layer_count: usize,
}

/// Two visits of a walk to one group, as the places in the walk of the arcs that make them.
#[derive(Clone, Copy)]
struct Repeat {
    earlier: usize,
    later: usize,
}

impl<'a> Copies<'a> {
    pub(super) fn new(graph: &'a Digraph, layers: &Layers) -> Self {
        let (mut places, mut numbers) = (vec![None], HashMap::default());
        let group = |vertex| {
            let Some(&(arc, _)) = graph.entering(vertex).first() else { return 0 };
            *numbers.entry(layers.place(graph.origin(arc))).or_insert_with_key(|&place| {
                places.push(Some(place));
                places.len() as u32 - 1
            })
        };
        let groups = graph.vertices().map(group).collect();
        Self { graph, groups, places, layer_count: layers.count }
    }

    /// The group of the vertex that an arc enters.
    #[inline]
    pub(super) fn entered(&self, arc: ArcId) -> usize {
        self.groups[self.graph.head(arc)] as usize
    }

    pub(super) fn is_simple(&self, walk: &[ArcId]) -> bool {
        self.repeats(walk).is_empty()
    }

    /// Where a walk comes back to a group, in the order of the later visits.
    fn repeats(&self, walk: &[ArcId]) -> Vec<Repeat> {
        let mut last_visits = HashMap::default();
        let repeat = |(later, &arc): (usize, &ArcId)| {
            last_visits.insert(self.entered(arc), later).map(|earlier| Repeat { earlier, later })
        };
        walk.iter().enumerate().filter_map(repeat).collect()
    }

    /// Closes all other copies of the vertices that some arcs enter.
    fn reserve(&self, arcs: &[ArcId], is_open: &mut [bool]) {
        let mut kept_copies = vec![None; self.places.len()];
        arcs.iter().for_each(|&arc| kept_copies[self.entered(arc)] = Some(self.graph.head(arc)));
        for (vertex, &group) in self.graph.vertices().zip(&self.groups) {
            is_open[vertex] &= kept_copies[group as usize].is_none_or(|kept| kept == vertex);
        }
    }

    /// The open vertices of parts that have all simple paths between them, but not this walk; `None`
    /// where it is simple.
    ///
    /// A visit that every walk makes leaves no choice: the other copies of its vertex close. That
    /// settles at once a via in a dead end, however many ways there are within the dead end.
    pub(super) fn split(&self, walk: &[ArcId]) -> Option<Vec<Vec<bool>>> {
        let repeats = self.repeats(walk);
        // The middle of a stretch that two legs share takes the longest detour.
        let middle = walk[repeats.get(repeats.len() / 2)?.earlier];
        let is_forced = forced_visits(self.graph, walk);
        let mut first = vec![true; self.graph.vertex_count()];
        if repeats.iter().any(|repeat| is_forced[repeat.earlier] || is_forced[repeat.later]) {
            let forced = walk.iter().zip(is_forced).filter(|(_, is_forced)| *is_forced);
            let forced: Vec<ArcId> = forced.map(|(&arc, _)| arc).collect();
            self.reserve(&forced, &mut first);
            return Some(Vec::from_iter(self.is_simple(&forced).then_some(first)));
        }
        let mut second = first.clone();
        first[self.graph.head(middle)] = false;
        self.reserve(&[middle], &mut second);
        Some(vec![first, second])
    }

    /// Looks for simple paths near a walk. The walk keeps its vertices up to its first repeat,
    /// `best_walk` finds the best one among the vertices that are left open, and so on. The same is
    /// tried from the target.
    ///
    /// Where the kept part bars all ways, `best_walk` may return one that crosses it as little as it
    /// can. The other end of that walk is then kept, and the first part has to go round.
    pub(super) fn dive(
        &self,
        walk: &[ArcId],
        best_walk: &mut dyn FnMut(&[bool]) -> Option<Vec<ArcId>>,
    ) -> Vec<Vec<ArcId>> {
        if self.is_simple(walk) {
            return vec![walk.to_vec()];
        }
        let from_one_end = |mut is_from_target: bool| {
            let (mut walk, mut is_open) = (walk.to_vec(), vec![true; self.graph.vertex_count()]);
            for _ in 0..params::DIVE_ROUNDS_PER_LAYER * self.layer_count {
                if is_from_target {
                    walk.reverse();
                }
                let mut visited = HashSet::default();
                let kept =
                    walk.iter().take_while(|&&arc| visited.insert(self.entered(arc))).count();
                self.reserve(&walk[..kept], &mut is_open);
                walk = best_walk(&is_open)?;
                if self.is_simple(&walk) {
                    return Some(walk);
                } else if walk.iter().any(|&arc| !is_open[self.graph.head(arc)]) {
                    is_from_target = !is_from_target;
                    is_open.fill(true);
                }
            }
            None
        };
        [false, true].into_iter().filter_map(from_one_end).collect()
    }
}

/// For each arc of a path from the source to the target, whether every such path visits its head.
///
/// That is so unless a detour leads from an earlier vertex of the path to a later one. One search
/// from each vertex in turn finds all detours in linear time, as none repeats another's work.
fn forced_visits(graph: &Digraph, path: &[ArcId]) -> Vec<bool> {
    // For each vertex of the path, the number of arcs before it.
    let mut positions = vec![None; graph.vertex_count()];
    positions[graph.source()] = Some(0);
    path.iter()
        .zip(1u32..)
        .for_each(|(&arc, position)| positions[graph.head(arc)] = Some(position));
    let (mut is_seen, mut furthest) = (vec![false; graph.vertex_count()], 0);
    let is_forced = |(&arc, position): (&ArcId, u32)| {
        let mut stack = vec![graph.tail(arc)];
        while let Some(vertex) = stack.pop() {
            for head in graph.leaving(vertex).map(|arc| graph.head(arc)) {
                match positions[head] {
                    Some(reached) => furthest = furthest.max(reached),
                    None if !std::mem::replace(&mut is_seen[head], true) => stack.push(head),
                    None => {}
                }
            }
        }
        furthest == position
    };
    path.iter().zip(1..).map(is_forced).collect()
}
