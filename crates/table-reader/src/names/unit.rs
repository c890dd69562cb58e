//! Units, in a row of their own or in a column's name.

use super::vocabulary::{Name, TIME};
use crate::cell::fold;

/// Units of time, with the seconds in each.
const OF_TIME: [(&str, f64); 4] = [
    ("s sec secs second seconds sek sekunden seg segundos secondes с сек 秒", 1.0),
    ("min mins minute minutes minuten minutos minuti mn мин 分 分钟", 60.0),
    ("h hr hrs hour hours std stunden heures horas ore uur godz ч час 小时 時間", 3600.0),
    ("d day days tage jours dias días giorni dni дни 天 日", 86_400.0),
];
const OTHERS: &str = "ms m km mi ft kg t unit units h:mm hh:mm km/h mph % € $ -";
const NOT_OF_TIME: &str = "mm cm m km in ft m2 m² m3 m³ l g kg t lb lbs pcs stk stück kw kwh °c % € $ £ ¥ \
                           eur usd gbp chf pln cny 元 件 шт руб";

/// The seconds in a unit of time, such as `h` or `(min)`.
pub(crate) fn seconds_in(unit: &str) -> Option<f64> {
    let unit = fold(unit.trim_matches(['(', ')', '[', ']', '.']));
    let unit = unit.strip_prefix("in ").unwrap_or(&unit);
    let found = OF_TIME.iter().find(|(names, _)| names.split(' ').any(|name| name == unit));
    found.map(|&(_, seconds)| seconds)
}

pub(crate) fn is_unit(text: &str) -> bool {
    seconds_in(text).is_some() || OTHERS.split(' ').any(|unit| unit.eq_ignore_ascii_case(text))
}

/// The unit of time that a name ends in: `weld (h)`, `cut [min]`, `drive_hours`.
pub(crate) fn unit_in_name(name: &str) -> Option<&str> {
    let (before, unit) =
        name.trim_end_matches([')', ']']).rsplit_once(['(', '[', '_', ' ', '/'])?;
    // In `Machine H` and `p_d` the letter is a count.
    let is_bracketed = name.ends_with([')', ']']);
    let is_plain = unit.len() > 1 || ["h", "s"].contains(&unit) && before.len() > 2;
    // `km/h` is no time.
    let is_rate = name[before.len()..].starts_with('/') && (is_bracketed || before.ends_with('m'));
    ((is_bracketed || is_plain) && !is_rate && seconds_in(unit).is_some()).then_some(unit)
}

/// Whether a name ends in brackets that hold a unit of something else than time: `length [mm]`.
pub(crate) fn has_other_unit(name: &str) -> bool {
    let unit = name.strip_suffix([')', ']']).and_then(|name| name.rsplit_once(['(', '[']));
    unit.is_some_and(|(_, unit)| NOT_OF_TIME.split(' ').any(|known| known == fold(unit)))
}

/// Whether a name has a word or a unit of time.
pub(crate) fn says_time(name: &str) -> bool {
    Name::new(name).says(TIME) || unit_in_name(name).is_some()
}

/// Whether a list or an object under this key has a time for each machine.
pub fn holds_times(key: &str) -> bool {
    let name = Name::new(key);
    name.says(TIME)
        || name.words.last().is_some_and(|word| ["times", "durations"].contains(&word.as_str()))
}
