//! What the name of a day, or of a column, says about work.

use crate::names::Name;
use crate::names::vocabulary::{DAY_OFF, HOLIDAY, NEGATION, OF_A_DAY, WORK, WORKING_DAY};

/// What a list says of a day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DayKind {
    /// No work is done.
    Off,
    /// Work is done, whichever day of the week it is.
    Worked,
    /// It is no holiday, so its day of the week decides.
    Ordinary,
    /// It is marked in calendars and is no holiday, as Mother's Day is.
    Observance,
}

impl DayKind {
    /// What a day's name or its kind says, where that is more than the name of a holiday: `Working Saturday`,
    /// `补班`, `Observance`.
    pub fn called(text: &str) -> Option<Self> {
        // A kind may stand beside a name, as in "Spring Festival (working day)".
        text.split(['(', ')', '（', '）', '[', ']', ':', '\n'])
            .flat_map(|part| part.split(" - "))
            .find_map(|part| {
                let name = Name::new(part);
                let is_work =
                    |word: &String| WORKING_DAY.has(word) || WORK.has(word) || word == "班";
                let is_plain = name.words.iter().all(|word| is_work(word) || OF_A_DAY.has(word));
                if name.words == ["observance"] {
                    Some(Self::Observance)
                } else {
                    (is_plain && name.words.iter().any(is_work) && !name.says(NEGATION))
                        .then_some(Self::Worked)
                }
            })
    }

    /// Whether a name speaks of a working day, though it says more than that.
    pub fn speaks_of_work(text: &str) -> bool {
        let name = Name::new(text);
        name.says(WORKING_DAY) && ![NEGATION, DAY_OFF, HOLIDAY].iter().any(|&word| name.says(word))
    }

    /// What yes and no mean in a column with this name, if it is about work or holidays.
    pub(super) fn of_flags(name: &Name) -> Option<[Self; 2]> {
        let is_work = name.says(WORKING_DAY) || name.says(WORK);
        match (is_work, name.says(NEGATION)) {
            (true, false) => Some([Self::Worked, Self::Off]),
            (true, true) => Some([Self::Off, Self::Worked]),
            (false, false) if name.says(DAY_OFF) || name.says(HOLIDAY) => {
                Some([Self::Off, Self::Ordinary])
            }
            _ => None,
        }
    }
}
