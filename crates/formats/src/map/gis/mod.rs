//! The files that a GIS saves: Shapefiles and GeoPackages, plain or in a zip archive.

mod bytes;
mod curve;
mod dbase;
mod geopackage;
mod layer;
mod records;
mod schema;
mod shapefile;
mod sqlite;
mod wkb;

use std::io::{Cursor, Read};
use std::path::Path;

use pathshop_message::{Error, Result, fault};
use pathshop_table_reader::input::Source;
use pathshop_table_reader::{Reading, limits, memory};
use zip::ZipArchive;

use self::geopackage::GeoPackage;
pub(crate) use self::layer::Layer;

/// What is wanted of a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    /// One layer of lines, with the named points of the other layers.
    Lines,
    /// The named points of all layers.
    Points,
}

/// Reads a Shapefile or a GeoPackage, and gives `None` for a file of any other form. The other
/// files of a Shapefile lie beside its `path`.
pub(crate) fn read(
    bytes: &[u8],
    path: Option<&Path>,
    wanted: Wanted,
    reading: &mut Reading,
) -> Result<Option<Layer>> {
    if bytes.starts_with(shapefile::MAGIC) {
        if path.is_some_and(|path| has_extension(path, "shx")) {
            return Err(fault!("it is the index of a Shapefile; give the .shp file beside it"));
        }
        let layer = shapefile::read(bytes, &mut |extension| beside(path, extension), reading)?;
        Ok(Some(layer))
    } else if bytes.starts_with(sqlite::MAGIC) {
        let log = path.map(|path| [path.as_os_str(), "-wal".as_ref()].join("".as_ref()));
        if log.is_some_and(|log| std::fs::metadata(log).is_ok_and(|about| about.len() > 0)) {
            reading.warn(
                "another program has it open, and its latest changes may be missing; close it there first",
            );
        }
        of_geopackage(bytes, wanted, reading).map(Some)
    } else if bytes.starts_with(b"PK\x03\x04") {
        ZipArchive::new(Cursor::new(bytes)).map_or(Ok(None), |zip| of_archive(zip, wanted, reading))
    } else {
        Ok(None)
    }
}

/// Whether a file is a further part of one of the Shapefiles, as `roads.*` names them all.
pub(crate) fn is_part_of(path: &Path, all: &[&Path]) -> bool {
    const PARTS: [&str; 9] = ["shx", "dbf", "prj", "cpg", "qpj", "qix", "qmd", "sbn", "sbx"];
    let is_its_main = |main: &&Path| {
        has_extension(main, "shp") && main.with_extension("") == path.with_extension("")
    };
    PARTS.iter().any(|part| has_extension(path, part)) && all.iter().any(is_its_main)
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn beside(path: Option<&Path>, extension: &str) -> Result<Option<Vec<u8>>> {
    let spellings = [extension.to_owned(), extension.to_uppercase()];
    let paths = spellings.into_iter().filter_map(|extension| Some(path?.with_extension(extension)));
    let found = paths.into_iter().find(|path| path.is_file());
    found.map(|path| Ok(Source::open(&path)?.bytes)).transpose()
}

fn of_geopackage(bytes: &[u8], wanted: Wanted, reading: &mut Reading) -> Result<Layer> {
    let package = GeoPackage::open(bytes)?;
    choose(&package.layers()?, &mut |layer, _| package.read(layer), wanted, reading)
}

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

fn of_archive(mut zip: Archive, wanted: Wanted, reading: &mut Reading) -> Result<Option<Layer>> {
    let names =
        (0..zip.len()).map(|at| zip.by_index_raw(at).ok().and_then(|it| it.enclosed_name()));
    let names: Vec<_> = names.map(Option::unwrap_or_default).collect();
    // macOS adds a hidden twin for each file.
    let is_shown = |at: &usize| !names[*at].starts_with("__MACOSX");
    let ending = |extension| {
        let all = (0..names.len()).filter(is_shown);
        Vec::from_iter(all.filter(|&at| has_extension(&names[at], extension)))
    };
    let mains = ending("shp");
    match ending("gpkg")[..] {
        _ if !mains.is_empty() => {}
        [] => return Ok(None),
        [only] => {
            return of_geopackage(&unpack(&mut zip, only, u64::MAX)?, wanted, reading).map(Some);
        }
        _ => return Err(fault!("it holds several GeoPackages; unpack it, and give one of them")),
    }
    let mut layers = Vec::new();
    for &main in &mains {
        let name = names[main].file_stem().unwrap_or_default().to_string_lossy().into_owned();
        layers.push((name, shapefile::holds(&unpack(&mut zip, main, records::HEADER as u64)?)));
    }
    let mut read = |layer: usize, reading: &mut Reading| {
        let (main, stem) =
            (unpack(&mut zip, mains[layer], u64::MAX)?, names[mains[layer]].with_extension(""));
        let mut part = |extension: &str| {
            let is_it = |name: &std::path::PathBuf| {
                has_extension(name, extension) && name.with_extension("") == stem
            };
            names.iter().position(is_it).map(|at| unpack(&mut zip, at, u64::MAX)).transpose()
        };
        shapefile::read(&main, &mut part, reading)
    };
    choose(&layers, &mut read, wanted, reading).map(Some)
}

/// Unpacks the file with this number in the archive, up to `most` bytes.
fn unpack(zip: &mut Archive, number: usize, most: u64) -> Result<Vec<u8>> {
    /// The limits are checked after this many bytes.
    const CHUNK: usize = 1 << 20;
    let damaged = |cause: &dyn std::fmt::Display| -> Error {
        fault!("the archive cannot be unpacked ({cause}); unpack it yourself, or copy it again")
    };
    // No packed file is larger than the archive, whatever its header says.
    let whole = zip.central_directory_start();
    let file = zip.by_index(number).map_err(|error| damaged(&error))?;
    let packed = file.compressed_size().min(whole) as usize;
    let (mut file, mut bytes) = (file.take(most), Vec::new());
    loop {
        memory::reserve(&mut bytes, CHUNK)?;
        let count = (&mut file).take(CHUNK as u64).read_to_end(&mut bytes);
        if count.map_err(|error| damaged(&error))? == 0 {
            return Ok(bytes);
        }
        limits::expansion(packed, bytes.len())?;
    }
}

/// Reads the layer of lines that the options choose, and the named points of the layers of points.
/// Each layer comes with its name and with what it holds, if that is of use.
fn choose(
    layers: &[(String, Option<Wanted>)],
    read: &mut dyn FnMut(usize, &mut Reading) -> Result<Layer>,
    wanted: Wanted,
    reading: &mut Reading,
) -> Result<Layer> {
    let holding = |kind| Vec::from_iter((0..layers.len()).filter(|&at| layers[at].1 == Some(kind)));
    let lines = holding(Wanted::Lines);
    let mut main = Layer::new(Vec::new(), None, 0);
    if wanted == Wanted::Lines && !lines.is_empty() {
        let names = lines.iter().map(|&at| layers[at].0.clone()).collect();
        main = read(lines[reading.choose("layer", names)?], reading)?;
    }
    for layer in holding(Wanted::Points) {
        // Warnings about the attributes of points do not matter to the plan, so they go to a copy.
        let mut points = read(layer, &mut reading.clone())?.map;
        // Points in the same system as the lines drop its name, so that `--crs` applies to both.
        points.crs.take_if(|crs| main.map.crs.as_ref() == Some(crs));
        main.map.other_layers.extend(points.into_places());
    }
    Ok(main)
}
