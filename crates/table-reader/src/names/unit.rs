//! The words for units of time, and for the units in which work is measured.

use super::Quantity;
use super::vocabulary::{Name, SETUP, TIME};
use crate::cell::{Unit, fold};

/// A unit of time, as a table spells it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Period {
    pub(crate) word: &'static str,
    /// The number of seconds in it, with a day of 24 hours.
    pub(crate) seconds: f64,
}

/// The kinds of amount that work is measured in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dimension {
    Length,
    Area,
    Volume,
    Mass,
    Pieces,
}

/// A unit of work.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Measure {
    pub(crate) dimension: Dimension,
    /// Its metres, square or cubic metres, kilograms or pieces, where a unit is stated.
    pub(crate) size: Option<f64>,
}

const WEEK: f64 = 604_800.0;
const PERIODS: [(&str, f64); 5] = [
    ("s sec secs second seconds sek sekunde sekunden seg segundos secondes secondi с сек 秒", 1.0),
    ("min mins minute minutes minuten minuto minutos minuti minut mn мин минут 分 分钟 분", 60.0),
    (
        "h hr hrs hour hours std stunde stunden heure heures hora horas ore uur uren godz ч час \
         часы 小时 時間",
        3600.0,
    ),
    (
        "d day days workday workdays tag tage arbeitstage jour jours dia dias días giorno giorni dag \
         dagen dni день дни дней сут 天 日",
        86_400.0,
    ),
    ("wk wks week weeks woche wochen semaine semaines semana semanas settimane weken 周 週", WEEK),
];
/// These words are units wherever they stand in a name, which "second" and "day" are not.
const PLURALS: &str = "seconds secs sekunden segundos secondes minutes mins minuten minutos minuti \
    hours hrs stunden heures horas days tage jours dias giorni dagen weeks wochen semaines semanas";

#[rustfmt::skip]
const MEASURES: [(&str, Dimension, f64); 19] = [
    ("mm мм", Dimension::Length, 0.001),
    ("cm", Dimension::Length, 0.01),
    ("m lm lfm metre metres meter meters metro metros metri м 米", Dimension::Length, 1.0),
    ("km kilometre kilometres kilometer kilometers км 公里 千米", Dimension::Length, 1000.0),
    ("in inch inches", Dimension::Length, 0.0254),
    ("ft lf foot feet", Dimension::Length, 0.3048),
    ("yd yard yards", Dimension::Length, 0.9144),
    ("mi mile miles", Dimension::Length, 1609.344),
    ("m2 sqm qm м2", Dimension::Area, 1.0),
    ("ft2 sqft sf", Dimension::Area, 0.092_903_04),
    ("ha", Dimension::Area, 10_000.0),
    ("m3 cbm м3", Dimension::Volume, 1.0),
    ("yd3 cy", Dimension::Volume, 0.764_554_857_984),
    ("l litre litres liter liters", Dimension::Volume, 0.001),
    ("g", Dimension::Mass, 0.001),
    ("kg кг", Dimension::Mass, 1.0),
    ("t ton tons tonne tonnes tonnen т 吨", Dimension::Mass, 1000.0),
    ("lb lbs", Dimension::Mass, 0.453_592_37),
    (
        "pc pcs pce piece pieces unit units item items part parts ea each stk stck stuck pieza piezas \
         unidad unidades ud uds peca pecas pezzo pezzi pz stuk stuks szt шт 件 个 個",
        Dimension::Pieces,
        1.0,
    ),
];
/// Outside brackets, these units are as likely to be words, letters or the numbers of machines.
const WEAK: &str = "m lm in lf foot yard mi mile m2 sf ha cy l g t ton pc piece unit units item \
    items part parts ea each meter metro м т";
const OTHERS: &str = "ms m km mi ft kg t unit units h:mm hh:mm km/h mph % € $ -";

fn is_among(word: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known == word)
}

impl Period {
    /// The unit that a word in lower case stands for.
    pub(crate) fn named(word: &str) -> Option<Self> {
        PERIODS.iter().find_map(|&(names, seconds)| {
            let word = names.split_ascii_whitespace().find(|name| *name == word)?;
            Some(Self { word, seconds })
        })
    }

    /// As [`Period::named`], for a word that can be nothing but a unit.
    pub(super) fn surely_named(word: &str) -> Option<Self> {
        Self::named(word).filter(|_| is_among(word, PLURALS))
    }

    /// The unit that a name ends in, outside brackets: `drive_hours`, `Zeit/min`, `SetupMin`.
    pub(super) fn at_end_of(name: &str) -> Option<Self> {
        let at_capital = || {
            let (before, unit) = name.split_at(name.rfind(char::is_uppercase)?);
            before.ends_with(char::is_lowercase).then_some((before, unit))
        };
        let (before, unit) = name.rsplit_once(['_', ' ', '/']).or_else(at_capital)?;
        // In `Machine H` and `p_d` the letter is a count, and in `Hang tag` the word is English.
        let is_plain = unit.len() > 1 || ["h", "s"].contains(&unit) && before.len() > 2;
        let unit = fold(unit.trim_end_matches('.'));
        // After another unit, as in `setup_min_std`, it is "standard" and no German hour.
        if let Some(earlier) = (unit == "std").then(|| Self::within(before)).flatten() {
            return Some(earlier);
        }
        Self::named(&unit).filter(|_| is_plain && !["tag", "dia", "dag", "week"].contains(&&*unit))
    }

    /// The unit that stands anywhere in a name which is known to be that of times: `setup_min_std`,
    /// `SETUPMIN`.
    pub(crate) fn within(name: &str) -> Option<Self> {
        const SHORT: [&str; 6] = ["min", "mins", "sec", "secs", "hr", "hrs"];
        let is_timed = |stem: &str| stem.is_empty() || TIME.has(stem) || SETUP.has(stem);
        Name::new(name).words.iter().find_map(|word| {
            let unit = SHORT.iter().find(|unit| word.strip_suffix(**unit).is_some_and(is_timed));
            unit.map_or_else(|| Self::surely_named(word), |unit| Self::named(unit))
        })
    }

    /// The same unit among those that times can count in. Weeks are none of them.
    pub(crate) fn unit(self) -> Option<Unit> {
        Unit::ALL.into_iter().find(|unit| unit.seconds() == self.seconds)
    }

    /// The number of whole days in it, which is 0 for hours and less.
    pub(crate) fn days(self) -> f64 {
        (self.seconds / Unit::Days.seconds()).floor()
    }
}

impl Measure {
    pub(crate) const PIECE: Self = Self { dimension: Dimension::Pieces, size: Some(1.0) };

    /// The unit that a word in lower case stands for.
    pub(super) fn named(word: &str) -> Option<Self> {
        let &(_, dimension, size) = MEASURES.iter().find(|(names, ..)| is_among(word, names))?;
        Some(Self { dimension, size: Some(size) })
    }

    /// The unit that is so many of this one.
    pub(super) fn times(self, count: f64) -> Self {
        Self { size: self.size.map(|size| size * count), ..self }
    }

    /// As [`Measure::named`], for a word that can be nothing but a unit.
    pub(super) fn surely_named(word: &str) -> Option<Self> {
        Self::named(word).filter(|_| !is_among(word, WEAK))
    }
}

/// Whether a cell holds a unit and nothing else, as those of a row of units do.
pub(crate) fn is_unit(text: &str) -> bool {
    let word = fold(text.trim_matches(['(', ')', '[', ']', '.']));
    Period::named(word.strip_prefix("in ").unwrap_or(&word)).is_some()
        || OTHERS.split(' ').any(|unit| unit.eq_ignore_ascii_case(text))
        || ["pcs", "m3", "m²", "m³", "mm"].contains(&text)
        || (word.contains('/') || word.contains("per ")) && Quantity::of_unit(text).is_ratio()
}

/// Whether a name has a word or a unit of time.
pub(crate) fn says_time(name: &str) -> bool {
    Name::new(name).says(TIME)
        || matches!(Quantity::of(name), Quantity::Time(_) | Quantity::TimePer(..))
}

/// Whether a list or an object under this key has a time for each machine.
pub fn holds_times(key: &str) -> bool {
    let name = Name::new(key);
    name.says(TIME)
        || name.words.last().is_some_and(|word| ["times", "durations"].contains(&word.as_str()))
}
