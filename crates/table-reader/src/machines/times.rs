//! The times of a row, from the columns that are machines or that the user's formulas read.

use pathshop_message::{Result, fault, hint, listed, message};

use crate::names::{Extra, LENGTH, is_time_column, routing, without_unit};
use crate::{Columns, Machines, Numbers, Reading, Role, Roles, Row, Sheet};

/// Works out the values of each row of a table.
pub struct Times {
    /// The machines and their formulas.
    pub machines: Machines,
    pub(crate) numbers: Numbers,
    /// The column, past the table's own, that holds the length of a row's line.
    pub length: Option<usize>,
    /// Columns that have another for the way back, each with that one.
    pub(crate) pairs: Vec<[usize; 2]>,
    family: Option<usize>,
}

impl Times {
    /// Prepares the formulas of the options, or else one for each column of times.
    pub fn new(sheet: &Sheet, roles: &Roles, reading: &mut Reading) -> Result<Self> {
        let mut names = sheet.formula_names();
        let mut usual: Vec<_> = roles.with(Role::Time).collect();
        let mut length = None;
        if roles.has_lines {
            let own = Columns::new(&names).find(LENGTH)?;
            length = own.is_none().then_some(names.len());
            names.extend(length.map(|_| LENGTH.to_owned()));
            if usual.is_empty() {
                usual.extend(own.or(length));
                warn_of_properties(sheet, roles, own, reading);
            }
        }
        reading.columns = Some(summary(&names, &usual, sheet, roles));
        if !sheet.is_literal {
            let order = routing(&Vec::from_iter(usual.iter().map(|&at| &*names[at])), reading);
            usual = order.into_iter().map(|at| usual[at]).collect();
        }
        // A machine's times are no longer in the unit of the rate that they come from.
        for working in roles.workings.iter().filter(|working| working.amount.is_some()) {
            let bare = without_unit(&sheet.names[working.column]);
            if sheet.names.iter().filter(|name| without_unit(name) == bare).count() == 1 {
                bare.clone_into(&mut names[working.column]);
            }
        }
        let marked = |(column, role): (usize, &Role)| match role {
            Role::Extra(Extra::Line(what)) => Some((column, what.clone())),
            _ => None,
        };
        let marked: Vec<_> = roles.all().filter_map(marked).collect();
        let mut machines = Machines::with_line(reading, names, &usual, &marked)?;
        let family = machines.family(reading);
        let pair = |(back, role): (usize, &Role)| match *role {
            Role::WayBack { of } => Some([of, back]),
            _ => None,
        };
        let mut pairs: Vec<_> = roles.all().filter_map(pair).collect();
        // A column of the way back that a formula names is a time like any other.
        if pairs.iter().any(|[_, back]| machines.used().contains(back)) {
            pairs.clear();
        } else if pairs.iter().any(|[of, _]| machines.used().contains(of)) {
            pairs.retain(|[of, _]| machines.used().contains(of));
        }
        let mut used: Vec<_> =
            machines.used().iter().copied().filter(|&at| Some(at) != length).collect();
        used.extend(pairs.iter().flatten());
        let mut numbers = Numbers::with_roles(sheet, roles, &used, reading)?;
        let is_network = roles.has_lines || roles.find(Role::End(0)).is_some();
        used.retain(|&column| !machines.has_own_unit(column));
        numbers.align_units(sheet, &used, !is_network && machines.are_columns(), reading)?;
        machines.settle_dates(sheet, &numbers, |at| (Some(at) != length).then_some(at), reading)?;
        Ok(Self { machines, numbers, length, pairs, family })
    }

    /// The values of a row, or `None` where it is left out for a missing time.
    #[inline(always)]
    pub fn of(&mut self, row: &Row) -> Result<Option<&[f64]>> {
        self.machines.times_at(|column| self.numbers.value(row, column), |column| row.place(column))
    }

    /// The cell that names a row's family, where a column does.
    #[inline]
    pub fn family<'a>(&self, row: &Row<'a>) -> Option<&'a str> {
        self.family.map(|column| row.get(column))
    }

    /// As [`Times::of`], for either direction along a line of this length.
    pub fn along(
        &mut self,
        row: &Row,
        metres: Option<f64>,
        is_back: bool,
    ) -> Result<Option<&[f64]>> {
        let source = |column: usize| {
            let pair = self.pairs.iter().find(|[of, _]| is_back && *of == column);
            pair.map_or(column, |&[_, back]| back)
        };
        let value = |column| match metres {
            _ if Some(column) != self.length => self.numbers.value(row, source(column)),
            Some(metres) => Ok(metres),
            None => Err(fault!("the row has no line to take a length from; give it one")),
        };
        self.machines.times_at(value, |column| row.place(column))
    }
}

/// Which columns are machines, and which are not used.
fn summary(names: &[String], machines: &[usize], sheet: &Sheet, roles: &Roles) -> String {
    let name = |column: usize| sheet.names.get(column).unwrap_or(&names[column]);
    let unused = roles
        .with(Role::LeftOut)
        .filter(|column| machines.binary_search(column).is_err())
        .map(name);
    let unused: Vec<_> = unused.filter(|name| !name.is_empty()).collect();
    let used = listed(machines.iter().copied().map(name));
    if unused.is_empty() { used } else { format!("{used}; not used: {}", listed(unused)) }
}

/// One warning for all the numbers that lines hold beside their length.
fn warn_of_properties(sheet: &Sheet, roles: &Roles, length: Option<usize>, reading: &mut Reading) {
    let may_be_time = |&at: &usize| {
        sheet.is_numeric(at) && is_time_column(&sheet.names[at]) && Some(at) != length
    };
    let unused: Vec<_> =
        roles.with(Role::LeftOut).filter(may_be_time).map(|at| &sheet.names[at]).collect();
    if !unused.is_empty() && reading.options.machines.is_empty() {
        reading.warn(message!(
            "the time is {LENGTH}, and the numbers of {} are not used; {} chooses among them",
            listed(unused),
            hint!("machine")
        ));
    }
}
