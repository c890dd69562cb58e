//! The branches that a depth-first search has yet to take.

/// A branch: a job to place, and a bound on what follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Branch {
    /// No schedule down this branch is shorter.
    pub bound: u64,
    /// The job.
    pub job: u32,
}

#[derive(Clone, Debug)]
struct Level<N> {
    node: N,
    /// Where its branches begin; they lie worst first.
    start: usize,
    /// The share of the whole tree that each stands for.
    share: f64,
}

/// For each node from the root down, what the search notes about it and its open branches.
#[derive(Clone, Debug)]
pub struct Agenda<N> {
    levels: Vec<Level<N>>,
    branches: Vec<Branch>,
}

impl<N> Default for Agenda<N> {
    fn default() -> Self {
        Self { levels: Vec::new(), branches: Vec::new() }
    }
}

impl<N: Copy> Agenda<N> {
    /// The number of nodes from the root down.
    pub fn depth(&self) -> usize {
        self.levels.len()
    }

    /// Where the branches of the next node will begin.
    #[inline(always)]
    pub fn mark(&self) -> usize {
        self.branches.len()
    }

    /// Adds a branch of the next node.
    #[inline(always)]
    pub fn add(&mut self, branch: Branch) {
        self.branches.push(branch);
    }

    /// Goes down to the node whose branches were added since `start`, unless there are none.
    #[inline(always)]
    pub fn open(&mut self, node: N, start: usize) {
        let added = &mut self.branches[start..];
        if !added.is_empty() {
            added.sort_unstable_by(|a, b| b.cmp(a));
            let share = self.levels.last().map_or(1.0, |level| level.share) / added.len() as f64;
            self.levels.push(Level { node, start, share });
        }
    }

    /// The best open branch below `ceiling` of the deepest node that has one.
    #[inline(always)]
    pub fn next(&mut self, ceiling: u64) -> Option<(N, u32)> {
        while let Some(level) = self.levels.last() {
            if self.branches.len() > level.start
                && let Some(branch) = self.branches.pop().filter(|branch| branch.bound < ceiling)
            {
                return Some((level.node, branch.job));
            }
            self.branches.truncate(level.start);
            self.levels.pop();
        }
        None
    }

    /// Gives away every other open branch, from the root down.
    pub fn split(&mut self) -> Self {
        let whole = std::mem::take(self);
        let mut halves = [Self::default(), Self::default()];
        let mut turn = 0;
        for (depth, level) in whole.levels.iter().enumerate() {
            for half in &mut halves {
                half.levels.push(Level { start: half.branches.len(), ..*level });
            }
            for &branch in whole.branches_at(depth) {
                turn = 1 - turn;
                halves[turn].branches.push(branch);
            }
        }
        let [kept, given] = halves;
        *self = kept;
        given
    }

    /// A rough share of the whole tree that is still open here.
    pub fn share_left(&self) -> f64 {
        let share = |depth: usize| self.levels[depth].share * self.branches_at(depth).len() as f64;
        (0..self.depth()).map(share).sum()
    }

    /// The least bound of an open branch.
    pub fn least_bound(&self) -> Option<u64> {
        self.branches.iter().map(|branch| branch.bound).min()
    }

    /// The bytes that it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Branch>() * self.branches.capacity()
    }

    fn branches_at(&self, depth: usize) -> &[Branch] {
        let end = self.levels.get(depth + 1).map_or(self.branches.len(), |level| level.start);
        &self.branches[self.levels[depth].start..end]
    }
}
