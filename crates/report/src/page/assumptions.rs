//! What the plan rests on: the rates, the crews, the calendar, the rules and any warnings.

use maud::{Markup, html};
use pathshop_model::flowshop::Order;
use pathshop_model::solution::{Starts, Task};
use pathshop_model::{Calendar, TimeUnit};

use super::card::Card;
use super::grid::{Grid, Kind, cell};
use crate::chart::canvas::extent;
use crate::durations::{self, Durations};
use crate::figures::amount;
use crate::names::short;
use crate::timetable::Timetable;
use crate::view::View;
use crate::vocabulary::{Vocabulary, capitalised};
use crate::wording::{self, sentence, some_of};
use crate::{dates, rules};

/// So many holidays are named, and so many closures of a stage.
const MOST_HOLIDAYS: usize = 40;
const MOST_CLOSURES: usize = 6;

pub(super) fn draw(view: &View) -> Option<Card> {
    let stages = view.timetable.as_ref().map(|timetable| stages(view, timetable));
    let topics = [
        ("calendar", "Calendar", view.calendar().map_or(Vec::new(), |it| calendar(view, it))),
        ("rules", "Rules", rules(view)),
        ("warnings", "Warnings", wording::warnings(view)),
    ];
    let topics = Vec::from_iter(topics.into_iter().filter(|(.., lines)| !lines.is_empty()));
    if stages.is_none() && topics.is_empty() {
        return None;
    }
    let body = html! {
        @if let Some(stages) = stages { (stages) }
        div class="topics" {
            @for (id, heading, lines) in topics {
                div id=(id) { h3 { (heading) } ul { @for line in lines { li { (line) } } } }
            }
        }
    };
    Some(Card::new("Assumptions", wording::machines_left_out(view).unwrap_or_default(), body))
}

/// Gives the text of a column for a stage, if it has any.
type Cell<'a> = &'a dyn Fn(usize) -> Option<String>;

/// A row for each stage, with those columns that some stage has a use for.
fn stages(view: &View, timetable: &Timetable) -> Markup {
    let (words, jobs) = (Vocabulary::of(view), &timetable.jobs);
    let unit = view.time_unit().map(|it| format!(", in {}", durations::name(it)));
    let time = format!("Time for a {}{}", words.job, unit.unwrap_or_default());
    let columns: [(&str, Cell<'_>); 6] = [
        ("Crews", &|stage| Some(jobs.crews(stage).to_string())),
        ("Rate", &|stage| rate(view, timetable.loads[stage].machine)),
        (&time, &|stage| {
            range(timetable.schedule.order(stage).iter().map(|&it| jobs.time(it, stage)))
        }),
        ("All its work", &|stage| Some(Durations::of(view).text(timetable.loads[stage].busy))),
        ("Wait after it", &|stage| wait(view, timetable, stage)),
        ("Closed", &|stage| closed(view, timetable, stage)),
    ];
    let mut grid = Grid::new("stages", &capitalised(words.stage));
    let mut rows = Vec::from_iter(
        view.machines_shown.iter().map(|&it| vec![cell(short(timetable.loads[it].machine, 24))]),
    );
    for (heading, text) in columns {
        let texts = Vec::from_iter(view.machines_shown.iter().map(|&stage| text(stage)));
        if texts.iter().any(Option::is_some) {
            grid.column(heading, Kind::Text);
            for (row, text) in rows.iter_mut().zip(texts) {
                row.push(cell(text.as_deref().unwrap_or("–")));
            }
        }
    }
    rows.into_iter().for_each(|row| grid.row(None, row));
    grid.finish()
}

/// The formula that the times of a stage come from.
fn rate(view: &View, stage: &str) -> Option<String> {
    let mut sides = view.formulas.iter().filter_map(|formula| formula.split_once('='));
    sides.find(|(name, _)| name.trim() == stage).map(|(_, formula)| short(formula.trim(), 120))
}

/// "2 to 7.5", where any of the numbers is above zero.
fn range(numbers: impl Iterator<Item = f64>) -> Option<String> {
    let [least, most] = Some(extent(numbers)).filter(|&[_, most]| most > 0.0)?.map(amount);
    Some(if least == most { most } else { format!("{least} to {most}") })
}

fn wait(view: &View, timetable: &Timetable, stage: usize) -> Option<String> {
    let Timetable { jobs, schedule, .. } = timetable;
    let visitors = || schedule.order(stage).iter().copied();
    let with_unit = |range: String, unit: &str| {
        format!("{range} {}", if range == "1" { unit.trim_end_matches('s') } else { unit })
    };
    let unit = match view.time_unit() {
        Some(TimeUnit::Days) if view.calendar().is_some() => "working days",
        unit => unit.map_or("", durations::name),
    };
    let worked = range(visitors().map(|job| jobs.lag(job, stage))).map(|it| with_unit(it, unit));
    let (day, days) =
        view.calendar().map_or((1.0, "on the clock"), |it| (it.calendar_day(), "calendar days"));
    let elapsed = range(visitors().map(|job| jobs.calendar_lag(job, stage) / day));
    let both = Vec::from_iter(worked.into_iter().chain(elapsed.map(|it| with_unit(it, days))));
    (!both.is_empty()).then(|| both.join(", and "))
}

fn closed(view: &View, timetable: &Timetable, stage: usize) -> Option<String> {
    let spans = Some(&timetable.closures[stage]).filter(|spans| !spans.is_empty())?;
    let text = |&[start, end]: &[f64; 2]| match dates::range(view, start, end) {
        (Some(start), end) => format!("{start} – {end}"),
        (None, day) => day,
    };
    Some(some_of(spans.iter().map(text), MOST_CLOSURES))
}

fn calendar(view: &View, calendar: &Calendar) -> Vec<String> {
    let Some([first, last]) = view.solution.dates() else { return Vec::new() };
    let hours = match (calendar.hours(), calendar.day_seconds()) {
        (Some(spans), _) => {
            format!(", {}", spans.to_string().replace(',', " and ").replace('-', "–"))
        }
        (None, Some(seconds)) => format!(", for {} hours a day", amount(seconds / 3600.0)),
        (None, None) => String::new(),
    };
    let holidays = Vec::from_iter(calendar.days_off().filter(|day| (first..=last).contains(day)));
    vec![
        format!("Work starts on {}, {}.", dates::weekday(first), dates::day(first)),
        format!("It is done {}{hours}.", week(calendar)),
        match some_of(holidays.into_iter().map(dates::day), MOST_HOLIDAYS) {
            none if none.is_empty() => "No holiday is allowed for.".to_owned(),
            days => format!("These days are holidays: {days}."),
        },
    ]
}

/// "from Monday to Friday", or else the days one by one.
fn week(calendar: &Calendar) -> String {
    let works = |day: u64| calendar.week().holds(day);
    let name = |day: u64| dates::WEEK[(day % 7) as usize];
    let days = Vec::from_iter((7..14).filter(|&day| works(day)));
    match Vec::from_iter(days.iter().filter(|&&day| !works(day - 1)))[..] {
        [] => "on every day of the week".to_owned(),
        [&first] if days.len() > 2 => {
            format!("from {} to {}", name(first), name(first + days.len() as u64 - 1))
        }
        _ => format!("on {}", Vec::from_iter(days.into_iter().map(name)).join(", ")),
    }
}

fn rules(view: &View) -> Vec<String> {
    let route = rules::of_the_route(view);
    let route =
        (!route.is_empty()).then(|| format!("The route was chosen with: {}.", route.join(", ")));
    if view.solution.task() == Task::Route {
        return Vec::from_iter(route);
    }
    let (Vocabulary { job, stage }, asked) = (Vocabulary::of(view), &view.solution.rules);
    let line = view.instance.line();
    let order = match (asked.order, view.network) {
        (Order::Fixed, Some(_)) => {
            format!("every {stage} takes the {job}s in their order along the route")
        }
        (Order::Fixed, None) => {
            format!("every {stage} takes the {job}s in the order of their list")
        }
        _ if view.solution.permutation => format!("all {stage}s take the {job}s in one order"),
        _ => format!("each {stage} may take the {job}s in an order of its own"),
    };
    let starts = match asked.starts {
        Starts::Early => "all work starts as early as it can",
        _ => "work starts later where that keeps the crews busy and does not delay the finish",
    };
    let all = [
        (true, format!("a {job} passes the {stage}s in turn, and a crew does one {job} at a time")),
        (true, order),
        (line.has_releases(), format!("no {job} starts before its release date")),
        (line.has_setups(), format!("a crew needs a setup between {job}s of different kinds")),
        (asked.no_wait, format!("a {job} never waits for its next {stage}")),
        (asked.blocking, format!("a {job} holds its crew until the next {stage} takes it")),
        (asked.skip_zeros, format!("a {job} skips each {stage} that has no work on it")),
        (true, starts.to_owned()),
    ];
    all.iter().filter(|it| it.0).map(|it| sentence(&it.1)).chain(route).collect()
}
