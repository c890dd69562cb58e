//! What a workbook says of its cells besides their values: hidden, merged, still to be calculated.
//!
//! `calamine` reads the values, and does not tell of hidden rows and columns.

use std::collections::HashMap;
use std::io::{BufReader, Cursor};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

/// Excel's last column.
pub(super) const COLUMNS: usize = 1 << 14;

pub(super) struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// The part of the archive that holds each sheet.
    parts: HashMap<String, String>,
    /// Whether the program that wrote it asks for every formula to be worked out on opening.
    pub(super) awaits_calculation: bool,
}

#[derive(Default)]
pub(super) struct SheetMarks {
    /// The numbers of the hidden rows, counted from 1.
    pub(super) hidden_rows: Vec<usize>,
    pub(super) hidden_columns: Vec<usize>,
    /// The first and the last cell of each merged range, in order. Rows and columns count from 0.
    pub(super) merged: Vec<[(u32, u32); 2]>,
}

impl<'a> Package<'a> {
    pub(super) fn new(archive: ZipArchive<Cursor<&'a [u8]>>) -> Self {
        let mut package = Self { archive, parts: HashMap::new(), awaits_calculation: false };
        let (mut targets, mut parts, mut awaits) = (HashMap::new(), HashMap::new(), false);
        package.each_tag("xl/_rels/workbook.xml.rels", |_, tag| {
            targets.extend(attribute(tag, "Id").zip(attribute(tag, "Target")));
        });
        package.each_tag("xl/workbook.xml", |name, tag| match name {
            "sheet" => {
                let target = attribute(tag, "id").and_then(|id| targets.get(&id));
                let part = target.map(|target| match target.strip_prefix('/') {
                    Some(absolute) => absolute.to_owned(),
                    None => format!("xl/{target}"),
                });
                parts.extend(attribute(tag, "name").zip(part));
            }
            "calcPr" => awaits = is_set(tag, "fullCalcOnLoad"),
            _ => {}
        });
        Self { parts, awaits_calculation: awaits, ..package }
    }

    pub(super) fn marks(&mut self, sheet: &str) -> SheetMarks {
        let (mut marks, mut row) = (SheetMarks::default(), 0usize);
        let mut is_hidden = vec![false; COLUMNS];
        let part = self.parts.get(sheet).cloned().unwrap_or_default();
        let number = |tag: &BytesStart, name| attribute(tag, name)?.parse::<usize>().ok();
        self.each_tag(&part, |name, tag| match name {
            "row" => {
                row = number(tag, "r").unwrap_or(row.saturating_add(1));
                marks.hidden_rows.extend(is_set(tag, "hidden").then_some(row));
            }
            "col" if is_set(tag, "hidden") => {
                let [first, last] = ["min", "max"].map(|name| number(tag, name).unwrap_or(0));
                if let Some(range) = is_hidden.get_mut(first.saturating_sub(1)..last.min(COLUMNS)) {
                    range.fill(true);
                }
            }
            "mergeCell" => {
                let range = attribute(tag, "ref").unwrap_or_default();
                let corners = range.split_once(':').and_then(|(a, b)| position(a).zip(position(b)));
                let is_range = |(first, last): &((u32, u32), (u32, u32))| {
                    first.0 <= last.0 && first.1 <= last.1 && (last.1 as usize) < COLUMNS
                };
                marks.merged.extend(corners.filter(is_range).map(<[_; 2]>::from));
            }
            _ => {}
        });
        marks.hidden_rows.sort_unstable();
        marks.merged.sort_unstable();
        marks.hidden_columns = (0..COLUMNS).filter(|&column| is_hidden[column]).collect();
        marks
    }

    /// Stops at a fault, which the reader of the values meets too and reports.
    fn each_tag(&mut self, part: &str, mut visit: impl FnMut(&str, &BytesStart)) {
        let Ok(part) = self.archive.by_name(part) else { return };
        let (mut reader, mut buffer) = (Reader::from_reader(BufReader::new(part)), Vec::new());
        loop {
            match reader.read_event_into(&mut buffer) {
                Ok(Event::Start(tag) | Event::Empty(tag)) => {
                    visit(tag.local_name().into_inner(), &tag);
                }
                Ok(Event::Eof) | Err(_) => return,
                Ok(_) => {}
            }
            buffer.clear();
        }
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found =
        tag.attributes().flatten().find(|found| found.key.local_name().into_inner() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn is_set(tag: &BytesStart, name: &str) -> bool {
    attribute(tag, name).is_some_and(|value| value == "1" || value == "true")
}

/// The row and the column of a cell such as `B3`, counted from 0.
fn position(cell: &str) -> Option<(u32, u32)> {
    let (letters, digits) = cell.split_at(cell.find(|c: char| !c.is_ascii_uppercase())?);
    let add = |column: u32, letter: u8| column.checked_mul(26)?.checked_add((letter - b'@').into());
    let column = letters.bytes().try_fold(0, add)?;
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}
