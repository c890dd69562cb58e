//! Finds the record of each shape in a `.shp` file, and vets its counts.
//!
//! The crate `shapefile` parses the records. Its own walk through a file is not used, because it
//! stops at the last record in the file, to which an editor moves a shape that has grown, and
//! because it reserves memory for as many points as a damaged record claims.

use super::bytes::Bytes;

/// The number of bytes in the header of a `.shp` or a `.shx` file.
pub(super) const HEADER: usize = 100;
/// The place in that header of the length of the file.
const FILE_LENGTH: usize = 24;
/// Both files count their lengths and places in words of this many bytes.
const WORD: usize = 2;
/// The number of bytes in an entry of the index, and in the header of a record.
const ENTRY: usize = 8;
/// The fewest bytes that a point takes.
const POINT: usize = 16;

/// The contents of the records, in the order of the attributes. It is `None` where a file is
/// damaged. After an edit, only the index tells which of the records in the file still count.
pub(super) fn find<'a>(main: &'a [u8], index: Option<&[u8]>) -> Option<Vec<&'a [u8]>> {
    let Some(index) = index else {
        let (mut rest, mut records) = (Bytes(body(main)?), Vec::new());
        while !rest.0.is_empty() {
            records.push(take_record(&mut rest)?);
        }
        return Some(records);
    };
    let record = |entry: &[u8]| {
        let start = Bytes(entry).big_endian(4)?.checked_mul(WORD)?;
        take_record(&mut Bytes(main.get(start..)?))
    };
    let records: Vec<_> = body(index)?.chunks_exact(ENTRY).map(record).collect::<Option<_>>()?;
    // A sound index names no record twice, so the work cannot outgrow the file.
    (records.iter().map(|it| it.len() as u64).sum::<u64>() <= main.len() as u64).then_some(records)
}

/// What follows the header of a file, up to the length that it states.
fn body(file: &[u8]) -> Option<&[u8]> {
    file.get(HEADER..Bytes(file.get(FILE_LENGTH..)?).big_endian(4)?.checked_mul(WORD)?)
}

/// Takes a record, whose header holds its number and its length, and gives its contents.
fn take_record<'a>(bytes: &mut Bytes<'a>) -> Option<&'a [u8]> {
    let (_number, words) = (bytes.big_endian(4)?, bytes.big_endian(4)?);
    bytes.take(words.checked_mul(WORD)?)
}

/// Whether the record of a line has room for all the parts and points that it counts.
pub(super) fn line_fits(record: &[u8]) -> bool {
    let fits = || {
        let mut counts = after_box(record)?;
        let (parts, points) = (counts.little_endian(4)?, counts.little_endian(4)?);
        let starts = counts.take(parts.checked_mul(4)?)?.chunks_exact(4);
        let mut starts = starts.map(|start| Bytes(start).little_endian(4));
        Some(points <= counts.0.len() / POINT && starts.all(|start| start <= Some(points)))
    };
    fits() == Some(true)
}

/// The number of points in the record of a multipoint.
pub(super) fn points_of_multipoint(record: &[u8]) -> Option<usize> {
    after_box(record)?.little_endian(4)
}

/// What follows the type of a shape and the box around it.
fn after_box(record: &[u8]) -> Option<Bytes<'_>> {
    record.get(4 + 2 * POINT..).map(Bytes)
}
