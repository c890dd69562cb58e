//! Columns whose numbers are no times as they stand: rates, amounts, chainages and counts.
//!
//! A rate or a time for one piece becomes a machine together with the column that says how much work
//! there is. The others are left out, unless they may be the weights of a route.

use pathshop_message::{Error, Hint, Result, fault, hint, listed, message};

use super::crews::counts_crews;
use super::values::{Values, is_close};
use crate::names::vocabulary::{ATTRIBUTE, QUALIFIER, RATE, ROUTE_WEIGHT, SPEED, TIME};
use crate::names::{Dimension, Measure, Name, Quantity, side, without_unit};
use crate::numbers::{Amount, Working};
use crate::{Kind, Reading, Role, Roles, Sheet};

/// Amounts, and times that repeat a rate, are sought among this many of the first columns.
const MOST_COLUMNS: usize = 64;
/// Two columns that join up like a chain in fewer rows may do so by chance.
const ROWS_FOR_A_CHAIN: usize = 4;

/// Gives a role to each of the `columns` that holds no times as it stands. `is_stage` says whether a
/// column's name allows a machine, and `is_named_machine` whether it is surely that of one.
pub(super) fn sort_out(
    sheet: &Sheet,
    roles: &mut Roles,
    columns: &[Values],
    [is_stage, is_named_machine]: [&dyn Fn(usize) -> bool; 2],
    is_network: bool,
    reading: &Reading,
) -> Result<()> {
    let (stages, mut others) = quantities(sheet, columns, is_named_machine, is_network);
    let stages: Vec<_> = stages.into_iter().filter(|values| is_stage(values.column)).collect();
    if others.is_empty() {
        return Ok(());
    }
    let amounts = amounts(sheet, roles, &others);
    for &(column, quantity) in others.iter().filter(|(_, quantity)| quantity.is_ratio()) {
        if is_of_a_stage(sheet, column, quantity, !stages.is_empty(), is_network) {
            work_out(sheet, roles, column, &amounts, &stages)?;
        }
    }
    others.retain(|&(column, _)| roles.is_open(column));
    let has_times = !stages.is_empty() || roles.find(Role::Time).is_some();
    let has_stages = !roles.workings.is_empty()
        || stages.len() >= 2
            && !stages.iter().any(|values| is_route_weight(&sheet.name(values.column)));
    // `convert` writes the ends of the path, and only the columns that are meant as machines.
    let is_converted = sheet.names.iter().any(|name| name == "path_source");
    let keeps_weights = reading.options.path_only || !has_stages || is_converted;
    let is_solved = reading.options.kind == Some(Kind::Network) && !reading.options.path_only;
    let has_rates = others.iter().any(|(_, quantity)| quantity.is_ratio());
    for &(column, quantity) in &others {
        let evidence = format!("its numbers are {}", quantity.describe());
        let is_speed = quantity.period().is_some() || sheet.name(column).says(SPEED);
        let may_be_weight = match quantity {
            Quantity::Place(_) | Quantity::Crews => false,
            Quantity::Rate(..) | Quantity::TimePer(..) => !is_speed && (has_times || !is_solved),
            _ => true,
        };
        // With no unit and nothing else to take, a length may be that of a job.
        let is_all_there_is = !has_times
            && !has_rates
            && (others.len() == 1 || matches!(quantity, Quantity::Amount(it) if it.size.is_none()));
        if is_network && (quantity == Quantity::Money || may_be_weight && keeps_weights) {
            if is_solved && quantity != Quantity::Money && columns.len() > 1 && !is_converted {
                roles.doubt(column, Role::Time, format!("it may be a weight, though {evidence}"));
            }
        } else if is_all_there_is && may_be_weight && is_stage(column) {
            roles.doubt(column, Role::Time, format!("nothing else holds times, though {evidence}"));
        } else {
            roles.doubt(column, Role::LeftOut, evidence + ", and no times");
            advise(sheet, roles, (column, quantity), &amounts, &stages);
        }
    }
    let is_left_out = |column| roles.finding(column).is_some_and(|it| it.role == Role::LeftOut);
    if !has_times && others.iter().all(|&(column, _)| is_left_out(column)) {
        return Err(no_times(sheet, &others, &amounts));
    }
    Ok(())
}

/// Makes a column of operations' times of one that holds a rate or a time for one piece.
pub(super) fn of_operations(sheet: &Sheet, roles: &mut Roles, column: usize) -> Result<()> {
    let quantity = sheet.quantity(column);
    if !quantity.is_ratio() {
        return Ok(());
    }
    let amounts = amounts(sheet, roles, &[]);
    work_out(sheet, roles, column, &amounts, &[])?;
    match roles.workings.is_empty() && !roles.chosen.contains(&column) {
        true => Err(fault!(
            "{} holds {}, and no column says how much work there is in its unit; add one, or take \
             the numbers as times with {}",
            sheet.column(column),
            quantity.describe(),
            hint!("column", "time={}", sheet.handle(column))
        )),
        false => Ok(()),
    }
}

/// The columns that may hold times, and the others with their quantities.
fn quantities<'v>(
    sheet: &Sheet,
    columns: &'v [Values],
    is_named_machine: &dyn Fn(usize) -> bool,
    is_network: bool,
) -> (Vec<&'v Values>, Vec<(usize, Quantity)>) {
    // Beside `cut_m1`, the name `paint_m3` counts machines and no cubic metres.
    let counts_machines = sheet.names.iter().any(|name| name.to_lowercase().ends_with("m1"));
    let (mut stages, mut others) = (Vec::new(), Vec::new());
    for (at, values) in columns.iter().enumerate() {
        let (column, name) = (values.column, &sheet.names[values.column]);
        let is_end_of_chain = || {
            let mut pairs = columns[at.saturating_sub(1)..].windows(2).take(at.min(1) + 1);
            !is_network && pairs.any(|pair| is_chain(sheet, &pair[0], &pair[1]))
        };
        let quantity = match sheet.quantity(column) {
            ratio if ratio.is_ratio() && ratio.period().is_some() => ratio,
            _ if is_named_machine(column) || counts_machines && name.ends_with(['2', '3']) => {
                Quantity::Unknown
            }
            Quantity::Unknown | Quantity::Other if counts_crews(name) => Quantity::Crews,
            Quantity::Unknown if is_end_of_chain() => Quantity::Place(None),
            quantity => quantity,
        };
        match quantity {
            Quantity::Crews if !values.are_whole() => stages.push(values),
            _ if quantity.may_be_time() => stages.push(values),
            _ => others.push((column, quantity)),
        }
    }
    (stages, others)
}

/// Whether each row begins in one column where the row above has ended in the other.
fn is_chain(sheet: &Sheet, start: &Values, end: &Values) -> bool {
    let is_named = [start, end].map(|it| side(&sheet.names[it.column])) == [Some(0), Some(1)];
    start.cells.len() >= if is_named { 2 } else { ROWS_FOR_A_CHAIN }
        && start.cells[1..].iter().zip(&end.cells).all(|(start, end)| start == end)
        && start.cells.iter().zip(&end.cells).all(|(start, end)| start < end)
}

/// Whether a name is one that the weights of a route have, and the stages of a site do not.
fn is_route_weight(name: &Name) -> bool {
    name.is(TIME) || name.says(ROUTE_WEIGHT) || name.starts_with(TIME) && name.words.len() == 2
}

/// The columns that say how much work a row is. Two chainages give a length, if no column does.
fn amounts(sheet: &Sheet, roles: &Roles, known: &[(usize, Quantity)]) -> Vec<Amount> {
    let is_offered = |&at: &usize| {
        let role = roles.finding(at).map(|finding| &finding.role);
        sheet.is_numeric(at) && matches!(role, None | Some(Role::Line(_)))
    };
    let quantity =
        |at: usize| known.iter().find(|it| it.0 == at).map_or(sheet.quantity(at), |it| it.1);
    let (mut amounts, mut places) = (Vec::new(), Vec::new());
    for column in (0..sheet.names.len().min(MOST_COLUMNS)).filter(is_offered) {
        match quantity(column) {
            Quantity::Amount(measure) => amounts.push(Amount { column, start: None, measure }),
            Quantity::Place(metres) if sheet.surveys[column].numbers > 0 => {
                places.push((column, metres))
            }
            _ => {}
        }
    }
    // Chainages without a unit are as often kilometres as metres.
    if let [(start, size @ Some(_)), (column, other)] = places[..]
        && size == other
        && amounts.iter().all(|amount| amount.measure.dimension != Dimension::Length)
    {
        let measure = Measure { dimension: Dimension::Length, size };
        amounts.push(Amount { column, start: Some(start), measure });
    }
    amounts
}

/// Whether a ratio is that of a stage. Beside real times, a column called "speed" only describes them.
fn is_of_a_stage(
    sheet: &Sheet,
    column: usize,
    quantity: Quantity,
    has_times: bool,
    is_network: bool,
) -> bool {
    let (name, label) = (&sheet.names[column], Name::new(without_unit(&sheet.names[column])));
    let is_bare =
        Quantity::of_unit(name).is_ratio() || label.words.iter().all(|it| QUALIFIER.has(it));
    let is_generic = is_bare || [SPEED, RATE, ATTRIBUTE].iter().any(|&word| label.says(word));
    match quantity {
        Quantity::TimePer(..) => true,
        _ if is_network && (is_bare || label.says(SPEED) || label.says(ROUTE_WEIGHT)) => false,
        _ => !(has_times && is_generic),
    }
}

/// Makes a machine of a ratio, if one of the `amounts` is in its kind of unit.
fn work_out(
    sheet: &Sheet,
    roles: &mut Roles,
    column: usize,
    amounts: &[Amount],
    stages: &[&Values],
) -> Result<()> {
    let (each, is_rate) = match sheet.quantity(column) {
        Quantity::Rate(Some(each), _) => (each, true),
        Quantity::TimePer(_, each) => (each, false),
        _ => return Ok(()),
    };
    let amount = amount_for(sheet, column, each, amounts)?;
    let working = Working { column, amount, each, is_rate };
    let Some(amount) = amount else {
        if !is_rate && each == Measure::PIECE {
            let evidence = "its times are for one piece, and no column gives a quantity";
            roles.doubt(column, Role::Time, evidence);
            roles.workings.push(working);
        }
        return Ok(());
    };
    if let Some(same) = stages.iter().take(MOST_COLUMNS).find(|it| repeats(sheet, &working, it)) {
        let evidence = format!("{} holds the times that follow from it", sheet.column(same.column));
        roles.give(column, Role::LeftOut, evidence);
        return Ok(());
    }
    let (work, operation) = (describe(sheet, amount), if is_rate { "divided by" } else { "times" });
    let evidence = format!("its numbers are {}", sheet.quantity(column).describe());
    roles.doubt(column, Role::Time, format!("{evidence}, so a time is {work} {operation} it"));
    // A column that the user has called times gets no warning of its own.
    let is_unsaid = roles.chosen.contains(&column);
    for column in amount.columns() {
        roles.give_or_doubt(column, Role::Amount, "the times are worked out from it", is_unsaid);
    }
    roles.workings.push(working);
    Ok(())
}

/// The one amount that a ratio in this unit is of. Among several, it is the one that shares a word
/// with the ratio's name, as `fill (m3)` does with `fill rate (m3/day)`.
fn amount_for(
    sheet: &Sheet,
    column: usize,
    each: Measure,
    amounts: &[Amount],
) -> Result<Option<Amount>> {
    let mut fitting =
        Vec::from_iter(amounts.iter().filter(|it| it.measure.dimension == each.dimension));
    if fitting.is_empty() {
        let any = Measure { dimension: Dimension::Pieces, size: None };
        fitting.extend(
            amounts.iter().filter(|it| it.measure == any && each.dimension != Dimension::Length),
        );
    }
    let words = |column: usize| Name::new(without_unit(&sheet.names[column])).words;
    let own = words(column);
    let shares_word =
        |it: &&Amount| words(it.column).iter().any(|word| word.len() > 2 && own.contains(word));
    let named = Vec::from_iter(fitting.iter().copied().filter(shares_word));
    match (&fitting[..], &named[..]) {
        ([], _) => Ok(None),
        (&[only], _) | (_, &[only]) => Ok(Some(*only)),
        _ => Err(fault!(
            Ambiguous,
            "{} holds {}, and each of {} may be the work that it is of; give each time with {}, or \
             leave the others out with {}",
            sheet.column(column),
            sheet.quantity(column).describe(),
            listed(fitting.iter().map(|it| &sheet.names[it.column])),
            hint!("machine", "NAME=FORMULA"),
            hint!("column", "skip=NAME")
        )),
    }
}

/// Whether a column holds the times that a working gives, perhaps rounded up or in another unit.
fn repeats(sheet: &Sheet, working: &Working, times: &Values) -> bool {
    let Some(amount) = working.amount else { return false };
    let [own, end] = [working.column, amount.column].map(|at| Values::of(sheet, at).cells);
    let start = amount.start.map(|at| Values::of(sheet, at).cells);
    let time = |row: usize| {
        working.time(own[row], [start.as_ref().map_or(0.0, |it| it[row]), end[row]]).to_f64()
    };
    [1.0, 60.0, 1.0 / 60.0].iter().any(|factor| {
        let exact = times.cells.iter().enumerate().map(|(row, &shown)| (shown, time(row) * factor));
        exact.clone().all(|(shown, exact)| is_close(shown, exact, 1) || shown == exact.ceil())
            && (times.cells.len() > 1 || *factor == 1.0)
    })
}

fn describe(sheet: &Sheet, amount: Amount) -> String {
    match amount.start {
        Some(start) => {
            format!("the length from {} to {}", sheet.column(start), sheet.column(amount.column))
        }
        None => sheet.column(amount.column),
    }
}

/// Names the formula that would use a rate or a quantity which is left out.
fn advise(
    sheet: &Sheet,
    roles: &mut Roles,
    (column, quantity): (usize, Quantity),
    amounts: &[Amount],
    stages: &[&Values],
) {
    let advice = match (quantity, stages.first()) {
        (Quantity::Rate(..), _) if !amounts.is_empty() => {
            message!("{} makes a time of it", formula(sheet, column, quantity, amounts))
        }
        (Quantity::Amount(Measure { dimension: Dimension::Pieces, .. }), Some(stage)) => {
            let (stage, count) = (sheet.handle(stage.column), sheet.handle(column));
            let flag = hint!("machine", "{stage}*{count}");
            message!("if the times are for one piece, multiply each as {} does", flag)
        }
        (Quantity::Crews, _) => {
            message!("crews belong to a stage, and {} gives them", hint!("crews", "MACHINE=N"))
        }
        _ => return,
    };
    roles.advise(column, advice);
}

fn formula(sheet: &Sheet, column: usize, ratio: Quantity, amounts: &[Amount]) -> Hint {
    let amount = amounts.iter().find(|amount| amount.start.is_none());
    let amount = amount.map_or("AMOUNT".to_owned(), |amount| sheet.handle(amount.column));
    let operator = if matches!(ratio, Quantity::Rate(..)) { '/' } else { '*' };
    let formula = format!("NAME={amount}{operator}{}", sheet.handle(column));
    // A shell would take the quotes away, and with them the formula's meaning.
    match formula.contains('"') {
        true => hint!("machine", "'{formula}'"),
        false => hint!("machine", "{formula}"),
    }
}

/// The error for a table whose columns of numbers are all `others` than times.
fn no_times(sheet: &Sheet, others: &[(usize, Quantity)], amounts: &[Amount]) -> Error {
    let (column, quantity) = others.iter().copied().find(|it| it.1.is_ratio()).unwrap_or(others[0]);
    let flag = match quantity.is_ratio() {
        true => formula(sheet, column, quantity, amounts),
        false => hint!("machine", "NAME=FORMULA"),
    };
    fault!(
        Ambiguous,
        "none of {} holds times, and {} holds {}; work out each time as in {}",
        listed(others.iter().map(|&(at, _)| &sheet.names[at])),
        sheet.column(column),
        quantity.describe(),
        flag
    )
}
