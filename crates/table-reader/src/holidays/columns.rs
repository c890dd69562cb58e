//! The header of a list of holidays, and what its columns are for.

use std::collections::{BTreeSet, HashSet};

use pathshop_message::{Result, fault, listed, message, quoted};

use super::scan::Found;
use super::{DayDoubts, DayKind, has_part_of_date, is_year};
use crate::cell::clean;
use crate::names::vocabulary::{
    DATE, DURATION, END, FROM, HOLIDAY, NO, OBSERVED, REGION, SHIFT, START, TO, WORK, WORKING_DAY,
    YES,
};
use crate::names::{Name, Quantity};
use crate::{Reading, Row};

/// Titles and export details take at most this many rows above the header.
const TOP: usize = 20;
/// Flags, counts and shifts are sought among this many of the first columns.
const MOST_COLUMNS: usize = 40;

type Dated<'a> = (Row<'a>, Vec<Found>);

/// The columns of a list. Without a header, none is known.
#[derive(Default)]
pub(super) struct Header {
    names: Vec<String>,
    /// The columns whose dates are the listed days. If there are none, every date is one.
    days: Vec<usize>,
    /// The columns of the first and the last day of a span.
    span: Option<[usize; 2]>,
    /// The column that says which days are worked, and what its yes and its no mean.
    flags: Option<(usize, [DayKind; 2])>,
    /// The column of a span's number of days.
    count: Option<usize>,
    /// Other columns that hold marks such as 0 and 1.
    marks: Vec<usize>,
}

impl Header {
    /// Takes the titles and the header out of the rows.
    pub(super) fn take(rows: &mut Vec<Dated>, reading: &mut Reading) -> Result<Self> {
        let names_dates = |(row, dates): &Dated| {
            let says = |cell: &str| {
                Name::new(cell).is_any(&[DATE, START, FROM])
                    || Name::new(cell).says(DATE) && row.filled().count() > 1
            };
            dates.is_empty() && row.cells().any(says)
        };
        let first = rows.iter().position(|(_, dates)| !dates.is_empty()).unwrap_or(rows.len());
        // A title may have a date of its own, such as that of the export.
        let is_title = |(row, dates): &Dated| {
            dates.len() <= 1 && dates.iter().all(|it| !row.get(0).starts_with(&it.text))
        };
        let below = rows
            .iter()
            .take(TOP)
            .position(names_dates)
            .filter(|&at| rows[..at].iter().all(is_title));
        let first = match below {
            Some(at) => {
                at + rows[at..].iter().position(|(_, dates)| !dates.is_empty()).unwrap_or(1)
            }
            None => first,
        };
        let titles: Vec<_> = rows.drain(..first).collect();
        let at = below.or(first.checked_sub(1));
        for (place, (row, dates)) in titles.iter().enumerate() {
            if !dates.is_empty() {
                reading.warn(message!(
                    "{} stands above the header, and its date is not used",
                    row.place(None)
                ));
            } else if has_part_of_date(*row) && below.is_none_or(|header| place > header) {
                let text = quoted(&Vec::from_iter(row.filled().map(|at| row.get(at))).join(" "));
                let error =
                    fault!("{text} has no date; write year, month and day, as in 2027-03-01");
                return Err(error.at(row.place(None)));
            }
        }
        let names =
            at.map(|at| titles[at].0.cells().map(|name| clean(name).into_owned()).collect());
        let mut header = Self { names: names.unwrap_or_default(), ..Self::default() };
        header.find_days(rows);
        header.find_others(rows, reading);
        header.refuse_shifts(rows)?;
        Ok(header)
    }

    fn name(&self, column: usize) -> Name {
        Name::new(self.names.get(column).map_or("", String::as_str))
    }

    fn find_days(&mut self, rows: &[Dated]) {
        let dated: HashSet<_> =
            rows.iter().flat_map(|(_, dates)| dates).map(|it| it.column).collect();
        let having = |test: &dyn Fn(Name) -> bool| {
            Vec::from_iter(
                (0..self.names.len()).filter(|at| dated.contains(at) && test(self.name(*at))),
            )
        };
        let starts = having(&|name| {
            name.says(START) || name.says(FROM) || name.words.concat() == "firstday"
        });
        let ends =
            having(&|name| name.says(END) || name.says(TO) || name.words.concat() == "lastday");
        let plain = having(&|name| name.is(DATE));
        let named = having(&|name| {
            [HOLIDAY, OBSERVED, WORKING_DAY].iter().any(|&word| name.says(word))
                || name.words.iter().any(|word| is_year(word))
        });
        self.span = starts
            .iter()
            .chain(&plain)
            .next()
            .zip(ends.last())
            .map(|(&a, &b)| [a, b])
            .filter(|[a, b]| a != b);
        self.days = match self.span {
            Some(span) => span.into(),
            None => [starts, plain, named].concat(),
        };
    }

    fn find_others(&mut self, rows: &[Dated], reading: &mut Reading) {
        let rows = || rows.iter().filter(|(_, dates)| !dates.is_empty()).map(|(row, _)| *row);
        let width = rows().take(TOP).map(|row| row.len()).max().unwrap_or(0).min(MOST_COLUMNS);
        let mut candidates = Vec::new();
        for column in 0..width {
            let (name, values) =
                (self.name(column), HashSet::<_>::from_iter(rows().map(|row| row.get(column))));
            let filled = || values.iter().copied().filter(|value| !value.is_empty());
            let is_hours = self
                .names
                .get(column)
                .and_then(|it| Quantity::of(it).period())
                .is_some_and(|it| it.days() == 0.0);
            let numbers: Option<Vec<f64>> = filled().map(number).collect();
            let has_zero = numbers.as_ref().is_some_and(|all| all.contains(&0.0));
            let are_flags =
                filled().filter(|value| flag(value).is_some()).count() * 2 > filled().count();
            match DayKind::of_flags(&name) {
                _ if is_hours && has_zero => {
                    if numbers.iter().flatten().filter(|&&hours| hours > 0.0).count() > 1 {
                        let name = quoted(&self.names[column]);
                        reading.warn(message!("the days with more than 0 in {name} all count as whole working days"));
                    }
                    candidates.push((column, [DayKind::Worked, DayKind::Off]));
                }
                Some(kinds) if are_flags && !is_hours && !name.says(DURATION) => candidates.push((column, kinds)),
                _ if name.says(DURATION) && !name.says(WORKING_DAY) && !name.says(WORK) && numbers.is_some() => self.count = Some(column),
                _ if name.says(REGION) && filled().count() > 1 => reading.warn(message!(
                    "it has the days of several values of {}, and all are taken: {}; keep the rows of one",
                    quoted(&self.names[column]),
                    listed(BTreeSet::from_iter(filled()).into_iter().take(5))
                )),
                _ if (2..=3).contains(&values.len()) && (are_flags || filled().all(|it| it.chars().count() <= 2)) => {
                    self.marks.push(column);
                }
                _ => {}
            }
        }
        // A column that speaks of work decides more than one that speaks of holidays.
        self.flags =
            candidates.into_iter().min_by_key(|(_, kinds)| kinds.contains(&DayKind::Ordinary));
    }

    /// A table of shifts lists the days that are worked, so its dates must not be taken for holidays.
    fn refuse_shifts(&self, rows: &[Dated]) -> Result<()> {
        let holds_shifts = |&column: &usize| {
            let name = self.name(column);
            name.says(SHIFT)
                && (name.says(START) || name.says(FROM))
                && rows.iter().any(|(row, _)| row.get(column).contains(':'))
        };
        match (0..self.names.len().min(MOST_COLUMNS)).find(holds_shifts) {
            Some(column) if self.flags.is_none() => Err(fault!(
                Ambiguous,
                "the column {} gives shifts, so its dates may be the days that are worked; list only \
                 the days off, or add a column is_working_day with 1 and 0",
                quoted(&self.names[column])
            )),
            _ => Ok(()),
        }
    }

    pub(super) fn is_repeated_by(&self, row: Row) -> bool {
        row.cells().map(clean).eq(self.names.iter().map(String::as_str))
    }

    pub(super) fn holds_days(&self, column: usize) -> bool {
        self.days.is_empty() || self.days.contains(&column)
    }

    /// Whether a row's only date may have moved out of its column, as it does after a name with a comma.
    pub(super) fn may_have_shifted(&self, dates: &[Found]) -> bool {
        matches!(dates, [only] if self.names.get(only.column).is_none_or(|name| !Name::new(name).says(DATE)))
    }

    /// Whether the column of the last days stands to the left of that of the first days.
    pub(super) fn has_end_first(&self) -> bool {
        self.span.is_some_and(|[first, last]| last < first)
    }

    pub(super) fn is_span(&self, first: usize, last: usize) -> bool {
        self.span.is_some_and(|span| span == [first, last])
    }

    /// Whether these are two columns that each list days of their own.
    pub(super) fn has_days_twice(&self, [first, second]: [usize; 2]) -> bool {
        first != second && !self.days.is_empty()
    }

    /// What the name of a column of dates says about them all.
    pub(super) fn kind_of_column(&self, column: usize) -> Option<DayKind> {
        DayKind::called(self.names.get(column)?).filter(|&kind| kind == DayKind::Worked)
    }

    /// What a row says about its days. A name that leaves this unclear is added to the `doubts`.
    pub(super) fn kind(&self, row: Row, doubts: &mut DayDoubts) -> Result<Option<DayKind>> {
        if let Some((column, [yes, no])) = self.flags {
            let cell = row.get(column);
            return match flag(cell).or(number(cell).map(|hours| hours > 0.0)) {
                Some(is_set) => Ok(Some(if is_set { yes } else { no })),
                None if cell.is_empty() && no == DayKind::Ordinary => Ok(Some(no)),
                None => Err(fault!("{} is neither yes nor no; write one of them", quoted(cell))
                    .at(row.place(Some((column, &self.names[column]))))),
            };
        }
        let words = |text: &str| {
            Vec::from_iter(
                text.split(' ').filter(|word| !word.contains(|c: char| c.is_ascii_digit())),
            )
            .join(" ")
        };
        let mut texts: Vec<_> = row.cells().map(words).collect();
        if row.is_between_spaces() {
            texts = vec![texts.join(" ")];
        }
        let kind = texts.iter().find_map(|text| DayKind::called(text));
        doubts.weigh(kind, &texts, "", || row.place(None));
        Ok(kind)
    }

    /// The number of days that a row gives, where that is more than one.
    pub(super) fn count(&self, row: Row) -> Option<u32> {
        number(row.get(self.count?)).map(|days| days.ceil() as u32).filter(|&days| days > 1)
    }

    pub(super) fn has_mark(&self, row: Row) -> bool {
        self.marks.iter().any(|&column| !row.get(column).is_empty())
    }
}

fn number(cell: &str) -> Option<f64> {
    cell.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

fn flag(cell: &str) -> Option<bool> {
    let name = Name::new(cell);
    match number(cell) {
        Some(number) => [0.0, 1.0].contains(&number).then_some(number == 1.0),
        None if name.is(YES) || ["x", "X", "✓"].contains(&cell) => Some(true),
        None => name.is(NO).then_some(false),
    }
}
