//! The vertex nearest to a point that the user gives as `X,Y`.

use std::cell::{Cell, OnceCell};

use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::snap::around;
use crate::{Extent, Point, System};

/// A tree takes about as long to make as this many passes over all points, so the first questions
/// are answered without one.
const PASSES_BEFORE_A_TREE: usize = 16;
/// Another reading of a point's numbers is likelier where it is this many times as near.
const FAR_NEARER: f64 = 10.0;
/// A point within this many metres of even the smallest map is taken as it stands.
const LEAST_REACH: f64 = 1000.0;

/// The answer to [`Positions::nearest`].
#[derive(Clone, Copy)]
pub struct Nearest {
    /// The number that came with the nearest position.
    pub number: usize,
    /// How far away it is.
    pub distance: f64,
}

/// The answer to [`Positions::meant_by`].
#[derive(Clone, Copy)]
pub struct Meant {
    /// The point in the system of the positions.
    pub point: Point,
    /// The position that is nearest to it.
    pub nearest: Nearest,
    /// Whether its two numbers have been swapped.
    pub is_swapped: bool,
    /// Whether they have not, though the point would then be far nearer to a position.
    pub may_be_swapped: bool,
}

/// Numbered positions, among which the nearest to a point can be found.
pub struct Positions {
    all: Vec<GeomWithData<Point, usize>>,
    system: System,
    /// A point within this distance of a position is on the map.
    reach: f64,
    passes: Cell<usize>,
    tree: OnceCell<RTree<GeomWithData<Point, usize>>>,
}

/// Reads `X,Y`, also in brackets as Python prints a pair.
pub fn parse_point(text: &str) -> Option<Point> {
    let (x, y) = text.trim_matches(['(', ')', '[', ']']).split_once(',')?;
    let [x, y] = [x, y].map(|axis| axis.trim().parse().ok().filter(|axis: &f64| axis.is_finite()));
    Some([x?, y?])
}

impl Positions {
    /// Takes each position with its number.
    pub fn new(placed: impl Iterator<Item = (usize, Point)>, system: System) -> Self {
        let all: Vec<_> = placed.map(|(number, point)| GeomWithData::new(point, number)).collect();
        let extent: Extent = all.iter().map(|placed| *placed.geom()).collect();
        let reach = extent.diagonal(&system).max(LEAST_REACH);
        Self { all, system, reach, passes: Cell::new(0), tree: OnceCell::new() }
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// The point that a person means by two numbers, unless they make no point at all.
    ///
    /// They are coordinates of the positions' system. Where that puts them off the map, they may be
    /// a longitude and a latitude, and they may be in the other order.
    pub fn meant_by(&self, [x, y]: Point) -> Option<Meant> {
        let system = &self.system;
        let reading = |point: Point, is_swapped: bool| {
            let own = Some(point).filter(|&point| system.holds(point));
            let converted = system.at_degrees(point).filter(|_| !system.is_geographic());
            let meant = |point| {
                let nearest = self.nearest(point)?;
                Some(Meant { point, nearest, is_swapped, may_be_swapped: false })
            };
            match (own.and_then(meant), converted.and_then(meant)) {
                (Some(own), Some(converted)) if self.is_likelier(&converted, &own) => {
                    Some(converted)
                }
                (own, converted) => own.or(converted),
            }
        };
        let (own, swapped) = (reading([x, y], false), reading([y, x], true));
        let Some((own, swapped)) = own.zip(swapped) else { return own.or(swapped) };
        let is_on_the_map = system.is_on_earth() && swapped.nearest.distance <= self.reach;
        let may_be_swapped = FAR_NEARER * swapped.nearest.distance < own.nearest.distance;
        Some(match is_on_the_map && self.is_likelier(&swapped, &own) {
            true => swapped,
            false => Meant { may_be_swapped, ..own },
        })
    }

    fn is_likelier(&self, other: &Meant, first: &Meant) -> bool {
        first.nearest.distance > self.reach.max(FAR_NEARER * other.nearest.distance)
    }

    /// The position nearest to a point, and the first of them where several are. It is `None`
    /// where there are no positions.
    pub fn nearest(&self, point: Point) -> Option<Nearest> {
        /// The box that holds all candidates is this much wider than it need be, against rounding.
        const MARGIN: f64 = 1.001;
        // A local plane is exact enough to find the position, and far quicker than the ellipsoid.
        let scale = self.system.scale_at(point);
        let gap = |other: &Point| {
            let [east, north] = self.system.offset(point, *other);
            (east * scale[0]).hypot(north * scale[1])
        };
        let least = |candidates: &mut dyn Iterator<Item = &GeomWithData<Point, usize>>| {
            let ranked = candidates.map(|it| (gap(it.geom()), it.data, *it.geom()));
            ranked.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))
        };
        let by_tree = || {
            let tree = self.tree.get_or_init(|| RTree::bulk_load(self.all.clone()));
            let guess = tree.nearest_neighbor(point)?;
            let region = around(point, MARGIN * gap(guess.geom()), &self.system);
            least(&mut tree.locate_in_envelope(region).chain([guess]))
        };
        self.passes.set(self.passes.get() + 1);
        let (_, number, found) = match self.passes.get() > PASSES_BEFORE_A_TREE {
            true => by_tree()?,
            false => least(&mut self.all.iter())?,
        };
        Some(Nearest { number, distance: self.system.distance(point, found) })
    }
}
