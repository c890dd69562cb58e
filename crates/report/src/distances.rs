//! Distances along a route, in kilometres where the map tells them.

use pathshop_model::{DistanceUnit, Surveyor};

use crate::figures::amount;
use crate::view::{View, Walk};

/// A route shorter than so many metres is told in those.
const SHORT_ROUTE: f64 = 2000.0;

/// Measures the routes of a report, all in one unit.
pub(crate) struct Ruler<'a> {
    surveyor: Surveyor<'a>,
    is_in_kilometres: bool,
}

impl<'a> Ruler<'a> {
    /// The ruler, where there is a chosen route.
    pub(crate) fn of(view: &View<'a>) -> Option<Self> {
        let (walk, arcs) = (view.walk()?, view.walks.iter().flat_map(|walk| &walk.arcs));
        let surveyor = Surveyor::new(view.network?, arcs.copied());
        let is_long = surveyor.along(&walk.arcs)[walk.arcs.len()] >= SHORT_ROUTE;
        Some(Self {
            is_in_kilometres: is_long && surveyor.unit() == DistanceUnit::Metres,
            surveyor,
        })
    }

    /// Whether it tells lengths, rather than counting arcs.
    pub(crate) fn measures(&self) -> bool {
        self.surveyor.unit() != DistanceUnit::Arcs
    }

    /// The distance of each vertex of a route from its start.
    pub(crate) fn along(&self, walk: &Walk) -> Vec<f64> {
        let divisor = if self.is_in_kilometres { 1000.0 } else { 1.0 };
        self.surveyor.along(&walk.arcs).iter().map(|distance| distance / divisor).collect()
    }

    /// "612.3 km".
    pub(crate) fn length(&self, walk: &Walk) -> String {
        self.text(amount(self.along(walk)[walk.arcs.len()]))
    }

    /// Some figures with the symbol of the unit, where that has one.
    pub(crate) fn text(&self, figures: String) -> String {
        match self.symbol() {
            Some(symbol) => format!("{figures} {symbol}"),
            None => figures,
        }
    }

    pub(crate) fn symbol(&self) -> Option<&'static str> {
        let symbol = if self.is_in_kilometres { "km" } else { "m" };
        (self.surveyor.unit() == DistanceUnit::Metres).then_some(symbol)
    }

    /// The name of the unit in the plural.
    pub(crate) fn unit(&self) -> &'static str {
        match self.surveyor.unit() {
            DistanceUnit::Metres if self.is_in_kilometres => "kilometres",
            DistanceUnit::Metres => "metres",
            DistanceUnit::Arcs => "segments",
            _ => "units of the coordinates",
        }
    }
}
