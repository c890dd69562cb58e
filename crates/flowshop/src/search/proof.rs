//! An exact search as the portfolio runs it: in pieces, and with probes that raise the bound.

use anytime::engine::Meter;

use super::Incumbent;
use crate::kernel::{Times, Word};

/// A depth-first search that can pause, and be split between threads.
///
/// Once it is done, no schedule of its kind lies below the least ceiling that it ran with.
pub trait Prover: Send + Sized {
    /// The word of its times.
    type Word: Word;

    /// The whole tree.
    fn new(times: &Times<Self::Word>) -> Self;
    /// Searches below `limit` and the incumbent, until it is done or the meter says to pause.
    fn run(
        &mut self,
        times: &Times<Self::Word>,
        limit: u64,
        best: &mut Incumbent,
        meter: &mut Meter<'_>,
    );
    /// Whether nothing is left to search.
    fn is_done(&self) -> bool;
    /// Gives away about half of what is left.
    fn split(&mut self) -> Self;
    /// A rough share of the whole tree that is left.
    fn share_left(&self) -> f64;
    /// The bytes that it takes.
    fn bytes(&self) -> usize;
}

/// The search below the incumbent, and a probe: the same search just above the lower bound.
pub(super) struct Proof<P> {
    /// No schedule lies below this.
    pub(super) floor: u64,
    pub(super) pieces: Vec<P>,
    /// The ceiling that the pieces were started with.
    started_at: u64,
    pub(super) probe: Option<Probe<P>>,
    /// How far above the floor the next probe looks.
    step: u64,
    /// The work of all probes that have ended.
    probed: u64,
}

pub(super) struct Probe<P> {
    search: P,
    limit: u64,
    work: u64,
}

impl<P: Prover> Probe<P> {
    pub(super) fn run(
        &mut self,
        times: &Times<P::Word>,
        best: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) {
        let before = meter.used();
        self.search.run(times, self.limit, best, meter);
        self.work += meter.used() - before;
    }
}

impl<P: Prover> Proof<P> {
    pub(super) fn new(floor: u64) -> Self {
        Self {
            floor,
            pieces: Vec::new(),
            started_at: u64::MAX,
            probe: None,
            step: 1 + floor / 500,
            probed: 0,
        }
    }

    /// A rough share of the tree that has been searched.
    pub(super) fn progress(&self) -> f64 {
        if self.pieces.is_empty() {
            0.0
        } else {
            1.0 - self.pieces.iter().map(P::share_left).sum::<f64>()
        }
    }

    /// Makes sure of `pieces` pieces, and of a probe if one is wanted.
    pub(super) fn prepare(
        &mut self,
        times: &Times<P::Word>,
        ceiling: u64,
        pieces: usize,
        probe: bool,
    ) {
        // A lower ceiling leads to better branching, which is worth more than a little progress.
        if pieces > 0
            && (self.pieces.is_empty() || ceiling < self.started_at && self.progress() < 0.02)
        {
            (self.pieces, self.started_at) = (vec![P::new(times)], ceiling);
        }
        while self.pieces.len() < pieces {
            let largest =
                self.pieces.iter_mut().max_by(|a, b| a.share_left().total_cmp(&b.share_left()));
            let half = largest.expect("there is a piece").split();
            self.pieces.push(half);
        }
        if probe && self.probe.is_none() {
            self.step = self.step.min((ceiling - self.floor).div_ceil(2));
            self.probe =
                Some(Probe { search: P::new(times), limit: self.floor + self.step, work: 0 });
        }
    }

    /// Draws the conclusions of a round.
    pub(super) fn conclude(&mut self, ceiling: u64) {
        let searching = !self.pieces.is_empty();
        self.pieces.retain(|piece| !piece.is_done());
        if searching && self.pieces.is_empty() {
            self.floor = self.floor.max(ceiling);
        }
        let Some(probe) = &self.probe else { return };
        if probe.search.is_done() {
            self.floor = self.floor.max(probe.limit.min(ceiling));
            self.step *= if probe.work <= 100_000 + self.probed / 2 { 2 } else { 1 };
        } else if self.step > 1 && probe.work > 1_000_000 + 3 * self.probed {
            self.step = self.step.div_ceil(4);
        } else {
            return;
        }
        self.probed += probe.work;
        self.probe = None;
    }

    /// Gives up the search, and keeps the floor.
    pub(super) fn abandon(&mut self) {
        (self.pieces, self.probe) = (Vec::new(), None);
    }

    pub(super) fn bytes(&self) -> usize {
        self.pieces.iter().chain(self.probe.iter().map(|probe| &probe.search)).map(P::bytes).sum()
    }
}
