//! Finds one spot for each stop of a trip, so that each can be reached from the one before.

use std::collections::HashMap;

use pathshop_map_lines::System;
use pathshop_model::Network;
use pathshop_model::petgraph::graph::NodeIndex;

use super::choice::{Choice, Spot};

/// The cheapest way to one choice for a stop: its total cost, and its place among the choices for
/// the stop before.
#[derive(Clone, Copy)]
struct Label {
    cost: f64,
    before: usize,
}

/// The choice for each stop that gives the least total cost, or `None` where no trip can be made.
/// Each stop takes one pass over the network.
pub(super) fn cheapest_trip(network: &Network, stops: &[Vec<Choice>]) -> Option<Vec<Choice>> {
    let first = stops.first()?.iter().map(|choice| Some(Label { cost: choice.cost, before: 0 }));
    let mut labels = vec![Vec::from_iter(first)];
    for pair in stops.windows(2) {
        labels.push(leg(network, &pair[0], labels.last()?, &pair[1]));
    }
    let last = labels
        .last()?
        .iter()
        .enumerate()
        .filter_map(|(at, label)| Some((at, label.as_ref()?.cost)));
    let (mut at, _) = last.min_by(|a, b| a.1.total_cmp(&b.1))?;
    let mut trip = Vec::new();
    for (choices, labels) in stops.iter().zip(&labels).rev() {
        trip.push(choices[at]);
        at = labels[at]?.before;
    }
    trip.reverse();
    Some(trip)
}

/// The labels of the choices for the `next` stop.
fn leg(
    network: &Network,
    choices: &[Choice],
    labels: &[Option<Label>],
    next: &[Choice],
) -> Vec<Option<Label>> {
    let is_directed = network.is_directed();
    let mut starts: Vec<_> = (labels.iter().enumerate())
        .filter_map(|(before, label)| Some(Label { cost: label.as_ref()?.cost, before }))
        .collect();
    starts.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    // The starts are searched from in the order of their costs, so the first to reach a vertex is the
    // cheapest, and later ones need not pass it again.
    let (mut reached, mut on_arcs) = (vec![None; network.vertices().len()], HashMap::new());
    for start in starts {
        let mut waiting = match choices[start.before].spot {
            Spot::Vertex(vertex) => vec![vertex],
            Spot::Line(arc, foot) => {
                on_arcs.insert(arc, (foot, start));
                let arc = network.arc(arc);
                [arc.to].into_iter().chain((!is_directed).then_some(arc.from)).collect()
            }
        };
        waiting.retain(|&vertex| reached[vertex].is_none());
        waiting.iter().for_each(|&vertex| reached[vertex] = Some(start));
        while let Some(vertex) = waiting.pop() {
            let (graph, vertex) = (network.graph(), NodeIndex::new(vertex));
            let heads = if is_directed {
                graph.neighbors(vertex)
            } else {
                graph.neighbors_undirected(vertex)
            };
            for head in heads.map(NodeIndex::index) {
                if reached[head].is_none() {
                    reached[head] = Some(start);
                    waiting.extend((!network.vertex(head).zone).then_some(head));
                }
            }
        }
    }
    let label = |choice: &Choice| {
        let best = match choice.spot {
            Spot::Vertex(vertex) => reached[vertex],
            Spot::Line(number, foot) => {
                let arc = network.arc(number);
                let along = on_arcs.get(&number).filter(|(earlier, _)| {
                    let course = network.course(number, arc.from);
                    earlier.share(&course, &System::Plane) <= foot.share(&course, &System::Plane)
                });
                // A start that reaches one end of a two-way arc reaches both, so one end is enough.
                let ways = [reached[arc.from], along.map(|&(_, start)| start)];
                ways.into_iter().flatten().min_by(|a, b| a.cost.total_cmp(&b.cost))
            }
        }?;
        Some(Label { cost: best.cost + choice.cost, ..best })
    };
    next.iter().map(label).collect()
}
