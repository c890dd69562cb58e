//! Shapefiles and GeoPackages. GDAL wrote those of `fixtures/formats/maps`.

use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};

use formats::{InstanceFormat, Loaded, ReadOptions};

use crate::{network, read};

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/formats/maps").join(name)
}

fn bytes(name: &str) -> Vec<u8> {
    std::fs::read(fixture(name)).unwrap()
}

fn package() -> Vec<u8> {
    let mut package = Vec::new();
    flate2::read::GzDecoder::new(&*bytes("site.gpkg.gz")).read_to_end(&mut package).unwrap();
    package
}

/// The Shapefile of the roads in an archive, with these files in place of its own.
fn zipped(changed: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let index = changed.iter().map(|it| it.0).filter(|&extension| extension == "shx");
    for extension in ["shp", "dbf", "prj", "cpg"].into_iter().chain(index) {
        let own = bytes(&format!("roads.{extension}"));
        let contents = changed.iter().find(|it| it.0 == extension).map_or(&*own, |it| it.1);
        let name = format!("Roads.{}", extension.to_uppercase());
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(contents).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn arcs(loaded: &Loaded) -> String {
    let mut json = Vec::new();
    InstanceFormat::Json.write(loaded, &mut json).unwrap();
    String::from_utf8(json).unwrap().split_once("\"arcs\"").unwrap().1.to_owned()
}

#[test]
fn each_form_gives_the_arcs_that_geojson_gives() {
    let options = ReadOptions::default().set("machine", "hours").unwrap();
    let options = options.set("machine", "length_m").unwrap();
    let expected = arcs(&formats::read([fixture("roads.geojson")], &options).unwrap());
    assert!(expected.contains("Mühlweg back"), "{expected}");
    for (name, layer) in [("roads.shp", "1"), ("roads.zip", "roads"), ("site.gpkg.gz", "roads")] {
        let options = options.clone().set("layer", layer).unwrap();
        assert_eq!(arcs(&formats::read([fixture(name)], &options).unwrap()), expected, "{name}");
    }
    assert_eq!(formats::instances(fixture("site.gpkg.gz"), &options).unwrap(), ["roads", "pipes"]);
}

#[test]
fn the_attributes_follow_their_code_page_and_their_shapes() {
    let first = |changed: &[(&str, &[u8])], flags: &[&str]| {
        network(&read("in.zip", zipped(changed), flags).unwrap()).arc(0).id.to_owned()
    };
    assert_eq!(first(&[("cpg", b"ANSI 1251")], &[]), "Mьhlweg");
    assert_eq!(first(&[("cpg", b"ANSI 1251")], &["encoding=latin1"]), "Mühlweg");
    let mut table = bytes("roads.dbf");
    table[29] = 0xc9;
    assert_eq!(first(&[("cpg", b""), ("dbf", &table)], &[]), "Mьhlweg");
    // The shape of a deleted record goes with it.
    let start = usize::from(u16::from_le_bytes([table[8], table[9]]));
    table[start] = b'*';
    let loaded = read("in.zip", zipped(&[("dbf", &table)]), &[]).unwrap();
    assert_eq!(
        (network(&loaded).arc(0).id, network(&loaded).shape(0)[0]),
        ("High Bridge", [451200.0, 205850.0])
    );
    table[4] -= 1;
    let error = read("in.zip", zipped(&[("dbf", &table)]), &[]).unwrap_err().to_string();
    assert!(error.contains("4 shapes and its .dbf file has 3 records"), "{error}");
    let alone = read("in.shp", bytes("roads.shp"), &[]).unwrap();
    assert!(alone.warnings[0].contains(".dbf file is missing"), "{:?}", alone.warnings);
}

#[test]
fn a_shape_that_an_editor_moved_to_the_end_keeps_its_row() {
    let (mut shapes, mut index) = (bytes("roads.shp"), bytes("roads.shx"));
    let expected = arcs(&read("in.zip", zipped(&[]), &[]).unwrap());
    let words = |bytes: usize| (bytes as u32 / 2).to_be_bytes();
    let second = 2 * u32::from_be_bytes(index[108..112].try_into().unwrap()) as usize;
    index[100..104].copy_from_slice(&words(shapes.len()));
    shapes.extend_from_within(100..second);
    let length = words(shapes.len());
    shapes[24..28].copy_from_slice(&length);
    let edited = zipped(&[("shp", &shapes), ("shx", &index)]);
    assert_eq!(arcs(&read("in.zip", edited, &[]).unwrap()), expected);
}

#[test]
fn a_shape_with_a_false_count_is_refused() {
    // These are the first shape's number of parts, its number of points, and its first part's start.
    for at in [144, 148, 152] {
        let mut shapes = bytes("roads.shp");
        shapes[at..at + 4].copy_from_slice(&i32::MAX.to_le_bytes());
        let error = read("in.shp", shapes, &[]).unwrap_err().to_string();
        assert!(error.contains("shape 1") && error.contains("damaged"), "{error}");
    }
}

#[test]
fn a_circular_arc_has_the_length_of_its_curve() {
    // The first line of three points becomes the arc through them, which is a change of its type.
    let mut package = package();
    let line = [1, 0xea, 3, 0, 0, 3, 0, 0, 0];
    for at in 0..package.len() - line.len() {
        if package[at..].starts_with(&line) {
            package[at + 1] = 0xf0;
        }
    }
    let loaded = read("in.gpkg", package, &["layer=pipes", "crs=plane"]).unwrap();
    // Its chord is 400 m, and it bulges by 10 m.
    let radius: f64 = (200.0 * 200.0 + 10.0 * 10.0) / 20.0;
    let length = 2.0 * radius * (200.0 / radius).asin();
    assert!((network(&loaded).time(0, 0) - length).abs() < 0.01, "{}", arcs(&loaded));
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    let (package, shapes, table) = (package(), bytes("roads.shp"), bytes("roads.dbf"));
    for share in 1..10 {
        let part = |whole: &[u8]| whole[..whole.len() * share / 10].to_vec();
        let files =
            [part(&package), zipped(&[("shp", &part(&shapes))]), zipped(&[("dbf", &part(&table))])];
        for file in files {
            let error = read("in", file, &["layer=1"]).unwrap_err().to_string();
            assert!(error.contains("damaged or cut short"), "{error}");
        }
    }
}
