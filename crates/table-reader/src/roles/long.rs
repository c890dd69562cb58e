//! Finds the columns of a table with a row for each operation.

use std::collections::{HashMap, HashSet};

use pathshop_message::{Result, fault, hint, listed};

use super::values::Values;
use crate::names::vocabulary::{JOB, MACHINE, STEP, TIME};
use crate::names::{Quantity, common_stem, is_time_column, names_a, says_time, stem};
use crate::{Reading, Role, Roles, Sheet};

/// Jobs and machines are sought by their values among this many of the first columns.
const MOST_COLUMNS: usize = 6;

/// Whether the table has this form. If so, every column gets its role.
pub(super) fn find(sheet: &Sheet, roles: &mut Roles, reading: &mut Reading) -> Result<bool> {
    let named = |word| roles.open().into_iter().find(|&at| names_a(word, &sheet.names[at]));
    let chosen = reading.column_for("machine", &sheet.names)?;
    let job = reading.column_for("id", &sheet.names)?.flatten().or_else(|| named(JOB));
    let machine = chosen.unwrap_or_else(|| named(MACHINE));
    let has_time = || (0..sheet.names.len()).any(|at| says_time(&sheet.names[at]));
    let are_operations = |job, machine| match sheet.repeats(job, true) {
        true => has_time() || differ(sheet, [job, machine]),
        false => has_time() && sheet.names.len() <= sheet.left + 3,
    };
    let (job, machine, is_doubtful) = match (job, machine) {
        (Some(job), Some(machine))
            if job != machine && (chosen.is_some() || are_operations(job, machine)) =>
        {
            (job, machine, false)
        }
        _ if chosen == Some(None) || reading.options.rows.is_some() => return Ok(false),
        _ => match crossed(sheet, roles, [job, machine]) {
            Some([job, machine]) => (job, machine, true),
            None if chosen.is_some() => {
                return Err(fault!(
                    "say which column holds the jobs, with {}",
                    hint!("column", "id=NAME")
                ));
            }
            None => return Ok(false),
        },
    };
    roles.give(job, Role::Id { is_strict: true }, "it names the operations' jobs");
    let evidence = match is_doubtful {
        true => format!("each of its values comes once with each job of {}", sheet.column(job)),
        false => "its name says so".to_owned(),
    };
    roles.give_or_doubt(machine, Role::Machine, evidence, is_doubtful);
    super::crews::of_operations(sheet, roles, machine, reading);
    step(sheet, roles, job, reading)?;
    time(sheet, roles)?;
    Ok(true)
}

/// Whether no two rows have the same pair of values.
fn differ(sheet: &Sheet, columns: [usize; 2]) -> bool {
    let mut seen = HashSet::new();
    sheet.body().all(|row| seen.insert(columns.map(|column| row.get(column))))
}

/// Two columns in which every pair of values comes exactly once: the jobs and the machines.
fn crossed(sheet: &Sheet, roles: &Roles, named: [Option<usize>; 2]) -> Option<[usize; 2]> {
    let rows = sheet.rows.len();
    let is_label = |&at: &usize| {
        let is_series = stem(&sheet.names[at]).is_some() && sheet.has_header;
        !sheet.surveys[at].is_empty()
            && (!sheet.is_numeric(at) || !is_series && Values::of(sheet, at).are_whole())
            && sheet.repeats(at, true)
    };
    let mut labels: Vec<_> = roles.open().into_iter().take(MOST_COLUMNS).filter(is_label).collect();
    // Names go before numbers, which may be those of the operations.
    let is_late =
        |at: &mut usize| sheet.is_numeric(*at) && !named.contains(&Some(*at)) && *at != sheet.left;
    let numbers: Vec<_> = labels.extract_if(.., is_late).collect();
    labels.extend(numbers);
    let distinct = |at: usize| sheet.body().map(|row| row.get(at)).collect::<HashSet<_>>().len();
    let counts: HashMap<_, _> = labels.iter().map(|&at| (at, distinct(at))).collect();
    let pairs = labels
        .iter()
        .enumerate()
        .flat_map(|(place, &a)| labels[place + 1..].iter().map(move |&b| [a.min(b), a.max(b)]));
    let is_crossed = |&[a, b]: &[usize; 2]| {
        let is_count = |at: usize| {
            !sheet.is_numeric(at)
                || named.contains(&Some(at))
                || Values::of(sheet, at).greatest() <= counts[&at] as f64
        };
        let has_evidence =
            rows >= 6 || !sheet.is_numeric(a) || !sheet.is_numeric(b) || named != [None, None];
        counts[&a] * counts[&b] == rows
            && counts[&a].min(counts[&b]) >= 2
            && has_evidence
            && is_count(a)
            && is_count(b)
            && named.iter().flatten().all(|column| [a, b].contains(column))
            && (0..sheet.names.len()).any(|at| at != a && at != b && sheet.is_numeric(at))
            && differ(sheet, [a, b])
    };
    let [first, second] = pairs.into_iter().find(is_crossed)?;
    let stem_of =
        |at: usize| common_stem(sheet.sample().map(|row| row.get(at))).unwrap_or_default();
    let is_turned = named[0] == Some(second)
        || named[1] == Some(first)
        || stem_of(first) == "m"
        || stem_of(second) == "j";
    Some(if is_turned { [second, first] } else { [first, second] })
}

/// The column that numbers each job's operations: 1, 2, 3 or 10, 20, 30.
fn step(sheet: &Sheet, roles: &mut Roles, job: usize, reading: &mut Reading) -> Result<()> {
    if let Some(chosen) = reading.column_for("step", &sheet.names)? {
        chosen.inspect(|&column| roles.give_as_asked(column, Role::Step, "step"));
        return Ok(());
    }
    let mut numeric = roles.open();
    // A slip in the routing's own column is an error later on, and does not make it another.
    let is_named = |at: usize| sheet.is_numeric(at) && sheet.name(at).says(STEP);
    numeric.retain(|&at| sheet.surveys[at].numbers == sheet.rows.len() || is_named(at));
    if numeric.len() + usize::from(roles.find(Role::Time).is_some()) < 2 {
        return Ok(());
    }
    for column in numeric.into_iter().take(MOST_COLUMNS) {
        let (values, name) = (Values::of(sheet, column), sheet.name(column));
        let mut seen = HashSet::new();
        let differ = sheet
            .sample()
            .zip(&values.cells)
            .all(|(row, step)| seen.insert((row.get(job), step.to_bits())));
        let steps = values.distinct() as f64;
        let is_count = [(0.0, 1.0), (1.0, 1.0), (10.0, 10.0)].iter().any(|&(first, stride)| {
            values.least() == first && values.greatest() == first + stride * (steps - 1.0)
        });
        let jobs = seen.iter().map(|(job, _)| job).collect::<HashSet<_>>().len() as f64;
        let is_count =
            is_count && (steps * jobs == values.cells.len() as f64 || !sheet.is_sampled_whole());
        if differ && values.are_whole() && !name.says(TIME) && (name.says(STEP) || is_count) {
            let evidence = "it numbers the rows of each job";
            roles.give_or_doubt(column, Role::Step, evidence, !name.says(STEP));
            break;
        }
    }
    Ok(())
}

/// The one column of times. Any other column of numbers is left out with a warning.
fn time(sheet: &Sheet, roles: &mut Roles) -> Result<()> {
    let numeric = roles.open_numbers(sheet);
    let may_be: Vec<_> = numeric
        .iter()
        .copied()
        .filter(|&at| !sheet.has_header || is_time_column(&sheet.names[at]))
        .collect();
    let having = |test: &dyn Fn(usize) -> bool| {
        Vec::from_iter(may_be.iter().copied().filter(|&at| test(at)))
    };
    let is_timed =
        |at: usize| matches!(sheet.quantity(at), Quantity::Time(_) | Quantity::TimePer(..));
    let tiers = [
        (having(&|at| sheet.name(at).says(TIME) && is_timed(at)), "its name says so"),
        (having(&is_timed), "its unit says so"),
        (having(&|at| sheet.quantity(at).may_be_time()), "it alone holds times"),
        (having(&|at| sheet.quantity(at).is_ratio()), "it alone holds rates"),
        (having(&|_| true), "it alone holds numbers"),
    ];
    let best = tiers.iter().find(|(columns, _)| !columns.is_empty());
    let best = best.map(|(columns, evidence)| (&columns[..], *evidence));
    let (column, evidence) = match (&Vec::from_iter(roles.with(Role::Time))[..], best) {
        (&[chosen], _) => (chosen, ""),
        ([], Some((&[only], evidence))) => (only, evidence),
        _ => {
            return Err(fault!(
                Ambiguous,
                "each row is an operation; say which one column holds its time, with {} and \
                 one of {}",
                hint!("column", "time=NAME"),
                listed(numeric.iter().map(|&at| &sheet.names[at]))
            ));
        }
    };
    super::rates::of_operations(sheet, roles, column)?;
    roles.give(column, Role::Time, evidence);
    for column in roles.open() {
        let is_doubtful = may_be.contains(&column);
        roles.give_or_doubt(column, Role::LeftOut, "an operation has one time", is_doubtful);
    }
    Ok(())
}
