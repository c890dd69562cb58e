//! How time becomes length in a Gantt chart.

use super::canvas::px;

/// The page zooms by doubling, this many times. What has the class `zN` shows from level N on,
/// and what has `atN` at that level only.
const ZOOMS: u8 = 6;

#[derive(Clone, Copy)]
pub(super) struct TimeScale {
    /// The time at the right edge.
    pub(super) span: f64,
    pub(super) width: f64,
    /// Whether lengths are shares of a width that the page may stretch.
    pub(super) zoomable: bool,
}

impl TimeScale {
    pub(super) fn length(self, time: f64) -> String {
        let share = time / self.span;
        if self.zoomable {
            format!("{}%", (share * 1e5).round() / 1e3)
        } else {
            px(share * self.width).to_string()
        }
    }

    pub(super) fn levels(self) -> impl Iterator<Item = u8> {
        0..=if self.zoomable { ZOOMS } else { 0 }
    }

    /// The first level of zoom at which this much time is so many pixels long.
    fn level_for(self, time: f64, pixels: f64) -> Option<u8> {
        self.levels().find(|level| time / self.span * self.width * f64::from(1 << level) >= pixels)
    }

    /// The class of a label that shows as soon as this much time has room for it, if it ever has.
    pub(super) fn class_of_tag(self, time: f64, label: &str) -> Option<String> {
        let level = self.level_for(time, crate::names::pixels(label, 11.0) + 2.0)?;
        Some(if level == 0 { "tag".into() } else { format!("tag z{level}") })
    }
}
