//! Excel workbooks.

use rust_xlsxwriter::{Format, Workbook};

use crate::{check, read};

/// Sheets of comma-separated rows from cell B2. `t` or `d` before a number makes it a time or a date.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut book = Workbook::new();
    for (name, rows) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        for (row, line) in (1..).zip(rows.lines()) {
            for (column, cell) in (1..).zip(line.split(',')) {
                let format = match cell.chars().next() {
                    Some('t') => "h:mm",
                    Some('d') => "d-mmm",
                    _ => "General",
                };
                match cell.trim_start_matches(['t', 'd']).parse::<f64>() {
                    Ok(number) => sheet.write_with_format(
                        row,
                        column,
                        number,
                        &Format::new().set_num_format(format),
                    ),
                    Err(_) => sheet.write(row, column, cell),
                }
                .unwrap();
            }
        }
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn the_sheet_with_the_data_is_found() {
    let (notes, jobs) =
        (("Notes", "Read me\nVersion,3"), ("Jobs", ",cut,weld\nP,1.234,0.30000000000000004"));
    let both = workbook(&[jobs, ("More", "job,cut\nQ,2")]);
    check(
        "in.xlsx",
        &[
            (workbook(&[jobs]), &[], "cut weld | P 1.234 0.3"),
            (workbook(&[notes, jobs]), &[], "cut weld | P 1.234 0.3 ~ --sheet"),
            (both.clone(), &[], "!2 sheets; choose with --sheet: \"Jobs\", \"More\""),
            (both, &["sheet=more"], "cut | Q 2"),
            (workbook(&[("S", "job,cut\nP,t0.0625")]), &[], "cut | P 90 ~ minutes"),
            (
                workbook(&[("S", "job,cut\nP,2\nQ,d45047")]),
                &[],
                "!cell C4: \"2023-05-01\" is not a number",
            ),
            (
                workbook(&[("S", "job,cut,weld\nP,2,\nQ,3,4")]),
                &[],
                "!sheet \"S\", cell D3: the value is empty",
            ),
            (workbook(&[("S", "")]), &[], "!no visible cells"),
            (b"PK\x03\x04 and no more".to_vec(), &[], "!no sound workbook"),
        ],
    );
}

#[test]
fn a_sheet_of_vertices_names_the_end_points() {
    let book =
        workbook(&[("Stations", "id,name\n1,Mill\n2,Quay"), ("Track", "from,to,cut\n1,2,5")]);
    let loaded = read("in.xlsx", book, &["from=Quay", "to=Mill"]).unwrap();
    let problem = loaded.problem().unwrap();
    assert_eq!((problem.source(), problem.target()), (1, 0));
}
