//! A table of setups: a row for each pair of families, or a square with the earlier family down.

use pathshop_message::{Result, counted, fault, listed, message};

use crate::cell::{clean, table_id};
use crate::names::vocabulary::{EARLIER, LATER, MACHINE, SETUP, TIME};
use crate::names::{FOREIGN_PAIRS, PAIRS, SURE};
use crate::roles::header::take_units;
use crate::{Columns, Grid, Known, Numbers, Reading, Row, Setups, Sheet};

/// Adds the setups of a grid, which are on the given `machine` unless they name another.
pub(crate) fn read(
    grid: &Grid,
    machine: Option<&str>,
    known: &Known,
    setups: &mut Setups,
    reading: &mut Reading,
) -> Result<()> {
    let is_title = |row: &Row| row.filled().count() == 1 || row.get(0).starts_with("# ");
    let Some(top) = (0..grid.len()).find(|&at| !is_title(&grid.row(at))) else { return Ok(()) };
    let first = grid.row(top);
    let below = (top + 1..grid.len()).filter(|&at| !grid.row(at).cells().eq(first.cells()));
    let names = first.cells().map(|name| clean(name).into_owned()).collect();
    let mut headed = Sheet::new(grid, Some(names), below.map(|at| at as u32).collect());
    take_units(&mut headed);
    let bare = Sheet::new(grid, None, (top as u32..grid.len() as u32).collect());
    let (mut sheet, layout) = match Layout::square(&headed, known) {
        Some(square) => (headed, square),
        None if first.numbers() == 0 => {
            let layout = Layout::list(&headed, known, reading)?;
            (headed, layout)
        }
        None => {
            let layout = Layout::without_header(&bare, known, reading)?;
            (bare, layout)
        }
    };
    let columns: Vec<_> = layout.times.iter().map(|time| time.column).collect();
    sheet.survey()?;
    let mut numbers = Numbers::settle(&sheet, &columns, reading)?;
    numbers.align_units(&sheet, &columns, true, reading)?;
    for (at, row) in sheet.body().enumerate() {
        let jobs = known.families.len();
        let from = layout.from.map_or_else(
            || known.families[at % jobs].as_str().into(),
            |from| table_id(row.get(from)),
        );
        let is_stacked = layout.from.is_none() && sheet.rows.len() > jobs;
        let of_the_row = match layout.machine {
            Some(column) => Some(clean(row.get(column))),
            None => is_stacked.then(|| known.machines[at / jobs].as_str().into()),
        };
        for TimeColumn { column, to, machine: own } in &layout.times {
            let to = layout.to.map_or_else(|| to.as_str().into(), |to| table_id(row.get(to)));
            // A word such as `n/a` may forbid the change, which no setup can say.
            let is_blank = ["", "-", "–", "—"].contains(&row.get(*column))
                || from == to && !row.is_number(*column);
            if is_blank && columns.len() > 1 {
                continue;
            }
            let place = || sheet.place(row, *column);
            let time = numbers.value(&row, *column).map_err(|error| error.at(place()))?;
            let machine = own
                .as_deref()
                .or(of_the_row.as_deref().filter(|name| !name.is_empty()))
                .or(machine);
            setups.add(machine, [&from, &to], time, &place)?;
        }
    }
    Ok(())
}

/// The columns of a table of setups.
struct Layout {
    machine: Option<usize>,
    /// The column of the earlier family, unless the rows are the jobs in order, machine by machine.
    from: Option<usize>,
    /// The column of the later family. A square has none.
    to: Option<usize>,
    times: Vec<TimeColumn>,
}

struct TimeColumn {
    column: usize,
    /// The later family, if the table is a square.
    to: String,
    /// The machine of this column, if each machine has one.
    machine: Option<String>,
}

impl TimeColumn {
    fn new(column: usize, to: &str) -> Self {
        Self { column, to: to.to_owned(), machine: None }
    }
}

impl Layout {
    /// Families across the top, after a corner and perhaps a column of machines.
    fn square(sheet: &Sheet, known: &Known) -> Option<Self> {
        let machine = holds_machines(sheet, sheet.left, known).then_some(sheet.left);
        let from = sheet.left + usize::from(machine.is_some());
        let across: Vec<_> =
            (from + 1..sheet.names.len()).filter(|&at| !sheet.names[at].is_empty()).collect();
        let is_family = |&&at: &&usize| {
            let name = table_id(&sheet.names[at]);
            known.family(&name).is_some()
                || sheet.sample().any(|row| table_id(row.get(from)) == name)
        };
        // In a list without a header, the first cell is a family too.
        let has_corner = known.family(&table_id(sheet.names.get(from)?)).is_none()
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
        is_square.then(|| Self { machine, from: Some(from), to: None, times: times.collect() })
    }

    /// Two columns of families, and one of times or one for each machine.
    fn list(sheet: &Sheet, known: &Known, reading: &mut Reading) -> Result<Self> {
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
        if rest.len() > 1 {
            rest.retain(|&at| has_numbers(at));
        }
        let says_time: Vec<_> = rest
            .iter()
            .copied()
            .filter(|&at| sheet.name(at).says(TIME) || sheet.name(at).says(SETUP))
            .collect();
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
        Ok(Self { machine, from: Some(from), to: Some(to), times })
    }

    /// Bare squares in the order of the jobs, or rows of two families and a time.
    fn without_header(sheet: &Sheet, known: &Known, reading: &mut Reading) -> Result<Self> {
        let (left, jobs, rows) = (sheet.left, known.families.len(), sheet.rows.len());
        let width = sheet.names.len().saturating_sub(left);
        let mut columns: Vec<_> = (left..left + width).collect();
        let machine =
            columns.iter().copied().find(|&at| width == 4 && holds_machines(sheet, at, known));
        columns.retain(|&at| Some(at) != machine);
        let holds_families =
            |at: usize| sheet.sample().all(|row| known.family(&table_id(row.get(at))).is_some());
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
                })
            }
            _ if is_square => {
                reading.warn("it has no labels, so its rows are taken as the earlier jobs and its columns as the later, in their order");
                let times = (left..).zip(&known.families).map(|(at, to)| TimeColumn::new(at, to));
                Ok(Self { machine: None, from: None, to: None, times: times.collect() })
            }
            _ => Err(fault!(
                "it has {} of {} and no header; give the header from,to,time, or put the families above and before a square",
                counted(rows, "row"),
                counted(width, "cell")
            )),
        }
    }
}

/// Whether a column names machines and no families. An empty cell stands for all machines.
fn holds_machines(sheet: &Sheet, column: usize, known: &Known) -> bool {
    let cells = || sheet.sample().map(|row| row.get(column)).filter(|cell| !cell.is_empty());
    let is_machine =
        |cell: &str| known.machines.iter().any(|machine| machine.eq_ignore_ascii_case(cell));
    cells().next().is_some()
        && cells().all(is_machine)
        && cells().any(|cell| known.family(cell).is_none())
}
