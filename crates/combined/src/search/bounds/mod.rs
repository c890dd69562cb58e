//! Lower bounds on whole sets of paths. `docs/bounds.md` says why each holds, and for which problem.

mod role_graph;
mod roles;
mod tables;

pub(super) use role_graph::RoleGraph;
pub(super) use roles::{Roles, ends};
pub(super) use tables::{State, Tables};
