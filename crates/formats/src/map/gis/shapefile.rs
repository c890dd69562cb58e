//! Esri's Shapefile: the shapes in one file, and their attributes and their system in others.

use std::io::Cursor;

use pathshop_message::{Error, Result, counted, fault};
use pathshop_table_reader::{Reading, memory};
use shapefile::{ReadableShape, Shape, ShapeType};

use super::dbase::Attributes;
use super::{Layer, Wanted, records};
use crate::map::Geometry;

/// The first bytes of a `.shp` file.
pub(super) const MAGIC: &[u8] = &[0, 0, 0x27, 0x0a];

const LINES: [ShapeType; 3] = [ShapeType::Polyline, ShapeType::PolylineM, ShapeType::PolylineZ];
const POINTS: [ShapeType; 3] = [ShapeType::Point, ShapeType::PointM, ShapeType::PointZ];
const MULTIPOINTS: [ShapeType; 3] =
    [ShapeType::Multipoint, ShapeType::MultipointM, ShapeType::MultipointZ];

/// Gives the file with this extension that belongs to the Shapefile, if there is one.
type Parts<'a> = dyn FnMut(&str) -> Result<Option<Vec<u8>>> + 'a;

/// What a file with this header holds, if that is of use.
pub(super) fn holds(header: &[u8]) -> Option<Wanted> {
    /// The place in the header of the type of the shapes.
    const TYPE: usize = 32;
    match shape_type(header.get(TYPE..)?)? {
        kind if LINES.contains(&kind) => Some(Wanted::Lines),
        kind if POINTS.contains(&kind) || MULTIPOINTS.contains(&kind) => Some(Wanted::Points),
        _ => None,
    }
}

pub(super) fn read(main: &[u8], part: &mut Parts, reading: &mut Reading) -> Result<Layer> {
    // A point takes 16 bytes in the file and 24 in memory.
    memory::need(2 * main.len())?;
    let mut text = |extension| -> Result<_> {
        let text = part(extension)?.map(|bytes| String::from_utf8_lossy(&bytes).trim().to_owned());
        Ok(text.filter(|text| !text.is_empty()))
    };
    let (crs, code_page) = (text("prj")?, text("cpg")?);
    let attributes = part("dbf")?;
    let bytes = main.len() + attributes.as_ref().map_or(0, Vec::len);
    let attributes = attributes
        .map(|bytes| Attributes::read(&bytes, code_page.as_deref(), reading))
        .transpose()?;
    if attributes.is_none() {
        reading.warn(
            "its .dbf file is missing, so it has no names and no one-way lines; keep the files of a \
             Shapefile together, or give them in one .zip",
        );
    }
    let names = attributes.as_ref().map(Attributes::names).unwrap_or_default();
    let mut layer = Layer::new(names, crs, bytes);
    let shapes = records::find(main, part("shx")?.as_deref()).ok_or_else(damaged)?;
    if let Some(attributes) = attributes.as_ref().filter(|it| it.count != shapes.len()) {
        return Err(fault!(
            "it has {} and its .dbf file has {}; export it again",
            counted(shapes.len(), "shape"),
            counted(attributes.count, "record")
        ));
    }
    let mut rows = attributes.iter().flat_map(Attributes::records);
    for (number, record) in (1_usize..).zip(shapes) {
        let fields = match rows.next() {
            // The shape of a deleted row goes with it.
            Some(None) => continue,
            fields => fields.flatten().unwrap_or_default(),
        };
        let shape = parse(record).ok_or_else(|| damaged().at(format_args!("shape {number}")))?;
        layer.add(geometry(&shape), &fields)?;
    }
    Ok(layer)
}

fn damaged() -> Error {
    fault!("the Shapefile is damaged or cut short; export it again")
}

/// The shape in a record, or `None` where that is damaged. One that is of no use is a null shape.
fn parse(record: &[u8]) -> Option<Shape> {
    match shape_type(record)? {
        kind if LINES.contains(&kind) => records::line_fits(record).then_some(())?,
        kind if POINTS.contains(&kind) => {}
        kind if MULTIPOINTS.contains(&kind) && records::points_of_multipoint(record)? == 1 => {}
        _ => return Some(Shape::NullShape),
    }
    Shape::read_from(&mut Cursor::new(record), record.len().try_into().ok()?).ok()
}

/// The type of shapes with which these bytes begin.
fn shape_type(bytes: &[u8]) -> Option<ShapeType> {
    ShapeType::from(i32::from_le_bytes(*bytes.first_chunk()?))
}

fn geometry(shape: &Shape) -> Geometry {
    fn lines<P>(parts: &[Vec<P>], point: fn(&P) -> [f64; 3]) -> Geometry {
        let mut geometry = Geometry::default();
        parts.iter().for_each(|part| geometry.add_line(part.iter().map(point).collect()));
        geometry
    }
    let point = match shape {
        Shape::Polyline(line) => return lines(line.parts(), |it| [it.x, it.y, f64::NAN]),
        Shape::PolylineM(line) => return lines(line.parts(), |it| [it.x, it.y, f64::NAN]),
        Shape::PolylineZ(line) => return lines(line.parts(), |it| [it.x, it.y, it.z]),
        Shape::Point(it) => Some([it.x, it.y]),
        Shape::PointM(it) => Some([it.x, it.y]),
        Shape::PointZ(it) => Some([it.x, it.y]),
        Shape::Multipoint(all) if let [it] = all.points() => Some([it.x, it.y]),
        Shape::MultipointM(all) if let [it] = all.points() => Some([it.x, it.y]),
        Shape::MultipointZ(all) if let [it] = all.points() => Some([it.x, it.y]),
        _ => None,
    };
    Geometry { point, ..Geometry::default() }
}
