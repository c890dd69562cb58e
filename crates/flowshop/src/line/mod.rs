//! The kernels for a line with rules.

pub(crate) mod blocks;
mod moves;
pub(crate) mod strides;

pub(crate) use shop_model::scaled::{Ends, Flow, Passage, Row, ScaledLine};

pub(crate) use self::moves::Neighbourhood;
