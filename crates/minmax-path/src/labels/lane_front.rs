//! A set of vectors that is laid out for testing sixteen of them at a time for dominance.

use pathshop_simd::{LANES, Lanes, Level, Vector, dispatch};

/// Vectors of one length, in blocks of sixteen.
#[derive(Clone, Default)]
pub struct LaneFront {
    /// Block after block, the lanes for each number of a vector. A free lane holds `u64::MAX`.
    columns: Vec<Lanes<u64>>,
    /// How many numbers all vectors have together.
    pub(super) numbers: usize,
}

impl LaneFront {
    /// Whether one of the vectors is nowhere larger than this one. It adds its work to `work`.
    pub fn covers(&self, vector: &[u64], work: &mut u64) -> bool {
        dispatch!(Level::new(), simd => {
            // The latest vectors are the most like this one.
            for block in self.columns.rchunks_exact(vector.len()) {
                let mut is_larger = 0;
                for (column, &own) in block.iter().zip(vector) {
                    is_larger |= Vector::splat(simd, own).bits_below(Vector::load(simd, &column.0));
                }
                *work += 1 + vector.len() as u64;
                if is_larger != u16::MAX {
                    return true;
                }
            }
            false
        })
    }

    /// Adds a vector. Returns the bytes that this has newly taken.
    pub fn push(&mut self, vector: &[u64]) -> usize {
        let (count, capacity) = (self.numbers / vector.len(), self.columns.capacity());
        let first = count / LANES * vector.len();
        self.columns.resize(first + vector.len(), Lanes([u64::MAX; LANES]));
        for (column, &number) in self.columns[first..].iter_mut().zip(vector) {
            column.0[count % LANES] = number;
        }
        self.numbers += vector.len();
        (self.columns.capacity() - capacity) * size_of::<Lanes<u64>>()
    }

    /// Removes the vectors that are nowhere smaller than this one. The last ones take their lanes.
    pub(super) fn remove_covered(&mut self, vector: &[u64]) {
        let (width, mut count) = (vector.len(), self.numbers / vector.len());
        dispatch!(Level::new(), simd => for block in (0..count.div_ceil(LANES)).rev() {
            let mut is_smaller = 0;
            for (column, &own) in self.columns[block * width..].iter().zip(vector) {
                is_smaller |= Vector::load(simd, &column.0).bits_below(Vector::splat(simd, own));
            }
            let in_use = (count - block * LANES).min(LANES);
            let mut is_covered: u16 = !is_smaller & u16::MAX >> (LANES - in_use);
            while let Some(lane) = is_covered.checked_ilog2() {
                is_covered ^= 1 << lane;
                count -= 1;
                for k in 0..width {
                    let last = count / LANES * width + k;
                    self.columns[block * width + k].0[lane as usize] = self.columns[last].0[count % LANES];
                    self.columns[last].0[count % LANES] = u64::MAX;
                }
            }
        });
        self.columns.truncate(count.div_ceil(LANES) * width);
        self.numbers = count * width;
    }
}
