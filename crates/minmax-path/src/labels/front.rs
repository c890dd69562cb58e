//! Sets of vectors that answer whether one of them dominates another vector.

use super::LaneFront;
use crate::graph::VertexId;
use crate::params::work;

/// Whether `a` dominates `b` or equals it.
#[inline]
pub(crate) fn is_nowhere_larger<T: Ord>(a: &[T], b: &[T]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// Pairs of which none dominates another. They are sorted by their first number, so the second falls.
#[derive(Clone, Default)]
pub(crate) struct Staircase(Vec<[u64; 2]>);

impl Staircase {
    pub(crate) fn steps(&self) -> &[[u64; 2]] {
        &self.0
    }

    /// Whether one of the pairs is nowhere larger than this one.
    #[inline]
    pub(crate) fn covers(&self, [first, second]: [u64; 2]) -> bool {
        let before = self.0.partition_point(|step| step[0] <= first);
        before > 0 && self.0[before - 1][1] <= second
    }

    /// Adds a pair in place of those that it dominates, unless it is covered.
    #[inline]
    pub(crate) fn admit(&mut self, pair: [u64; 2]) -> bool {
        let steps = &mut self.0;
        let before = steps.partition_point(|step| step[0] <= pair[0]);
        let previous = before.checked_sub(1).map(|place| steps[place]);
        if previous.is_some_and(|step| step[1] <= pair[1]) {
            return false;
        }
        let start = before - usize::from(previous.is_some_and(|step| step[0] == pair[0]));
        let end = before + steps[before..].iter().take_while(|step| step[1] >= pair[1]).count();
        if start == end {
            steps.insert(start, pair);
        } else {
            steps[start] = pair;
            steps.drain(start + 1..end);
        }
        true
    }
}

/// For each vertex, the vectors of its settled labels that no later one has dominated.
pub(crate) struct Fronts {
    sets: Sets,
    /// The bytes that the sets take.
    pub(crate) bytes: usize,
}

enum Sets {
    /// Vectors of one number, of which the least is enough.
    Least(Vec<u64>),
    Staircases(Vec<Staircase>),
    /// Longer vectors.
    Lanes(Vec<LaneFront>),
}

impl Fronts {
    /// Empty sets for vectors of `dimension` numbers.
    pub(crate) fn new(vertex_count: usize, dimension: usize) -> Self {
        let sets = match dimension {
            1 => Sets::Least(vec![u64::MAX; vertex_count]),
            2 => Sets::Staircases(vec![Staircase::default(); vertex_count]),
            _ => Sets::Lanes(vec![LaneFront::default(); vertex_count]),
        };
        let bytes_each = if dimension == 1 { size_of::<u64>() } else { size_of::<LaneFront>() };
        Self { sets, bytes: bytes_each * vertex_count }
    }

    /// Whether a vector of the vertex is nowhere larger than `vector`.
    #[inline]
    pub(crate) fn covers(&self, vertex: VertexId, vector: &[u64]) -> bool {
        match &self.sets {
            Sets::Least(least) => least[vertex] <= vector[0],
            Sets::Staircases(staircases) => staircases[vertex].covers([vector[0], vector[1]]),
            Sets::Lanes(fronts) => fronts[vertex].covers(vector, &mut 0),
        }
    }

    /// Adds a vector, unless it is covered.
    #[inline]
    pub(crate) fn admit(&mut self, vertex: VertexId, vector: &[u64]) -> bool {
        match &mut self.sets {
            Sets::Least(least) => {
                let least = &mut least[vertex];
                vector[0] < std::mem::replace(least, vector[0].min(*least))
            }
            Sets::Staircases(staircases) => {
                let staircase = &mut staircases[vertex];
                let before = staircase.0.capacity();
                let is_new = staircase.admit([vector[0], vector[1]]);
                self.bytes += size_of::<[u64; 2]>() * (staircase.0.capacity() - before);
                is_new
            }
            Sets::Lanes(fronts) => {
                if fronts[vertex].covers(vector, &mut 0) {
                    return false;
                }
                fronts[vertex].remove_covered(vector);
                self.bytes += fronts[vertex].push(vector);
                true
            }
        }
    }

    /// The work that a test at this vertex counts as, beyond a constant.
    #[inline]
    pub(crate) fn work(&self, vertex: VertexId) -> u64 {
        match &self.sets {
            Sets::Least(_) => 0,
            Sets::Staircases(staircases) => staircases[vertex].0.len() as u64 / work::STEPS_MOVED,
            Sets::Lanes(fronts) => fronts[vertex].numbers as u64 / work::NUMBERS_COMPARED,
        }
    }
}
