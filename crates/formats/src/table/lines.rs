//! The lines of a table's rows: their shapes, their lengths and their pieces.

use std::borrow::Cow;
use std::collections::HashMap;

use pathshop_map_lines::{Joined, Piece, Point, System, join, key};
use pathshop_message::{Result, counted, fault, hint, listed, message};
use pathshop_model::NetworkBuilder;
use pathshop_table_reader::cell::{Shape, parse_wkt};
use pathshop_table_reader::names::LENGTH;
use pathshop_table_reader::{Reading, Role, Roles, Row, Sheet, Times, memory};
use ticks::Exact;

/// A point in the tables that join the lines, in its piece, and in the network.
const BYTES_PER_POINT: usize = 200;

/// What a file holds of a map, apart from the lines' properties.
#[derive(Default)]
pub(crate) struct Map {
    /// The shape of each row of the table of properties, in the order of the rows.
    pub(crate) shapes: Vec<Shape>,
    /// Named points, which give their names to the vertices that they lie on.
    pub(crate) places: Vec<(Point, String)>,
    /// Whether the file says that its coordinates are no degrees.
    pub(crate) is_projected: bool,
}

pub(super) struct Lines<'a> {
    /// The shape of each row of data.
    shapes: Vec<Cow<'a, Shape>>,
    places: &'a [(Point, String)],
    pub(super) system: System,
    /// Whether a time needs the lengths, which are slow to work out.
    needs_length: bool,
    /// The pieces, and the number of each row's first line, if the lines join by their points.
    joined: Option<(Joined, Vec<usize>)>,
    /// The position of each end point, if the table names them.
    positions: HashMap<String, Point>,
}

/// A row's line, or a piece of it between two junctions.
pub(super) struct Stretch<'a> {
    pub(super) points: Cow<'a, [Point]>,
    pub(super) metres: Option<f64>,
    /// The ids of its ends, where the lines join by their points.
    pub(super) ends: [String; 2],
    /// Its place among its row's pieces, from 1, if there are several.
    pub(super) number: Option<usize>,
    /// The shares of the row's length at which it starts and ends.
    span: [f64; 2],
}

impl<'a> Lines<'a> {
    /// Gathers the lines of a table, or gives `None` if it has none.
    pub(super) fn of(
        sheet: &Sheet,
        roles: &Roles,
        map: Option<&'a Map>,
        must_join: bool,
        times: &Times,
        reading: &mut Reading,
    ) -> Result<Option<Self>> {
        let shapes: Vec<Cow<Shape>> = match (map, roles.find(Role::Geometry)) {
            (Some(map), _) => {
                sheet.body().map(|row| Cow::Borrowed(&map.shapes[row.number - 1])).collect()
            }
            (None, Some(column)) => from_text(sheet, column, must_join)?,
            (None, None) => return Ok(None),
        };
        let points = || shapes.iter().flat_map(|shape| shape.iter().flatten().copied());
        let system = if map.is_some_and(|map| map.is_projected) {
            System::Plane
        } else {
            System::of(points())
        };
        let needs_length =
            times.length.is_some_and(|length| times.machines.used().contains(&length));
        if system == System::Plane && (needs_length || reading.options.snap.is_some()) {
            reading.warn(message!(
                "its coordinates are no degrees, so {LENGTH} and {} take them as metres on a \
                 plane",
                hint!("snap")
            ));
        }
        let mut joined = None;
        if must_join {
            memory::need(points().count() * BYTES_PER_POINT)?;
            reading.heed("snap");
            let lines: Vec<&[Point]> =
                shapes.iter().flat_map(|shape| shape.iter().map(Vec::as_slice)).collect();
            let firsts = shapes
                .iter()
                .scan(0, |next, shape| Some(std::mem::replace(next, *next + shape.len())));
            joined =
                Some((join(&lines, reading.options.snap.unwrap_or(0.0), system), firsts.collect()));
        }
        let places = map.map_or(&[][..], |map| &map.places);
        let lines =
            Self { shapes, places, system, needs_length, joined, positions: HashMap::new() };
        lines.warn_of_shares(times, reading);
        Ok(Some(lines))
    }

    fn pieces_of(&self, at: usize) -> impl Iterator<Item = &Piece> + Clone {
        let own = self.joined.iter().flat_map(move |(joined, firsts)| {
            &joined.pieces[firsts[at]..][..self.shapes[at].len()]
        });
        own.flatten()
    }

    /// The arcs of the row at this place, where the lines join by their points.
    pub(super) fn pieces(&self, at: usize) -> Vec<Stretch<'_>> {
        let count = self.pieces_of(at).count();
        let length = |piece: &Piece| {
            if self.needs_length || count > 1 { self.system.length(&piece.points) } else { 0.0 }
        };
        let lengths: Vec<f64> = self.pieces_of(at).map(length).collect();
        let (whole, mut done): (f64, f64) = (lengths.iter().sum(), 0.0);
        let share = |metres: f64, pieces: usize| {
            if whole > 0.0 { metres / whole } else { pieces as f64 / count as f64 }
        };
        let mut stretches = Vec::new();
        for (number, (piece, metres)) in self.pieces_of(at).zip(lengths.iter().copied()).enumerate()
        {
            stretches.push(Stretch {
                points: piece.points.as_slice().into(),
                metres: Some(metres),
                ends: piece.ends.map(vertex_id),
                number: (count > 1).then_some(number + 1),
                span: [share(done, number), share(done + metres, number + 1)],
            });
            done += metres;
        }
        stretches
    }

    /// The line of the row at this place. Given the row's `ends`, it is turned to lead from the first
    /// to the second, and they get its end points as their positions.
    pub(super) fn whole(&mut self, at: usize, ends: Option<[&str; 2]>) -> Option<Stretch<'static>> {
        let mut points = self.shapes[at].concat();
        let [first, last] = [*points.first()?, *points.last()?];
        let lies_at =
            |end: usize, point| ends.and_then(|ends| self.positions.get(ends[end])) == Some(&point);
        if (lies_at(0, last) || lies_at(1, first)) && !lies_at(0, first) && !lies_at(1, last) {
            points.reverse();
        }
        for (end, point) in ends.into_iter().flatten().zip([points[0], points[points.len() - 1]]) {
            if !self.positions.contains_key(end) {
                self.positions.insert(end.to_owned(), point);
            }
        }
        let millimetres = |line: &Vec<Point>| (self.system.length(line) * 1000.0).round();
        let metres = self
            .needs_length
            .then(|| self.shapes[at].iter().map(millimetres).sum::<f64>() / 1000.0);
        Some(Stretch {
            points: points.into(),
            metres,
            ends: Default::default(),
            number: None,
            span: [0.0, 1.0],
        })
    }

    fn warn_of_shares(&self, times: &Times, reading: &mut Reading) {
        let name = |slot: usize| {
            let cost = (times.machines.slots().cost == Some(slot)).then_some("cost");
            times.machines.names().get(slot).map(String::as_str).or(cost)
        };
        let shared = (0..times.machines.width()).filter(|&slot| is_shared(times, slot));
        let shared: Vec<_> = shared.filter_map(name).collect();
        let cut = (0..self.shapes.len()).filter(|&at| self.pieces_of(at).nth(1).is_some()).count();
        if cut > 0 && !shared.is_empty() {
            reading.warn(message!(
                "junctions cut {} into several arcs, which share {} by their lengths",
                counted(cut, "line"),
                listed(shared)
            ));
        }
    }

    /// Gives the vertices their names, and their positions unless the table has its own.
    pub(super) fn finish(
        self,
        builder: &mut NetworkBuilder,
        has_positions: bool,
        reading: &mut Reading,
    ) {
        let joined = self.joined.into_iter().flat_map(|(joined, _)| joined.positions);
        let joined = joined.enumerate().map(|(vertex, point)| (vertex_id(vertex), point));
        let mut names: HashMap<_, _> =
            self.places.iter().map(|(point, name)| (key(*point), (name, false))).collect();
        for (id, point) in joined.chain(self.positions) {
            if !has_positions {
                builder.position(&id, point);
            }
            if let Some((name, is_used)) = names.get_mut(&key(point)) {
                builder.name(&id, name);
                *is_used = true;
            }
        }
        if let unused @ 1.. = names.values().filter(|(_, is_used)| !is_used).count() {
            let points = counted(unused, "named point");
            reading
                .warn(message!("no line ends at {points}; give such a place by its coordinates"));
        }
    }
}

fn vertex_id(vertex: usize) -> String {
    format!("v{}", vertex + 1)
}

/// Reads a column of well-known text. Unless the lines are needed, a row may do without one.
fn from_text(sheet: &Sheet, column: usize, is_needed: bool) -> Result<Vec<Cow<'static, Shape>>> {
    // The points are held here and in the network, each time in about the bytes of their text.
    memory::need(sheet.body().map(|row| 3 * row.get(column).len() + size_of::<Shape>()).sum())?;
    let shape = |row: Row| match parse_wkt(row.get(column)) {
        None if is_needed => {
            let error = fault!("this is no line; write it like LINESTRING (0 0, 1 1)");
            Err(error.at(sheet.place(row, column)))
        }
        shape => Ok(Cow::Owned(shape.unwrap_or_default())),
    };
    sheet.body().map(shape).collect()
}

/// A time or a cost that comes from a line's properties, and not from its length, is of the whole
/// line.
fn is_shared(times: &Times, machine: usize) -> bool {
    let mut columns = times.machines.columns_of(machine).peekable();
    times.machines.slots().adds_up(machine)
        && columns.peek().is_some()
        && columns.all(|column| Some(column) != times.length)
}

impl Stretch<'_> {
    /// Makes the times of a whole line those of this piece. The pieces' times add up to the whole.
    pub(super) fn share_out(&self, times: &Times, values: &mut [f64]) {
        /// A piece's time keeps this many digits of the whole's.
        const DIGITS: i32 = 6;
        for (machine, whole) in values.iter_mut().enumerate() {
            if self.number.is_none() || !whole.is_normal() || !is_shared(times, machine) {
                continue;
            }
            let step: f64 =
                format!("1e{}", whole.log10().floor() as i32 + 1 - DIGITS).parse().unwrap_or(1.0);
            let [start, end] = self.span.map(|share| match (*whole * share / step).round() {
                steps if share < 1.0 && steps * step < *whole => {
                    Exact::of(steps).times(Exact::of(step))
                }
                _ => Exact::of(*whole),
            });
            *whole = end.plus(start.times(Exact::of(-1.0))).to_f64().max(0.0);
        }
    }
}
