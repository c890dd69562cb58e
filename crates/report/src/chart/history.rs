//! The best result and the lower bound over the time of the search.

use combined::Progress;
use combined::solution::Solution;
use maud::html;

use super::canvas::{Drawing, extent, polyline};
use super::plane::{Axis, Plane};
use crate::figures::seconds;

/// Time runs on a logarithmic axis, as most is gained in the first moments.
pub(crate) fn draw(solution: &Solution, width: f64, height: f64) -> Option<Drawing> {
    let moment = |seconds: f64| seconds.max(1e-6).log10();
    let series = |value: fn(&Progress) -> Option<f64>| -> Vec<[f64; 2]> {
        solution.history.iter().filter_map(|at| Some([moment(at.seconds), value(at)?])).collect()
    };
    // A bound of zero says only that none was known yet.
    let (best, bound) =
        (series(|at| at.best), series(|at| Some(at.lower_bound).filter(|&b| b > 0.0)));
    best.first().filter(|_| solution.front.is_none())?;
    let points = || best.iter().chain(&bound);
    let [first, end] = extent(points().map(|point| point[0]).chain([moment(solution.seconds)]));
    let range = [first.floor().min(end.floor() - 1.0), end + 0.1];
    let decades = (range[0] as i32..=range[1].floor() as i32).map(f64::from);
    let ticks = decades.rev().step_by(if end - first > 5.0 { 2 } else { 1 });
    let x = Axis { range, ticks: ticks.map(|at| (at, seconds(10f64.powf(at)))).collect() };
    let y = Axis::around(extent(points().map(|point| point[1])), height / 36.0);
    let plane = Plane::new(x, y, width, [26.0, height - 20.0]);
    let steps = |series: &[[f64; 2]]| {
        let until = series.iter().skip(1).map(|next| next[0]).chain([end]);
        let level =
            |(&[from, value], to): (&[f64; 2], f64)| [from, to].map(|at| plane.point(at, value));
        polyline(series.iter().zip(until).flat_map(level))
    };
    let shapes = html! {
        (plane.grid())
        @for (class, label, series, x) in [("best", "best found", &best, 2), ("bound", "lower bound", &bound, 112)] {
            path class={ "line " (class) } d={ (steps(series)) "M" (x) " 8h22" } {}
            text class="soft" x=(x + 29) y="12" { (label) }
        }
        @for (series, colour, radius) in [(&bound, "#d55e00", 5.5), (&best, "#2166ac", 3.5)] {
            @if let Some([x, y]) = series.last().map(|last| plane.point(end, last[1])) {
                circle cx=(x) cy=(y) r=(radius) fill=(colour) stroke="#fff" {}
            }
        }
    };
    Some(Drawing { width, height, shapes })
}
