//! The SVG element, and numbers fit for it.

use std::fmt::Write;

use maud::{Markup, html};

/// The look of every chart. Its rules apply within a `.pathshop` element only, so that a notebook
/// can show a picture inline.
pub(crate) const STYLE: &str = include_str!("charts.css");

/// A piece of SVG with its size in pixels.
pub(crate) struct Drawing {
    pub(crate) width: f64,
    pub(crate) height: f64,
    pub(crate) shapes: Markup,
}

impl Drawing {
    /// An element that scales with its container.
    pub(crate) fn element(&self, label: &str) -> Markup {
        html! {
            svg class="pathshop" role="img" aria-label=(label)
                viewBox={ "0 0 " (px(self.width)) " " (px(self.height)) } { (self.shapes) }
        }
    }
}

/// A length to a tenth of a pixel.
pub(crate) fn px(length: f64) -> f64 {
    // Adding zero turns a negative zero into zero.
    (length * 10.0).round() / 10.0 + 0.0
}

/// The `d` of a line through the points, without those less than a pixel from the one before.
pub(crate) fn polyline(points: impl IntoIterator<Item = [f64; 2]>) -> String {
    let (mut data, mut last) = (String::new(), None::<[f64; 2]>);
    let mut points = points.into_iter().peekable();
    while let Some([x, y]) = points.next() {
        let moved = last.is_none_or(|[a, b]| (x - a).abs() + (y - b).abs() >= 1.0);
        if moved || points.peek().is_none() {
            let _ = write!(data, "{}{} {}", if last.is_none() { 'M' } else { 'L' }, px(x), px(y));
            last = Some([x, y]);
        }
    }
    data
}

/// The least and the greatest of some numbers.
pub(crate) fn extent(numbers: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let widen = |[low, high]: [f64; 2], number: f64| [low.min(number), high.max(number)];
    numbers.into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], widen)
}
