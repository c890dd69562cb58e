//! A table with a row for each job.

use std::collections::HashMap;

use pathshop_message::{Result, fault, hint, message, quoted};
use pathshop_table_reader::cell::table_id;
use pathshop_table_reader::{CellMark, Reading, Roles, Sheet, Times, memory};

use crate::draft::{BYTES_PER_JOB, Draft};

pub(super) fn read(sheet: &Sheet, roles: &Roles, reading: &mut Reading) -> Result<Draft> {
    let mut times = Times::new(sheet, roles, reading)?;
    let width = times.machines.width();
    memory::need(sheet.rows.len() * (2 * BYTES_PER_JOB + width * size_of::<f64>()))?;
    let (mut all, mut is_kept) = (Vec::with_capacity(sheet.rows.len() * width), Vec::new());
    for row in sheet.body() {
        let own = times.of(&row)?;
        is_kept.push(own.is_some());
        all.extend(own.unwrap_or_default());
    }
    let ids =
        roles.id().map(|(column, is_strict)| ids(sheet, column, is_strict, reading)).transpose()?;
    let ids = ids
        .flatten()
        .unwrap_or_else(|| (1..=is_kept.len()).map(|number| format!("j{number}")).collect());
    let ids = ids.into_iter().zip(&is_kept).filter_map(|(id, is_kept)| is_kept.then_some(id));
    let kept = sheet.body().zip(&is_kept).filter(|(_, is_kept)| **is_kept);
    let families = kept.map_while(|(row, _)| times.family(&row)).map(table_id);
    Ok(Draft::shop(&times.machines, ids.collect(), &all, reading)?.with_families(families))
}

/// The ids of the jobs, or `None` if the column holds mere labels and those repeat.
fn ids(
    sheet: &Sheet,
    column: usize,
    is_strict: bool,
    reading: &mut Reading,
) -> Result<Option<Vec<String>>> {
    let (mut ids, mut seen) = (Vec::new(), HashMap::new());
    for (at, row) in sheet.body().enumerate() {
        let id = match table_id(row.get(column)) {
            id if id.is_empty() || row.mark(column) == CellMark::Uncalculated => {
                format!("j{}", at + 1)
            }
            id => id.into_owned(),
        };
        if let Some(first) = seen.insert(id.clone(), at) {
            let twice = format!("{} is also in {}", quoted(&id), sheet.row(first).place(None));
            if is_strict {
                let error = fault!(
                    "{twice}; give each job its own id, or have them numbered with {}",
                    hint!("column", "id=")
                );
                return Err(error.at(sheet.place(row, column)));
            }
            reading
                .warn(message!("{}: {twice}, so the jobs are numbered instead", row.place(None)));
            return Ok(None);
        }
        ids.push(id);
    }
    Ok(Some(ids))
}
