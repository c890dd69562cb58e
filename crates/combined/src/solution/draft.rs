//! A solution before the paths of its Pareto front are named.

use pathshop_message::{Dialect, Message};

use super::{Point, Route, Solution};
use crate::{Instance, Network};

/// A solution whose Pareto front is still in the numbers of vertices and arcs. Naming a large front
/// takes a string for each arc of each path, which the Python package puts off until it is asked.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Draft {
    /// All but the paths in [`Draft::paths`].
    pub solution: Solution,
    /// The solution's warnings with typed hints, for the Python package to word.
    pub messages: Vec<Message>,
    pub(super) front: Option<minmax_path::Outcome<usize, usize>>,
}

impl Draft {
    pub(super) fn warn(&mut self, warning: Option<Message>) {
        self.solution.warnings.extend(warning.iter().map(|it| it.worded(Dialect::CommandLine)));
        self.messages.extend(warning);
    }

    /// The paths of the front that the solution lacks.
    pub fn paths(&self) -> &[minmax_path::Path<usize, usize>] {
        self.front.as_ref().map_or(&[], minmax_path::Outcome::front)
    }

    /// The whole solution, given the instance that was solved.
    pub fn named(mut self, instance: &Instance) -> Solution {
        if let (Some(front), Instance::Network(network)) = (&self.front, instance) {
            let points = front.front().iter().map(|path| point(network, path));
            self.solution.front = Some(points.collect());
        }
        self.solution
    }
}

impl From<Solution> for Draft {
    fn from(solution: Solution) -> Self {
        Self { solution, messages: Vec::new(), front: None }
    }
}

pub(super) fn point(network: &Network, path: &minmax_path::Path<usize, usize>) -> Point {
    Point::new(Route::new(network, path.vertices(), path.arcs()), path.totals().to_vec())
}
