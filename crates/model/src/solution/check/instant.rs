//! A time of a schedule, as the solution states it and as it truly is.

use bigdecimal::BigDecimal;

use super::exact::{Leeway, decimal, nearest};

#[derive(Clone, Default)]
pub(super) struct Instant {
    /// What adding the stated floats gives.
    pub(super) stated: f64,
    pub(super) exact: BigDecimal,
    /// How far the solution's own exact time may lie from `exact`. It is zero unless the instant
    /// follows from a start that is known only as a float.
    pub(super) blur: f64,
}

impl Instant {
    /// A time that the instance gives.
    pub(super) fn given(time: f64) -> Self {
        Self { stated: time, exact: decimal(time), blur: 0.0 }
    }

    /// The instant that is exactly this, and follows from another.
    pub(super) fn following(&self, exact: BigDecimal) -> Self {
        Self { stated: nearest(&exact), exact, blur: self.blur }
    }

    pub(super) fn plus(&self, time: f64) -> Self {
        Self { stated: self.stated + time, exact: &self.exact + decimal(time), blur: self.blur }
    }

    /// Moves on to another instant, where that is later.
    pub(super) fn raise_to(&mut self, other: &Self) {
        (self.stated, self.blur) = (self.stated.max(other.stated), self.blur.max(other.blur));
        if self.exact < other.exact {
            self.exact.clone_from(&other.exact);
        }
    }

    /// Whether a figure is right for this instant.
    pub(super) fn is(&self, figure: f64, leeway: Leeway) -> bool {
        let is_within_blur =
            || nearest(&(&self.exact - decimal(figure)).abs()) <= self.blur + spacing(figure);
        leeway.accepts(figure, &self.exact, self.stated)
            || self.blur > 0.0 && figure.is_finite() && is_within_blur()
    }

    /// Whether a finite figure is too early for this instant.
    pub(super) fn is_after(&self, figure: f64, leeway: Leeway) -> bool {
        decimal(figure) < self.exact && !self.is(figure, leeway)
    }
}

/// The distance between the floats around a finite figure.
pub(super) fn spacing(figure: f64) -> f64 {
    let size = figure.abs();
    if size < f64::MAX { size.next_up() - size } else { size - size.next_down() }
}
