//! A table's first rows and the role of each column, for a person to check.

use std::fmt::{self, Display};

use pathshop_message::{Dialect, Message, counted, hint, message, quoted};

use crate::{Origin, Reading, Role, Roles, RowRole, Sheet};

/// How much of a table is shown.
const DATA_ROWS: usize = 5;
const OTHER_ROWS: usize = 20;
const CELLS: usize = 12;
const CELL_WIDTH: usize = 16;
const COLUMNS: usize = 60;

/// What was made of one table.
#[derive(Clone, Debug)]
pub struct View {
    title: String,
    /// The number, the role and the cells of each row that is shown.
    rows: Vec<Vec<String>>,
    /// The number, the name, the role and its evidence, and the flag for another.
    columns: Vec<Vec<String>>,
}

/// Keeps a view of the table, where the reading is an inspection.
pub(crate) fn record(sheet: &Sheet, roles: &Roles, reading: &mut Reading) {
    let Some(views) = &mut reading.views else { return };
    let size = format!("{} of data", counted(sheet.rows.len(), "row"));
    let title = match &sheet.grid.origin {
        Origin::Text(b' ') => format!("Text with spaces between the cells, {size}"),
        Origin::Text(b'\t') => format!("Text with tabs between the cells, {size}"),
        Origin::Text(delimiter) => {
            format!("Text with \"{}\" between the cells, {size}", char::from(*delimiter))
        }
        Origin::Sheet(name) => format!("The sheet {}, {size}", quoted(name)),
        Origin::Memory | Origin::Records(_) => format!("A table with {size}"),
        Origin::Turned(_) => message!(
            "Its rows are machines, so it is turned; {} leaves it as it is",
            hint!("rows", "jobs")
        )
        .worded(Dialect::CommandLine),
    };
    let mut shown: Vec<_> = sheet.rows.iter().take(DATA_ROWS).map(|&row| (row, "data")).collect();
    let mut others = sheet.set_aside.clone();
    others.sort_unstable_by_key(|&(row, role)| (role != RowRole::Summary, row));
    shown.extend(others.iter().take(OTHER_ROWS).map(|&(row, role)| (row, role.describe())));
    shown.sort_unstable();
    let line = |&(row, role): &(u32, &str)| {
        let row = sheet.grid.row(row as usize);
        let more = (row.len() > CELLS).then(|| "...".to_owned());
        let cells = row.cells().take(CELLS).map(shortened).chain(more);
        [row.number.to_string(), role.to_owned()].into_iter().chain(cells).collect()
    };
    let heading = |cells: &[&str]| cells.iter().map(|&cell| cell.to_owned()).collect::<Vec<_>>();
    let rows =
        [heading(&["Row", "Role", "Cells"])].into_iter().chain(shown.iter().map(line)).collect();
    let mut columns = vec![heading(&["Column", "Name", "Role", "Because", "To change it"])];
    columns.extend(
        (0..sheet.names.len().min(COLUMNS))
            .map(|column| describe(sheet, roles, column, reading.options.machines.is_empty())),
    );
    if sheet.names.len() > COLUMNS {
        columns.push(vec!["...".to_owned(), format!("{} more", sheet.names.len() - COLUMNS)]);
    }
    views.push(View { title, rows, columns });
}

fn describe(sheet: &Sheet, roles: &Roles, column: usize, is_default: bool) -> Vec<String> {
    let (role, evidence, flags) = match roles.finding(column) {
        None => ("not decided".to_owned(), Message::default(), Message::default()),
        Some(finding) if finding.role == Role::LeftOut && !is_default => (
            "for formulas".to_owned(),
            finding.evidence.clone(),
            finding.other_readings(sheet, column, false),
        ),
        Some(finding) => {
            let role = finding.role.describe(sheet) + if finding.is_doubtful { " (?)" } else { "" };
            (role, finding.evidence.clone(), finding.other_readings(sheet, column, true))
        }
    };
    let [evidence, flags] = [evidence, flags].map(|message| message.worded(Dialect::CommandLine));
    vec![(column + 1).to_string(), shortened(&sheet.names[column]), role, evidence, flags]
}

fn shortened(cell: &str) -> String {
    let visible = |c: char| if c.is_control() { ' ' } else { c };
    match cell.chars().nth(CELL_WIDTH) {
        Some(_) => cell.chars().take(CELL_WIDTH - 3).map(visible).chain("...".chars()).collect(),
        None => cell.chars().map(visible).collect(),
    }
}

impl Display for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n", self.title)?;
        aligned(&self.rows, f)?;
        writeln!(f)?;
        aligned(&self.columns, f)
    }
}

fn aligned(lines: &[Vec<String>], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let width = |at: usize| {
        lines.iter().filter_map(|line| line.get(at)).map(|cell| cell.chars().count()).max()
    };
    let widths: Vec<_> = (0..).map_while(width).collect();
    for line in lines {
        let cells: Vec<_> =
            line.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).collect();
        writeln!(f, "{}", cells.join("  ").trim_end())?;
    }
    Ok(())
}
