//! The plan for Microsoft Project as a file. `cli/tests/project` schedules such plans again.

use combined::flowshop::Jobs;
use combined::solution::{Request, Task, solve};
use combined::{Instance, Shop};
use formats::solution::Format;
use pathshop_model::Calendar;
use quick_xml::Reader;
use quick_xml::events::Event;

fn export(shop: Shop, calendar: Calendar) -> std::io::Result<String> {
    let instance = Instance::Shop(shop);
    let request = Request::new(Task::Schedule).set("order", "fixed").unwrap();
    let mut plan = solve(&instance, &request).unwrap();
    plan.set_calendar(calendar);
    let mut file = Vec::new();
    Format::Project.write(&instance, &plan, &mut file)?;
    Ok(String::from_utf8(file).unwrap())
}

fn from_monday() -> Calendar {
    Calendar::new("2027-03-01".parse().unwrap())
}

/// The text of each element of this name.
fn texts<'a>(file: &'a str, tag: &str) -> Vec<&'a str> {
    let (start, end) = (format!("<{tag}>"), format!("</{tag}>"));
    file.lines().filter_map(|line| line.trim().strip_prefix(&start)?.strip_suffix(&end)).collect()
}

#[test]
fn names_stay_text() {
    let shop = Shop::new(Jobs::new([[1]]).unwrap()).with_ids(["</Name>&\x1b\0\n\u{ffff}"]).unwrap();
    let file = export(shop, from_monday()).unwrap();
    assert!(texts(&file, "Name").contains(&r"&lt;/Name&gt;&amp;\u{1b}\u{0}\n\u{ffff}"), "{file}");
    assert!(file.chars().all(|c| c == '\n' || !c.is_control()));
    let mut reader = Reader::from_str(&file);
    while reader.read_event().expect("well-formed XML") != Event::Eof {}
}

#[test]
fn rounding_keeps_work_on_its_days() {
    let shop = Shop::new(Jobs::new([[0.999_999], [0.000_002], [0.999_999]]).unwrap());
    let file = export(shop, from_monday()).unwrap();
    // The assignments come last, and have the dates of their tasks.
    let (starts, finishes) = (texts(&file, "Start"), texts(&file, "Finish"));
    assert!(starts.ends_with(&["2027-03-01T16:59:54", "2027-03-02T08:00:06"]), "{starts:?}");
    assert!(finishes.ends_with(&["2027-03-02T08:00:06", "2027-03-02T17:00:00"]), "{finishes:?}");
}

#[test]
fn a_day_of_any_length_has_that_many_minutes() {
    for (hours, minutes) in
        [(0.001, "1"), (4.0, "240"), (7.5, "450"), (15.0, "900"), (24.0, "1440")]
    {
        let shop = Shop::new(Jobs::new([[hours]]).unwrap());
        let file = export(shop, from_monday().hours_per_day(hours).unwrap()).unwrap();
        assert_eq!(texts(&file, "MinutesPerDay"), [minutes]);
    }
}
