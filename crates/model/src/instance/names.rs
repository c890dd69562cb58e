//! Distinct names, numbered in the order in which they came.

use std::collections::HashSet;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::Error;

/// A table by count takes at most four times this many bytes.
const MOST_COUNTED: usize = 1 << 22;

/// Distinct names in one allocation, since a network may have millions.
#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    list: List,
    /// How many of the first names can be looked up. The others are known to differ from all.
    indexed: usize,
    /// Most files name their vertices by one stem and a count, as in `v17`. For the first name's
    /// stem, this has each count's number plus one, which is far quicker than hashing.
    stem: Option<Box<str>>,
    counted: Vec<u32>,
    /// The number and the hash of each other name. With the hash at hand, the table grows without
    /// a visit to the text.
    index: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
}

/// Texts in one allocation.
#[derive(Clone, Debug, Default)]
pub(super) struct List {
    text: String,
    ends: Vec<usize>,
}

impl Names {
    /// The number of `name`, which is the next one if it is new.
    #[inline]
    pub(super) fn add(&mut self, name: &str) -> usize {
        let counted = self.count(name).and_then(|count| self.counted.get(count)?.checked_sub(1));
        counted.map_or_else(|| self.add_slowly(name), |number| number as usize)
    }

    fn add_slowly(&mut self, name: &str) -> usize {
        while self.indexed < self.len() {
            let waiting = self.get(self.indexed).to_owned();
            self.index_as(&waiting, self.indexed);
        }
        let number = self.index_as(name, self.len());
        if number == self.len() { self.list.push(name) } else { number }
    }

    /// The number of `name` in the index, which it enters as `next` if it is new.
    #[inline]
    fn index_as(&mut self, name: &str, next: usize) -> usize {
        if self.stem.is_none() {
            self.stem = Some(name.trim_end_matches(|c: char| c.is_ascii_digit()).into());
        }
        let number = if let Some(count) = self.count(name) {
            if count >= self.counted.len() {
                self.counted.resize(count + 1, 0);
            }
            if self.counted[count] == 0 {
                self.counted[count] = next as u32 + 1;
            }
            self.counted[count] - 1
        } else {
            let hash = self.hash(name);
            let is_it =
                |&(number, own): &(u32, u32)| own == hash && self.list.get(number as usize) == name;
            self.index
                .entry(widen(hash), is_it, |&(_, hash)| widen(hash))
                .or_insert((next as u32, hash))
                .get()
                .0
        };
        self.indexed += usize::from(number as usize == next);
        number as usize
    }

    /// The count of a name that is the stem and a number without leading zeros.
    #[inline(always)]
    fn count(&self, name: &str) -> Option<usize> {
        let stem = self.stem.as_deref()?.as_bytes();
        let (own, digits) = name.as_bytes().split_at_checked(stem.len())?;
        let is_plain = matches!(digits, [_] | [b'1'..=b'9', ..]) && digits.len() <= 7;
        let add = |sum: usize, digit: &u8| {
            digit.is_ascii_digit().then(|| sum * 10 + usize::from(digit - b'0'))
        };
        (is_plain && own.iter().zip(stem).all(|(a, b)| a == b))
            .then(|| digits.iter().try_fold(0, add))?
            .filter(|&count| count < MOST_COUNTED)
    }

    /// Adds a name, unless it is taken.
    ///
    /// Most files count their ids upwards, and names that rise need no index to be distinct.
    pub(super) fn add_new(&mut self, name: &str) -> bool {
        let next = self.len();
        let last = next.checked_sub(1).map(|last| self.get(last));
        if self.indexed == 0 && last.is_none_or(|last| (last.len(), last) < (name.len(), name)) {
            self.list.push(name);
            return true;
        }
        self.add(name) == next
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        let is_it = |&number: &usize| self.get(number) == name;
        let indexed = match self.count(name) {
            Some(count) => self.counted.get(count).and_then(|number| number.checked_sub(1)),
            None => self
                .index
                .find(widen(self.hash(name)), |entry| is_it(&(entry.0 as usize)))
                .map(|entry| entry.0),
        };
        indexed.map(|number| number as usize).or_else(|| (self.indexed..self.len()).find(is_it))
    }

    pub(super) fn get(&self, number: usize) -> &str {
        self.list.get(number)
    }

    pub(super) fn len(&self) -> usize {
        self.list.ends.len()
    }

    fn hash(&self, name: &str) -> u32 {
        self.hasher.hash_one(name) as u32
    }
}

impl List {
    /// Sets the text with a number after which there is none. Those that are skipped are empty.
    pub(super) fn set_last(&mut self, number: usize, name: &str) {
        self.ends.resize(number, self.text.len());
        self.text.truncate(self.ends.last().copied().unwrap_or(0));
        self.push(name);
    }

    /// The text with this number, unless it is empty or past the last.
    pub(super) fn filled(&self, number: usize) -> Option<&str> {
        (number < self.ends.len()).then(|| self.get(number)).filter(|name| !name.is_empty())
    }

    fn get(&self, number: usize) -> &str {
        &self.text[number.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[number]]
    }

    fn push(&mut self, name: &str) -> usize {
        self.text.push_str(name);
        self.ends.push(self.text.len());
        self.ends.len() - 1
    }
}

/// The table reads both the lowest and the highest bits of a hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// Collects names, and refuses one that comes twice.
pub(super) fn distinct(
    kind: &'static str,
    names: impl IntoIterator<Item = impl Into<String>>,
) -> Result<Vec<String>, Error> {
    let names: Vec<String> = names.into_iter().map(Into::into).collect();
    let mut seen = HashSet::with_capacity(names.len());
    match names.iter().find(|name| !seen.insert(name.as_str())) {
        Some(name) => Err(Error::Duplicate { kind, name: name.clone() }),
        None => Ok(names),
    }
}

#[cfg(test)]
mod tests {
    use super::Names;

    #[test]
    fn a_name_is_taken_whether_or_not_the_names_rose() {
        let mut names = Names::default();
        let added = ["a9", "a10", "a10", "a2", "a11", "a9", "a11"].map(|name| names.add_new(name));
        assert_eq!(added, [true, true, false, true, true, false, false]);
        assert_eq!(["a10", "a11", "a1"].map(|name| names.find(name)), [Some(1), Some(3), None]);
    }

    #[test]
    fn names_that_look_like_counts_stay_apart() {
        let all = [
            "v7",
            "v07",
            "v0",
            "v00",
            "v",
            "7",
            "w7",
            "v7 ",
            "v+7",
            "v4194304",
            "v1000000000",
            "é7",
            "",
        ];
        let mut names = Names::default();
        for (number, name) in all.iter().enumerate().cycle().take(2 * all.len()) {
            assert_eq!((names.add(name), names.find(name)), (number, Some(number)), "{name:?}");
        }
        assert_eq!([names.find("v8"), names.find("v6")], [None, None]);
    }
}
