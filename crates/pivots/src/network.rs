//! The choice of the jobs, as the paths through a list of arcs. A known set of jobs is a single path.

use std::collections::HashMap;
use std::ops::{Index, IndexMut};

use crate::JobId;
use crate::params::CAP_WEIGHT;

/// The sets of jobs that a search may choose among: those on a path of two arcs or more.
#[derive(Clone, Debug)]
pub struct Choice {
    /// The number of vertices.
    pub vertices: usize,
    /// The vertices at which the paths begin and end.
    pub ends: [usize; 2],
    /// Each arc's two vertices and its job. The search is quickest where those nearest the start come first.
    pub arcs: Vec<([usize; 2], JobId)>,
    /// The most that a path may have of each [capped weight](crate::Host::capped_weight).
    pub caps: Vec<u64>,
}

impl Choice {
    /// All of so many jobs.
    pub fn all(jobs: usize) -> Self {
        let arcs = (0..jobs).map(|job| ([job, job + 1], JobId::new(job))).collect();
        Self { vertices: jobs + 1, ends: [0, jobs], arcs, caps: Vec::new() }
    }
}

/// A vertex of one subnetwork.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct VertexId(u32);

impl VertexId {
    pub(crate) fn new(index: usize) -> Self {
        Self(u32::try_from(index).expect("vertices are numbered in 32 bits"))
    }
}

impl<T> Index<VertexId> for Vec<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, vertex: VertexId) -> &T {
        &self[vertex.0 as usize]
    }
}

impl<T> IndexMut<VertexId> for Vec<T> {
    #[inline(always)]
    fn index_mut(&mut self, vertex: VertexId) -> &mut T {
        &mut self[vertex.0 as usize]
    }
}

/// The arcs and jobs that are left. Siblings share it until they are reduced.
pub(crate) struct Subnetwork {
    pub(crate) vertices: usize,
    pub(crate) source: VertexId,
    pub(crate) target: VertexId,
    /// The arcs lie roughly in the order of their distance from the source.
    pub(crate) arcs: Vec<JobArc>,
    pub(crate) jobs: Vec<JobId>,
    pub(crate) caps: Vec<WeightedCap>,
}

/// A cap in ticks of time, as the relaxation prices it.
#[derive(Clone, Copy)]
pub(crate) struct WeightedCap {
    /// What a tick of its own counts for.
    pub(crate) weight: f64,
    /// The cap, times that weight.
    pub(crate) most: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct JobArc {
    pub(crate) tail: VertexId,
    pub(crate) head: VertexId,
    pub(crate) job: u32,
}

impl Subnetwork {
    /// A whole choice, whose caps are weighed for makespans of about `upper_bound`.
    pub(crate) fn new(choice: &Choice, upper_bound: u64) -> Self {
        let (mut jobs, mut numbers) = (Vec::new(), HashMap::new());
        let arc = |&(ends, id): &([usize; 2], JobId)| {
            let job = *numbers.entry(id).or_insert_with(|| {
                jobs.push(id);
                jobs.len() as u32 - 1
            });
            let [tail, head] = ends.map(VertexId::new);
            JobArc { tail, head, job }
        };
        let arcs = choice.arcs.iter().map(arc).collect();
        let cap = |&most: &u64| {
            let weight = CAP_WEIGHT * upper_bound as f64 / most.max(1) as f64;
            WeightedCap { weight, most: weight * most as f64 }
        };
        let ([source, target], caps) =
            (choice.ends.map(VertexId::new), choice.caps.iter().map(cap));
        Self { vertices: choice.vertices, source, target, arcs, jobs, caps: caps.collect() }
    }

    /// Whether it is a row of arcs, as [`Choice::all`] makes it.
    pub(crate) fn is_one_path(&self) -> bool {
        let ends = |first: usize, last: usize| [first, last].map(VertexId::new);
        [self.source, self.target] == ends(0, self.arcs.len())
            && self.arcs.iter().zip(0..).all(|(arc, at)| [arc.tail, arc.head] == ends(at, at + 1))
    }

    /// The jobs of a path with the fewest arcs, if there is one.
    pub(crate) fn shortest_path(&self) -> Option<Vec<usize>> {
        let mut arrivals: Vec<Option<(usize, JobArc)>> = vec![None; self.vertices];
        for length in 1..self.vertices {
            for &arc in &self.arcs {
                let before = arrivals[arc.tail].map(|(length, _)| length);
                let is_next = before.or((arc.tail == self.source).then_some(0)) == Some(length - 1);
                if is_next && arc.head != self.source {
                    arrivals[arc.head].get_or_insert((length, arc));
                }
            }
        }
        let back =
            std::iter::successors(Some(arrivals[self.target]?), |(_, arc)| arrivals[arc.tail]);
        let mut jobs = Vec::from_iter(back.map(|(_, arc)| arc.job as usize));
        jobs.reverse();
        Some(jobs)
    }
}
