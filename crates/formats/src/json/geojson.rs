//! GeoJSON and Esri's JSON: each line is a row of a table, with its properties as the columns.

use pathshop_map_lines::{Point, System};
use pathshop_message::{Result, fault};
use pathshop_table_reader::names::{Detail, vertex_detail};
use pathshop_table_reader::{Reading, memory};

use super::records::Records;
use super::value::{Object, Value};
use crate::draft::Draft;
use crate::map::places::Places;
use crate::map::{Geometry, Map};

/// The character before each feature of a sequence (RFC 8142).
pub(crate) const RECORD_SEPARATOR: char = '\u{1e}';

pub(super) fn is_geojson(object: &Object) -> bool {
    const TYPES: [&str; 6] = [
        "FeatureCollection",
        "Feature",
        "GeometryCollection",
        "LineString",
        "MultiLineString",
        "Topology",
    ];
    let is_of_esri = || {
        let first = object.get("features").filter(|it| it.is_array()).map(Value::first_object);
        let has_geometry = |it: Object| it.get("attributes").and(it.get("geometry")).is_some();
        first.and_then(Result::ok).flatten().is_some_and(has_geometry)
    };
    object.get("type").and_then(Value::string).is_some_and(|name| TYPES.contains(&&*name))
        || is_of_esri()
}

/// A sequence of features as one list with the same line numbers, if the text is one.
pub(super) fn sequence_as_list(text: &str) -> Option<String> {
    let (before, records) =
        text.split_once(RECORD_SEPARATOR).filter(|it| it.0.trim().is_empty())?;
    let records = records.split(RECORD_SEPARATOR).filter(|record| !record.trim().is_empty());
    Some(format!("{before}[{}]", Vec::from_iter(records).join(",")))
}

/// A collection, one feature or a bare geometry.
pub(super) fn read(object: &Object, reading: &mut Reading) -> Result<Draft> {
    const CUT_SHORT: &str = "exceededTransferLimit";
    let properties = object.get("properties").and_then(|it| it.object().ok());
    let marks = [object.get(CUT_SHORT), properties.and_then(|it| it.get(CUT_SHORT))];
    if marks.iter().flatten().any(|mark| mark.text() == "true") {
        reading.warn("the server sent only the first of its features; download the whole layer");
    }
    Features::of(object)?.finish(reading)
}

/// A list of features with nothing around it.
pub(super) fn read_list(list: Value, reading: &mut Reading) -> Result<Draft> {
    let mut features = Features::new(list.text().len())?;
    list.each_object(|_, feature| features.add_all(feature))?;
    features.finish(reading)
}

pub(super) fn places(object: &Object) -> Result<Vec<Places>> {
    let mut map = Features::of(object)?.map;
    // The lines may be in another system, so the one that the standard implies is spelt out.
    let are_degrees = map.places.iter().all(|&(point, _)| System::Degrees.holds(point));
    map.crs = map.crs.or(are_degrees.then(|| System::Degrees.name().to_owned()));
    Ok(map.into_places())
}

/// The name of the coordinate system in a `crs` of GeoJSON or a `spatialReference` of Esri.
pub(super) fn crs_name(crs: Value) -> String {
    let Some(object) = crs.is_object().then(|| crs.object().ok()).flatten() else {
        return crs.string().unwrap_or(crs.text().into()).into_owned();
    };
    let keys = ["properties", "latestWkid", "wkid", "wkt", "code", "name", "href", "init"];
    let mut names = keys.into_iter().filter_map(|key| object.get(key)).map(crs_name);
    let first = names.clone().next().unwrap_or_else(|| crs.text().to_owned());
    names.find(|name| System::named(name).is_some()).unwrap_or(first)
}

struct Features<'a> {
    records: Records<'a>,
    map: Map,
    /// Whether the third number of a point is a measure along the line, and no height.
    has_only_measures: bool,
}

impl<'a> Features<'a> {
    fn new(bytes: usize) -> Result<Self> {
        // A point takes 24 bytes, and seldom fewer than 8 as text.
        memory::need(3 * bytes)?;
        Ok(Self {
            records: Records::new("line feature", bytes),
            map: Map::default(),
            has_only_measures: false,
        })
    }

    fn of(object: &Object<'a>) -> Result<Self> {
        if object.get("objects").is_some() && object.get("arcs").is_some() {
            return Err(fault!(
                "it is TopoJSON, which is not read; convert it with `ogr2ogr lines.geojson FILE`"
            ));
        }
        let mut features = Self::new(object.document_bytes())?;
        features.add_all(object)?;
        Ok(features)
    }

    /// Adds the features of a collection, or one feature.
    fn add_all(&mut self, object: &Object<'a>) -> Result<()> {
        self.note_system(object);
        match object.get("features") {
            Some(list) => list.each_object(|_, feature| self.add(feature)),
            None => self.add(object),
        }
    }

    /// Notes what a collection or a geometry says about its coordinates.
    fn note_system(&mut self, object: &Object) {
        let crs = || ["crs", "spatialReference"].iter().find_map(|key| object.get(key));
        self.map.crs = self.map.crs.take().or_else(|| crs().map(crs_name));
        let has = |key| object.get(key).is_some_and(|value| value.text() == "true");
        self.has_only_measures |= has("hasM") && !has("hasZ");
    }

    fn add(&mut self, feature: &Object<'a>) -> Result<()> {
        let properties = feature.get("properties").or(feature.get("attributes"));
        let properties = properties.map(Value::object).transpose()?;
        let mut geometry = Geometry::default();
        match feature.get("geometry") {
            Some(own) => self.gather(&own.object()?, &mut geometry)?,
            None => self.gather(feature, &mut geometry)?,
        }
        let members = || properties.iter().flat_map(Object::members);
        let name = || {
            let named = members().filter_map(|(key, value)| match vertex_detail(key)? {
                (Detail::Name, rank) => Some((rank, value.as_id()?)),
                _ => None,
            });
            named.min().map(|(_, name)| name.into_owned())
        };
        if !self.map.add(geometry, name) {
            return Ok(());
        }
        members().for_each(|(key, value)| self.records.set(key, value));
        if let Some(id) =
            feature.get("id").filter(|_| members().all(|(key, _)| !key.eq_ignore_ascii_case("id")))
        {
            self.records.set("id", id);
        }
        self.records.end_record()
    }

    fn finish(self, reading: &mut Reading) -> Result<Draft> {
        self.map.read(self.records.sheet(), reading)
    }

    /// Adds a geometry's lines to what has been found, or notes its point.
    fn gather(&mut self, geometry: &Object, found: &mut Geometry) -> Result<()> {
        self.note_system(geometry);
        // No error is made of a faulty point, since finding its place takes a pass over the file.
        let place = |x: Option<Value>, y: Option<Value>| -> Option<Point> {
            Some([x?.bare_number().ok()?, y?.bare_number().ok()?])
        };
        let kind = geometry.get("type").and_then(Value::string).unwrap_or_default();
        let lines = match (&*kind, geometry.get("coordinates").or(geometry.get("paths"))) {
            ("LineString", Some(line)) => vec![line],
            ("MultiLineString" | "", Some(lines)) => lines.array()?,
            ("Point", Some(coordinates)) => {
                let axes = if coordinates.is_array() { coordinates.array()? } else { Vec::new() };
                found.point = place(axes.first().copied(), axes.get(1).copied());
                return Ok(());
            }
            ("GeometryCollection", _) if let Some(parts) = geometry.get("geometries") => {
                return parts.each_object(|_, part| self.gather(part, found));
            }
            _ if let Some(curves) = geometry.get("curvePaths") => {
                return Err(curves.locate(fault!(
                    "Esri's curves are not read; export the lines without true curves"
                )));
            }
            _ => {
                found.point = found.point.or(place(geometry.get("x"), geometry.get("y")));
                return Ok(());
            }
        };
        let mut axes = Vec::new();
        for line in lines {
            let points = line.array()?.into_iter().map(|at| point(at, &mut axes));
            let mut points = points.collect::<Result<Vec<_>>>()?;
            points.iter_mut().filter(|_| self.has_only_measures).for_each(|it| it[2] = f64::NAN);
            found.add_line(points);
        }
        Ok(())
    }
}

/// An x, a y and a height, which is NaN where there is none.
pub(super) fn point<'a>(position: Value<'a>, axes: &mut Vec<Value<'a>>) -> Result<[f64; 3]> {
    position.items_into(axes)?;
    let height = axes.get(2).filter(|it| it.is_number()).and_then(|it| it.bare_number().ok());
    match axes[..] {
        [x, y, ..] => Ok([x.number()?, y.number()?, height.unwrap_or(f64::NAN)]),
        _ => Err(position.expected("a point such as [8.5, 47.4]")),
    }
}
