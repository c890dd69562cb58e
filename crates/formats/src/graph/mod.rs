//! The forms that are made for graphs.

mod details;
mod dimacs;
mod edge_details;
mod graphml;
mod keys;
mod rcsp;
mod tntp;
mod tntp_header;
mod xml;
mod yed;

pub(crate) use details::Details;
pub(crate) use dimacs::{Dimacs, read as dimacs};
pub(crate) use edge_details::{EdgeColumns, EdgeDetails};
pub(crate) use graphml::read as graphml;
pub(crate) use rcsp::{is_rcsp, read as rcsp};
pub(crate) use tntp::read as tntp;
