//! How far a set of points reaches.

use crate::{Point, System};

/// The outermost of some points, which stand for all in questions of range.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extent {
    /// For each axis, the point that is lowest on it and the one that is highest.
    outermost: Option<[[Point; 2]; 2]>,
}

impl FromIterator<Point> for Extent {
    fn from_iter<I: IntoIterator<Item = Point>>(points: I) -> Self {
        let mut outermost = None;
        for point in points {
            for (axis, [low, high]) in
                outermost.get_or_insert([[point; 2]; 2]).iter_mut().enumerate()
            {
                if point[axis] < low[axis] {
                    *low = point;
                } else if point[axis] > high[axis] {
                    *high = point;
                }
            }
        }
        Self { outermost }
    }
}

impl Extent {
    /// The outermost points. There are none where the set is empty.
    pub fn points(self) -> impl Iterator<Item = Point> {
        self.outermost.into_iter().flatten().flatten()
    }

    /// Whether a system has all these points.
    pub fn fits(self, system: &System) -> bool {
        self.points().all(|point| system.holds(point))
    }

    /// The extent of the same points with their two numbers swapped.
    #[must_use]
    pub fn swapped(self) -> Self {
        self.points().map(|[x, y]| [y, x]).collect()
    }

    /// The metres across the box that holds the points.
    pub fn diagonal(self, system: &System) -> f64 {
        let across =
            |[x, y]: [[Point; 2]; 2]| system.distance([x[0][0], y[0][1]], [x[1][0], y[1][1]]);
        self.outermost.map_or(0.0, across)
    }
}
