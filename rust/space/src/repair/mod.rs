//! Making a solution feasible. Workspaces and depots never hinder each other, so each has a
//! repair of its own. Both raise the weight of whatever keeps failing, until it gets its way.

mod depots;
mod workspaces;

pub(crate) use depots::relieve_depots;
pub(crate) use workspaces::assign_workspaces;
