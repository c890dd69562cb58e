//! The sizes of the machine groups in the paper's PAR algorithm.

/// How the paper's equation (8) cuts a line: as many groups of three as fit, then the rest.
///
/// ```
/// let grouping = flowshop::Grouping::of(5);
/// assert_eq!((grouping.triples, grouping.pairs, grouping.singles), (1, 1, 0));
/// assert_eq!(grouping.rho_sixths(), 21);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grouping {
    /// m1, the number of single machines.
    pub singles: usize,
    /// m2, the number of groups of two.
    pub pairs: usize,
    /// m3, the number of groups of three.
    pub triples: usize,
}

impl Grouping {
    /// The groups of a line of this many machines.
    pub fn of(machines: usize) -> Self {
        let rest = machines % 3;
        Self {
            singles: usize::from(rest == 1),
            pairs: usize::from(rest == 2),
            triples: machines / 3,
        }
    }

    /// Six times the ratio rho = m1 + 3 m2 / 2 + 2 m3 of equation (9), so that it compares exactly.
    pub fn rho_sixths(self) -> u64 {
        (6 * self.singles + 9 * self.pairs + 12 * self.triples) as u64
    }
}
