//! Making a solution feasible: first a workspace for each activity, then every other rule.
//! Both raise the weight of whatever keeps failing, until it gets its way.

mod violations;
mod workspaces;

pub(crate) use violations::end_violations;
pub(crate) use workspaces::assign_workspaces;
