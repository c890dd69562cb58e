//! Two axes with their grid.

use maud::{Markup, html};

use super::canvas::px;
use crate::names::pixels;

/// A range of numbers with its labelled ticks.
pub(super) struct Axis {
    pub(super) range: [f64; 2],
    pub(super) ticks: Vec<(f64, String)>,
}

pub(super) struct Plane {
    x: Axis,
    y: Axis,
    left: f64,
    right: f64,
    top: f64,
    bottom: f64,
}

impl Axis {
    /// An axis with a margin around the numbers from `low` to `high`, and about `most` ticks.
    pub(super) fn around([low, high]: [f64; 2], most: f64) -> Self {
        let margin = match high - low {
            0.0 if high == 0.0 => 1.0,
            0.0 => 0.05 * high,
            span => 0.08 * span,
        };
        let range = [low - margin, high + margin];
        Self { range, ticks: crate::figures::ticks(range[0].max(0.0), range[1], most) }
    }

    pub(super) fn share(&self, value: f64) -> f64 {
        ((value - self.range[0]) / (self.range[1] - self.range[0])).clamp(0.0, 1.0)
    }
}

impl Plane {
    /// Fills `width`, from `top` down to `bottom`, with the labels of x below that.
    pub(super) fn new(x: Axis, y: Axis, width: f64, [top, bottom]: [f64; 2]) -> Self {
        let left = y.ticks.iter().map(|tick| pixels(&tick.1, 11.0)).fold(16.0, f64::max) + 8.0;
        Self { x, y, left, right: width - 22.0, top, bottom }
    }

    pub(super) fn point(&self, x: f64, y: f64) -> [f64; 2] {
        let x = self.left + self.x.share(x) * (self.right - self.left);
        [px(x), px(self.bottom - self.y.share(y) * (self.bottom - self.top))]
    }

    pub(super) fn grid(&self) -> Markup {
        html! {
            @for (value, label) in &self.x.ticks {
                @let [x, _] = self.point(*value, 0.0);
                line class="grid" x1=(x) x2=(x) y1=(self.top) y2=(self.bottom) {}
                text class="soft middle" x=(x) y=(self.bottom + 15.0) { (label) }
            }
            @for (value, label) in &self.y.ticks {
                @let [_, y] = self.point(0.0, *value);
                line class="grid" x1=(px(self.left)) x2=(self.right) y1=(y) y2=(y) {}
                text class="soft end" x=(px(self.left - 6.0)) y=(px(y + 4.0)) { (label) }
            }
        }
    }
}
