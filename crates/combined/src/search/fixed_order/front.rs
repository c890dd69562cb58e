//! The labels that are kept at one vertex, laid out for testing sixteen at a time.

use pathshop_simd::{LANES, Lanes, Level, Vector, dispatch};

/// Only labels whose last jobs have the same setups can dominate each other.
#[derive(Clone, Default)]
pub(super) struct Front {
    classes: Vec<Class>,
    len: u32,
}

#[derive(Clone)]
struct Class {
    setup_class: usize,
    len: usize,
    /// Block after block, a vector for each value of a label. A free lane dominates nothing.
    columns: Vec<Lanes<u64>>,
}

impl Front {
    pub(super) fn len(&self) -> u32 {
        self.len
    }

    /// Whether a label here is nowhere above these values, and the work of finding out.
    pub(super) fn dominates(&self, setup_class: usize, values: &[u64]) -> (bool, u64) {
        let mut work = self.classes.len() as u64;
        let Some(class) = self.classes.iter().find(|class| class.setup_class == setup_class) else {
            return (false, work);
        };
        dispatch!(Level::new(), simd => {
            // The latest labels have the nearest bounds, and are the most alike.
            for block in class.columns.chunks_exact(values.len()).rev() {
                let mut is_above = 0;
                for (column, &value) in block.iter().zip(values) {
                    is_above |= Vector::splat(simd, value).bits_below(Vector::load(simd, &column.0));
                }
                work += 1 + values.len() as u64;
                if is_above != u16::MAX {
                    return (true, work);
                }
            }
            (false, work)
        })
    }

    /// Keeps a label. Returns the bytes that this has newly taken.
    pub(super) fn insert(
        &mut self,
        setup_class: usize,
        values: impl ExactSizeIterator<Item = u64>,
    ) -> usize {
        let (width, known) = (values.len(), self.classes.len());
        let place =
            self.classes.iter().position(|class| class.setup_class == setup_class).unwrap_or_else(
                || {
                    self.classes.push(Class { setup_class, len: 0, columns: Vec::new() });
                    known
                },
            );
        let class = &mut self.classes[place];
        let (block, capacity) = (class.len / LANES, class.columns.capacity());
        class.columns.resize((block + 1) * width, Lanes([u64::MAX; LANES]));
        for (column, value) in class.columns[block * width..].iter_mut().zip(values) {
            column.0[class.len % LANES] = value;
        }
        (class.len, self.len) = (class.len + 1, self.len + 1);
        // A list of classes starts with room for four.
        (class.columns.capacity() - capacity) * size_of::<Lanes<u64>>()
            + usize::from(place == known) * 4 * size_of::<Class>()
    }
}
