//! Lower bounds on the cost of travel, and proofs that a solution is optimal.
//!
//! None of them counts the penalties of a [`crate::Precedent`].

mod allowance;
mod dolls;
mod floors;
mod geometry;
mod ledger;
mod network;
mod relaxation;
mod spreading;
mod stowage;

use allowance::Allowance;
use dolls::Dolls;
use dsap_search::Control;
use floors::Floors;
use geometry::Geometry;
use network::Network;
use relaxation::Relaxation;
use stowage::Stowage;

use crate::{Layout, Problem};

/// The most levels of a branch and bound. Each is a call, and must fit a thread's smallest stack.
const DEEPEST: usize = 1000;

/// How to look for a bound. A step takes about a nanosecond.
#[derive(Clone, Copy, Debug)]
pub struct Prover {
    /// The steps for branch and bound, which settles small problems.
    pub branching: u64,
    /// The steps for the linear program that bounds the others.
    pub spreading: u64,
    /// Whether the depots' room is exact, so that a proof may rest on it.
    pub exact_room: bool,
}

impl Prover {
    /// Raises the control's lower bound, at most to `ceiling`, which is a solution's cost.
    /// Returns a cheaper solution if it meets one.
    pub fn run(&self, problem: &Problem, ceiling: i64, control: &Control) -> Option<(i64, Layout)> {
        let floors = Floors::new(problem, control)?;
        control.raise_lower_bound(floors.total());
        if control.is_optimal(ceiling) {
            return None;
        }
        let allowance = &mut Allowance::new(control, self.branching);
        if let Some(relaxation) = Relaxation::new(problem, allowance) {
            let fixed = relaxation.fixed + floors.pools();
            let mut dolls = Dolls::new(&relaxation, problem.site.workspaces().len());
            let solved = dolls.solve(ceiling - fixed, allowance);
            control.raise_lower_bound(fixed + dolls.bound());
            // The linear program cannot beat the optimum of the problem that it relaxes.
            if solved.is_some() {
                (self.exact_room && has_fixed_legs(problem)).then_some(())?;
                return with_depots(problem, &mut dolls, fixed, ceiling, allowance, control);
            }
        }
        let allowance = &mut Allowance::new(control, self.spreading);
        let geometry = Geometry::new(&problem.site, allowance)?;
        let (network, floor) = (Network::new(problem, &floors, geometry.detour), floors.total());
        let report = |more: f64| control.raise_lower_bound(floor + more.ceil() as i64);
        spreading::spread(problem, &network, &geometry, allowance, report);
        None
    }
}

/// Whether one depot for each leg is all there is to choose and pay for, beside the workspaces.
fn has_fixed_legs(problem: &Problem) -> bool {
    let has_pools = problem.single_legs().count() < problem.legs.len();
    !has_pools && !problem.idle_moves && problem.precedent.is_none()
}

/// Goes through the choices of workspaces that could be best, and finds each its best depots.
fn with_depots(
    problem: &Problem,
    dolls: &mut Dolls,
    fixed: i64,
    ceiling: i64,
    allowance: &mut Allowance,
    control: &Control,
) -> Option<(i64, Layout)> {
    let (mut bound, mut best) = (dolls.bound(), None);
    let judge = &mut |workspaces: &[_], relaxed, cutoff, allowance: &mut Allowance| {
        let stowed = Stowage::new(problem, workspaces).solve(cutoff - relaxed, allowance)?;
        let Some((detours, layout)) = stowed else { return Some(cutoff) };
        best = Some((fixed + relaxed + detours, layout));
        Some(relaxed + detours)
    };
    dolls.raise(0, &mut bound, ceiling - fixed, judge, allowance);
    control.raise_lower_bound(fixed + bound);
    best
}
