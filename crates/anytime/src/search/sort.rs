//! One sort for all the searches.
//!
//! The standard sorts are compiled anew for each type and each key, at several kilobytes a copy.

use std::cmp::Ordering;

/// Up to this many items are sorted by insertion, which is then as quick as anything and allocates nothing.
const MOST_FOR_INSERTION: usize = 20;

/// A stable sort whose code is shared among all its callers. On long slices it takes about twice as
/// long as the standard one, so an inner loop over many items should keep to that.
///
/// ```
/// use anytime::search::Arrange;
/// let mut words = ["sand", "clay", "bog", "rock"];
/// words.arrange_by_key(|word| word.len());
/// assert_eq!(words, ["bog", "sand", "clay", "rock"]);
/// ```
pub trait Arrange<T> {
    /// Sorts the items by a key, and keeps the order of those whose keys are equal. The key of an
    /// item in a long slice is worked out once.
    fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> Arrange<T> for [T] {
    fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        if self.len() <= MOST_FOR_INSERTION {
            for mut place in 1..self.len() {
                let own = key(&self[place]);
                while place > 0 && own < key(&self[place - 1]) {
                    self.swap(place - 1, place);
                    place -= 1;
                }
            }
            return;
        }
        let keys: Vec<K> = self.iter().map(key).collect();
        let mut sources = sorted_places(keys.len(), &|a, b| keys[a].cmp(&keys[b]));
        // Each cycle of the permutation is followed once, and its places are then their own sources.
        for first in 0..self.len() {
            let mut place = first;
            loop {
                let source = std::mem::replace(&mut sources[place], place);
                if source == first {
                    break;
                }
                self.swap(place, source);
                place = source;
            }
        }
    }
}

fn sorted_places(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places = Vec::from_iter(0..count);
    places.sort_by(|&a, &b| compare(a, b));
    places
}
