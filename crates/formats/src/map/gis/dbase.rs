//! The dBASE table that holds the attributes of a Shapefile.
//!
//! The file holds each field as text, and that text is kept. The crate `dbase` is not used, because
//! it has no way to give the text: it rounds fields of the type `F`, in which ArcGIS saves its
//! doubles, to 32 bits, and whole numbers to 53 bits, so lengths and ids would change.

use pathshop_message::{Result, fault};
use pathshop_table_reader::Reading;
use pathshop_table_reader::input::decode_fields;

use super::bytes::Bytes;
use super::layer::Field;

/// The bytes of the header's fixed part, and of the description of each column.
const BLOCK: usize = 32;
/// The byte after the last description.
const END_OF_HEADER: u8 = 0x0d;
/// The first byte of a record that has been deleted.
const DELETED: u8 = b'*';

pub(super) struct Attributes {
    /// The letter for the type of each column.
    types: Vec<u8>,
    /// A line for each name, and then one for each record's mark and for each of its fields.
    text: String,
    /// The number of records, with the deleted ones.
    pub(super) count: usize,
}

impl Attributes {
    /// Reads the table. `code_page` is the text of the `.cpg` file.
    pub(super) fn read(
        bytes: &[u8],
        code_page: Option<&str>,
        reading: &mut Reading,
    ) -> Result<Self> {
        let mut lines = Vec::new();
        let Some((types, count, language)) = split(bytes, &mut lines) else {
            return Err(fault!("its .dbf file is damaged or cut short; export it again"));
        };
        let declared = code_page.map(encoding_of_code_page);
        let text =
            decode_fields(lines, [declared.as_deref(), encoding_of_language(language)], reading)?;
        Ok(Self { types, text, count })
    }

    pub(super) fn names(&self) -> Vec<String> {
        self.text.split('\n').take(self.types.len()).map(str::to_owned).collect()
    }

    /// The fields of each record, or `None` for one that has been deleted.
    pub(super) fn records(&self) -> impl Iterator<Item = Option<Vec<Field<'_>>>> {
        let mut lines = self.text.split('\n').skip(self.types.len());
        (0..self.count).map(move |_| {
            let is_deleted = lines.next().is_some_and(|mark| mark.as_bytes() == [DELETED]);
            let fields = self.types.iter().zip(&mut lines).map(|(&kind, text)| field(kind, text));
            Some(fields.collect()).filter(|_| !is_deleted)
        })
    }
}

/// Writes the names and the fields as lines, and gives the types, the number of records and the
/// byte for the language.
fn split(bytes: &[u8], lines: &mut Vec<u8>) -> Option<(Vec<u8>, usize, u8)> {
    let mut push = |field: &[u8]| {
        let field = field.split(|&byte| byte == 0).next().unwrap_or_default().trim_ascii();
        lines.extend(field.iter().map(|&byte| byte.max(b' ')).chain([b'\n']));
    };
    let mut sizes = Bytes(bytes.get(4..BLOCK)?);
    let [count, start, width] = [4, 2, 2].map(|size| sizes.little_endian(size));
    let (count, start, width, language) = (count?, start?, width?, bytes[29]);
    let columns = bytes.get(BLOCK..start)?.chunks_exact(BLOCK);
    let columns: Vec<_> = columns.take_while(|column| column[0] != END_OF_HEADER).collect();
    columns.iter().for_each(|column| push(&column[..11]));
    let mut records = Bytes(bytes.get(start..)?);
    for _ in 0..count {
        let mut record = Bytes(records.take(width)?);
        push(if record.byte()? == DELETED { &[DELETED] } else { &[] });
        for column in &columns {
            let field = record.take(Some(column[16].into()).filter(|&width| width > 0)?)?;
            // The other types are binary, or point into another file.
            push(if b"CNFLD".contains(&column[11]) { field } else { &[] });
        }
    }
    Some((columns.iter().map(|column| column[11]).collect(), count, language))
}

fn field(kind: u8, text: &str) -> Field<'_> {
    let words = |text: std::borrow::Cow<'static, str>| Field { text, is_number: false };
    match (kind, text) {
        // A number that is missing or too wide is written as stars.
        (b'N' | b'F', _) if text.starts_with('*') => words("".into()),
        (b'N' | b'F', _) if text.parse::<i128>().is_ok() => {
            Field { text: text.into(), is_number: true }
        }
        // Zeros after the decimal point are dropped, so that the id 12 is not read as 12.000.
        (b'N' | b'F', _) if let Ok(number) = text.parse::<f64>() => Field::real(number),
        (b'L', "T" | "t" | "Y" | "y") => words("true".into()),
        (b'L', "F" | "f" | "N" | "n") => words("false".into()),
        (b'L', "?") | (b'D', "00000000") => words("".into()),
        (b'D', _) if text.len() == 8 && text.is_ascii() => {
            words(format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..]).into())
        }
        _ => Field { text: text.into(), is_number: false },
    }
}

/// The usual name of the encoding in a `.cpg` file, which may say `1252`, `ANSI 1251` or `88591`.
fn encoding_of_code_page(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}');
    match text.trim_start_matches("ANSI").trim_start_matches("OEM").trim() {
        "65001" => "utf-8".to_owned(),
        "874" => "windows-874".to_owned(),
        part if let Some(part) = part.strip_prefix("8859") => {
            format!("iso-8859-{}", part.trim_start_matches(['-', '_']))
        }
        number if number.parse::<u16>().is_ok() => format!("cp{number}"),
        name => name.to_owned(),
    }
}

/// The encoding that the header's byte for the language stands for.
fn encoding_of_language(language: u8) -> Option<&'static str> {
    Some(match language {
        0x03 | 0x57..=0x59 => "windows-1252",
        0x13 | 0x7b => "shift_jis",
        0x26 | 0x65 => "ibm866",
        0x4d | 0x7a => "gbk",
        0x4e | 0x79 => "euc-kr",
        0x4f | 0x78 => "big5",
        0x50 | 0x7c => "windows-874",
        0xc8 => "windows-1250",
        0xc9 => "windows-1251",
        0xca => "windows-1254",
        0xcb => "windows-1253",
        0xcc => "windows-1257",
        _ => return None,
    })
}
