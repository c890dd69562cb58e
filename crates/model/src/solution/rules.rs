//! The rules that a solution was asked to keep, and what came of them.

use shop_model::Order;

use super::choices::Starts;
use crate::Figure;

/// The rules that were asked beside those that the instance's [`Line`](crate::Line) holds.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Rules {
    /// Whether the jobs keep the order of the path, or that in which they are listed.
    #[cfg_attr(feature = "serde", serde(deserialize_with = "super::json::order"))]
    pub order: Order,
    /// Whether a job starts on each machine just as its lag after the one before ends.
    pub no_wait: bool,
    /// Whether a job holds each machine but the last until it starts on the next.
    pub blocking: bool,
    /// Whether a job does not visit a stage where its time is 0.
    pub skip_zeros: bool,
    /// The most that the path may cost.
    pub budget: Option<f64>,
    /// The ids of the vertices that the path visits, in this order.
    pub via: Vec<String>,
    /// The ids of the vertices and the arcs that the path does not use.
    pub avoid: Vec<String>,
    /// For an alternative, the most that its path may have of the work of each earlier path, as a share.
    pub overlap: Option<f64>,
    /// When the operations start.
    pub starts: Starts,
}

impl Rules {
    /// Those that bind the schedule.
    pub fn of_the_line(&self) -> shop_model::Rules {
        let rules = shop_model::Rules::default().order(self.order).no_wait(self.no_wait);
        rules.blocking(self.blocking).skip_zeros(self.skip_zeros)
    }

    /// Whether any binds the path.
    pub fn bind_the_route(&self) -> bool {
        self.budget.or(self.overlap).is_some() || !self.via.is_empty() || !self.avoid.is_empty()
    }

    /// Whether none was asked.
    pub fn is_empty(&self) -> bool {
        self.of_the_line().is_plain() && !self.bind_the_route() && self.starts == Starts::Early
    }
}

/// The rule that leaves no path, where the end points are joined.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(tag = "rule", rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Obstacle {
    /// Every path uses something that is to be avoided.
    Avoid,
    /// No path visits this via in its turn.
    Via {
        /// Its id.
        vertex: String,
    },
    /// No path visits all the vias in their order.
    Vias,
    /// No path that keeps the other rules holds every arc that has recorded work.
    Progress,
    /// Every path that keeps the other rules is over the budget.
    Budget {
        /// The cost of the cheapest such path that was found.
        #[cfg_attr(feature = "serde", serde(serialize_with = "super::json::figure"))]
        least_cost: f64,
        /// Whether no path is cheaper.
        is_least: bool,
    },
}

impl std::fmt::Display for Obstacle {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        const ONCE: &str = "without visiting a vertex twice";
        match self {
            Self::Avoid => write!(f, "every path uses something that is to be avoided"),
            Self::Via { vertex } => {
                write!(f, "no path reaches the via {vertex:?} in its turn and goes on {ONCE}")
            }
            Self::Vias => write!(f, "no path takes the vias in their order {ONCE}"),
            Self::Progress => write!(f, "no path holds every arc that has recorded work {ONCE}"),
            Self::Budget { least_cost, is_least } => {
                let claim =
                    if *is_least { "the least possible cost" } else { "the least cost found" };
                write!(f, "no path keeps to the budget; {claim} is {}", Figure(*least_cost))
            }
        }
    }
}

/// A route that was chosen without a look at the schedule, and then scheduled under the same rules.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Baseline {
    /// How it was chosen: `least-work` or `cheapest`.
    pub route: String,
    /// The makespan of the best schedule that was found for it.
    #[cfg_attr(feature = "serde", serde(serialize_with = "super::json::figure"))]
    pub makespan: f64,
    /// No schedule of this route is shorter.
    #[cfg_attr(feature = "serde", serde(serialize_with = "super::json::figure"))]
    pub lower_bound: f64,
    /// Its cost, where arcs have costs.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    #[cfg_attr(feature = "serde", serde(serialize_with = "super::json::optional_figure"))]
    pub cost: Option<f64>,
    /// Whether it is the solution's own path.
    pub is_chosen: bool,
}

impl Baseline {
    /// A route other than the solution's, without a cost.
    pub fn new(route: &str, makespan: f64, lower_bound: f64) -> Self {
        Self { route: route.to_owned(), makespan, lower_bound, cost: None, is_chosen: false }
    }
}
