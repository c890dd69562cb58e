//! The release date, the lags, the cost and the family of a row: from flags, else from marked
//! columns.

use pathshop_message::{Hint, Message, Result, fault, hint, message, quoted};

use super::formula::Formula;
use crate::names::LineColumn;
use crate::{Columns, Reading};

/// Where the release date, the lags and the cost stand among the values of a row, which begin with
/// its times.
#[derive(Clone, Debug, Default)]
pub struct Slots {
    machines: usize,
    /// The place of the release date, if the rows have one.
    pub release: Option<usize>,
    /// The place of the lag after each machine but the last. It is empty where there are no lags.
    lags: Vec<Option<usize>>,
    /// The place of the cost, if the rows have one.
    pub cost: Option<usize>,
    /// The place of the amount by which a job is cut into pieces, which may be one of its times.
    pub split: Option<usize>,
}

/// The formulas that follow those of the machines.
pub(super) struct LineFormulas {
    pub(super) slots: Slots,
    /// Each formula with what a message calls it.
    pub(super) formulas: Vec<(Message, Formula)>,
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
            let refusal =
                |flag: &str| fault!("a path alone has no use for {}; leave it out", hint!(flag));
            return options.line_flag().map_or(Ok(line), |flag| Err(refusal(flag)));
        }
        if let Some(text) = &options.release {
            line.slots.release = line.parse(hint!("release"), text, columns)?;
        }
        if let Some(text) = &options.cost {
            line.slots.cost = line.parse(hint!("cost"), text, columns)?;
        }
        let by_name = Columns::new(machines);
        if let Some((text, _)) = &options.split {
            line.slots.split = match by_name.machine(text) {
                Some(machine) if columns.find(text)?.is_none() => Some(machine),
                _ => line.parse(hint!("split"), text, columns)?,
            };
        }
        for (name, text) in options.lags.iter().filter_map(|lag| lag.split_once('=')) {
            let machine = lagged(name.trim(), &by_name, machines.len())
                .map_err(|error| error.at(hint!("lag")))?;
            let slot = line.parse(hint!("lag"), text.trim(), columns)?;
            if std::mem::replace(line.slots.lag_mut(machine), slot).is_some() {
                return Err(
                    fault!("{} has two lags; keep one", quoted(name.trim())).at(hint!("lag"))
                );
            }
        }
        if let Some(name) = &options.family {
            let column =
                columns.by_name_or_number(name).map_err(|error| error.at(hint!("family")))?;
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
                let before_last = &machines[..machines.len() - 1];
                let Some(machine) = before_last.iter().position(|it| it == name) else {
                    let lags = format!("its lags after {} are left out", quoted(name));
                    return reading.warn(format!("{lags}, since that is the last machine or none"));
                };
                self.slots.lag_mut(machine)
            }
        };
        if slot.is_none() {
            *slot = Some(next);
            self.formulas.push((Message::default(), Formula::column(column)));
        }
    }

    /// Adds the formula of a flag, and gives its slot.
    fn parse(&mut self, flag: Hint, text: &str, columns: &Columns) -> Result<Option<usize>> {
        let label = message!("{} {}", flag, quoted(text));
        let formula = Formula::parse(text, columns).map_err(|error| error.at(label.clone()))?;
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
    pub fn times<'a>(&self, values: &'a [f64]) -> &'a [f64] {
        &values[..self.machines]
    }

    /// Whether the value in this slot adds up along a path, as times and costs do.
    pub fn adds_up(&self, slot: usize) -> bool {
        slot < self.machines || self.cost == Some(slot) || self.split == Some(slot)
    }

    /// The lags among the values of a row, if the rows have any.
    pub fn lags(&self, values: &[f64]) -> Option<Vec<f64>> {
        let lag = |slot: &Option<usize>| slot.map_or(0.0, |slot| values[slot]);
        (!self.lags.is_empty()).then(|| self.lags.iter().map(lag).collect())
    }

    fn lag_mut(&mut self, machine: usize) -> &mut Option<usize> {
        self.lags.resize(self.machines - 1, None);
        &mut self.lags[machine]
    }
}
