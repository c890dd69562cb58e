//! What every target checks: no panic, and whatever is read can be written and read again.

use std::io::{Cursor, Write};
use std::path::Path;

use formats::{Holidays, InstanceFormat, Kind, Loaded, ReadOptions};
use pathshop_model::Calendar;
use tempfile::NamedTempFile;
use zip::write::SimpleFileOptions;

/// Reads `data` as a file with this name under each of several sets of options.
///
/// The file is `data` as it stands, so that the fixtures serve as seeds.
pub fn read(name: &str, data: &[u8], machine: &str) {
    let plain = ReadOptions::default();
    let chosen = [("machine", machine), ("instance", "1"), ("rows", "machines")];
    let chosen =
        chosen.iter().try_fold(plain.clone(), |options, (key, value)| options.set(key, value));
    let network = plain.clone().kind(Kind::Network);
    let lenient = [("missing", "skip"), ("snap", "2"), ("from", "1,2")];
    let lenient =
        lenient.iter().try_fold(plain.clone(), |options, (key, value)| options.set(key, value));
    let lag = format!("a={machine}");
    let line = [("machine", &*lag), ("machine", "b=1"), ("lag", &lag), ("release", machine), ("cost", machine), ("family", "1")];
    let line = line.iter().try_fold(plain.clone(), |options, (key, value)| options.set(key, value));
    for options in [plain, network].into_iter().chain(chosen).chain(lenient).chain(line) {
        match formats::read_bytes(name, data, &options) {
            Ok(loaded) => check(&loaded),
            Err(error) => assert!(error.to_string().starts_with(name), "{error}"),
        }
    }
}

/// Hands `read` the path of a file that holds `data`.
fn as_file(data: &[u8], read: impl FnOnce(&Path)) {
    thread_local! {
        static FILE: NamedTempFile = NamedTempFile::new().expect("room for a temporary file");
    }
    FILE.with(|file| {
        std::fs::write(file, data).expect("room for the file");
        read(file.path());
    });
}

const JOBS: &str = "job,colour,cut (h),paint\n1,red,1,2\n2,white,3,4\nP,Red,5,6\n";

fn calendar() -> Calendar {
    Calendar::new("2027-03-01".parse().expect("a date")).hours_per_day(8.0).expect("hours")
}

/// Reads `data` as the file of `--setups`.
pub fn setups(data: &[u8]) {
    as_file(data, |file| {
        let plain = ReadOptions::default().setups(file);
        for options in plain.clone().set("family", "colour").into_iter().chain([plain]) {
            formats::read_bytes("jobs.csv", JOBS, &options).iter().for_each(check);
        }
    });
}

/// Reads `data` as the file of `--holidays`. Each day of work that the calendar then has must be a working day.
pub fn holidays(data: &[u8]) {
    as_file(data, |file| {
        let Ok(Holidays { calendar, .. }) = Holidays::read(file, calendar()) else { return };
        for day in calendar.dates(0.0, 400.0).into_iter().flatten() {
            assert!(calendar.is_working_day(day), "{day}");
        }
    });
}

/// Reads `data` as the file of `--progress`.
pub fn progress(data: &[u8]) {
    as_file(data, |file| {
        let options = ReadOptions::default().calendar(calendar()).progress(file);
        let options = options.set("now", "2027-03-10").expect("an option");
        formats::read_bytes("jobs.csv", JOBS, &options).iter().for_each(check);
    });
}

fn check(loaded: &Loaded) {
    if let Ok(problem) = loaded.problem() {
        formats::explain_no_path(&problem);
    }
    let first = json(loaded);
    let again = formats::read_bytes("again.json", first.clone(), &ReadOptions::default());
    assert_eq!(json(&again.expect("what was written can be read")), first);
}

fn json(loaded: &Loaded) -> String {
    let mut bytes = Vec::new();
    InstanceFormat::Json.write(loaded, &mut bytes).expect("JSON holds any instance");
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

/// A workbook whose one sheet has this XML.
pub fn workbook(sheet: &[u8]) -> Vec<u8> {
    let relation = |kind: &str, target: &str| {
        let kind =
            format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(
            r#"<Relationships><Relationship Id="r" Type="{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let book = r#"<workbook xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">
        <sheets><sheet name="S" sheetId="1" r:id="r"/></sheets><calcPr fullCalcOnLoad="1"/></workbook>"#;
    let styles = r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="20"/><xf numFmtId="46"/></cellXfs></styleSheet>"#;
    archive(&[
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml").as_bytes()),
        ("xl/_rels/workbook.xml.rels", relation("worksheet", "sheet.xml").as_bytes()),
        ("xl/workbook.xml", book.as_bytes()),
        ("xl/styles.xml", styles.as_bytes()),
        ("xl/sheet.xml", sheet),
    ])
}

/// Reads `data` as a file of a GIS, as the name of a coordinate system, and as the files of a Shapefile
/// with `<part>` between them.
pub fn gis(data: &[u8]) {
    const BETWEEN: &[u8] = b"<part>";
    const LINE: &str = "wkt\n\"LINESTRING (1 2, 30 40)\"\n";
    let mut rest = Some(data);
    let parts = ["a.shp", "a.dbf", "a.prj", "a.cpg", "a.shx"].into_iter().map_while(|name| {
        let all = rest?;
        let end = all.windows(BETWEEN.len()).position(|it| it == BETWEEN);
        rest = end.map(|end| &all[end + BETWEEN.len()..]);
        Some((name, &all[..end.unwrap_or(all.len())]))
    });
    let parts: Vec<_> = parts.collect();
    let file = if parts.len() > 1 { archive(&parts) } else { data.to_vec() };
    let trip = [("layer", "1"), ("snap", "2"), ("place", "line"), ("from", "451100,206000"), ("to", "1,2")];
    let trip = trip.iter().try_fold(ReadOptions::default(), |it, (key, value)| it.set(key, value));
    for options in trip.into_iter().chain([ReadOptions::default()]) {
        formats::read_bytes("in", &*file, &options).iter().for_each(check);
    }
    if let Ok(Ok(options)) = str::from_utf8(data).map(|name| ReadOptions::default().set("crs", name)) {
        formats::read_bytes("in.csv", LINE, &options).iter().for_each(check);
    }
}

/// A zip archive of these files, by their names.
fn archive(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in files {
        let stored =
            SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        archive.start_file(name, stored).expect("a plain name");
        archive.write_all(contents).expect("memory takes it");
    }
    archive.finish().expect("memory takes it").into_inner()
}
