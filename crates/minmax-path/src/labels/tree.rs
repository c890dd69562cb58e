//! The settled labels as a tree, from which their paths are read.

use crate::graph::ArcId;

/// A settled label's place in the [`LabelTree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LabelId(pub(crate) u32);

impl LabelId {
    /// The empty path at the source.
    pub const ROOT: Self = Self(0);

    /// The number of labels that were settled before this one.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A label as a settled label and one more arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link {
    /// The settled label.
    pub parent: LabelId,
    /// The arc by which it goes on.
    pub arc: ArcId,
}

/// The link of each settled label. At first it has only the root, which has no link.
#[derive(Default)]
pub struct LabelTree {
    links: Vec<Link>,
}

impl LabelTree {
    /// Whether the numbers of the labels are half used up. A search then counts as out of memory.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.links.len() >= 1 << 31
    }

    /// Adds labels, and returns the id of the first. The others follow it.
    #[inline]
    pub fn add(&mut self, links: &[Link]) -> LabelId {
        let first = LabelId(self.links.len() as u32 + 1);
        self.links.extend_from_slice(links);
        first
    }

    /// The link of a settled label other than the root.
    #[inline]
    pub fn link(&self, label: LabelId) -> Option<Link> {
        label.index().checked_sub(1).map(|place| self.links[place])
    }

    /// The arcs of a label, from the last to the first.
    pub fn arcs_backwards(&self, last: Link) -> impl Iterator<Item = ArcId> {
        std::iter::successors(Some(last), |link| self.link(link.parent)).map(|link| link.arc)
    }

    /// The arcs of a label, from the source on.
    pub fn arcs(&self, last: Link) -> Vec<ArcId> {
        let mut arcs: Vec<ArcId> = self.arcs_backwards(last).collect();
        arcs.reverse();
        arcs
    }

    /// The number of bytes that the labels take.
    #[inline]
    pub fn bytes(&self) -> usize {
        size_of::<Link>() * (self.links.len() + 1)
    }
}
