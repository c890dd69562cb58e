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
    /// Frees the memory that only saves time.
    fn forget(&mut self) {}
}

/// One thread's work in one round.
pub(super) type Task<'a> = Box<dyn FnOnce(&mut Incumbent, &mut Meter<'_>) + Send + 'a>;

/// The search below the incumbent, and a probe: the same search just above the lower bound.
pub(super) struct Proof<P> {
    pieces: Vec<P>,
    /// The ceiling that the pieces were started with.
    started_at: u64,
    probe: Option<Probe<P>>,
    /// How far above the floor the next probe looks.
    step: u64,
    /// The work of all probes that have ended.
    probed: u64,
    /// Whether it has outgrown its memory, and so is given up.
    pub(super) outgrown: bool,
}

struct Probe<P> {
    search: P,
    limit: u64,
    work: u64,
}

impl<P: Prover> Proof<P> {
    /// `outgrown` says that there is no room even to start.
    pub(super) fn new(floor: u64, outgrown: bool) -> Self {
        Self {
            pieces: Vec::new(),
            started_at: u64::MAX,
            probe: None,
            step: 1 + floor / 500,
            probed: 0,
            outgrown,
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

    /// Tasks for so many pieces, and for so many probes (at most one).
    pub(super) fn tasks<'a>(
        &'a mut self,
        times: &'a Times<P::Word>,
        (floor, ceiling): (u64, u64),
        [pieces, probes]: [usize; 2],
    ) -> impl Iterator<Item = Task<'a>> {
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
        if probes > 0 && self.probe.as_ref().is_none_or(|probe| probe.limit <= floor) {
            self.step = self.step.min((ceiling - floor).div_ceil(2));
            self.probe = Some(Probe { search: P::new(times), limit: floor + self.step, work: 0 });
        }
        let piece = move |piece: &'a mut P| -> Task<'a> {
            Box::new(move |best, meter| piece.run(times, u64::MAX, best, meter))
        };
        let probe = move |probe: &'a mut Probe<P>| -> Task<'a> {
            Box::new(move |best, meter| {
                let before = meter.used();
                probe.search.run(times, probe.limit, best, meter);
                probe.work += meter.used() - before;
            })
        };
        self.pieces
            .iter_mut()
            .take(pieces)
            .map(piece)
            .chain(self.probe.iter_mut().take(probes).map(probe))
    }

    /// Ends a round. Returns a bound that it has proved, or 0.
    pub(super) fn conclude(&mut self, ceiling: u64, memory: usize) -> u64 {
        let searching = !self.pieces.is_empty();
        self.pieces.retain(|piece| !piece.is_done());
        let floor = if searching && self.pieces.is_empty() {
            ceiling
        } else {
            self.conclude_probe().min(ceiling)
        };
        let bytes = |proof: &mut Self| proof.searches().map(|search| search.bytes()).sum::<usize>();
        if bytes(self) > memory {
            self.searches().for_each(P::forget);
        }
        if bytes(self) > memory {
            *self = Self::new(0, true);
        }
        floor
    }

    fn searches(&mut self) -> impl Iterator<Item = &mut P> {
        self.pieces.iter_mut().chain(self.probe.iter_mut().map(|probe| &mut probe.search))
    }

    /// Steps grow while probes are cheap, and shrink after one that is not.
    fn conclude_probe(&mut self) -> u64 {
        let is_stuck = |work| self.step > 1 && work > 1_000_000 + 3 * self.probed;
        let Some(probe) =
            self.probe.take_if(|probe| probe.search.is_done() || is_stuck(probe.work))
        else {
            return 0;
        };
        if !probe.search.is_done() {
            self.step = self.step.div_ceil(4);
        } else if probe.work <= 100_000 + self.probed / 2 {
            self.step *= 2;
        }
        self.probed += probe.work;
        if probe.search.is_done() { probe.limit } else { 0 }
    }
}
