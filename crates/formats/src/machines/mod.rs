//! From the columns of a file to the times of a job.

mod columns;
mod formula;

use ticks::Time;

pub(crate) use self::columns::Columns;
use self::formula::Formula;
use crate::error::{Result, fault};
use crate::limits;
use crate::reading::Reading;
use crate::suggest::{listed, quoted};

/// The machines of an instance, each a formula over the columns of its file.
pub(crate) struct Machines {
    names: Vec<String>,
    formulas: Vec<Formula>,
    columns: Vec<String>,
    /// The columns that a formula reads, in order.
    used: Vec<usize>,
    /// The row in hand, by column.
    values: Vec<f64>,
    times: Vec<f64>,
}

impl Machines {
    /// The machines of the options, or else one for each of the `usual` columns.
    pub(crate) fn new(
        reading: &mut Reading,
        columns: Vec<String>,
        usual: impl IntoIterator<Item = usize>,
    ) -> Result<Self> {
        let (asked, lookup) = (&reading.options.machines, Columns::new(&columns));
        let machines: Vec<(String, Formula)> = if asked.is_empty() {
            usual.into_iter().map(|at| (columns[at].clone(), Formula::column(at))).collect()
        } else {
            reading.columns = Some(asked.join("; "));
            asked.iter().map(|text| formula::parse(text, &lookup)).collect::<Result<_>>()?
        };
        limits::machines(machines.len())?;
        if machines.is_empty() {
            return Err(fault!(
                Ambiguous,
                "say which columns hold the times, with one --machine (or --weight) for each; \
                 there are {}",
                listed(lookup.names())
            ));
        }
        let (names, formulas): (Vec<_>, Vec<_>) = machines.into_iter().unzip();
        let mut used: Vec<usize> = formulas.iter().flat_map(Formula::columns).collect();
        used.sort_unstable();
        used.dedup();
        let (values, times) = (vec![0.0; columns.len()], vec![0.0; names.len()]);
        Ok(Self { names, formulas, columns, used, values, times })
    }

    /// For a form in which every column is a machine unless the options say otherwise.
    pub(crate) fn all(reading: &mut Reading, columns: Vec<String>) -> Result<Self> {
        let usual = 0..columns.len();
        Self::new(reading, columns, usual)
    }

    /// The names that machines get where the file has none.
    pub(crate) fn numbered(prefix: &str, count: usize) -> Result<Vec<String>> {
        limits::machines(count)?;
        Ok((1..=count).map(|number| format!("{prefix}{number}")).collect())
    }

    pub(crate) fn names(&self) -> &[String] {
        &self.names
    }

    pub(crate) fn columns(&self) -> &[String] {
        &self.columns
    }

    pub(crate) fn used(&self) -> &[usize] {
        &self.used
    }

    /// Takes over a file's cap on a column, for the machine that is this column and no more.
    pub(crate) fn cap(&self, reading: &mut Reading, column: &str, cap: f64) -> Result<()> {
        Time::new(cap).map_err(|error| fault!("the cap on {}: {error}", quoted(column)))?;
        // A table may have a machine and an end point of one name.
        let is_named = |&at: &usize| self.columns[at] == column;
        let at = self
            .used
            .iter()
            .copied()
            .find(is_named)
            .map_or_else(|| Columns::new(&self.columns).require(column), Ok)?;
        match self.formulas.iter().position(|formula| formula.as_column() == Some(at)) {
            Some(machine) => reading.caps.push((self.names[machine].clone(), cap)),
            None => reading.warn(format_args!(
                "its cap of {cap} on {} is left out, since that is none of the weights",
                quoted(column)
            )),
        }
        Ok(())
    }

    /// The times of one row. `place` names the row, or one of its columns, for an error.
    #[inline]
    pub(crate) fn times_at(
        &mut self,
        mut value: impl FnMut(usize) -> Result<f64>,
        place: impl Fn(Option<(usize, &str)>) -> String,
    ) -> Result<&[f64]> {
        let cell = |column: Option<usize>| place(column.map(|at| (at, self.columns[at].as_str())));
        for &column in &self.used {
            self.values[column] = value(column).map_err(|error| error.at(cell(Some(column))))?;
        }
        for (machine, formula) in self.formulas.iter().enumerate() {
            let time = Time::new(formula.value(&self.values)).map_err(|error| {
                match formula.as_column() {
                    Some(_) => fault!("{error}"),
                    None => fault!("the formula of {}: {error}", quoted(&self.names[machine])),
                }
                .at(cell(formula.as_column()))
            });
            self.times[machine] = time?.get();
        }
        Ok(&self.times)
    }

    /// As [`Machines::times_at`], where `row` alone says where the row is.
    #[inline]
    pub(crate) fn times(
        &mut self,
        value: impl FnMut(usize) -> Result<f64>,
        row: impl Fn() -> String,
    ) -> Result<&[f64]> {
        self.times_at(value, |column| match column {
            Some((_, name)) => format!("{}, {}", row(), quoted(name)),
            None => row(),
        })
    }
}
