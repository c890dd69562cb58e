//! The quantity that a unit stands for, be it one word such as `min` or a ratio such as `m/day`.

use unicode_normalization::UnicodeNormalization;

use super::Quantity;
use crate::names::vocabulary::{
    COST, CURRENCY, LOT, OTHER_UNIT, PER, PIECES, RATE, SHIFT, SPEED, TIME,
};
use crate::names::{Dimension, Measure, Name, Period};

/// The most characters of a name that may end in a unit. Longer text is a remark.
pub(super) const LONGEST: usize = 120;

/// The words of a text. A slash, a sign of money and `%` are words too, and `m³` is `m3`.
pub(super) fn tokens(text: &str) -> Vec<String> {
    const SIGNS: [char; 7] = ['/', '%', '€', '$', '£', '¥', '°'];
    let text: String = text.chars().take(LONGEST).nfkc().collect();
    let mut tokens = Vec::<String>::new();
    for piece in text.split_inclusive(SIGNS) {
        for word in Name::new(piece).words {
            match tokens.last_mut() {
                Some(last)
                    if Measure::named(&format!("{last}{word}")).is_some()
                        && word.len() == 1
                        && word.as_bytes()[0].is_ascii_digit() =>
                {
                    last.push_str(&word);
                }
                _ => tokens.push(word),
            }
        }
        tokens.extend(piece.chars().next_back().filter(|c| SIGNS.contains(c)).map(String::from));
    }
    tokens
}

pub(super) fn is_in(word: &str) -> bool {
    ["in", "en", "em", "w", "в"].contains(&word)
}

/// The quantity of words that are a unit and nothing else. `is_sure` says that they stand where a
/// unit is expected, as in brackets, so that even `bottles/h` is a rate.
pub(super) fn unit(words: &[String], is_sure: bool) -> Option<Quantity> {
    const KINDS_OF_TIME: [&str; 6] = ["work", "working", "calendar", "net", "man", "machine"];
    let is_filler = |word: &String| is_in(word) || KINDS_OF_TIME.contains(&word.as_str());
    let words = &words[words.iter().rev().skip(1).rev().take_while(|it| is_filler(it)).count()..];
    match (words, words.iter().position(|word| is_per(word))) {
        ([word], _) if CURRENCY.has(word) => Some(Quantity::Money),
        ([word], _) if OTHER_UNIT.has(word) => Some(Quantity::Other),
        ([sign, _], _) if sign == "°" => Some(Quantity::Other),
        ([word], _) => (Period::named(word).map(|period| Quantity::Time(Some(period))))
            .or_else(|| Measure::named(word).map(Quantity::Amount))
            .or_else(|| unmarked_ratio(words)),
        (_, Some(0)) => ratio(words, true),
        ([first, ..], Some(1))
            if is_sure || Period::named(first).is_some() || Measure::named(first).is_some() =>
        {
            ratio(words, true)
        }
        _ => None,
    }
}

/// A unit of work with a number before it, such as `1000 pcs`.
pub(super) fn multiple(text: &str) -> Option<Measure> {
    let [count, word] = &tokens(text)[..] else { return None };
    let (count, each) = (count.parse::<u32>().ok().filter(|&it| it > 0)?, Measure::named(word)?);
    Some(each.times(count.into()))
}

fn is_per(word: &str) -> bool {
    word == "/" || PER.has(word)
}

/// The quantity of words such as `m/day`, `cut minutes per 100 pieces` or `cost per km`. Unless they
/// `are_a_unit`, a slash may also set a unit apart from its name, as in `Zeit/min`.
pub(super) fn ratio(words: &[String], are_a_unit: bool) -> Option<Quantity> {
    let at = words.iter().position(|word| is_per(word))?;
    let (before, is_sure) = (&words[..at], are_a_unit || words[at] != "/");
    let above = before.last().map_or("", String::as_str);
    let (count, below) = match &words[at + 1..] {
        [count, below, ..] if count.parse::<u32>().is_ok() => (count.parse().ok()?, below),
        [working, below, ..] if working.starts_with("work") => (1.0, below),
        [below, ..] => (1.0, below),
        [] => return None,
    };
    let period =
        Period::named(above).or_else(|| before.iter().find_map(|it| Period::surely_named(it)));
    let is_time = period.is_some() || before.iter().any(|word| TIME.has(word));
    if before.iter().any(|word| CURRENCY.has(word) || COST.has(word)) {
        return Some(Quantity::Money);
    }
    if Period::named(below).is_some() || SHIFT.has(below) {
        let measure = Measure::named(above).filter(|_| is_sure || above != "t");
        let is_rate = is_sure || before.iter().any(|it| RATE.has(it) || PIECES.has(it));
        return match (measure, period) {
            (Some(_), _) => Some(Quantity::Rate(measure, Period::named(below))),
            // The hours of a day are no time of a job.
            (None, Some(_)) if is_sure => Some(Quantity::Other),
            _ if is_rate && !is_time => {
                Some(Quantity::Rate(Some(Measure::PIECE), Period::named(below)))
            }
            _ => None,
        };
    }
    // The work of one crew in a day, as in `m/crew/day`, gives no time without the number of crews.
    if let [_, .., last] = &words[at + 1..]
        && let Some(period) = Period::named(last)
        && is_sure
        && !is_time
        && Measure::named(above).is_some()
    {
        return Some(Quantity::Rate(None, Some(period)));
    }
    let of_so_many = |each: Measure| each.times(count);
    match Measure::named(below).map(of_so_many) {
        // In `time/M2` the second word is a machine.
        Some(_) if period.is_none() && !is_sure && below.starts_with('m') => None,
        Some(each) if is_time => Some(Quantity::TimePer(period, each)),
        Some(each) if is_sure && each.dimension == Dimension::Pieces => {
            Some(if Measure::named(above).is_some() {
                Quantity::Other
            } else {
                Quantity::TimePer(None, each)
            })
        }
        Some(_) => is_sure.then_some(Quantity::Other),
        None if period.is_none() => None,
        None if LOT.has(below) => Some(Quantity::Time(period)),
        None => are_a_unit.then(|| Quantity::TimePer(period, of_so_many(Measure::PIECE))),
    }
}

/// A ratio without its slash, as programs spell it: `speed_kmh`, `dig_m_day`, `cut_min_pc`.
pub(super) fn unmarked_ratio(words: &[String]) -> Option<Quantity> {
    let rate = |above, below| {
        Some(Quantity::Rate(Some(Measure::named(above)?), Some(Period::named(below)?)))
    };
    match words.last()?.as_str() {
        "kmh" | "kph" | "kmph" => return rate("km", "h"),
        "mph" => return rate("mi", "h"),
        "mps" => return rate("m", "s"),
        "uph" | "pph" | "cph" => return rate("pc", "h"),
        "tph" => return rate("t", "h"),
        _ => {}
    }
    let [label @ .., above, below] = words else { return None };
    let is_rate = label.iter().any(|word| SPEED.has(word) || RATE.has(word));
    if ["pc", "pcs", "piece", "stk"].contains(&below.as_str()) {
        Some(Quantity::TimePer(Some(Period::named(above)?), Measure::PIECE))
    } else if is_rate || ["km", "pcs"].contains(&above.as_str()) && below != "min" {
        rate(above, below)
    } else {
        None
    }
}
