//! Distinct names, numbered in the order in which they came.

use std::collections::HashSet;
use std::hash::BuildHasher;

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

use crate::Error;

/// Distinct names in one allocation, since a network may have millions.
#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    list: List,
    /// The number and the hash of each of the first names. With the hash at hand, the table grows
    /// without a visit to the text. The names past its length are known to differ from all others.
    index: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
}

#[derive(Clone, Debug, Default)]
struct List {
    text: String,
    ends: Vec<usize>,
}

impl Names {
    /// The number of `name`, which is the next one if it is new.
    pub(super) fn add(&mut self, name: &str) -> usize {
        for number in self.index.len()..self.len() {
            let hash = self.hash(self.list.get(number));
            self.index.insert_unique(widen(hash), (number as u32, hash), |&(_, hash)| widen(hash));
        }
        let hash = self.hash(name);
        let is_it =
            |&(number, own): &(u32, u32)| own == hash && self.list.get(number as usize) == name;
        match self.index.entry(widen(hash), is_it, |&(_, hash)| widen(hash)) {
            Entry::Occupied(found) => found.get().0 as usize,
            Entry::Vacant(place) => {
                place.insert((self.list.ends.len() as u32, hash));
                self.list.push(name)
            }
        }
    }

    /// Adds a name, unless it is taken.
    ///
    /// Most files count their ids upwards, and names that rise need no index to be distinct.
    pub(super) fn add_new(&mut self, name: &str) -> bool {
        let next = self.len();
        let last = next.checked_sub(1).map(|last| self.get(last));
        if self.index.is_empty() && last.is_none_or(|last| (last.len(), last) < (name.len(), name))
        {
            self.list.push(name);
            return true;
        }
        self.add(name) == next
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        let is_it = |&number: &usize| self.get(number) == name;
        let indexed =
            self.index.find(widen(self.hash(name)), |&(number, _)| is_it(&(number as usize)));
        indexed
            .map(|&(number, _)| number as usize)
            .or_else(|| (self.index.len()..self.len()).find(is_it))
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
}
