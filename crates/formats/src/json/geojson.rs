//! GeoJSON: each line is a row of a table, with its properties as the columns.

use pathshop_map_lines::{Point, System};
use pathshop_message::{Result, counted, fault, message};
use pathshop_table_reader::cell::Shape;
use pathshop_table_reader::names::{Detail, vertex_detail};
use pathshop_table_reader::{Kind, Reading, memory};

use super::records::Records;
use super::value::{Object, Value};
use crate::draft::Draft;
use crate::table::{self, Map};

/// The ways to say "longitude and latitude" in the `crs` of older files: WGS 84, ETRS89 and NAD83.
const DEGREES: [&str; 5] = ["CRS84", "CRS83", "4326", "4258", "4269"];

pub(super) fn is_geojson(object: &Object) -> bool {
    const TYPES: [&str; 6] = [
        "FeatureCollection",
        "Feature",
        "GeometryCollection",
        "LineString",
        "MultiLineString",
        "Topology",
    ];
    object.get("type").and_then(Value::string).is_some_and(|name| TYPES.contains(&&*name))
}

/// A collection, one feature or a bare geometry.
pub(super) fn read(object: &Object, reading: &mut Reading) -> Result<Draft> {
    if object.get("objects").is_some() && object.get("arcs").is_some() {
        return Err(fault!(
            "it is TopoJSON, which is not read; convert it with `ogr2ogr lines.geojson FILE`"
        ));
    }
    let mut features = Features::new(object.document_bytes())?;
    match object.get("features") {
        Some(list) => list.each_object(|_, feature| features.add(feature))?,
        None => features.add(object)?,
    }
    let is_degrees = |crs: Value| DEGREES.iter().any(|name| crs.text().contains(name));
    let is_other = object.get("crs").is_some_and(|crs| !is_degrees(crs));
    features.map.is_projected = is_other && features.is_out_of_range();
    if is_other && !features.map.is_projected {
        reading.warn(
            "its \"crs\" is not WGS 84, but its coordinates are small enough for degrees and are read \
             so; if they are not, transform them with `ogr2ogr -t_srs EPSG:4326`",
        );
    }
    features.finish(reading)
}

/// A list of features with nothing around it.
pub(super) fn read_list(list: Value, reading: &mut Reading) -> Result<Draft> {
    let mut features = Features::new(list.text().len())?;
    list.each_object(|_, feature| features.add(feature))?;
    features.finish(reading)
}

struct Features<'a> {
    records: Records<'a>,
    map: Map,
    /// The features that are neither lines nor named points.
    others: usize,
}

impl<'a> Features<'a> {
    fn new(bytes: usize) -> Result<Self> {
        // A point takes 16 bytes, and seldom fewer than 8 as text.
        memory::need(2 * bytes)?;
        Ok(Self { records: Records::new("line feature", bytes), map: Map::default(), others: 0 })
    }

    fn add(&mut self, feature: &Object<'a>) -> Result<()> {
        let properties = feature.get("properties").map(Value::object).transpose()?;
        let (mut shape, mut place) = (Shape::new(), None);
        match feature.get("geometry") {
            Some(geometry) => gather(&geometry.object()?, &mut shape, &mut place)?,
            None => gather(feature, &mut shape, &mut place)?,
        }
        let members = || properties.iter().flat_map(Object::members);
        if shape.is_empty() {
            let named = members().filter_map(|(key, value)| match vertex_detail(key)? {
                (Detail::Name, rank) => Some((rank, value.as_id()?)),
                _ => None,
            });
            match place.zip(named.min()) {
                Some((point, (_, name))) => self.map.places.push((point, name.into_owned())),
                None => self.others += 1,
            }
            return Ok(());
        }
        members().for_each(|(key, value)| self.records.set(key, value));
        if let Some(id) =
            feature.get("id").filter(|_| members().all(|(key, _)| !key.eq_ignore_ascii_case("id")))
        {
            self.records.set("id", id);
        }
        self.map.shapes.push(shape);
        self.records.end_record()
    }

    fn is_out_of_range(&self) -> bool {
        System::of(self.map.shapes.iter().flatten().flatten().copied()) == System::Plane
    }

    fn finish(self, reading: &mut Reading) -> Result<Draft> {
        reading.holds(Kind::Network)?;
        if self.map.shapes.is_empty() {
            return Err(fault!(
                "it is GeoJSON without lines; give the layer that holds the LineStrings"
            ));
        } else if self.others > 0 {
            let features = counted(self.others, "feature");
            reading.warn(message!("it has {features} with neither a line nor a named point, which the network leaves out"));
        }
        table::instance(self.records.sheet(), Some(&self.map), reading)
    }
}

/// Adds a geometry's lines to the shape, or notes its point.
fn gather(geometry: &Object, shape: &mut Shape, place: &mut Option<Point>) -> Result<()> {
    let kind = geometry.get("type").and_then(Value::string).unwrap_or_default();
    let lines = match (&*kind, geometry.get("coordinates"), geometry.get("geometries")) {
        ("LineString", Some(line), _) => vec![line],
        ("MultiLineString", Some(lines), _) => lines.array()?,
        ("Point", Some(coordinates), _) => {
            // No error is made of a faulty point, since finding its place takes a pass over the file.
            let axes = if coordinates.is_array() { coordinates.array()? } else { Vec::new() };
            let axis = |at: usize| axes.get(at)?.bare_number().ok();
            *place = axis(0).zip(axis(1)).map(Point::from);
            return Ok(());
        }
        ("GeometryCollection", _, Some(parts)) => {
            return parts.each_object(|_, part| gather(part, shape, place));
        }
        _ => return Ok(()),
    };
    let mut axes = Vec::new();
    for line in lines {
        let points =
            line.array()?.into_iter().map(|at| point(at, &mut axes)).collect::<Result<Vec<_>>>()?;
        // Programs write an empty list for a line that is missing.
        shape.extend((points.len() >= 2).then_some(points));
    }
    Ok(())
}

/// A height after the two coordinates is dropped.
pub(super) fn point<'a>(position: Value<'a>, axes: &mut Vec<Value<'a>>) -> Result<Point> {
    position.items_into(axes)?;
    match axes[..] {
        [x, y, ..] => Ok([x.number()?, y.number()?]),
        _ => Err(position.expected("a point such as [8.5, 47.4]")),
    }
}
