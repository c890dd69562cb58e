//! The JSON form of a solution: the fields of its task only, and whole numbers without `.0`.

use std::collections::BTreeMap;

use anytime::{Progress, Status, Stop};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use shop_model::Order;

use super::data::{Lane, Point, Round, Route, Solution, Task};
use super::rules::{Baseline, Obstacle, Rules};
use crate::{Calendar, Figure};

/// A solution as it is written. Where a field is an option of an option, the outer one says
/// whether the task has that field, and the inner one whether it is `null`.
#[derive(Serialize)]
struct Written<'a> {
    version: u32,
    algorithm: &'a str,
    status: Status,
    stopped_by: Option<Stop>,
    #[serde(skip_serializing_if = "Option::is_none")]
    permutation: Option<bool>,
    #[serde(skip_serializing_if = "Rules::is_empty")]
    rules: &'a Rules,
    #[serde(skip_serializing_if = "Option::is_none")]
    makespan: Option<Option<Figure>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<Figure>,
    #[serde(skip_serializing_if = "Option::is_none")]
    obstacle: Option<&'a Obstacle>,
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weights: Option<&'a [String]>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    caps: BTreeMap<&'a str, Figure>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<Option<Figure>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    totals: Option<Option<Vec<Figure>>>,
    lower_bound: Option<Figure>,
    #[serde(skip_serializing_if = "Option::is_none")]
    permutation_bound: Option<Figure>,
    gap: Option<Figure>,
    guarantee: Option<Figure>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rounding: Option<Figure>,
    warnings: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    calendar: Option<&'a Calendar>,
    seconds: Figure,
    work: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    path: Option<Option<&'a Route>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    schedule: Option<Option<&'a [Lane]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    front: Option<&'a [Point]>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    rounds: &'a [Round],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    baselines: &'a [Baseline],
    history: Vec<Moment>,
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
        let totals = self.totals.as_ref().map(|all| all.iter().copied().map(Figure).collect());
        let written = Written {
            version: Self::VERSION,
            algorithm: &self.algorithm,
            status: self.status,
            stopped_by: self.stopped_by,
            permutation: (!is_route).then_some(self.permutation),
            rules: &self.rules,
            makespan: (!is_route).then_some(self.makespan.map(Figure)),
            cost: self.cost.map(Figure),
            obstacle: self.obstacle.as_ref(),
            objective: self.objective.as_deref(),
            weights: is_route.then_some(&self.weights),
            caps: self.caps.iter().map(|(name, &cap)| (name.as_str(), Figure(cap))).collect(),
            value: is_route.then_some(self.value.map(Figure)),
            totals: is_route.then_some(totals),
            lower_bound: self.lower_bound.map(Figure),
            permutation_bound: self.permutation_bound.map(Figure),
            gap: self.gap.map(Figure),
            guarantee: self.guarantee.map(Figure),
            rounding: self.rounding.map(Figure),
            warnings: &self.warnings,
            calendar: self.calendar.as_ref(),
            seconds: Figure(self.seconds),
            work: self.work,
            path: (has_network && self.front.is_none()).then_some(self.path.as_ref()),
            schedule: (!is_route).then_some(self.schedule.as_deref()),
            front: self.front.as_deref(),
            rounds: &self.rounds,
            baselines: &self.baselines,
            history: self.history.iter().map(moment).collect(),
        };
        written.serialize(serializer)
    }
}

/// Only those that were asked.
impl Serialize for Rules {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;
        let mut map = serializer.serialize_map(None)?;
        if self.order == Order::Fixed {
            map.serialize_entry("order", "fixed")?;
        }
        for (name, is_asked) in [("no_wait", self.no_wait), ("blocking", self.blocking)] {
            if is_asked {
                map.serialize_entry(name, &true)?;
            }
        }
        if let Some(budget) = self.budget {
            map.serialize_entry("budget", &Figure(budget))?;
        }
        for (name, ids) in [("via", &self.via), ("avoid", &self.avoid)] {
            if !ids.is_empty() {
                map.serialize_entry(name, ids)?;
            }
        }
        map.end()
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
