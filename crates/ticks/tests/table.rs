//! Decimals survive the trip through ticks.

use ticks::{Error, Table, Time};

#[test]
fn sums_of_decimals_are_exact() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let exponent = rng.i32(-30..30);
        let read = |digits: u64| format!("{digits}e{exponent}").parse::<f64>().unwrap();
        let digits: Vec<u64> =
            (0..5).map(|_| rng.u64(..10u64.pow(rng.clone().u32(..13)))).collect();
        let times: Vec<f64> = digits.iter().map(|&d| read(d)).collect();
        let table = Table::from_rows([&times]).unwrap();
        assert_eq!(table.rounding(), None, "{times:?}");
        assert_eq!(table.scale().to_f64(table.row(0).iter().sum()), read(digits.iter().sum()));
        assert!((0..5).all(|column| table.time(0, column) == times[column]));
    }
}

#[test]
fn the_common_factor_is_divided_out() {
    let table = Table::from_rows([[2.5, 0.0], [7.5, 1000.0]]).unwrap();
    assert_eq!(table.ticks(), [1, 0, 3, 400]);
    let time = Time::new(6).unwrap();
    assert_eq!((table.scale().floor(time), table.scale().ceil(time)), (2, 3));
    assert_eq!(table.scale().floor(Time::new(1e300).unwrap()), u64::MAX);
}

#[test]
fn rounding_is_downwards_and_stated() {
    let table = Table::from_rows([[1.0 / 3.0], [1e6]]).unwrap();
    let step = table.rounding().unwrap();
    let rounded = table.scale().to_f64(table.row(0)[0]);
    assert!(step <= 1e-11 && rounded <= 1.0 / 3.0 && 1.0 / 3.0 < rounded + step);
    assert_eq!(table.time(0, 0), 1.0 / 3.0);
}

#[test]
fn a_huge_time_elsewhere_does_not_falsify_a_selection() {
    let table = Table::from_rows([[0.1], [1e300], [0.2]]).unwrap();
    assert_eq!(table.row(0), [0]);
    let chosen = table.select(&[0, 2]);
    assert_eq!(chosen.scale().to_f64(chosen.ticks().iter().sum()), 0.3);
}

#[test]
fn bad_values_are_refused_with_their_place() {
    let message = |rows: &[&[f64]]| Table::from_rows(rows).unwrap_err().to_string();
    assert!(message(&[&[1.0, -2.0]]).starts_with("row 1, column 2: -2 is negative"));
    assert!(message(&[&[1.0], &[f64::NAN]]).starts_with("row 2, column 1: NaN"));
    assert!(message(&[&[1.0], &[1.0, 2.0]]).starts_with("row 2 has 2 values"));
    assert_eq!(Table::from_rows([[1e308, 1e308]]), Err(Error::Overflow));
    assert_eq!(Table::from_rows([[0; 0]]), Err(Error::Empty));
}
