//! A GeoPackage: an SQLite file with a table for each layer, and two tables that describe them.

use pathshop_map_lines::System;
use pathshop_message::{Result, fault, quoted};

use super::layer::Field;
use super::schema::Column;
use super::sqlite::{Database, Table, Value, damaged};
use super::{Layer, Wanted, wkb};
use crate::map::Geometry;

pub(super) struct GeoPackage<'a> {
    database: Database<'a>,
    tables: Vec<Table>,
    layers: Vec<Entry>,
    bytes: usize,
}

/// What the file says of one layer.
struct Entry {
    table: String,
    geometry_column: String,
    /// The type of its geometries in capitals, such as `MULTILINESTRING`.
    kind: String,
    system: i64,
}

impl<'a> GeoPackage<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self> {
        const LAYERS: &str = "gpkg_geometry_columns";
        let database = Database::open(bytes)?;
        let mut package =
            Self { tables: database.tables()?, database, layers: Vec::new(), bytes: bytes.len() };
        if package.table(LAYERS).is_none() {
            return Err(fault!(
                "it is an SQLite file without the features of a GeoPackage; convert it with \
                 `ogr2ogr lines.gpkg FILE`, or export its table as CSV"
            ));
        }
        let mut layers = Vec::new();
        let columns = ["table_name", "column_name", "geometry_type_name", "srs_id"];
        package.select(LAYERS, columns, &mut |[table, column, kind, system]| {
            layers.push(Entry {
                table: table.text(),
                geometry_column: column.text(),
                kind: kind.text().to_uppercase(),
                system: if let Value::Integer(system) = system { system } else { 0 },
            });
        })?;
        package.layers = layers;
        Ok(package)
    }

    /// The name of each layer, and what it holds if that is of use.
    pub(super) fn layers(&self) -> Result<Vec<(String, Option<Wanted>)>> {
        let describe = |(at, Entry { table, kind, .. }): (usize, &Entry)| {
            let holds = if kind.contains("POLYGON") || kind.contains("SURFACE") {
                None
            } else if kind.contains("POINT") {
                self.table(table).map(|_| Wanted::Points)
            } else if kind.starts_with("GEOM") && self.table(table).is_some() {
                // A layer of any type has to be read to tell.
                Some(if self.read(at)?.map.shapes.is_empty() {
                    Wanted::Points
                } else {
                    Wanted::Lines
                })
            } else {
                Some(Wanted::Lines)
            };
            Ok((table.clone(), holds))
        };
        self.layers.iter().enumerate().map(describe).collect()
    }

    pub(super) fn read(&self, layer: usize) -> Result<Layer> {
        let entry = &self.layers[layer];
        let table = self.table(&entry.table).ok_or_else(|| {
            fault!(
                "the layer {} is a view, which is not read; export it as a layer of its own",
                quoted(&entry.table)
            )
        })?;
        let geometry = position(table, &entry.geometry_column).ok_or_else(damaged)?;
        // The key, such as `fid`, goes last, so that the user's own column of ids is found first.
        let mut columns: Vec<_> = (0..table.columns.len()).filter(|&at| at != geometry).collect();
        columns.sort_by_key(|&at| table.columns[at].is_key);
        let key = columns.last().copied().filter(|&at| table.columns[at].is_key);
        let (mut count, mut key_counts_rows) = (0, true);
        self.database.rows(table, &mut |row| {
            count += 1;
            key_counts_rows &= key.is_some_and(|key| row[key] == Value::Integer(count));
            Ok(())
        })?;
        columns.retain(|&at| Some(at) != key || !key_counts_rows || table.columns[at].name == "id");
        let names = columns.iter().map(|&at| table.columns[at].name.clone()).collect();
        let (mut layer, mut number) = (Layer::new(names, self.crs(entry.system)?, self.bytes), 0);
        self.database.rows(table, &mut |row| {
            number += 1;
            let found = match row[geometry] {
                Value::Blob(blob) => wkb::of_geopackage(blob).ok_or_else(|| {
                    fault!("the geometry is damaged, or of a kind that is not read; repair it in your GIS")
                        .at(format_args!("layer {}, feature {number}", quoted(&table.name)))
                })?,
                _ => Geometry::default(),
            };
            layer.add(found, &Vec::from_iter(columns.iter().map(|&at| field(row[at], &table.columns[at]))))
        })?;
        Ok(layer)
    }

    /// The name of the system with this number, unless the file leaves it undefined.
    fn crs(&self, system: i64) -> Result<Option<String>> {
        let mut found = None;
        let columns = [
            "srs_id",
            "organization",
            "organization_coordsys_id",
            "definition",
            "definition_12_063",
        ];
        self.select("gpkg_spatial_ref_sys", columns, &mut |[
            id,
            authority,
            code,
            first,
            second,
        ]| {
            if id != Value::Integer(system) {
                return;
            }
            let code = match code {
                Value::Integer(code @ 1..) if !authority.text().eq_ignore_ascii_case("none") => {
                    Some(format!("{}:{code}", authority.text()))
                }
                _ => None,
            };
            let is_undefined = |text: &String| text.to_lowercase().contains("[\"undefined");
            let texts = [first.text(), second.text()];
            let names = code.into_iter().chain(texts.iter().filter(|it| it.contains('[')).cloned());
            let names: Vec<_> = names.filter(|_| !texts.iter().any(is_undefined)).collect();
            found =
                names.iter().find(|name| System::named(name).is_some()).or(names.first()).cloned();
        })?;
        Ok(found.filter(|_| system > 0))
    }

    fn table(&self, name: &str) -> Option<&Table> {
        self.tables.iter().find(|table| table.name.eq_ignore_ascii_case(name))
    }

    /// Visits some columns of each row of a table. A column that it lacks is null.
    fn select<const N: usize>(
        &self,
        table: &str,
        columns: [&str; N],
        visit: &mut dyn FnMut([Value; N]),
    ) -> Result<()> {
        let table = self.table(table).ok_or_else(damaged)?;
        let columns = columns.map(|name| position(table, name));
        self.database.rows(table, &mut |row| {
            visit(columns.map(|column| column.map_or(Value::Null, |at| row[at])));
            Ok(())
        })
    }
}

fn position(table: &Table, column: &str) -> Option<usize> {
    table.columns.iter().position(|it| it.name.eq_ignore_ascii_case(column))
}

fn field<'a>(value: Value<'a>, column: &Column) -> Field<'a> {
    match value {
        Value::Null | Value::Blob(_) => Field { text: "".into(), is_number: false },
        Value::Text(text) => Field { text: String::from_utf8_lossy(text), is_number: false },
        Value::Integer(number) => Field { text: number.to_string().into(), is_number: true },
        // A float of 32 bits is widened through its text, so that 0.1 does not become 0.100000001.
        Value::Real(number) if column.is_narrow && f64::from(number as f32) == number => {
            Field::real((number as f32).to_string().parse().unwrap_or(number))
        }
        Value::Real(number) => Field::real(number),
    }
}
