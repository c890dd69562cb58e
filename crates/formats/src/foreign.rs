//! Forms that are not read, each named with the way to convert it.

use pathshop_message::{Error, Result, fault};
use pathshop_table_reader::input::lines;

fn through_networkx(form: &str, call: &str) -> Error {
    fault!(
        "it is {form}, which is not read; convert it in Python, with \
         networkx.write_graphml(networkx.{call}, \"network.graphml\")"
    )
}

fn through_gdal(form: &str) -> Error {
    fault!(
        "it is {form}, which is not read; convert it with \
         `ogr2ogr -t_srs EPSG:4326 lines.geojson FILE`, or give it to Python as a GeoDataFrame"
    )
}

fn without_gis(form: &str) -> Error {
    fault!("it is {form}, and this build lacks the feature `gis`; turn that on, or give GeoJSON")
}

pub(crate) fn open_street_map() -> Error {
    fault!(
        "it is raw OpenStreetMap data, which is not read; make it a network with OSMnx, and save that as GraphML"
    )
}

/// Refuses the binary forms that are known by their first bytes.
pub(crate) fn refuse_binary_form(bytes: &[u8]) -> Result<()> {
    let holds = |text: &[u8]| memchr::memmem::find(&bytes[..bytes.len().min(200)], text).is_some();
    Err(match bytes {
        [0, 0, 0x27, 0x0a, ..] => without_gis("a Shapefile"),
        [b'P', b'K', 3, 4, ..] if !cfg!(feature = "gis") && (holds(b".shp") || holds(b".dbf")) => {
            without_gis("a zipped Shapefile")
        }
        [b'P', b'K', 3, 4, ..] if holds(b".gdb/") => through_gdal("a file geodatabase"),
        [b'f', b'g', b'b', 3, b'f', b'g', b'b', ..] => through_gdal("FlatGeobuf"),
        [3, _, 1..=12, 1..=31, _, _, _, 0, ..] => {
            fault!("it is a dBASE table, such as a Shapefile has; give the .shp file beside it")
        }
        [b'P', b'K', 3, 4, ..] if holds(b"opendocument") => {
            fault!("it is an OpenDocument file, which is not read; save it as .xlsx or CSV")
        }
        _ if bytes.starts_with(b"SQLite format 3\0") => without_gis("a GeoPackage"),
        _ if bytes.starts_with(b"PAR1\x15") || bytes.starts_with(b"ARROW1\0") => fault!(
            "it is Parquet or Arrow, which is not read from a file; load it in Python and give the table, or save it as CSV"
        ),
        [0, 0, ..] if holds(b"OSMHeader") => open_street_map(),
        _ => return Ok(()),
    })
}

/// Refuses the text forms that are known by their first lines.
pub(crate) fn refuse_text_form(text: &str) -> Result<()> {
    /// Each form shows itself within these first lines, and the first bytes of each.
    const LINES: usize = 12;
    const BYTES: usize = 200;
    let starts = lines(text)
        .take(LINES)
        .map(|(_, line)| line[..line.floor_char_boundary(BYTES)].to_lowercase());
    let head: Vec<String> = starts.collect();
    let has = |start: &str| head.iter().any(|line| line.starts_with(start));
    let opens = |word: &str, bracket: char| {
        head.iter().enumerate().any(|(at, line)| {
            let on_next = || head.get(at + 1).is_some_and(|next| next.starts_with(bracket));
            line.strip_prefix(word).is_some_and(|rest| {
                rest.starts_with([' ', bracket])
                    && rest.contains(bracket)
                    && !rest.contains([',', ']'])
                    || rest.is_empty() && on_next()
            })
        })
    };
    let is_xml = has("<");
    let has_tag = |tag: &str| is_xml && head.iter().any(|line| line.contains(tag));
    Err(if has("%%matrixmarket") {
        through_networkx("Matrix Market", "from_scipy_sparse_array(scipy.io.mmread(FILE))")
    } else if has("*vertices") {
        through_networkx("Pajek", "read_pajek(FILE)")
    } else if opens("graph", '[')
        && !opens("digraph", '{')
        && !opens("graph", '{')
        && !opens("strict", '{')
    {
        through_networkx("GML", "read_gml(FILE)")
    } else if ["digraph", "graph", "strict"].iter().any(|word| opens(word, '{')) {
        through_networkx("Graphviz DOT", "nx_pydot.read_dot(FILE)")
    } else if has_tag("<gexf") {
        through_networkx("GEXF", "read_gexf(FILE)")
    } else if has_tag("<osm ") {
        open_street_map()
    } else if has_tag("<kml") || has_tag("<gpx") {
        through_gdal("KML or GPX")
    } else if has("dimension") && (has("edge_weight_type") || has("node_coord_section")) {
        fault!("it is TSPLIB, which is not read; save its distances as a matrix in CSV")
    } else if head.first().is_some_and(|line| {
        line.contains(" {'")
            && !line.starts_with(['{', '[', '#'])
            && !line.split(" {'").next().unwrap_or_default().contains([',', ';', '\t'])
    }) {
        through_networkx("NetworkX's edge list with dictionaries", "read_edgelist(FILE)")
    } else {
        return Ok(());
    })
}
