//! Text whose cells stand between commas, semicolons, tabs, bars or spaces.

use csv::{Reader, ReaderBuilder, StringRecord};
use pathshop_message::Result;

use super::quoted;
use crate::cell::{Spelling, trim};
use crate::grid::refuse_wide_line;
use crate::input::lines;
use crate::names::commonest;
use crate::{Grid, Origin};

/// Where two delimiters fit equally well, the later one wins, since a comma may be a decimal mark.
const DELIMITERS: [u8; 4] = [b',', b'|', b';', b'\t'];

/// Finds the delimiter of a text, and splits it into cells.
pub fn parse(text: String) -> Result<Grid> {
    // Excel's way to name the delimiter. The line is then a title like any other.
    let declared = match text.as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter @ (b'\t' | b' '..), b'\n', ..] => {
            Some(*delimiter)
        }
        _ => crate::literal_delimiter(&text),
    };
    let fits = DELIMITERS.map(|delimiter| (fit(&text, delimiter), delimiter));
    let best = fits.into_iter().filter(|&((rows, _), _)| rows > 0).max_by_key(|&(fit, _)| fit);
    match (declared, best) {
        (Some(delimiter), _) => cells(text, delimiter),
        (None, Some(((rows, _), delimiter))) if rows * 2 >= word_fit(&text) => {
            cells(text, delimiter)
        }
        // One column, whose names may hold spaces.
        (None, None) if word_fit(&text) < 2 => labelled(&text).unwrap_or_else(|| cells(text, b',')),
        (None, _) => labelled(&text).unwrap_or_else(|| words(&text, None)),
    }
}

/// Rows whose labels hold spaces: `Job 1: 3 6`, or cells that two spaces or more set apart.
fn labelled(text: &str) -> Option<Result<Grid>> {
    type Cut = fn(&str) -> Vec<&str>;
    let at_colon: Cut = |line| match line.split_once(": ") {
        Some((label, rest)) if label.starts_with(char::is_alphabetic) => {
            [label].into_iter().chain(split(rest)).collect()
        }
        _ => Vec::new(),
    };
    let at_gaps: Cut = |line| line.split("  ").map(trim).filter(|cell| !cell.is_empty()).collect();
    let is_even = |cut: Cut| {
        let mut widths = lines(text).take(100).map(|(_, line)| cut(line).len());
        widths.next().is_some_and(|first| first > 1 && widths.all(|width| width == first))
    };
    let is_plain = is_even(|line| split(line).collect()) || text.starts_with(['#', '%', '~']);
    let cut = is_even(at_colon)
        .then_some(at_colon)
        .or((!is_plain && is_even(at_gaps)).then_some(at_gaps))?;
    let mut grid = Grid::new(Origin::Text(b' '));
    let filled = lines(text).try_for_each(|(number, line)| {
        let cells = Some(cut(line)).filter(|cells| !cells.is_empty()).unwrap_or_else(|| vec![line]);
        cells.into_iter().for_each(|cell| grid.push(cell));
        grid.end_row(number)
    });
    Some(filled.map(|()| grid))
}

fn reader(text: &[u8], delimiter: u8) -> Reader<&[u8]> {
    ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text)
}

/// How many of the first rows agree on a number of cells above one, and whether any is a number.
fn fit(text: &str, delimiter: u8) -> (usize, bool) {
    let head = &text.as_bytes()[..text.floor_char_boundary(1 << 20)];
    let rows = reader(head, delimiter).into_records().take(100).flatten();
    let is_split =
        |row: &StringRecord| row.iter().filter(|cell| !trim(cell).is_empty()).count() > 1;
    let split: Vec<_> = rows.filter(is_split).collect();
    let has_number = split.iter().flatten().any(|cell| Spelling::of(trim(cell)).is_some());
    let usual = commonest(split.iter().map(StringRecord::len).collect());
    (usual.map_or(0, |(_, rows)| rows), has_number)
}

/// As [`fit`] for spaces, on the lines that have no other delimiter but in a remark.
fn word_fit(text: &str) -> usize {
    let plain =
        lines(text).take(100).filter(|(_, line)| !line.bytes().any(|b| DELIMITERS.contains(&b)));
    let rows = plain.filter(|(_, line)| line.ends_with(|c: char| c.is_ascii_digit()));
    let widths = rows.map(|(_, line)| split(line).count()).filter(|&count| count > 1);
    commonest(widths.collect()).map_or(0, |(_, rows)| rows)
}

fn cells(text: String, delimiter: u8) -> Result<Grid> {
    let mut grid = Grid::new(Origin::Text(delimiter));
    let (bytes, mut start, mut number) = (text.as_bytes(), 0, 1);
    let mut splitter = quoted::Splitter::new(delimiter);
    while start < bytes.len() {
        let plain = &bytes[start..start + plain_prefix(&bytes[start..], delimiter)];
        if let Some(last) = memchr::memrchr(b'\n', plain) {
            number = grid.add_plain_lines(&plain[..=last], start, delimiter, number)?;
            start += last + 1;
        } else {
            refuse_wide_line(&bytes[start..], delimiter, number)?;
            let above = grid.len().checked_sub(1).map(|above| grid.row(above).len());
            let row =
                splitter.split(&text[start..], above).map_err(|error| error.on_line(number))?;
            splitter.cells().for_each(|cell| grid.push(cell));
            grid.end_row(number)?;
            (start, number) = (start + row.bytes, number + row.lines);
        }
    }
    grid.source = text;
    Ok(grid)
}

/// How many of the first bytes hold no quote, and nothing that might have to be trimmed.
fn plain_prefix(bytes: &[u8], delimiter: u8) -> usize {
    /// A block is tested without a branch, which the compiler turns into vector instructions.
    const BLOCK: usize = 64;
    let is_plain = |byte: u8| {
        byte.is_ascii_graphic() & (byte != b'"') & (byte != b'\'')
            | (byte == b'\n')
            | (byte == delimiter)
    };
    let is_all_plain = |block: &&[u8]| block.iter().fold(true, |all, &byte| all & is_plain(byte));
    let start = BLOCK * bytes.chunks_exact(BLOCK).take_while(is_all_plain).count();
    start + bytes[start..].iter().take_while(|&&byte| is_plain(byte)).count()
}

/// Cells between runs of blanks. With a `tag`, only the lines that begin with it count.
pub fn words(text: &str, tag: Option<&str>) -> Result<Grid> {
    let mut grid = Grid::new(Origin::Text(b' '));
    let mut header = None;
    if has_row_names(text) {
        grid.push("");
    }
    for (number, line) in lines(text) {
        if let Some(remark) =
            line.strip_prefix(['#', '%', '~']).filter(|rest| !rest.starts_with(char::is_numeric))
        {
            header = (grid.len() == 0).then_some((number, remark));
            continue;
        }
        // The remark right above the first row is its header, if it has a name for each value.
        let has_number = |line: &str| split(line).any(|word| word.parse::<f64>().is_ok());
        let fits = |&(_, remark): &(usize, &str)| {
            split(remark).count() == split(line).count() && has_number(line) && !has_number(remark)
        };
        for (number, line) in header.take().filter(fits).into_iter().chain([(number, line)]) {
            let mut words = split(line);
            if tag.is_none_or(|tag| words.next() == Some(tag)) {
                words.for_each(|word| grid.push(word));
                grid.end_row(number)?;
            }
        }
    }
    Ok(grid)
}

/// R puts each row's number first, in quotes, and writes no name above those.
fn has_row_names(text: &str) -> bool {
    let mut rows = lines(text).map(|(_, line)| line);
    rows.next().zip(rows.next()).is_some_and(|(header, first)| {
        first.starts_with("\"1\" ") && split(first).count() == split(header).count() + 1
    })
}

/// The words of a line. R and others put names in quotes, and TNTP ends a line with a semicolon.
fn split(line: &str) -> impl Iterator<Item = &str> {
    let mut rest = line.trim_end_matches(';');
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let in_quotes = rest.strip_prefix('"').and_then(|inside| inside.split_once('"'));
        let in_quotes =
            in_quotes.filter(|(_, after)| after.chars().next().is_none_or(char::is_whitespace));
        let word;
        (word, rest) = match in_quotes {
            Some(parts) => parts,
            None if rest.is_empty() => return None,
            None => rest.split_once(char::is_whitespace).unwrap_or((rest, "")),
        };
        Some(word)
    })
}
