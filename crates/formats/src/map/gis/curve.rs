//! Circular arcs as lines of many points.

use std::f64::consts::TAU;

/// A circular arc becomes a point for each degree, which shortens it by 13 millionths.
const STEPS_IN_A_CIRCLE: f64 = 360.0;

/// A point with its height, which is NaN where it has none.
pub(super) type Spot = [f64; 3];

/// The points between the ends of the circular arc through these three. Where the three lie in a
/// row, the arc is a straight line, and where it ends at its start, it is a whole circle.
pub(super) fn within_arc([start, middle, end]: [Spot; 3]) -> Vec<Spot> {
    /// Points whose directions from the start differ by a sine below this lie in a row.
    const STRAIGHT: f64 = 1e-7;
    // All that follows is relative to the start.
    let [[ax, ay], [bx, by]] = [middle, end].map(|it| [it[0] - start[0], it[1] - start[1]]);
    let (cross, a, b) = (ax * by - ay * bx, ax * ax + ay * ay, bx * bx + by * by);
    let (centre, sweep) = if b == 0.0 {
        ([ax / 2.0, ay / 2.0], TAU)
    } else if cross.abs() > STRAIGHT * (a * b).sqrt() {
        let [x, y] = [by * a - ay * b, ax * b - bx * a].map(|it| it / (2.0 * cross));
        let turn = ((by - y).atan2(bx - x) - (-y).atan2(-x)).rem_euclid(TAU);
        ([x, y], if cross > 0.0 { turn } else { turn - TAU })
    } else {
        return vec![middle];
    };
    let (radius, first) = (centre[0].hypot(centre[1]), (-centre[1]).atan2(-centre[0]));
    let steps = (sweep.abs() / TAU * STEPS_IN_A_CIRCLE).ceil();
    let point = |step: usize| {
        let share = step as f64 / steps;
        let (sine, cosine) = (first + share * sweep).sin_cos();
        let height = start[2] + share * (end[2] - start[2]);
        [start[0] + centre[0] + radius * cosine, start[1] + centre[1] + radius * sine, height]
    };
    (1..steps as usize).map(point).collect()
}
