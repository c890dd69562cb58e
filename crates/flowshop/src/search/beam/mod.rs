//! Iterative beam search on the two-sided tree (Libralesso, Focke, Secardin and Jost, 2022).

mod guide;
mod pass;

use anytime::engine::Meter;

use self::guide::Guide;
use self::pass::Pass;
use super::Incumbent;
use crate::kernel::{Times, Word};

/// Passes of growing width.
pub(super) struct Beam<W> {
    pass: Option<Pass<W>>,
    width: usize,
    /// The variant of the guide. One that beats the incumbent gets the next pass too.
    variant: usize,
    memory: usize,
    proved: bool,
    /// The passes since one last beat the incumbent.
    fruitless: u32,
}

impl<W: Word> Beam<W> {
    pub(super) fn new(variant: usize, memory: usize) -> Self {
        Self { pass: None, width: 1, variant, memory, proved: false, fruitless: 0 }
    }

    /// Whether a pass has seen every node below the ceiling.
    pub(super) fn has_proved(&self) -> bool {
        self.proved
    }

    pub(super) fn is_gaining(&self) -> bool {
        self.fruitless < 2
    }

    /// Runs passes until one is a proof, the incumbent reaches `floor`, or the meter runs out.
    pub(super) fn run(
        &mut self,
        times: &Times<W>,
        floor: u64,
        best: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) {
        while !self.proved && best.ceiling() > floor {
            let pass = self.pass.get_or_insert_with(|| {
                Pass::new(times, self.width, Guide::new(times, best.ceiling(), self.variant))
            });
            let before = best.one_order;
            let Some(complete) = pass.run(times, best, meter) else { return };
            self.fruitless = if best.one_order < before { 0 } else { self.fruitless + 1 };
            self.width = (self.width + 1 + self.width / 2)
                .min(self.memory / Pass::bytes_per_node(times))
                .clamp(1, 1 << 30);
            self.variant += usize::from(self.fruitless > 0);
            (self.pass, self.proved) = (None, complete);
        }
    }
}
