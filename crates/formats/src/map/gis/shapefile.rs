//! Esri's Shapefile: the shapes in one file, and their attributes and their system in others.

use std::io::Cursor;

use pathshop_message::{Error, Result, counted, fault};
use pathshop_table_reader::{Reading, memory};
use shapefile::{Shape, ShapeReader};

use super::dbase::Attributes;
use super::{Layer, Wanted};
use crate::map::Geometry;

/// The first bytes of a `.shp` file.
pub(super) const MAGIC: &[u8] = &[0, 0, 0x27, 0x0a];
/// The number of bytes in its header.
pub(super) const HEADER: u64 = 100;

/// Gives the file with this extension that belongs to the Shapefile, if there is one.
type Parts<'a> = dyn FnMut(&str) -> Result<Option<Vec<u8>>> + 'a;

/// What a file with this header holds, if that is of use.
pub(super) fn holds(header: &[u8]) -> Option<Wanted> {
    /// The place of the shapes' type, whose last digit says what they are.
    const TYPE: usize = 32;
    match header.get(TYPE)? {
        3 | 13 | 23 => Some(Wanted::Lines),
        1 | 11 | 21 | 8 | 18 | 28 => Some(Wanted::Points),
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
    // After an edit, only the index tells which of the shapes in the file still count.
    let shapes = match part("shx")? {
        Some(index) => ShapeReader::with_shx(Cursor::new(main), Cursor::new(index)),
        None => ShapeReader::new(Cursor::new(main)),
    };
    let (mut shapes, mut records) =
        (shapes.map_err(damaged)?, attributes.iter().flat_map(Attributes::records));
    let mut count = 0;
    for shape in shapes.iter_shapes() {
        count += 1;
        let shape = shape.map_err(|error| damaged(error).at(format_args!("shape {count}")))?;
        match records.next() {
            Some(None) => {}
            fields => layer.add(geometry(&shape), &fields.flatten().unwrap_or_default())?,
        }
    }
    match attributes.as_ref().map(|it| it.count).filter(|&records| records != count) {
        None => Ok(layer),
        Some(records) => Err(fault!(
            "it has {} and its .dbf file has {}; export it again",
            counted(count, "shape"),
            counted(records, "record")
        )),
    }
}

fn damaged(cause: shapefile::Error) -> Error {
    fault!("the Shapefile is damaged or cut short ({cause}); export it again")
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
