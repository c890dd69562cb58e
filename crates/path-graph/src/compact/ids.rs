//! The numbers of vertices and arcs, as two types that cannot be mixed up.

use std::ops::{Index, IndexMut};

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The id with this number, which must fit in 32 bits.
            #[inline]
            pub fn new(index: usize) -> Self {
                debug_assert!(u32::try_from(index).is_ok());
                Self(index as u32)
            }

            /// The number of the id, counted from 0.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        id!(@index $name for [T]);
        id!(@index $name for Vec<T>);
    };
    (@index $name:ident for $list:ty) => {
        impl<T> Index<$name> for $list {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> IndexMut<$name> for $list {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}

id! {
    /// A vertex of one [`Digraph`](super::Digraph). It indexes slices and vectors.
    VertexId
}

id! {
    /// An arc of one [`Digraph`](super::Digraph). It indexes slices and vectors.
    ArcId
}
