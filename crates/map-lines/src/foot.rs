//! The place on a line that is nearest to a point.

use crate::{Point, System};

/// Where a line comes nearest to a point.
#[derive(Clone, Copy, Debug)]
pub struct Foot {
    /// The place on the line.
    pub point: Point,
    /// How far it is from the point, on a plane that touches the earth there.
    pub metres: f64,
    /// The number of the line's last point before it.
    pub segment: usize,
}

impl Foot {
    /// Gives a function that finds the foot of a point on a line. A line without a segment has none.
    pub fn finder(point: Point, system: &System) -> impl Fn(&[Point]) -> Option<Self> {
        let scale = system.scale_at(point);
        move |line| {
            let approaches =
                line.windows(2).map(|it| closest(point, [it[0], it[1]], scale, system));
            let (segment, (metres, share)) =
                approaches.enumerate().min_by(|a, b| a.1.0.total_cmp(&b.1.0))?;
            let (start, step) = (line[segment], system.offset(line[segment], line[segment + 1]));
            Some(Self {
                point: [0, 1].map(|axis| start[axis] + share * step[axis]),
                metres,
                segment,
            })
        }
    }

    /// The share of the line's length that lies before it.
    pub fn share(&self, line: &[Point], system: &System) -> f64 {
        let before = system.exact_length(&[&line[..=self.segment], &[self.point]].concat());
        let share = before / system.exact_length(line);
        if share.is_finite() { share.min(1.0) } else { 0.0 }
    }
}

/// The metres from a point to a segment, and how far along it they are least. `scale` is the
/// system's near the point.
pub(crate) fn closest(
    point: Point,
    [start, end]: [Point; 2],
    scale: [f64; 2],
    system: &System,
) -> (f64, f64) {
    let [[x, y], [dx, dy]] = [system.offset(point, start), system.offset(start, end)]
        .map(|[east, north]| [east * scale[0], north * scale[1]]);
    let share = -(x * dx + y * dy) / (dx * dx + dy * dy);
    let share = if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.0 };
    ((x + share * dx).hypot(y + share * dy), share)
}
