//! Lower bounds on the cost, and proofs that a solution is optimal.
//!
//! They are for a problem without an [`crate::EarlierPlan`]. Each bound relaxes the rules that it
//! does not know, so a new limit leaves it true, and so does a new cost that is never negative.

mod budget;
mod depots;
mod dolls;
mod dual;
mod geometry;
mod leg_bounds;
mod network;
mod relaxation;
mod spreading;

use budget::Budget;
use depots::DepotSearch;
use dolls::Dolls;
use dsap_search::Control;
use geometry::Geometry;
use leg_bounds::LegBounds;
use network::Network;
use relaxation::Relaxation;

use crate::{Problem, Solution};

/// The most levels of a branch and bound. Each is a call, and must fit a thread's smallest stack.
const DEEPEST: usize = 1000;

/// How to look for a bound. A step takes about a nanosecond.
#[derive(Clone, Copy, Debug)]
pub struct Prover {
    /// The steps for branch and bound, which settles small problems.
    pub branching: u64,
    /// The steps for each of the linear programs that bound the others.
    pub spreading: u64,
    /// Whether no amount was rounded, so that a proof may rest on the limits.
    pub exact_amounts: bool,
}

impl Prover {
    /// Raises the control's lower bound, at most to `ceiling`, which is a solution's cost.
    /// Returns a cheaper solution if it meets one.
    pub fn run(
        &self,
        problem: &Problem,
        ceiling: i64,
        control: &Control,
    ) -> Option<(i64, Solution)> {
        let mut leg_bounds = LegBounds::new(problem, control)?;
        if self.exact_amounts {
            leg_bounds.route_pools(&mut Budget::new(control, self.spreading));
        }
        control.raise_lower_bound(leg_bounds.total());
        if control.is_optimal(ceiling) {
            return None;
        }
        let budget = &mut Budget::new(control, self.branching);
        if let Some(relaxation) = Relaxation::new(problem, budget) {
            let fixed = relaxation.fixed + leg_bounds.pools();
            let mut dolls = Dolls::new(&relaxation, problem.site.workspaces().len());
            let solved = dolls.solve(ceiling - fixed, budget);
            control.raise_lower_bound(fixed + dolls.bound());
            // The linear program cannot beat the optimum of the problem that it relaxes.
            if solved.is_some() {
                (self.exact_amounts && has_fixed_legs(problem)).then_some(())?;
                return with_depots(problem, &mut dolls, fixed, ceiling, budget, control);
            }
        }
        problem.site.workspaces().all(|at| problem.site.is_exclusive(at)).then_some(())?;
        let budget = &mut Budget::new(control, self.spreading);
        let geometry = Geometry::new(&problem.site, budget)?;
        let (network, least) =
            (Network::new(problem, &leg_bounds, geometry.detour), leg_bounds.total());
        let report = |more: f64| control.raise_lower_bound(least + more.ceil() as i64);
        spreading::spread(problem, &network, &geometry, budget, report);
        None
    }
}

/// Whether one depot for each leg is all there is to choose and pay for, beside the workspaces.
fn has_fixed_legs(problem: &Problem) -> bool {
    let has_pools = problem.single_legs().count() < problem.legs.len();
    !has_pools
        && !problem.idle_moves
        && problem.earlier.is_none()
        && problem.conflicts.all().is_empty()
        && !problem.has_journey_rules()
}

/// Goes through the choices of workspaces that could be best, and finds each its best depots.
fn with_depots(
    problem: &Problem,
    dolls: &mut Dolls,
    fixed: i64,
    ceiling: i64,
    budget: &mut Budget,
    control: &Control,
) -> Option<(i64, Solution)> {
    let (mut bound, mut best) = (dolls.bound(), None);
    let evaluate = &mut |workspaces: &[_], relaxed, cutoff, budget: &mut Budget| {
        let stored = DepotSearch::new(problem, workspaces).solve(cutoff - relaxed, budget)?;
        let Some((detours, solution)) = stored else { return Some(cutoff) };
        best = Some((fixed + relaxed + detours, solution));
        Some(relaxed + detours)
    };
    dolls.raise(0, &mut bound, ceiling - fixed, evaluate, budget);
    control.raise_lower_bound(fixed + bound);
    best
}
