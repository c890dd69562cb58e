//! The vertex nearest to a point that the user gives as `X,Y`.

use std::cell::{Cell, OnceCell};

use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::snap::around;
use crate::{Point, System};

/// DIMACS gives longitude and latitude in millionths of a degree.
const MICRODEGREES: f64 = 1e6;
/// A tree takes about as long to make as this many passes over all points, so the first questions
/// are answered without one.
const PASSES_BEFORE_A_TREE: usize = 16;

/// The answer to [`Positions::nearest`].
pub struct Nearest {
    /// The number that came with the nearest position.
    pub number: usize,
    /// How far away it is.
    pub distance: f64,
    /// Whether the distance is known to be in metres.
    pub is_in_metres: bool,
    /// Whether the point is far nearer to a position with its two numbers swapped.
    pub may_be_swapped: bool,
}

/// Numbered positions, among which the nearest to a point can be found.
pub struct Positions {
    all: Vec<GeomWithData<Point, usize>>,
    /// The system that the file states.
    stated: Option<System>,
    /// The system in which a point in degrees is compared with the positions.
    system: System,
    /// How many units of the positions make one degree.
    unit: f64,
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
    /// Takes each position with its number, and the system that their file states, if any.
    pub fn new(placed: impl Iterator<Item = (usize, Point)>, stated: Option<System>) -> Self {
        let all: Vec<_> = placed.map(|(number, point)| GeomWithData::new(point, number)).collect();
        let points = || all.iter().map(|placed| *placed.geom());
        let are_whole = points().flatten().all(|axis| axis.fract() == 0.0);
        let are_large = points().all(|[x, y]| x.abs().max(y.abs()) >= MICRODEGREES);
        let unit = if stated.is_none() && are_whole && are_large { MICRODEGREES } else { 1.0 };
        let system = match stated {
            Some(system) => system,
            None if are_whole && !are_large => System::Plane,
            None => System::of(points().map(|point| point.map(|axis| axis / unit))),
        };
        Self { all, stated, system, unit, passes: Cell::new(0), tree: OnceCell::new() }
    }

    /// The position nearest to a point, and the first of them where several are. It is `None`
    /// where there are no positions.
    pub fn nearest(&self, point: Point) -> Option<Nearest> {
        let is_degrees = |point: Point| System::of([point].into_iter()) == System::Degrees;
        let (system, unit) =
            if is_degrees(point) { (self.system, self.unit) } else { (System::Plane, 1.0) };
        let (number, distance) = self.search(point, system, unit)?;
        let swapped = Some([point[1], point[0]])
            .filter(|&swapped| system == System::Plane || is_degrees(swapped))
            .and_then(|swapped| self.search(swapped, system, unit));
        let agrees = |stated| is_degrees(point) == (stated == System::Degrees);
        Some(Nearest {
            number,
            distance,
            is_in_metres: system == System::Degrees || self.stated.is_some_and(agrees),
            may_be_swapped: swapped.is_some_and(|(_, other)| 10.0 * other < distance),
        })
    }

    /// The number of the nearest position, and its distance.
    fn search(&self, point: Point, system: System, unit: f64) -> Option<(usize, f64)> {
        /// The box that holds all candidates is this much wider than it need be, against rounding.
        const MARGIN: f64 = 1.001;
        let position = |placed: &GeomWithData<Point, usize>| placed.geom().map(|axis| axis / unit);
        // A local plane is exact enough to find the position, and far quicker than the ellipsoid.
        let [east, north] = system.scale_at(point);
        let gap = |[x, y]: Point| ((x - point[0]) * east).hypot((y - point[1]) * north);
        let least = |candidates: &mut dyn Iterator<Item = &GeomWithData<Point, usize>>| {
            let ranked = candidates.map(|it| (gap(position(it)), it.data, position(it)));
            ranked.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))
        };
        let by_tree = || {
            let tree = self.tree.get_or_init(|| RTree::bulk_load(self.all.clone()));
            let guess = tree.nearest_neighbor(point.map(|axis| axis * unit))?;
            let region = around(point, MARGIN * gap(position(guess)), system);
            let [low, high] = [region.lower(), region.upper()].map(|it| it.map(|axis| axis * unit));
            least(&mut tree.locate_in_envelope(rstar::AABB::from_corners(low, high)).chain([guess]))
        };
        self.passes.set(self.passes.get() + 1);
        let (_, number, found) = match self.passes.get() > PASSES_BEFORE_A_TREE {
            true => by_tree()?,
            false => least(&mut self.all.iter())?,
        };
        Some((number, system.distance(point, found)))
    }
}
