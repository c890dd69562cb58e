//! The nodes that a beam search keeps, whatever they stand for.

use ordered_float::OrderedFloat;

/// How a node came from its parent on the level before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link {
    /// The number of the parent on its level.
    pub parent: u32,
    /// What was decided, in a code that is the caller's own.
    pub choice: u32,
}

/// A child that may enter the next level. The lower the better, and no two are equal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    guide: OrderedFloat<f32>,
    link: Link,
}

/// One pass down a tree, level by level, that keeps the most promising nodes of each level.
///
/// The caller holds the states of the nodes. It [offers](Self::offer) the children of each
/// [node in turn](Self::next_node), and then [descends](Self::descend) to the best of them.
pub struct Beam {
    width: usize,
    /// For each level below the root, each node's link to the level before.
    trail: Vec<Vec<Link>>,
    /// The next node to expand.
    cursor: usize,
    candidates: Vec<Candidate>,
    /// A guide value that `width` candidates are known to match.
    threshold: f32,
    is_complete: bool,
}

impl Beam {
    /// A pass at the root that will keep `width` nodes of each level.
    pub fn new(width: usize) -> Self {
        let (trail, candidates) = (Vec::new(), Vec::new());
        Self { width, trail, cursor: 0, candidates, threshold: f32::INFINITY, is_complete: true }
    }

    /// The bytes that each node of the width takes in a tree of so many levels.
    pub fn bytes_per_node(levels: usize) -> usize {
        size_of::<Link>() * levels + 4 * size_of::<Candidate>()
    }

    /// The number of levels below the root that it has made.
    #[inline]
    pub fn depth(&self) -> usize {
        self.trail.len()
    }

    /// The number of nodes on the newest level.
    #[inline]
    pub fn nodes(&self) -> usize {
        self.trail.last().map_or(1, Vec::len)
    }

    /// Whether it has so far dropped no child for want of width.
    #[inline]
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The next node of the newest level to expand, or `None` once all have had their turn.
    #[inline]
    pub fn next_node(&mut self) -> Option<usize> {
        if self.candidates.len() >= 2 * self.width {
            self.keep_best();
        }
        let node = (self.cursor < self.nodes()).then_some(self.cursor);
        self.cursor += 1;
        node
    }

    /// A child whose guide value is not below this would be dropped, and need not be offered.
    #[inline]
    pub fn threshold(&self) -> f32 {
        self.threshold
    }

    /// Notes whether the caller has left out a child because of the threshold.
    #[inline]
    pub fn note_dropped(&mut self, has_dropped: bool) {
        self.is_complete &= !has_dropped;
    }

    /// Makes a child a candidate for the next level. The lower its guide value, the better.
    #[inline]
    pub fn offer(&mut self, guide: f32, parent: usize, choice: usize) {
        let link = Link { parent: parent as u32, choice: choice as u32 };
        self.candidates.push(Candidate { guide: OrderedFloat(guide), link });
    }

    /// Makes the best candidates the next level, once `build` has made their states. It gets their
    /// links, and may change the code of their choices for the trail.
    pub fn descend<R>(&mut self, build: impl FnOnce(&Self, &mut [Link]) -> R) -> R {
        let mut links = self.take_best();
        let result = build(self, &mut links);
        self.trail.push(links);
        (self.cursor, self.threshold) = (0, f32::INFINITY);
        result
    }

    /// The choices that led to a node of the newest level, from the last back to the first.
    pub fn choices(&self, mut node: usize) -> impl Iterator<Item = usize> {
        self.trail.iter().rev().map(move |links| {
            let Link { parent, choice } = links[node];
            node = parent as usize;
            choice as usize
        })
    }

    fn take_best(&mut self) -> Vec<Link> {
        self.keep_best();
        // The best go first, so that the next threshold is tight early.
        self.candidates.sort_unstable();
        self.candidates.drain(..).map(|candidate| candidate.link).collect()
    }

    fn keep_best(&mut self) {
        if self.candidates.len() > self.width {
            self.threshold = self.candidates.select_nth_unstable(self.width).1.guide.0;
            self.candidates.truncate(self.width);
            self.is_complete = false;
        }
    }
}
