//! The JSON form of a solution: the fields of its task only, and whole numbers without `.0`.

use std::collections::BTreeMap;

use anytime::Progress;
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use shop_model::Order;

use super::choices::Starts;
use super::data::{Solution, Task};
use super::rules::Rules;
use crate::Figure;

/// Writes a map with these keys and values, in order. One that ends in `if` is written only where
/// its condition holds.
macro_rules! entries {
    ($serializer:expr, { $($key:ident: $value:expr $(=> if $condition:expr)?,)+ }) => {{
        let mut map = $serializer.serialize_map(None)?;
        $(if true $(&& $condition)? {
            map.serialize_entry(stringify!($key), &$value)?;
        })+
        map.end()
    }};
}

#[derive(Serialize)]
struct Moment {
    seconds: Figure,
    best: Option<Figure>,
    lower_bound: Figure,
}

impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (is_route, has_network) = (self.task() == Task::Route, self.task() != Task::Schedule);
        let moment = |now: &Progress| Moment {
            seconds: Figure(now.seconds),
            best: now.best.map(Figure),
            lower_bound: Figure(now.lower_bound),
        };
        let mut caps = BTreeMap::new();
        caps.extend(self.caps.iter().map(|(name, &cap)| (name, Figure(cap))));
        let totals =
            self.totals.as_ref().map(|all| Vec::from_iter(all.iter().copied().map(Figure)));
        let one_order_bound = self.permutation_bound.map(Figure);
        entries!(serializer, {
            version: Self::VERSION,
            program: self.program => if self.program.is_some(),
            title: self.title => if self.title.is_some(),
            algorithm: self.algorithm,
            status: self.status,
            stopped_by: self.stopped_by,
            permutation: self.permutation => if !is_route,
            rules: self.rules => if !self.rules.is_empty(),
            makespan: self.makespan.map(Figure) => if !is_route,
            cost: self.cost.map(Figure) => if self.cost.is_some(),
            overlap: self.overlap.map(Figure) => if self.overlap.is_some(),
            obstacle: self.obstacle => if self.obstacle.is_some(),
            objective: self.objective => if self.objective.is_some(),
            weights: self.weights => if is_route,
            caps: caps => if !caps.is_empty(),
            value: self.value.map(Figure) => if self.objective.is_some(),
            totals: totals => if is_route,
            lower_bound: self.lower_bound.map(Figure),
            permutation_bound: one_order_bound => if one_order_bound.is_some(),
            gap: self.gap.map(Figure),
            guarantee: self.guarantee.map(Figure),
            rounding: self.rounding.map(Figure) => if self.rounding.is_some(),
            warnings: self.warnings,
            calendar: self.calendar => if self.calendar.is_some(),
            seconds: Figure(self.seconds),
            work: self.work,
            path: self.path => if has_network && self.front.is_none(),
            schedule: self.schedule => if !is_route,
            jobs: self.jobs => if !self.jobs.is_empty(),
            moved: self.moved => if self.moved.is_some(),
            front: self.front => if self.front.is_some(),
            rounds: self.rounds => if !self.rounds.is_empty(),
            baselines: self.baselines => if !self.baselines.is_empty(),
            what_if: self.what_if => if !self.what_if.is_empty(),
            alternatives: self.alternatives => if !self.alternatives.is_empty(),
            history: Vec::from_iter(self.history.iter().map(moment)),
        })
    }
}

/// Only the rules that were asked for are written.
impl Serialize for Rules {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        entries!(serializer, {
            order: "fixed" => if self.order == Order::Fixed,
            no_wait: true => if self.no_wait,
            blocking: true => if self.blocking,
            skip_zeros: true => if self.skip_zeros,
            budget: self.budget.map(Figure) => if self.budget.is_some(),
            via: self.via => if !self.via.is_empty(),
            avoid: self.avoid => if !self.avoid.is_empty(),
            overlap: self.overlap.map(Figure) => if self.overlap.is_some(),
            starts: self.starts => if self.starts != Starts::Early,
        })
    }
}

pub(super) fn order<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Order, D::Error> {
    match String::deserialize(deserializer)?.as_str() {
        "free" => Ok(Order::Free),
        "fixed" => Ok(Order::Fixed),
        other => Err(serde::de::Error::unknown_variant(other, &["free", "fixed"])),
    }
}

pub(super) fn optional_figure<S: Serializer>(
    number: &Option<f64>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    number.map(Figure).serialize(serializer)
}

pub(super) fn figure<S: Serializer>(number: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    Figure(*number).serialize(serializer)
}

pub(super) fn figures<S: Serializer>(numbers: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(numbers.iter().copied().map(Figure))
}
