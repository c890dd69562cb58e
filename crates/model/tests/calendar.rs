//! Dates agree with a walk from day to day.

use pathshop_model::{Calendar, Date, Moment, TimeUnit, Workdays, WorkingHours};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The days of a leap year that starts on a Monday.
fn days_of_2024() -> Vec<Date> {
    (1..=12).flat_map(|month| (1..=31).filter_map(move |day| Date::new(2024, month, day))).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn each_working_day_gets_its_date(
        week in 1..128_u8,
        start in 0..60_usize,
        holidays in prop::collection::vec(0..120_usize, 0..40),
        added in prop::collection::vec(0..120_usize, 0..10),
    ) {
        let (days, digits) = (days_of_2024(), format!("{week:07b}"));
        let calendar = Calendar::new(days[start])
            .holidays(holidays.iter().map(|&day| days[day]))
            .working_days(added.iter().map(|&day| days[day]))
            .workdays(digits.parse().unwrap())
            .hours_per_day(0.1)
            .unwrap();
        let is_usual = |day: &usize| digits.as_bytes()[day % 7] == b'1' && !holidays.contains(day);
        let works = |day: &usize| is_usual(day) || added.contains(day);
        for (day, before) in (start..days.len()).filter(works).zip(0_u32..) {
            let [morning, noon, evening] = [0, 1, 2].map(|half| f64::from(2 * before + half) / 20.0);
            for (start, end) in [(morning, morning), (morning, evening), (noon, evening)] {
                prop_assert_eq!(calendar.dates(start, end), Some([days[day]; 2]));
            }
        }
    }
}

#[test]
fn days_and_dates_are_read_or_refused() {
    let days = |text: &str| text.parse::<Workdays>().map(|days| days.to_string()).ok();
    assert_eq!(days("Sun-Thu").as_deref(), Some("mon,tue,wed,thu,sun"));
    assert_eq!(days("monday, we-th sat").as_deref(), Some("mon,wed,thu,sat"));
    assert_eq!(["", "0000000", "t", "mon-", "mon-fry"].map(days), [const { None }; 5]);
    assert_eq!("2024/2/29".parse().ok(), Date::new(2024, 2, 29));
    for text in ["2023-02-29", "01.03.2027", "03/01/27", "1899-12-31", "2027-03"] {
        assert!(text.parse::<Date>().is_err(), "{text}");
    }
    let calendar = Calendar::new(days_of_2024()[0]);
    assert_eq!([calendar.dates(0.0, 3e6), calendar.dates(1e300, 1e300)], [None; 2]);
    assert!([0.0, 24.5, f64::NAN].iter().all(|&it| calendar.clone().hours_per_day(it).is_err()));
}

#[test]
fn working_hours_are_read_or_refused() {
    let hours = |text: &str| text.parse::<WorkingHours>().map(|hours| hours.to_string()).ok();
    for text in ["06:00-14:00,14:30-22:00", "22:00-06:00", "00:00-24:00", "18:00-23:30,00:15-03:00"]
    {
        assert_eq!(hours(text).as_deref(), Some(text));
    }
    assert_eq!(hours("8-12, 13:15 - 17").as_deref(), Some("08:00-12:00,13:15-17:00"));
    for text in ["", "8", "8-25", "8:5-9", "8-12,11-15", "14:30-22:00,06:00-14:00", "22-6,5-7"] {
        assert_eq!(hours(text), None, "{text}");
    }
}

#[test]
fn a_night_shift_belongs_to_the_day_on_which_it_starts() {
    let [friday, saturday] = [4, 5].map(|day| days_of_2024()[day]);
    let calendar = Calendar::new(friday).working_hours("22:00-06:00".parse().unwrap());
    let calendar = calendar.time_unit(TimeUnit::Minutes);
    let moments = calendar.moments(180.0, 540.0).unwrap().map(|moment| moment.to_string());
    assert_eq!(moments, ["2024-01-06 01:00", "2024-01-08 23:00"]);
    assert_eq!(calendar.time_at(Moment::new(saturday, 3600).unwrap()), Some(180.0));
    assert_eq!(calendar.evening(friday), 480.0);
    assert_eq!(calendar.breaks(1000.0), [[480.0, 64.0 * 60.0], [960.0, 16.0 * 60.0]]);
}
