//! What a network with weights, a trip on it and a path are.
//!
//! This crate holds no search, so code that only reads, checks or draws networks need not compile
//! one. The crate `minmax-path` finds the paths, and re-exports these types.
//!
//! ```
//! use path_graph::{Error, Network};
//! use petgraph::graph::UnGraph;
//!
//! // Each road has a length and a time.
//! let roads = UnGraph::<(), _>::from_edges([(0, 1, [4.0, 9.0]), (1, 2, [9.0, 3.0])]);
//! let network = Network::new(&roads, |road| *road.weight())?;
//! let trip = network.problem(0.into(), 2.into())?.via(1.into())?.cap(1, 15)?;
//! assert_eq!(trip.cap(2, 15).unwrap_err(), Error::UnknownWeight { weight: 2, count: 2 });
//! # Ok::<(), Error>(())
//! ```

pub mod compact;
mod error;
mod network;
mod path;
mod problem;

pub use error::Error;
pub use network::Network;
pub use path::Path;
pub use problem::Problem;
