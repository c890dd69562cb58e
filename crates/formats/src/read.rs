//! The ways in: paths, bytes and tables in memory.

use std::path::Path;

use pathshop_message::{Result, fault, hint};
use pathshop_table_reader::input::{Source, decode};
use pathshop_table_reader::{Kind, Reading, Table, literal_delimiter};

use crate::draft::Draft;
use crate::foreign::{refuse_binary_form, refuse_text_form};
use crate::graph::{self, Dimacs};
use crate::inspection::Inspection;
use crate::loaded::Loaded;
#[cfg(feature = "gis")]
use crate::map::gis::{self, Wanted};
use crate::options::ReadOptions;
use crate::sniff::{Form, sniff};
use crate::{json, setups, shop, table};

/// Reads one instance from files in any form; `-` is standard input.
///
/// Several files are DIMACS files with a weight each, or a network and its vertex table.
///
/// # Errors
/// Where a file cannot be opened, is faulty, is ambiguous or is past a limit, or where an option
/// names something that it does not have.
pub fn read(
    paths: impl IntoIterator<Item = impl AsRef<Path>>,
    options: &ReadOptions,
) -> Result<Loaded> {
    load_files(&Vec::from_iter(paths), &mut Reading::new(&options.0))
}

/// Reads as [`read`] does, and tells what it makes of each row and column of a table.
///
/// ```no_run
/// print!("{}", formats::inspect(["jobs.csv"], &formats::ReadOptions::default()));
/// ```
pub fn inspect(
    paths: impl IntoIterator<Item = impl AsRef<Path>>,
    options: &ReadOptions,
) -> Inspection {
    let mut reading = Reading::new(&options.0);
    reading.views = Some(Vec::new());
    let outcome = load_files(&Vec::from_iter(paths), &mut reading);
    Inspection { views: reading.views.unwrap_or_default(), outcome }
}

/// As [`read`], for the contents of one file. Messages call it `name`.
///
/// # Errors
/// As for [`read`].
pub fn read_bytes(name: &str, bytes: impl Into<Vec<u8>>, options: &ReadOptions) -> Result<Loaded> {
    load(
        vec![File { source: Source::new(name.to_owned(), bytes.into())?, path: None }],
        &mut Reading::new(&options.0),
    )
}

/// Reads a table of arcs or of jobs, and perhaps one of vertices, by the rules for a CSV file.
///
/// ```
/// use formats::{Cell, ReadOptions, Table};
///
/// let mut table = Table::new("edges", ["source", "target", "hours"]);
/// table.push_row([Cell::Text("A"), Cell::Text("B"), Cell::Number(1.5)]);
/// let loaded = formats::read_table(&table, None, &ReadOptions::default())?;
/// assert_eq!(loaded.instance.machines(), ["hours"]);
/// # Ok::<(), formats::Error>(())
/// ```
///
/// # Errors
/// As for [`read`].
pub fn read_table(
    table: &Table,
    vertices: Option<&Table>,
    options: &ReadOptions,
) -> Result<Loaded> {
    let mut reading = Reading::new(&options.0);
    let mut draft =
        reading.within(table.name(), |reading| table::instance(table.sheet()?, None, reading))?;
    if let Some(vertices) = vertices {
        reading.within(vertices.name(), |reading| {
            table::vertices::read(vertices.sheet()?, draft.network()?, reading)
        })?;
    }
    finish(draft, Vec::new(), table.name(), &mut reading)
}

/// The values of the option `instance` that choose each instance of a file that holds several.
///
/// It is empty where the file holds one, or where the options choose one.
///
/// # Errors
/// As for [`read`], but a fault within one of several instances shows when that one is read.
pub fn instances(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Vec<String>> {
    let (file, mut reading) = (File::open(path.as_ref())?, Reading::new(&options.0));
    match reading.within(&file.source.name.clone(), |reading| single(file, reading)) {
        Err(error) if reading.instances.is_empty() => Err(error),
        _ => Ok(reading.instances),
    }
}

/// The contents of one input, and where it lies if it is a file.
struct File<'a> {
    source: Source,
    #[cfg_attr(
        not(feature = "gis"),
        expect(dead_code, reason = "only a Shapefile has further parts")
    )]
    path: Option<&'a Path>,
}

impl<'a> File<'a> {
    fn open(path: &'a Path) -> Result<Self> {
        Ok(Self { source: Source::open(path)?, path: Some(path) })
    }
}

fn load_files(paths: &[impl AsRef<Path>], reading: &mut Reading) -> Result<Loaded> {
    let paths: Vec<_> = paths.iter().map(AsRef::as_ref).collect();
    let own = paths.iter().copied();
    #[cfg(feature = "gis")]
    let own = own.filter(|path| !gis::is_part_of(path, &paths));
    load(own.map(File::open).collect::<Result<_>>()?, reading)
}

fn load(files: Vec<File>, reading: &mut Reading) -> Result<Loaded> {
    let several = files.len() > 1;
    let (vertices, mut sources): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|file| several && is_vertex_file(&file.source));
    let Some(name) = sources.first().map(|file| file.source.name.clone()) else {
        return Err(fault!("no file holds arcs or jobs; name one that does"));
    };
    let draft = match sources.len() {
        1 => reading.within(&name, |reading| single(sources.remove(0), reading))?,
        _ => weights(sources, reading)?,
    };
    finish(draft, vertices, &name, reading)
}

/// By its name, unless it is a DIMACS file of arcs, whose name may count its nodes.
fn is_vertex_file(source: &Source) -> bool {
    const HEAD: usize = 1 << 12;
    let head = String::from_utf8_lossy(&source.bytes[..source.bytes.len().min(HEAD)]);
    let (stem, extension) = (source.stem().to_lowercase(), source.extension());
    let is_named_so = ["node", "nodes", "vertices"].iter().any(|end| stem.ends_with(end));
    extension == "co" || is_named_so && sniff(&head, &extension) != Form::Dimacs
}

fn single(file: File, reading: &mut Reading) -> Result<Draft> {
    #[cfg(feature = "gis")]
    if let Some(layer) = gis::read(&file.source.bytes, file.path, Wanted::Lines, reading)? {
        return layer.into_network(reading);
    }
    let source = file.source;
    refuse_binary_form(&source.bytes)?;
    if source.is_zip() {
        return table::of_workbook(&source.bytes, reading);
    }
    let (stem, extension) = (source.stem().to_owned(), source.extension());
    let text = decode(source.bytes, reading)?;
    if literal_delimiter(&text).is_some() {
        return table::of_text(text, reading);
    }
    refuse_text_form(&text)?;
    let wanted = reading.options.kind.or(reading.options.wants_network().then_some(Kind::Network));
    let is_table = matches!(extension.as_str(), "csv" | "tsv");
    match sniff(&text, &extension) {
        Form::Json => json::read(&text, reading),
        Form::Xml => graph::graphml(&text, reading),
        Form::Tntp => graph::tntp(&text, reading),
        Form::Dimacs => graph::dimacs(&[Dimacs::parse(&text, stem, reading)?], reading),
        Form::Coordinates => {
            Err(fault!("it holds coordinates but no arcs; give it with {}", hint!("nodes")))
        }
        Form::Other if !is_table && graph::is_rcsp(&text) => graph::rcsp(&text, reading),
        Form::Other if !is_table && shop::has_setups(&text) => {
            shop::read_with_setups(&text, reading)
        }
        Form::Other if !is_table && shop::has_leading_row(&text, wanted, reading) => {
            shop::read_with_leading_row(&text, reading)
        }
        Form::Other if !is_table && shop::is_shop(&text, wanted) => shop::read(&text, reading),
        Form::Other => table::of_text(text, reading),
    }
}

/// Several DIMACS files that list the same arcs.
fn weights(sources: Vec<File>, reading: &mut Reading) -> Result<Draft> {
    let mut files = Vec::new();
    for File { source, .. } in sources {
        let (stem, extension, is_zip) =
            (source.stem().to_owned(), source.extension(), source.is_zip());
        files.push(reading.within(&source.name, |reading| {
            let text = if is_zip { String::new() } else { decode(source.bytes, reading)? };
            if sniff(&text, &extension) != Form::Dimacs {
                return Err(fault!(
                    "only DIMACS files combine, with a weight in each; give one network, and a \
                     table of vertices with {}",
                    hint!("nodes")
                ));
            }
            Dimacs::parse(&text, stem, reading)
        })?);
    }
    graph::dimacs(&files, reading)
}

fn finish(
    mut draft: Draft,
    vertices: Vec<File>,
    name: &str,
    reading: &mut Reading,
) -> Result<Loaded> {
    let nodes = reading.options.nodes.as_deref().map(File::open).transpose()?;
    for file in vertices.into_iter().chain(nodes) {
        reading.within(&file.source.name.clone(), |reading| {
            #[cfg(feature = "gis")]
            if let Some(layer) = gis::read(&file.source.bytes, file.path, Wanted::Points, reading)?
            {
                return table::vertices::add_places(&layer.map.into_places(), draft.network()?);
            }
            table::vertices::read_file(file.source, draft.network()?, reading)
        })?;
    }
    reading.within(name, |reading| setups::apply(&mut draft, reading))?;
    reading.within(name, |reading| draft.finish(reading))
}
