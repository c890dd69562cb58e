//! Arcs and turns that some best plan does without.
//!
//! Shortening an operation or dropping a job never lengthens a schedule. Nor does splitting a job
//! in two: the parts run one after the other in the time that the whole had on each machine. So
//!
//! - an arc is not needed beside a parallel arc that is no longer on any machine;
//! - nor beside a detour of two arcs whose times *sum* to no more on any machine;
//! - and two arcs in a row are not needed beside a short cut that is no longer than one of them.
//!
//! An arc is only ever given up for arcs that are still in, so among equal arcs one stays. Where a
//! detour meets the path again, the cycle is cut out, which drops jobs. Without these rules, a twin
//! beside each of n arcs would make the exact searches prove the same thing 2^n times.
//!
//! Each cap is one more weight in all of this. With vias only the first rule holds, since a detour
//! may cross another leg. On a line with rules none is used: shorter operations can lengthen a
//! no-wait schedule, and jobs differ in more than their times.

use anytime::search::{Arrange, Meter};
use minmax_path::search::{ArcId, Digraph, VertexId};

use crate::params::dominance::MOST_LEAVING_ARCS;
use crate::scaled::ScaledInstance;

/// What the exact searches may skip in one graph.
#[derive(Default)]
pub(super) struct Dominance {
    /// For each arc, whether it is dominated. The list is empty where no rule applies.
    is_dominated: Vec<bool>,
    /// Pairs of an arc and the next, in sorted order.
    dominated_turns: Vec<(ArcId, ArcId)>,
    /// For each arc, whether such a turn begins with it.
    begins_dominated_turn: Vec<bool>,
}

impl Dominance {
    /// Applies the rules as far as the meter allows.
    pub(super) fn new(
        instance: &ScaledInstance<'_>,
        graph: &Digraph,
        meter: &mut Meter<'_>,
    ) -> Self {
        // A capped weight that is no higher in rounded ticks can be higher in truth.
        if instance.line().is_some() || instance.has_rounded_caps() {
            return Self::default();
        }
        let allows_detours = !instance.is_layered();
        let none = || vec![false; graph.arc_count()];
        let mut dominance =
            Self { is_dominated: none(), begins_dominated_turn: none(), ..Self::default() };
        // The later of two equal arcs goes, as the other searches also prefer the earlier.
        for arc in (0..graph.arc_count()).rev().map(ArcId::new) {
            if !meter.spend(work_at(graph, graph.tail(arc))) {
                return dominance;
            }
            dominance.is_dominated[arc] = dominance.has_better_twin(graph, arc)
                || allows_detours && dominance.has_better_detour(graph, arc);
        }
        for short_cut in graph.arcs().filter(|&arc| allows_detours && !dominance.is_dominated[arc])
        {
            if !meter.spend(work_at(graph, graph.tail(short_cut))) {
                break;
            }
            let is_no_shorter =
                |arc| is_within(graph.weights(short_cut).iter().copied(), graph.weights(arc));
            let detours = detours(graph, &dominance.is_dominated, short_cut);
            dominance.dominated_turns.extend(
                detours.filter(|&(first, second)| is_no_shorter(first) || is_no_shorter(second)),
            );
        }
        dominance.dominated_turns.arrange_by_key(|&turn| turn);
        for &(first, _) in &dominance.dominated_turns {
            dominance.begins_dominated_turn[first] = true;
        }
        dominance
    }

    /// Whether some best plan does without this arc.
    #[inline]
    pub(super) fn rules_out(&self, arc: ArcId) -> bool {
        self.is_dominated.get(arc.index()).is_some_and(|&is_dominated| is_dominated)
    }

    /// Whether the same plan does without `next` directly after `arc`.
    #[inline]
    pub(super) fn rules_out_turn(&self, arc: ArcId, next: ArcId) -> bool {
        self.begins_dominated_turn.get(arc.index()).is_some_and(|&begins| begins)
            && self.dominated_turns.binary_search(&(arc, next)).is_ok()
    }

    fn has_better_twin(&self, graph: &Digraph, arc: ArcId) -> bool {
        leaving(graph, &self.is_dominated, graph.tail(arc)).any(|twin| {
            twin != arc
                && graph.head(twin) == graph.head(arc)
                && is_within(graph.weights(twin).iter().copied(), graph.weights(arc))
        })
    }

    fn has_better_detour(&self, graph: &Digraph, arc: ArcId) -> bool {
        detours(graph, &self.is_dominated, arc).any(|(first, second)| {
            let sums = graph.weights(first).iter().zip(graph.weights(second)).map(|(a, b)| a + b);
            is_within(sums, graph.weights(arc))
        })
    }
}

/// Roughly the work of looking at the paths of one or two arcs from a vertex.
fn work_at(graph: &Digraph, vertex: VertexId) -> u64 {
    let degree = graph.leaving(vertex).len().min(MOST_LEAVING_ARCS) as u64;
    2 + degree * (2 + degree)
}

/// The first arcs out of a vertex, without the dominated ones.
fn leaving<'a>(
    graph: &'a Digraph,
    is_dominated: &'a [bool],
    vertex: VertexId,
) -> impl Iterator<Item = ArcId> + 'a {
    graph.leaving(vertex).take(MOST_LEAVING_ARCS).filter(|&arc| !is_dominated[arc])
}

/// The pairs of arcs that lead from the tail of `arc` to its head by another vertex.
fn detours<'a>(
    graph: &'a Digraph,
    is_dominated: &'a [bool],
    arc: ArcId,
) -> impl Iterator<Item = (ArcId, ArcId)> + 'a {
    let (tail, head) = (graph.tail(arc), graph.head(arc));
    let firsts = leaving(graph, is_dominated, tail)
        .filter(move |&first| ![tail, head].contains(&graph.head(first)));
    firsts.flat_map(move |first| {
        let seconds = leaving(graph, is_dominated, graph.head(first));
        seconds.filter(move |&second| graph.head(second) == head).map(move |second| (first, second))
    })
}

/// Whether `times` are no longer than `others` on any machine.
fn is_within(times: impl Iterator<Item = u64>, others: &[u64]) -> bool {
    times.zip(others).all(|(time, &other)| time <= other)
}
