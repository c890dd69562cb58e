//! `[NAME=]FORMULA`: a sum of products of numbers and columns.

use pathshop_message::{Result, fault, quoted};
use ticks::Exact;

use crate::Columns;
use crate::cell::WrittenDate;

/// The factors in the order written. The first has the operator `+` or `-`.
pub(super) struct Formula(Vec<(u8, Factor)>);

#[derive(Clone, Copy)]
enum Factor {
    Number(Exact),
    Column(usize),
}

const OPERATORS: [char; 4] = ['+', '-', '*', '/'];
/// A column's name is found without quotes while it holds fewer operators than this.
const PIECES: usize = 8;

/// A machine's name and formula.
pub(super) fn parse(text: &str, columns: &Columns) -> Result<(String, Formula)> {
    let whole = columns.find(text)?;
    let (name, body) = match text.split_once('=').filter(|_| whole.is_none()) {
        Some((name, body)) => (name.trim(), body.trim()),
        None => ("", text),
    };
    let formula = Formula::parse(body, columns)
        .map_err(|error| error.at(format_args!("formula {}", quoted(text))))?;
    let unnamed = formula.as_column().map_or(body, |column| columns.name(column));
    Ok((if name.is_empty() { unnamed } else { name }.to_owned(), formula))
}

/// The columns that a formula reads, and none where it is faulty.
pub(crate) fn columns_read(text: &str, columns: &Columns) -> Vec<usize> {
    parse(text, columns).map(|(_, formula)| formula.columns().collect()).unwrap_or_default()
}

impl Formula {
    pub(super) fn column(column: usize) -> Self {
        Self(vec![(b'+', Factor::Column(column))])
    }

    pub(super) fn number(number: f64) -> Self {
        Self(vec![(b'+', Factor::Number(Exact::of(number)))])
    }

    pub(super) fn parse(text: &str, columns: &Columns) -> Result<Self> {
        // A column called `2` is meant where it stands alone.
        if let Some(column) = columns.find(text)? {
            return Ok(Self::column(column));
        }
        let signed =
            if text.starts_with(['+', '-']) { text.to_owned() } else { format!("+{text}") };
        let (mut rest, mut factors) = (signed.as_str(), Vec::new());
        while !rest.is_empty() {
            let Some(after) = rest.strip_prefix(OPERATORS) else {
                return Err(fault!(
                    "an operator is missing before {}; put + - * or /",
                    quoted(rest)
                ));
            };
            let (factor, after) = factor(after.trim_start(), columns)?;
            factors.push((rest.as_bytes()[0], factor));
            rest = after.trim_start();
        }
        Ok(Self(factors))
    }

    /// The column that it is, if it is no more than one.
    #[inline(always)]
    pub(super) fn as_column(&self) -> Option<usize> {
        match self.0[..] {
            [(b'+', Factor::Column(column))] => Some(column),
            _ => None,
        }
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = usize> {
        self.0.iter().filter_map(|&(_, factor)| match factor {
            Factor::Column(column) => Some(column),
            Factor::Number(_) => None,
        })
    }

    /// The float nearest to the exact result, for a row with these values by column.
    #[inline(always)]
    pub(super) fn value(&self, row: &[f64]) -> f64 {
        self.as_column().map_or_else(|| self.worked_out(row), |column| row[column])
    }

    fn worked_out(&self, row: &[f64]) -> f64 {
        let (mut sum, mut term) = (Exact::of(0.0), Exact::of(0.0));
        for &(operator, factor) in &self.0 {
            let factor = match factor {
                Factor::Number(number) => number,
                Factor::Column(column) => Exact::of(row[column]),
            };
            (sum, term) = match operator {
                b'*' => (sum, term.times(factor)),
                b'/' => (sum, term.over(factor)),
                b'+' => (sum.plus(term), factor),
                _ => (sum.plus(term), factor.times(Exact::of(-1.0))),
            };
        }
        sum.plus(term).to_f64()
    }
}

/// The factor that `text` begins with, and what follows it.
fn factor<'a>(text: &'a str, columns: &Columns) -> Result<(Factor, &'a str)> {
    if let Some(quote) = text.chars().next().filter(|c| matches!(c, '"' | '\'' | '`'))
        && let Some((name, rest)) = text[1..].split_once(quote)
    {
        return Ok((Factor::Column(columns.require(name)?), rest));
    }
    // `free-flow time` and `1e-3` hold operators, so the longest reading wins.
    let ends = text.match_indices(OPERATORS).map(|(at, _)| at).chain([text.len()]);
    let ends: Vec<usize> = ends.take(PIECES).collect();
    for &end in ends.iter().rev() {
        let piece = text[..end].trim_end();
        if let Some(number) = piece.parse::<f64>().ok().filter(|number| number.is_finite()) {
            return Ok((Factor::Number(Exact::of(number)), &text[end..]));
        }
        if let Some(column) = columns.find(piece)? {
            return Ok((Factor::Column(column), &text[end..]));
        }
        if piece.len() == "2027-03-01".len()
            && piece.contains('-')
            && WrittenDate::of(piece).is_some()
        {
            return Err(fault!(
                "{} is a date, which can only be a whole release date or due date; give it alone",
                quoted(piece)
            ));
        }
    }
    let piece = text[..ends[0]].trim_end();
    if piece.is_empty() {
        Err(fault!("a number or a column is missing; write it like 20+0.01*length"))
    } else if piece.replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite) {
        Err(fault!("{} is not a number here; use a decimal point in a formula", quoted(piece)))
    } else if piece.starts_with('(') {
        Err(fault!("a formula has no brackets; multiply them out"))
    } else {
        columns.require(piece).map(|column| (Factor::Column(column), &text[ends[0]..]))
    }
}
