//! Reads the rows of the tables in an SQLite file, by the description of its format.
//!
//! No library does this for us. SQLite itself is written in C, so with `rusqlite` the project could
//! be neither built nor checked for a system without that system's C compiler. Turso, its rewrite
//! in Rust, brings some 150 crates, and the small readers in Rust are early versions. A GeoPackage
//! needs no query, but only a walk through the tree of each table, and the format is stable.

use std::collections::HashSet;

use pathshop_message::{Error, Result, fault};

use super::bytes::Bytes;
use super::schema::{Column, columns};

/// The first bytes of such a file.
pub(super) const MAGIC: &[u8] = b"SQLite format 3\0";
/// The bytes of the file's header, with which the first page begins.
const HEADER: usize = 100;
/// The first byte of a page that points to other pages of a table, and of one that holds rows.
const INTERIOR: u8 = 5;
const LEAF: u8 = 13;

pub(super) struct Database<'a> {
    bytes: &'a [u8],
    page_size: usize,
    /// The bytes of each page that are not reserved for extensions.
    usable: usize,
}

pub(super) struct Table {
    pub(super) name: String,
    pub(super) columns: Vec<Column>,
    /// The number of its first page.
    root: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Value<'a> {
    Null,
    Integer(i64),
    Real(f64),
    Text(&'a [u8]),
    Blob(&'a [u8]),
}

impl Value<'_> {
    /// The value if it is text, and else an empty text.
    pub(super) fn text(self) -> String {
        if let Self::Text(text) = self {
            String::from_utf8_lossy(text).into()
        } else {
            String::new()
        }
    }
}

pub(super) fn damaged() -> Error {
    fault!("the GeoPackage is damaged or cut short; export it again")
}

/// What a walk through one table has met. In a sound file no page and no byte comes twice.
#[derive(Default)]
struct Walk {
    pages: HashSet<usize>,
    bytes: usize,
}

impl<'a> Database<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self> {
        let header = bytes.get(..HEADER).ok_or_else(damaged)?;
        let page_size = match u16::from_be_bytes([header[16], header[17]]) {
            1 => 1 << 16,
            size @ 512.. => usize::from(size),
            _ => return Err(damaged()),
        };
        if header[59] > 1 {
            return Err(fault!(
                "its text is UTF-16, which is not read; export it again with GDAL or QGIS"
            ));
        }
        Ok(Self { bytes, page_size, usable: page_size - usize::from(header[20]) })
    }

    /// The tables that hold rows of their own, which views and virtual tables do not.
    pub(super) fn tables(&self) -> Result<Vec<Table>> {
        let columns_of_schema = columns("(type, name, tbl_name, rootpage, sql)");
        let (schema, mut tables) =
            (Table { name: String::new(), columns: columns_of_schema, root: 1 }, Vec::new());
        self.rows(&schema, &mut |row| {
            if let [Value::Text(b"table"), name, _, Value::Integer(root @ 1..), sql] = *row {
                tables.push(Table {
                    name: name.text(),
                    columns: columns(&sql.text()),
                    root: root as usize,
                });
            }
            Ok(())
        })?;
        Ok(tables)
    }

    /// Visits the rows in the order of their keys, each with a value for every column.
    pub(super) fn rows(
        &self,
        table: &Table,
        visit: &mut dyn FnMut(&[Value]) -> Result<()>,
    ) -> Result<()> {
        let (mut walk, mut waiting, mut record) = (Walk::default(), vec![table.root], Vec::new());
        while let Some(page) = waiting.pop() {
            for cell in self.cells(page, &mut waiting, &mut walk).ok_or_else(damaged)? {
                let key = self.record(cell, &mut record, &mut walk).ok_or_else(damaged)?;
                visit(&values(&record, key, &table.columns).ok_or_else(damaged)?)?;
            }
        }
        Ok(())
    }

    fn page(&self, number: usize, walk: &mut Walk) -> Option<&'a [u8]> {
        let start = number.checked_sub(1)?.checked_mul(self.page_size)?;
        self.bytes.get(start..)?.get(..self.usable).filter(|_| walk.pages.insert(number))
    }

    /// The cells of a leaf. An interior page has none, and its children wait, the first on top.
    fn cells(
        &self,
        number: usize,
        waiting: &mut Vec<usize>,
        walk: &mut Walk,
    ) -> Option<Vec<Bytes<'a>>> {
        let page = self.page(number, walk)?;
        let mut header = Bytes(page.get(if number == 1 { HEADER } else { 0 }..)?);
        let [kind, _, _, high, low, _, _, _] = header.array()?;
        if kind == INTERIOR {
            waiting.push(header.big_endian(4)?);
        }
        let cell = |_| Some(Bytes(page.get(header.big_endian(2)?..)?));
        let mut cells: Vec<_> =
            (0..u16::from_be_bytes([high, low])).map(cell).collect::<Option<_>>()?;
        if kind == INTERIOR {
            while let Some(mut cell) = cells.pop() {
                waiting.push(cell.big_endian(4)?);
            }
        }
        [INTERIOR, LEAF].contains(&kind).then_some(cells)
    }

    /// Gathers the record of a cell from its page and from the chain of pages that it overflows
    /// into, and gives its key.
    fn record(&self, mut cell: Bytes, record: &mut Vec<u8>, walk: &mut Walk) -> Option<i64> {
        let (size, key) = (usize::try_from(varint(&mut cell)?).ok()?, varint(&mut cell)?);
        walk.bytes = walk.bytes.checked_add(size).filter(|&sum| sum <= self.bytes.len())?;
        // The format fixes how much of a long record stays on its own page.
        let (most, least) = (self.usable - 35, (self.usable - 12) * 32 / 255 - 23);
        let local = match size <= most {
            true => size,
            false => Some(least + (size - least) % (self.usable - 4))
                .filter(|&it| it <= most)
                .unwrap_or(least),
        };
        record.clear();
        record.extend(cell.take(local)?);
        let mut link = cell;
        while record.len() < size {
            let page = self.page(link.big_endian(4)?, walk)?;
            record.extend(&page[4..][..(size - record.len()).min(self.usable - 4)]);
            link = Bytes(page);
        }
        Some(key)
    }
}

/// A number of one to nine bytes. Each but the ninth holds seven bits, and says whether more follow.
fn varint(bytes: &mut Bytes) -> Option<i64> {
    let mut number = 0;
    for _ in 0..8 {
        let byte = bytes.byte()?;
        number = number << 7 | i64::from(byte & 0x7f);
        if byte < 0x80 {
            return Some(number);
        }
    }
    Some(number << 8 | i64::from(bytes.byte()?))
}

/// A record has a header with the type of each value, and then the values.
fn values<'a>(record: &'a [u8], key: i64, columns: &'a [Column]) -> Option<Vec<Value<'a>>> {
    let mut start = Bytes(record);
    let (header, body) = record.split_at_checked(usize::try_from(varint(&mut start)?).ok()?)?;
    let (mut types, mut body) = (Bytes(header.get(record.len() - start.0.len()..)?), Bytes(body));
    let value = |column: &'a Column| {
        // A row is shorter than its table where columns were added after it.
        if types.0.is_empty() {
            return Some(
                column.default.as_ref().map_or(Value::Null, |it| Value::Text(it.as_bytes())),
            );
        }
        Some(match usize::try_from(varint(&mut types)?).ok()? {
            0 if column.is_key => Value::Integer(key),
            0 => Value::Null,
            kind @ 1..=6 => {
                let bytes = body.take([1, 2, 3, 4, 6, 8][kind - 1])?;
                let sign = i64::from(bytes[0] as i8) >> 7;
                Value::Integer(bytes.iter().fold(sign, |sum, &byte| sum << 8 | i64::from(byte)))
            }
            7 => Value::Real(f64::from_be_bytes(body.array()?)),
            8 => Value::Integer(0),
            9 => Value::Integer(1),
            10 | 11 => return None,
            kind if kind % 2 == 0 => Value::Blob(body.take((kind - 12) / 2)?),
            kind => Value::Text(body.take((kind - 13) / 2)?),
        })
    };
    columns.iter().map(value).collect()
}
