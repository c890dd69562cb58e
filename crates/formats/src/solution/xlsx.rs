//! A solution as a workbook.

use pathshop_model::Date;
use pathshop_model::solution::{Solution, Task};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

use super::rows::Rows;
use super::value::Value;

/// What a sheet holds below its header. A longer table goes on over further sheets.
const SHEET_ROWS: usize = (1 << 20) - 1;

/// A longer table is put together in a temporary file, since a cell takes far more memory than the
/// solution that it comes from.
const ROWS_IN_MEMORY: usize = 2_000;
/// The width of a column of such a table, which cannot be fitted to its contents.
const COLUMN_WIDTH: f64 = 14.0;
/// The width of a column of dates with clock times.
const MOMENT_WIDTH: f64 = 17.0;

pub(super) fn workbook(solution: &Solution, mut rows: Rows) -> Result<Vec<u8>, XlsxError> {
    let routed = solution.task() == Task::Route;
    let (title, columns) = (if routed { "Arcs" } else { "Operations" }, rows.columns().to_vec());
    let first: Vec<_> = rows.by_ref().take(ROWS_IN_MEMORY).collect();
    let is_long = first.len() == ROWS_IN_MEMORY;
    let (mut workbook, mut rows) = (Workbook::new(), first.into_iter().chain(rows).peekable());
    let last_column = columns.len() as u16 - 1;
    for part in 1.. {
        let name = if part == 1 { title.to_owned() } else { format!("{title} {part}") };
        let sheet = if is_long {
            let sheet = workbook.add_worksheet_with_constant_memory()?;
            sheet.set_column_range_width(0, last_column, COLUMN_WIDTH)?
        } else {
            workbook.add_worksheet()
        };
        let last = fill(sheet.set_name(name)?, &columns, rows.by_ref().take(SHEET_ROWS))?;
        sheet.autofilter(0, 0, last, last_column)?.set_repeat_rows(0, 0)?;
        if !is_long {
            sheet.autofit();
        }
        if rows.peek().is_none() {
            break;
        }
    }
    let facts = [
        (if routed { "value" } else { "makespan" }, solution.makespan.or(solution.value).into()),
        ("status", solution.status.to_string().into()),
        ("lower_bound", solution.lower_bound.into()),
        ("gap", solution.gap.into()),
        ("algorithm", solution.algorithm.as_str().into()),
        ("stopped_by", solution.stopped_by.map(|limit| limit.to_string()).into()),
    ];
    let span =
        solution.calendar.as_ref().zip(solution.makespan).filter(|_| solution.dates().is_some());
    let dates = span.into_iter().flat_map(|(calendar, end)| Value::dates(calendar, 0.0, end));
    let cost = solution.cost.map(|cost| ("cost", cost.into()));
    let objective = solution.objective.as_deref().filter(|_| !routed).into_iter();
    let objective =
        objective.flat_map(|name| [("objective", name.into()), ("value", solution.value.into())]);
    let late = ("late_jobs", Value::Count(solution.late_jobs().len() as u64));
    let (names, values): (Vec<_>, Vec<Value>) = facts
        .into_iter()
        .chain(["start_date", "end_date"].into_iter().zip(dates))
        .chain(cost)
        .chain(objective)
        .chain(Some(late).filter(|_| !solution.jobs.is_empty()))
        .unzip();
    let sheet = workbook.add_worksheet().set_name("Result")?;
    fill(sheet, &names, [values])?;
    sheet.autofit();
    if !solution.jobs.is_empty() {
        deliveries(workbook.add_worksheet().set_name("Jobs")?, solution)?;
    }
    if !solution.warnings.is_empty() {
        let rows = solution.warnings.iter().map(|warning| vec![warning.as_str().into()]);
        fill(workbook.add_worksheet().set_name("Warnings")?, &["warning"], rows)?;
    }
    workbook.save_to_buffer()
}

/// A row for each job with its end beside its due date. The late ones come first.
fn deliveries(sheet: &mut Worksheet, solution: &Solution) -> Result<(), XlsxError> {
    let mut columns = vec!["job", "end", "due", "tardiness"];
    columns.extend(solution.calendar.iter().flat_map(|_| ["end_date", "due_date"]));
    let on_time = solution.jobs.iter().filter(|job| job.tardiness <= 0.0);
    let rows = solution.late_jobs().into_iter().chain(on_time).take(SHEET_ROWS).map(|job| {
        let mut row =
            vec![job.job.as_str().into(), job.end.into(), job.due.into(), job.tardiness.into()];
        if let Some(calendar) = &solution.calendar {
            let date = |time: Option<f64>| time.map(|time| Value::end_date(calendar, time)).into();
            row.extend::<[Value; 2]>([Some(job.end), job.due].map(date));
        }
        row
    });
    let last = fill(sheet, &columns, rows)?;
    sheet.autofilter(0, 0, last, columns.len() as u16 - 1)?.autofit();
    Ok(())
}

/// Gives the number of the last row.
fn fill<'a>(
    sheet: &mut Worksheet,
    columns: &[&str],
    rows: impl IntoIterator<Item = Vec<Value<'a>>>,
) -> Result<u32, XlsxError> {
    sheet.write_row_with_format(0, 0, columns.iter().copied(), &Format::new().set_bold())?;
    sheet.set_freeze_panes(1, 0)?;
    let (mut row, as_date) = (0, Format::new().set_num_format("yyyy-mm-dd"));
    let as_moment = Format::new().set_num_format("yyyy-mm-dd hh:mm");
    for values in rows {
        row += 1;
        for (column, value) in (0..).zip(values) {
            match value {
                Value::Empty => continue,
                Value::Text(text) => sheet.write_string(row, column, text)?,
                Value::Number(number) => sheet.write_number(row, column, number)?,
                Value::Count(count) => sheet.write_number(row, column, count as f64)?,
                Value::Flag(flag) => sheet.write_boolean(row, column, flag)?,
                Value::Date(date) => {
                    sheet.write_datetime_with_format(row, column, day(date)?, &as_date)?
                }
                Value::Moment(moment) => {
                    let (hour, minute, second) = moment.clock();
                    let moment = day(moment.date())?.and_hms(hour.into(), minute, second)?;
                    // A column that is fitted to its contents leaves room for a date only.
                    sheet.set_column_width(column, MOMENT_WIDTH)?;
                    sheet.write_datetime_with_format(row, column, moment, &as_moment)?
                }
            };
        }
    }
    Ok(row)
}

fn day(date: Date) -> Result<ExcelDateTime, XlsxError> {
    let (year, month, day) = date.parts();
    ExcelDateTime::from_ymd(year, month, day)
}
