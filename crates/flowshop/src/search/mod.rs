//! The searches, on whole ticks.

mod agenda;
mod balance;
mod beam;
mod disjunctive;
mod effort;
mod floor;
mod greedy;
mod incumbent;
mod onward;
mod passing;
mod portfolio;
mod proof;
mod rota;
mod tree;

pub use agenda::{Agenda, Branch};
pub use disjunctive::{Pairing, Ranking};
pub use floor::{Pairs, any_order_floor, permutation_floor};
pub use greedy::{accepts, descend};
pub use incumbent::Incumbent;
pub use onward::Onward;
pub use passing::Passing;
pub use portfolio::Portfolio;
pub use proof::Prover;
pub use rota::Rota;
pub use tree::Tree;
