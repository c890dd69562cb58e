//! An edge's name, length and shape among its attributes.

use std::borrow::Cow;

use pathshop_map_lines::Point;
use pathshop_message::{Result, counted, hint, message};
use pathshop_model::NetworkBuilder;
use pathshop_table_reader::cell::{fold, parse_wkt, trim};
use pathshop_table_reader::names::LENGTH;
use pathshop_table_reader::{Machines, Reading};

use crate::map::streets;

/// A shape belongs to another map where it misses its vertices by this many times its length.
const FAR_OFF: f64 = 100.0;

/// The attributes that hold an edge's name, length and shape.
pub(crate) struct EdgeColumns {
    names: Vec<usize>,
    length: Option<usize>,
    geometry: Option<usize>,
    /// The number of shapes so far that lie far from the vertices of their edges.
    strays: usize,
}

pub(crate) struct EdgeDetails {
    name: String,
    metres: Option<f64>,
    shape: Vec<Point>,
}

impl EdgeColumns {
    pub(crate) fn of(
        columns: &[String],
        machines: &Machines,
        reading: &mut Reading,
    ) -> Result<Self> {
        let find = |wanted: &str| columns.iter().position(|name| fold(name) == fold(wanted));
        let length = find(LENGTH).filter(|_| machines.names().iter().all(|name| name != LENGTH));
        Ok(Self {
            names: streets::columns(columns, reading)?,
            length,
            geometry: find("geometry"),
            strays: 0,
        })
    }

    pub(crate) fn has(&self, column: usize) -> bool {
        [self.length, self.geometry].contains(&Some(column)) || self.names.contains(&column)
    }

    /// The details of an edge, given the text of each of its attributes. Any attribute may hold
    /// anything, so a value that does not fit is passed over.
    #[inline]
    pub(crate) fn read<'a>(
        &self,
        text: impl Fn(usize) -> Option<Cow<'a, str>>,
    ) -> Option<Box<EdgeDetails>> {
        if self.names.is_empty() && self.length.is_none() && self.geometry.is_none() {
            return None;
        }
        let names: Vec<_> = self.names.iter().filter_map(|&column| text(column)).collect();
        let shape = self.geometry.and_then(|column| parse_wkt(trim(&text(column)?)));
        Some(Box::new(EdgeDetails {
            name: streets::joined(names.iter().map(|name| trim(name))).into_owned(),
            metres: self.length.and_then(|column| trim(&text(column)?).parse().ok()),
            shape: shape.iter().flatten().flatten().map(|&[x, y, _]| [x, y]).collect(),
        }))
    }

    /// Gives the details to the arc that was added last, which joins the vertices with these ids.
    #[inline]
    pub(crate) fn describe(
        &mut self,
        details: Option<&EdgeDetails>,
        ends: [&str; 2],
        builder: &mut NetworkBuilder,
    ) {
        let Some(EdgeDetails { name, metres, shape }) = details else { return };
        builder.arc_name(name);
        metres.inspect(|&metres| _ = builder.length(metres));
        let &[first, .., last] = shape.as_slice() else { return };
        let [Some(from), Some(to)] = ends.map(|id| builder.position_of(id)) else { return };
        let gap = |a: Point, b: Point| (a[0] - b[0]).hypot(a[1] - b[1]);
        // The shape of an undirected edge may run either way.
        let [ahead, back] = [gap(from, first) + gap(to, last), gap(from, last) + gap(to, first)];
        let length: f64 = shape.windows(2).map(|pair| gap(pair[0], pair[1])).sum();
        // A shape may miss its vertices a little, where OSMnx has merged junctions. One that misses
        // them by far is in another coordinate system.
        if ahead.min(back) > FAR_OFF * length.max(gap(from, to)) {
            self.strays += 1;
        } else if back < ahead {
            builder.shape(shape.iter().rev().copied());
        } else {
            builder.shape(shape.iter().copied());
        }
    }

    pub(crate) fn warn(&self, reading: &mut Reading) {
        if self.strays > 0 {
            reading.warn(message!(
                "the geometry of {} lies far from the nodes, and is not used; if it has other \
                 coordinates than their longitudes and latitudes, name its system with {}",
                counted(self.strays, "edge"),
                hint!("crs")
            ));
        }
    }
}
