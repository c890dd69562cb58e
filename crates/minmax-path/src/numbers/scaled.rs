//! A graph in ticks, and the choice of the tick.

use anytime::search::{Arrange, Limits};
use ordered_float::OrderedFloat;
use ticks::{Scale, Table, Time};

use super::TrueWeights;
use crate::graph::Digraph;
use crate::params::work;

/// A graph whose weights are the true ones in whole ticks, rounded down.
#[derive(Clone)]
pub(crate) struct ScaledGraph {
    pub(crate) graph: Digraph,
    /// The tick of each weight.
    pub(crate) scales: Vec<Scale>,
    /// The longest tick that a weight was rounded to; `None` where all are exact.
    pub(crate) rounding: Option<f64>,
}

/// Which weights share a tick.
#[derive(Clone, Copy)]
pub(crate) enum Ticks<'a> {
    /// All of them, as they must where they are added or compared.
    Shared,
    /// Each of these weights has its own. The others become zero.
    Own(&'a [usize]),
}

impl ScaledGraph {
    /// A graph of the network, whose one tick is sized by the sum of all its weights.
    pub(crate) fn as_prepared(graph: &Digraph, table: &Table) -> Self {
        Self {
            graph: graph.clone(),
            scales: vec![table.scale(); table.columns()],
            rounding: table.rounding(),
        }
    }

    /// The arcs whose origins `keep` accepts, with ticks that are sized by those arcs alone.
    pub(crate) fn rescaled(
        &self,
        weights: &TrueWeights<'_>,
        keep: &dyn Fn(u32) -> bool,
        ticks: Ticks<'_>,
        limits: &Limits,
    ) -> Self {
        let graph = self.graph.restrict(|arc| keep(self.graph.origin(arc)));
        limits.charge(work::EXACT_NUMBER * graph.all_weights().len() as u64);
        // Both directions of an edge share a row, which counts in the sum once for each leg of the trip.
        let mut rows: Vec<usize> = graph.arcs().map(|arc| weights.row(graph.origin(arc))).collect();
        rows.arrange_by_key(|&row| row);
        rows.dedup();
        let repeated = |&row: &usize| std::iter::repeat_n(row, weights.trip.vias().len() + 1);
        let rows: Vec<usize> = rows.iter().flat_map(repeated).collect();
        let count = graph.weight_count();
        let groups = match ticks {
            Ticks::Shared => std::iter::once(0..count).collect(),
            Ticks::Own(own) => own.iter().map(|&weight| weight..weight + 1).collect::<Vec<_>>(),
        };
        let table_of = |group: &std::ops::Range<usize>| {
            let cells = rows.iter().flat_map(|&row| group.clone().map(move |weight| (row, weight)));
            let times = cells.map(|(row, weight)| Time::new(weights.table().time(row, weight)));
            let times = times.collect::<Result<_, _>>().expect("the times of a table");
            Table::new(group.len(), times).expect("part of a valid table")
        };
        let tables: Vec<Table> = groups.iter().map(table_of).collect();

        let mut scales = vec![Scale::UNIT; count];
        for (group, table) in groups.iter().zip(&tables) {
            scales[group.clone()].fill(table.scale());
        }
        let rescaled = graph.reweigh(count, |arc, ticks| {
            let place = rows.binary_search(&weights.row(graph.origin(arc))).expect("a kept row");
            for (group, table) in groups.iter().zip(&tables) {
                ticks[group.clone()].copy_from_slice(table.row(place));
            }
        });
        let rounding =
            tables.iter().filter_map(Table::rounding).max_by_key(|&step| OrderedFloat(step));
        Self { graph: rescaled, scales, rounding }
    }
}
