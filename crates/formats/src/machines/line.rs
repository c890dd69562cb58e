//! The release date, the lags, the cost and the family of a row: from flags, else from marked columns.

use pathshop_model::{Line, NetworkBuilder};

use super::columns::Columns;
use super::formula::Formula;
use crate::error::{Result, fault};
use crate::names::LineColumn;
use crate::reading::Reading;
use crate::suggest::quoted;

/// Where each stands among the values of a row, which begin with its times.
#[derive(Clone, Debug, Default)]
pub(crate) struct Slots {
    machines: usize,
    release: Option<usize>,
    /// One for each machine but the last, or none at all.
    lags: Vec<Option<usize>>,
    cost: Option<usize>,
}

/// The formulas that follow those of the machines.
pub(super) struct LineFormulas {
    pub(super) slots: Slots,
    /// Each with what a message calls it.
    pub(super) formulas: Vec<(String, Formula)>,
    /// The column of the families.
    pub(super) family: Option<usize>,
}

impl LineFormulas {
    pub(super) fn new(
        machines: &[String],
        columns: &Columns,
        marked: &[(usize, LineColumn)],
        reading: &mut Reading,
    ) -> Result<Self> {
        let options = reading.options;
        let slots = Slots { machines: machines.len(), ..Slots::default() };
        let mut line = Self { slots, formulas: Vec::new(), family: None };
        if options.path_only {
            let refusal = |flag| fault!("a path alone has no use for --{flag}; leave it out");
            return options.line_flag().map_or(Ok(line), |flag| Err(refusal(flag)));
        }
        if let Some(text) = &options.release {
            line.slots.release = line.parse("--release", text, columns)?;
        }
        if let Some(text) = &options.cost {
            line.slots.cost = line.parse("--cost", text, columns)?;
        }
        let by_name = Columns::new(machines);
        for (name, text) in options.lags.iter().filter_map(|lag| lag.split_once('=')) {
            let machine =
                lagged(name.trim(), &by_name, machines.len()).map_err(|error| error.at("--lag"))?;
            let slot = line.parse("--lag", text.trim(), columns)?;
            if std::mem::replace(line.slots.lag_mut(machine), slot).is_some() {
                return Err(fault!("{} has two lags; keep one", quoted(name.trim())).at("--lag"));
            }
        }
        if let Some(name) = &options.family {
            let column = columns.by_name_or_number(name).map_err(|error| error.at("--family"))?;
            line.family = Some(column);
        }
        marked.iter().for_each(|(column, what)| line.fall_back(*column, what, machines, reading));
        Ok(line)
    }

    /// Takes a marked column for what no flag has given.
    fn fall_back(
        &mut self,
        column: usize,
        what: &LineColumn,
        machines: &[String],
        reading: &mut Reading,
    ) {
        let next = self.slots.machines + self.formulas.len();
        let slot = match what {
            LineColumn::Family => {
                self.family.get_or_insert(column);
                return;
            }
            LineColumn::Release => &mut self.slots.release,
            LineColumn::Cost => &mut self.slots.cost,
            LineColumn::Lag(name) => {
                match machines[..machines.len() - 1].iter().position(|it| it == name) {
                    Some(machine) => self.slots.lag_mut(machine),
                    None => {
                        return reading.warn(format_args!(
                        "its lags after {} are left out, since that is the last machine or none",
                        quoted(name)
                    ));
                    }
                }
            }
        };
        if slot.is_none() {
            *slot = Some(next);
            self.formulas.push((String::new(), Formula::column(column)));
        }
    }

    /// Adds the formula of a flag, and gives its slot.
    fn parse(&mut self, flag: &str, text: &str, columns: &Columns) -> Result<Option<usize>> {
        let label = format!("{flag} {}", quoted(text));
        let formula = Formula::parse(text, columns).map_err(|error| error.at(&label))?;
        self.formulas.push((label, formula));
        Ok(Some(self.slots.machines + self.formulas.len() - 1))
    }
}

/// The machine of this name, which must have another after it.
fn lagged(name: &str, machines: &Columns, count: usize) -> Result<usize> {
    match machines.require_machine(name)? {
        last if last + 1 == count => Err(fault!(
            "{} is the last machine, and no lag can follow it; leave it out",
            quoted(name)
        )),
        machine => Ok(machine),
    }
}

impl Slots {
    /// The times among the values of a row.
    #[inline]
    pub(crate) fn times<'a>(&self, values: &'a [f64]) -> &'a [f64] {
        &values[..self.machines]
    }

    /// Whether the value in this slot adds up along a path, as times and costs do.
    pub(crate) fn adds_up(&self, slot: usize) -> bool {
        slot < self.machines || self.cost == Some(slot)
    }

    pub(crate) fn has_cost(&self) -> bool {
        self.cost.is_some()
    }

    /// Gives the arc that was added last what the values of its row hold beside its times.
    pub(crate) fn give_arc(&self, values: &[f64], builder: &mut NetworkBuilder) -> Result<()> {
        self.release.map(|slot| builder.release(values[slot]).map(drop)).transpose()?;
        self.lags(values).map(|lags| builder.lags(lags).map(drop)).transpose()?;
        self.cost.map(|slot| builder.cost(values[slot]).map(drop)).transpose()?;
        Ok(())
    }

    /// As [`Slots::give_arc`], for a job without a network.
    pub(crate) fn give_job(&self, values: &[f64], job: usize, line: &mut Line) -> Result<()> {
        self.release.map(|slot| line.set_release(job, values[slot]).map(drop)).transpose()?;
        self.lags(values).map(|lags| line.set_lags(job, lags).map(drop)).transpose()?;
        Ok(())
    }

    fn lags(&self, values: &[f64]) -> Option<Vec<f64>> {
        let lag = |slot: &Option<usize>| slot.map_or(0.0, |slot| values[slot]);
        (!self.lags.is_empty()).then(|| self.lags.iter().map(lag).collect())
    }

    fn lag_mut(&mut self, machine: usize) -> &mut Option<usize> {
        self.lags.resize(self.machines - 1, None);
        &mut self.lags[machine]
    }
}
