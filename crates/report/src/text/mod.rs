//! The summary for a terminal.

mod choices;
mod columns;
mod machines;
mod screen;
mod weights;

use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use pathshop_message::counted;
use pathshop_model::flowshop::Order;
use pathshop_model::{Progress, Status};
use unicode_width::UnicodeWidthStr;

use crate::figures::{Precision, percent};
use crate::names::short;
use crate::view::View;
use crate::{deadlines, replanning, rules, wording};

pub use screen::Screen;

/// The width of the labels down the left.
const MARGIN: usize = 10;

pub(crate) fn summary(view: &View, screen: Screen) -> String {
    let colour = match view.solution.status {
        Status::Optimal => AnsiColor::Green,
        Status::Feasible => AnsiColor::Yellow,
        _ => AnsiColor::Red,
    };
    let result = screen.paint(Style::new().bold(), &wording::result(view));
    let quality = screen.paint(colour.on_default(), &wording::quality(view));
    let mut text = format!("{}{result}, {quality}\n", late_jobs(view, screen));
    for line in wording::notes(view).iter().flat_map(|note| wording::wrap(note, screen.width)) {
        let _ = writeln!(text, "{line}");
    }
    let mut facts = vec![("Search", wording::search(view)), ("Instance", wording::size(view))];
    facts.extend(wording::makespan(view).map(|makespan| ("Makespan", makespan)));
    facts.extend(wording::dates(view).map(|dates| ("Dates", dates)));
    let fitted = |text: String| wording::wrap(&text, screen.width - MARGIN).join("\n");
    facts.extend(rules::asked(view).map(|rules| ("Rules", fitted(rules))));
    facts.extend(replanning::now(view).map(|now| ("Now", fitted(now))));
    let moved: Vec<_> = replanning::moved(view).into_iter().map(fitted).collect();
    facts.extend((!moved.is_empty()).then(|| ("Moved", moved.join("\n"))));
    facts.extend(rules::cost(view).map(|cost| ("Cost", cost)));
    let gains: Vec<_> = rules::gains(view).into_iter().map(fitted).collect();
    facts.extend((!gains.is_empty()).then(|| ("Gain", gains.join("\n"))));
    let room = screen.width - MARGIN;
    if let Some(walk) = view.walk() {
        let place = |stop: usize| view.place(walk.vertices[stop]);
        facts.push(("Route", chain(walk.vertices.len(), place, " → ", room)));
    }
    if let Some(timetable) = view.timetable.as_ref().filter(|timetable| !timetable.ids.is_empty()) {
        let order = &timetable.order;
        let job = |place: usize| short(&timetable.ids[order[place]], 30);
        let mut jobs = counted(order.len(), "job");
        let is_free = view.solution.rules.order == Order::Free;
        if is_free && timetable.schedule.order(0).len() < order.len() {
            jobs += ", as they start";
        } else if !timetable.schedule.is_permutation() {
            jobs += ", in different orders; on the first machine";
        }
        let named = |place| if place == 0 { format!("{jobs}:") } else { job(place - 1) };
        facts.push(("Order", chain(order.len() + 1, named, " ", room)));
    }
    for (label, fact) in facts {
        let label = screen.paint(Style::new().dimmed(), &format!("{label:MARGIN$}"));
        let _ = writeln!(text, "{label}{}", fact.replace('\n', &format!("\n{:MARGIN$}", "")));
    }
    let table = match &view.timetable {
        Some(timetable) => machines::table(view, timetable, screen),
        None => weights::table(view, screen),
    };
    let choices = choices::tables(view, screen);
    if table.is_empty() { text + &choices } else { format!("{text}\n{table}{choices}") }
}

/// The lines that say which jobs are late, where there are due dates.
fn late_jobs(view: &View, screen: Screen) -> String {
    let Some(headline) = deadlines::headline(view) else { return String::new() };
    let colour = if deadlines::is_any_late(view) { AnsiColor::Red } else { AnsiColor::Green };
    let names = deadlines::late_jobs(view).map(|names| format!(": {names}")).unwrap_or_default();
    let lines = wording::wrap(&format!("{headline}{names}"), screen.width).join("\n") + "\n";
    lines.replacen(&headline, &screen.paint(colour.on_default().bold(), &headline), 1)
}

/// The state of a search in one line: the time, the best result, the bound and the gap.
pub fn progress(progress: Progress) -> String {
    let precision = Precision::telling_apart(progress.best.map(|it| [it, progress.lower_bound]));
    let (seconds, bound) = (progress.seconds, precision.show(progress.lower_bound));
    match progress.best.zip(progress.gap()) {
        Some((best, gap)) => {
            format!(
                "{seconds:6.2} s  best {}  bound {bound}  gap {}",
                precision.show(best),
                percent(gap)
            )
        }
        None => format!("{seconds:6.2} s  no solution yet  bound {bound}"),
    }
}

/// Joins `length` names in at most two lines, leaving out the middle where it must.
fn chain(length: usize, name: impl Fn(usize) -> String, link: &str, room: usize) -> String {
    let wrap = |kept: usize| {
        let (head, tail) = (0..kept.div_ceil(2), length - kept / 2..length);
        let gap = (kept < length).then(|| format!("… {} more …", length - kept));
        let mut lines = vec![String::new()];
        for (place, name) in head.map(&name).chain(gap).chain(tail.map(&name)).enumerate() {
            let piece = if place == 0 { name } else { format!("{link}{name}") };
            match lines.last_mut() {
                Some(line) if place == 0 || line.width() + piece.width() <= room => *line += &piece,
                _ => lines.push(piece.trim_start().to_owned()),
            }
        }
        lines
    };
    let mut tries = (2..=length.min(room)).rev().map(wrap);
    tries.find(|lines| lines.len() <= 2).unwrap_or_else(|| wrap(length.min(2))).join("\n")
}
