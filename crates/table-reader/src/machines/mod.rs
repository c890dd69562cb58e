//! From the columns of a file to the times of a job.

mod columns;
mod formula;
mod line;
mod missing;
mod special;
mod times;

use pathshop_message::{Error, Message, Result, fault, hint, listed, message, quoted};
use ticks::Time;

use self::formula::Formula;
use self::line::LineFormulas;
use self::missing::{Gap, Gaps};
use self::special::{Outcome, Specials};
use crate::names::LineColumn;
use crate::{Dates, Numbers, Reading, Sheet, limits};

pub use self::columns::Columns;
pub(crate) use self::formula::columns_read;
pub use self::line::Slots;
pub use self::times::Times;

/// The machines of an instance, each a formula over the columns of its file.
pub struct Machines {
    names: Vec<String>,
    /// The formulas of the machines, and then those of the `slots`.
    formulas: Vec<Formula>,
    /// What a message calls each formula.
    labels: Vec<Message>,
    slots: Slots,
    family: Option<usize>,
    columns: Vec<String>,
    /// The columns that a formula reads, in order.
    used: Vec<usize>,
    /// The row in hand, by column.
    values: Vec<f64>,
    times: Vec<f64>,
    gaps: Gaps,
    specials: Specials,
}

impl Machines {
    /// The machines of the options, or else one for each of the `usual` columns.
    pub fn new(
        reading: &mut Reading,
        columns: Vec<String>,
        usual: impl IntoIterator<Item = usize>,
    ) -> Result<Self> {
        Self::with_line(reading, columns, &Vec::from_iter(usual), &[])
    }

    /// As [`Machines::new`], for a file that has `marked` columns as more than times.
    pub fn with_line(
        reading: &mut Reading,
        columns: Vec<String>,
        usual: &[usize],
        marked: &[(usize, LineColumn)],
    ) -> Result<Self> {
        let (asked, lookup) = (&reading.options.machines, Columns::new(&columns));
        let machines: Vec<(String, Formula)> = if asked.is_empty() {
            usual.iter().map(|&at| (columns[at].clone(), Formula::column(at))).collect()
        } else {
            reading.columns = Some(asked.join("; "));
            reading.choices.clone_from(&columns);
            asked.iter().map(|text| formula::parse(text, &lookup)).collect::<Result<_>>()?
        };
        limits::machines(machines.len())?;
        if machines.is_empty() {
            return Err(fault!(
                Ambiguous,
                "say which columns hold the times, with one {} (or {}) for each; there are {}",
                hint!("machine"),
                hint!("weight"),
                listed(lookup.names())
            ));
        }
        let names: Vec<_> = machines.iter().map(|(name, _)| name.clone()).collect();
        let line = LineFormulas::new(&names, &lookup, marked, reading)?;
        let specials = line.specials();
        let LineFormulas { slots, formulas: of_the_line, family, .. } = line;
        let labelled = |(name, formula): (String, Formula)| {
            (message!("the formula of {}", quoted(&name)), formula)
        };
        let (labels, formulas): (Vec<_>, Vec<_>) =
            machines.into_iter().map(labelled).chain(of_the_line).unzip();
        let mut used: Vec<usize> = formulas.iter().flat_map(Formula::columns).collect();
        used.sort_unstable();
        used.dedup();
        let (values, times) = (vec![0.0; columns.len()], vec![0.0; formulas.len()]);
        let (gaps, specials) = (Gaps::new(reading), Specials::new(specials, &formulas, reading));
        Ok(Self {
            names,
            formulas,
            labels,
            slots,
            family,
            columns,
            used,
            values,
            times,
            gaps,
            specials,
        })
    }

    /// Makes every column a machine, unless the options choose others.
    pub fn all(reading: &mut Reading, columns: Vec<String>) -> Result<Self> {
        let usual = 0..columns.len();
        Self::new(reading, columns, usual)
    }

    /// The names that machines get where the file has none.
    pub fn numbered(prefix: &str, count: usize) -> Result<Vec<String>> {
        limits::machines(count)?;
        Ok((1..=count).map(|number| format!("{prefix}{number}")).collect())
    }

    /// The names of the machines, in routing order.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The names of the columns that the formulas may read.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// The columns that the formulas do read, in rising order.
    pub fn used(&self) -> &[usize] {
        &self.used
    }

    /// How many values a row gives: its times, and then those of the [slots](Machines::slots).
    pub fn width(&self) -> usize {
        self.formulas.len()
    }

    /// Where the values other than times stand in a row.
    pub fn slots(&self) -> &Slots {
        &self.slots
    }

    /// The column of the families. The caller must then give the jobs their families.
    pub fn family(&self, reading: &mut Reading) -> Option<usize> {
        reading.heed("family");
        self.family
    }

    /// The columns that the formula of a machine, or of a slot, reads.
    pub fn columns_of(&self, machine: usize) -> impl Iterator<Item = usize> {
        self.formulas[machine].columns()
    }

    /// Whether a column is read only for values that have another unit than the times.
    pub fn has_own_unit(&self, column: usize) -> bool {
        let reads_it = |slot: &usize| self.columns_of(*slot).any(|read| read == column);
        let has_any = (self.names.len()..self.width())
            .any(|slot| self.slots.has_own_unit(slot) && reads_it(&slot));
        has_any && (0..self.width()).filter(reads_it).all(|slot| self.slots.has_own_unit(slot))
    }

    /// Learns from a table what its times count, and how it writes its dates. `in_sheet` gives the
    /// column of the table that each column of the formulas comes from.
    pub fn settle_dates(
        &mut self,
        sheet: &Sheet,
        numbers: &Numbers,
        in_sheet: impl Fn(usize) -> Option<usize>,
        reading: &mut Reading,
    ) {
        let read = (0..self.names.len()).flat_map(|machine| self.columns_of(machine));
        numbers.note_unit(
            sheet,
            &Vec::from_iter(read.filter_map(&in_sheet)),
            self.are_columns(),
            reading,
        );
        self.specials.dates = Dates::new(reading);
        for column in self.specials.columns.iter().filter_map(|&column| in_sheet(column)) {
            self.specials.dates.learn(sheet.body().map(|row| row.get(column)));
        }
    }

    /// Whether each machine is one column as it stands.
    pub(crate) fn are_columns(&self) -> bool {
        self.formulas[..self.names.len()].iter().all(|formula| formula.as_column().is_some())
    }

    /// Takes over a file's cap on a column, for the machine that is this column and no more.
    pub fn cap(&self, reading: &mut Reading, column: &str, cap: f64) -> Result<()> {
        Time::new(cap).map_err(|error| fault!("the cap on {}: {error}", quoted(column)))?;
        // A table may have a machine and an end point of one name.
        let is_named = |&at: &usize| self.columns[at] == column;
        let at = self
            .used
            .iter()
            .copied()
            .find(is_named)
            .map_or_else(|| Columns::new(&self.columns).require(column), Ok)?;
        match self.formulas[..self.names.len()]
            .iter()
            .position(|formula| formula.as_column() == Some(at))
        {
            Some(machine) => reading.caps.push((self.names[machine].clone(), cap)),
            None => reading.warn(message!(
                "its cap of {cap} on {} is left out, since that is none of the weights",
                quoted(column)
            )),
        }
        Ok(())
    }

    /// The values of one row, or `None` where `--missing` leaves it out. `place` names the row, or
    /// one of its columns, for a message.
    #[inline(always)]
    pub fn times_at(
        &mut self,
        mut value: impl FnMut(usize) -> Result<f64>,
        place: impl Fn(Option<(usize, &str)>) -> String,
    ) -> Result<Option<&[f64]>> {
        let cell = |column: Option<usize>| place(column.map(|at| (at, self.columns[at].as_str())));
        self.specials.unread.clear();
        for &column in &self.used {
            self.values[column] = match value(column) {
                Ok(value) => value,
                Err(error) if self.specials.columns.contains(&column) => {
                    self.specials.unread.push((column, error));
                    continue;
                }
                Err(error) => {
                    match self.gaps.fill(Gap::of(&error), error, &|| cell(Some(column)))? {
                        Some(value) => value,
                        None => return Ok(None),
                    }
                }
            };
        }
        for (machine, formula) in self.formulas.iter().enumerate() {
            if machine >= self.names.len() {
                let Self { specials, values, gaps, .. } = self;
                match specials.outcome(machine, formula, values, gaps, &|at| cell(Some(at)))? {
                    Outcome::Ordinary => {}
                    Outcome::LeftOut => return Ok(None),
                    Outcome::Value(value) => {
                        self.times[machine] = value;
                        continue;
                    }
                }
            }
            let time = formula.value(&self.values);
            let Ok(time) = Time::new(time) else {
                let error =
                    no_time(time, formula.as_column().is_none().then(|| &self.labels[machine]));
                // A formula that fails on sound values is wrong itself, and no row is to go for
                // that.
                let is_sound = |column: usize| self.values[column] > 0.0;
                if formula.columns().all(is_sound) {
                    return Err(error.at(cell(None)));
                }
                self.gaps.fill(Gap::Closed, error, &|| cell(formula.as_column()))?;
                return Ok(None);
            };
            self.times[machine] = time.get();
        }
        Ok(Some(&self.times))
    }

    /// Leaves out a row that lacks something other than a time, if `--missing skip` allows it.
    pub fn leave_out(&mut self, error: Error, place: impl Fn() -> String) -> Result<()> {
        self.gaps.fill(Gap::Closed, error, &place).map(|_| ())
    }

    /// Says what `--missing` has done, and what has become of any dates. `noun` is what a row is.
    pub fn warn_of_missing(&self, noun: &str, reading: &mut Reading) {
        self.gaps.warn(noun, reading);
        self.specials.warn(reading);
    }

    /// As [`Machines::times_at`], where `row` alone says where the row is.
    #[inline]
    pub fn times(
        &mut self,
        value: impl FnMut(usize) -> Result<f64>,
        row: impl Fn() -> String,
    ) -> Result<Option<&[f64]>> {
        self.times_at(value, |column| match column {
            Some((_, name)) => format!("{}, {}", row(), quoted(name)),
            None => row(),
        })
    }
}

/// The error for a value that is negative or not finite, perhaps by the formula with this label.
#[cold]
fn no_time(time: f64, label: Option<&Message>) -> Error {
    let owner = label.map(|label| message!("{}: ", *label)).unwrap_or_default();
    let fault = if time < 0.0 { "negative" } else { "not a finite number" };
    fault!("{}{time} is {fault}, which no time can be; mend it", owner)
}
