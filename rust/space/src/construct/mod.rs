//! Ways to make a first solution.

mod activities;
mod flows;
mod idle;
mod published;

use dsap_search::{Control, Random};
pub(crate) use idle::{Preference, store_idle};
pub(crate) use published::Builder;
pub use published::Construction;

use crate::{Layout, Problem, State, repair};

/// Keeps what it can of `layout`, places the rest first come, first placed, and repairs where
/// that gets stuck. `None` means that it gave up, not that there is no solution.
pub fn complete<'p>(
    problem: &'p Problem,
    layout: Layout,
    random: &mut Random,
    control: &Control,
) -> Option<State<'p>> {
    complete_with(Preference::First, problem, layout, random, control)
}

/// A feasible `layout`, or one with other workspaces, with every leg stored anew on its way.
/// Depots may overflow.
pub(crate) fn restored(problem: &Problem, mut layout: Layout) -> State<'_> {
    layout.routes.iter_mut().for_each(|route| route.clear());
    store_idle(problem, &mut layout, Preference::EmptiestOnTheWay).expect("each leg had a depot");
    State::new(problem, &layout)
}

/// As [`complete`], with another choice of depots.
pub(crate) fn complete_with<'p>(
    preference: Preference,
    problem: &'p Problem,
    mut layout: Layout,
    random: &mut Random,
    control: &Control,
) -> Option<State<'p>> {
    repair::assign_workspaces(problem, &mut layout.workspaces, random, control)?;
    store_idle(problem, &mut layout, preference)?;
    let mut state = State::new(problem, &layout);
    repair::relieve_depots(&mut state, random, control).then_some(state)
}
