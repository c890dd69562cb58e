//! The role bound and the matching bound, which hold for whole sets of paths. `docs/bounds.md`
//! proves them.

mod backlog;
mod matching;
mod role_graph;
mod role_tables;
mod sweep;
mod weigher;

pub(super) use ::pivots::Roles;
pub(super) use backlog::{least_heads_and_tails, roles_on};
pub(super) use matching::MatchingBound;
pub(super) use role_graph::RoleGraph;
pub(super) use role_tables::{Lengths, RoleTables};
pub(super) use sweep::Sweep;
