//! The columns of a table of setups: a row for each pair of families, or a square with the earlier family down.

use pathshop_message::{Result, counted, fault, listed, message};

use crate::cell::table_id;
use crate::names::vocabulary::{
    EARLIER, FROM, LATER, MACHINE, NO, PLANT, SETUP, TO, Vocabulary, YES,
};
use crate::names::{FOREIGN_PAIRS, Name, PAIRS, Quantity, SURE, id_name};
use crate::{Columns, Known, Reading, Sheet};

/// The columns of a table of setups.
pub(super) struct Layout {
    pub(super) machine: Option<usize>,
    /// The column of the earlier family, unless the rows are the jobs in order, machine by machine.
    pub(super) from: Option<usize>,
    /// The column of the later family. A square has none.
    pub(super) to: Option<usize>,
    pub(super) times: Vec<TimeColumn>,
    /// Whether a square has the later family down and the earlier one across.
    pub(super) is_turned: bool,
}

pub(super) struct TimeColumn {
    pub(super) column: usize,
    /// The later family, if the table is a square.
    pub(super) to: String,
    /// The machine of this column, if each machine has one.
    pub(super) machine: Option<String>,
}

impl TimeColumn {
    fn new(column: usize, to: &str) -> Self {
        Self { column, to: to.to_owned(), machine: None }
    }
}

impl Layout {
    /// Families across the top, after a corner and perhaps a column of machines.
    pub(super) fn square(sheet: &Sheet, known: &Known) -> Option<Self> {
        let is_named =
            sheet.names.get(sheet.left).is_some_and(|name| Name::new(name).starts_with(MACHINE));
        let names_families = |at: usize| {
            sheet.sample().any(|row| !row.is_number(at) && known.has_family(&table_id(row.get(at))))
        };
        let is_led = !names_families(sheet.left) && names_families(sheet.left + 1);
        let machine =
            (holds_machines(sheet, sheet.left, known) || is_named && is_led).then_some(sheet.left);
        // A word such as "From" may stand beside the families.
        let is_side = |cell: &str| cell.is_empty() || Name::new(cell).says(FROM);
        let has_side = is_led && sheet.sample().all(|row| is_side(row.get(sheet.left)));
        let from = sheet.left + usize::from(machine.is_some() || has_side);
        let across: Vec<_> =
            (from + 1..sheet.names.len()).filter(|&at| !sheet.names[at].is_empty()).collect();
        let is_family = |&&at: &&usize| {
            let name = table_id(&sheet.names[at]);
            known.has_family(&name) || sheet.sample().any(|row| table_id(row.get(from)) == name)
        };
        // In a list without a header, the first cell is a family too.
        let has_corner = !known.has_family(&table_id(sheet.names.get(from)?))
            && sheet.sample().all(|row| row.get(from) != sheet.names[from]);
        let is_bare = sheet.sample().all(|row| row.numbers() == row.len())
            && sheet.grid.row(0).numbers() == sheet.names.len();
        let is_square =
            has_corner && !is_bare && 2 * across.iter().filter(is_family).count() > across.len();
        let is_remark =
            |at: &&usize| !is_family(at) && sheet.body().all(|row| !row.is_number(**at));
        let times = across
            .iter()
            .filter(|at| !is_remark(at))
            .map(|&at| TimeColumn::new(at, &table_id(&sheet.names[at])));
        // In `to \ from` the first word is of the rows.
        let says =
            |part: &str, lists: [Vocabulary; 2]| lists.iter().any(|&it| Name::new(part).says(it));
        let sides = sheet.names[from].split_once(['/', '\\']);
        let is_turned = sides
            .is_some_and(|(down, across)| says(down, [TO, LATER]) && says(across, [FROM, EARLIER]));
        is_square.then(|| Self {
            machine,
            from: Some(from),
            to: None,
            times: times.collect(),
            is_turned,
        })
    }

    /// Two columns of families, and one of times or one for each machine.
    pub(super) fn list(sheet: &Sheet, known: &Known, reading: &mut Reading) -> Result<Self> {
        let mut rest: Vec<_> =
            (0..sheet.names.len()).filter(|&at| !sheet.names[at].is_empty()).collect();
        let machines = Columns::new(&known.machines);
        let is_machine = |at: usize| machines.machine(&sheet.names[at]).is_some();
        let machine = rest.iter().copied().find(|&at| {
            sheet.name(at).starts_with(MACHINE) && !is_machine(at)
                || holds_machines(sheet, at, known)
        });
        rest.retain(|&at| Some(at) != machine);
        let saying = |word: &str| {
            rest.iter().copied().find(|&at| sheet.name(at).words.iter().any(|own| own == word))
        };
        let by_pair = PAIRS[..SURE]
            .iter()
            .chain(&FOREIGN_PAIRS)
            .find_map(|[from, to]| saying(from).zip(saying(to)));
        let by_word =
            [EARLIER, LATER].map(|word| rest.iter().copied().find(|&at| sheet.name(at).says(word)));
        let named = by_pair.or(by_word[0].zip(by_word[1])).filter(|(from, to)| from != to);
        let (from, to) = match (named, &rest[..]) {
            (Some(pair), _) => pair,
            (None, &[from, to, _, ..]) => {
                let [earlier, later] = [from, to].map(|at| sheet.column(at));
                reading.warn(message!("setups are taken to lead from {earlier} to {later}; call the columns from and to"));
                (from, to)
            }
            _ => {
                return Err(fault!(
                    "it has the columns {}; give from, to and time, or a square",
                    listed(&sheet.names)
                ));
            }
        };
        let has_numbers = |at: usize| sheet.sample().any(|row| row.is_number(at));
        rest.retain(|&at| at != from && at != to);
        warn_of_conditions(sheet, &rest, reading);
        // Each test takes out the columns that fail it, unless all do.
        let is_no_id = |at: usize| is_machine(at) || id_name(&sheet.names[at]).is_none();
        let is_no_cost = |at: usize| is_machine(at) || sheet.quantity(at) != Quantity::Money;
        for test in [&has_numbers as &dyn Fn(usize) -> bool, &is_no_id, &is_no_cost] {
            if rest.iter().any(|&at| test(at)) {
                rest.retain(|&at| test(at));
            }
        }
        if let [only] = rest[..]
            && !is_machine(only)
            && !sheet.quantity(only).may_be_time()
        {
            reading.warn(message!(
                "{} is read as the times of the setups, since no other holds any",
                sheet.column(only)
            ));
        }
        let mut says_time = rest.clone();
        says_time.retain(|&at| matches!(sheet.quantity(at), Quantity::Time(_)));
        if says_time.is_empty() {
            says_time.extend(rest.iter().filter(|&&at| sheet.name(at).says(SETUP)));
        }
        let by_machine = |&at: &usize| TimeColumn {
            machine: Some(sheet.names[at].clone()),
            ..TimeColumn::new(at, "")
        };
        let times = match (&rest[..], &says_time[..]) {
            _ if machine.is_none() && rest.iter().any(|&at| is_machine(at)) => {
                rest.iter().map(by_machine).collect()
            }
            (&[only], _) => vec![TimeColumn::new(only, "")],
            (_, &[only]) => {
                let others =
                    listed(rest.iter().filter(|&&at| at != only).map(|&at| &sheet.names[at]));
                reading.warn(message!(
                    "the setups are {}, and {others} is not used",
                    sheet.column(only)
                ));
                vec![TimeColumn::new(only, "")]
            }
            _ => {
                return Err(fault!(
                    "no one column holds the setups; call one \"time\", or each after its machine"
                ));
            }
        };
        Ok(Self { machine, from: Some(from), to: Some(to), times, is_turned: false })
    }

    /// Bare squares in the order of the jobs, or rows of two families and a time.
    pub(super) fn without_header(
        sheet: &Sheet,
        known: &Known,
        reading: &mut Reading,
    ) -> Result<Self> {
        let (left, jobs, rows) = (sheet.left, known.families.len(), sheet.rows.len());
        let width = sheet.names.len().saturating_sub(left);
        let mut columns: Vec<_> = (left..left + width).collect();
        let machine =
            columns.iter().copied().find(|&at| width == 4 && holds_machines(sheet, at, known));
        columns.retain(|&at| Some(at) != machine);
        let holds_families =
            |at: usize| sheet.sample().all(|row| known.has_family(&table_id(row.get(at))));
        let is_square = width == jobs
            && known.are_jobs()
            && [jobs, jobs * known.machines.len()].contains(&rows);
        match columns[..] {
            [from, to, time] if holds_families(from) && holds_families(to) || !is_square => {
                reading.warn("it has no header, so its columns are taken as from, to and time");
                Ok(Self {
                    machine,
                    from: Some(from),
                    to: Some(to),
                    times: vec![TimeColumn::new(time, "")],
                    is_turned: false,
                })
            }
            _ if is_square => {
                reading.warn("it has no labels, so its rows are taken as the earlier jobs and its columns as the later, in their order");
                let times = (left..).zip(&known.families).map(|(at, to)| TimeColumn::new(at, to));
                Ok(Self {
                    machine: None,
                    from: None,
                    to: None,
                    times: times.collect(),
                    is_turned: false,
                })
            }
            _ => Err(fault!(
                "it has {} of {} and no header; give the header from,to,time, or put the families above and before a square",
                counted(rows, "row"),
                counted(width, "cell")
            )),
        }
    }
}

/// Warns of a column of words among the `others` that may limit where a row's setup holds: one of yes and
/// no, such as `allowed`, or one that names several lines of the factory.
fn warn_of_conditions(sheet: &Sheet, others: &[usize], reading: &mut Reading) {
    for &column in others {
        let cells = || sheet.sample().map(|row| row.get(column)).filter(|cell| !cell.is_empty());
        let Some(first) =
            cells().next().filter(|_| !sheet.sample().any(|row| row.is_number(column)))
        else {
            continue;
        };
        let are_flags = cells().all(|cell| Name::new(cell).is_any(&[YES, NO]));
        if are_flags || sheet.name(column).says(PLANT) && cells().any(|cell| cell != first) {
            reading.warn(message!(
                "{} is not used, so the setup of every row holds as it stands; keep only the rows that apply",
                sheet.column(column)
            ));
        }
    }
}

/// Whether a column names machines and no families. An empty cell stands for all machines, and a
/// standing table may name some that the instance lacks.
fn holds_machines(sheet: &Sheet, column: usize, known: &Known) -> bool {
    let rows = || sheet.sample().filter(|row| !row.get(column).is_empty());
    let (cells, machines) = (|| rows().map(|row| row.get(column)), Columns::new(&known.machines));
    let is_machine = |cell: &str| machines.machine(cell).is_some();
    let has_others =
        rows().any(|row| row.is_number(column)) || cells().any(|it| known.has_family(it));
    cells().any(|cell| is_machine(cell) && !known.has_family(cell))
        && (!has_others || cells().all(is_machine))
}
