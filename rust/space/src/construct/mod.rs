//! CostTable to make a first solution.

mod activities;
mod flows;
mod idle;
mod published;

use dsap_search::{Control, Random};
pub(crate) use idle::{Preference, store_idle};
pub(crate) use published::Builder;
pub use published::Construction;

use crate::{Problem, Solution, State, repair};

/// Keeps what it can of `solution`, places the rest first come, first placed, and repairs where
/// that gets stuck. `None` means that it gave up, not that there is no solution.
pub fn complete<'p>(
    problem: &'p Problem,
    solution: Solution,
    random: &mut Random,
    control: &Control,
) -> Option<State<'p>> {
    complete_with(Preference::First, problem, solution, random, control)
}

/// A whole `solution` with every leg stored anew on its way, which may violate limits.
/// `None` if a leg has no place that it may use.
pub(crate) fn stored_anew(problem: &Problem, mut solution: Solution) -> Option<State<'_>> {
    solution.routes.iter_mut().for_each(|route| route.clear());
    store_idle(problem, &mut solution, Preference::EmptiestOnTheWay)?;
    Some(State::new(problem, &solution))
}

/// As [`complete`], with another choice of depots.
pub(crate) fn complete_with<'p>(
    preference: Preference,
    problem: &'p Problem,
    mut solution: Solution,
    random: &mut Random,
    control: &Control,
) -> Option<State<'p>> {
    repair::assign_workspaces(problem, &mut solution.workspaces, random, control)?;
    store_idle(problem, &mut solution, preference)?;
    let mut state = State::new(problem, &solution);
    repair::end_violations(&mut state, random, control).then_some(state)
}
