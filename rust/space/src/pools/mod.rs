//! Routing a pool by counts. Once the activities have their places, the best routes for all of a
//! pool's units are a minimum-cost flow, whose size does not depend on how many units there are.
//! Only the constraints tie the pools together, so each is routed with the others held still.

mod network;
mod simplex;

use dsap_search::Control;
pub(crate) use network::{Anchors, Network};

use crate::rules::{Constraint, Constraints};
use crate::{Place, Problem, Resource, Solution, State};

/// The anchors as a state has them, for one pool.
struct Placed<'a>(&'a State<'a>, &'a Resource);

impl Anchors for Placed<'_> {
    fn places(&self, anchor: u32) -> impl Iterator<Item = Place> {
        std::iter::once(self.0.place(anchor as usize))
    }

    fn cost(&self, from: u32, to: u32) -> i64 {
        let [from, to] = [from, to].map(|anchor| self.0.place(anchor as usize));
        self.1.tariff.charge(self.0.problem().site.haul(from, to))
    }
}

/// Gives each large pool in turn the routes of least cost and penalty, unless it has better ones.
/// Returns the work done, in steps of about a nanosecond.
pub fn reroute_pools(state: &mut State, control: &Control) -> u64 {
    let problem = state.problem();
    let is_routed = |pool: &&Resource| problem.is_counted(pool) && !pool.legs.is_empty();
    let mut pools = problem.resources.iter().filter(is_routed).peekable();
    if pools.peek().is_none() {
        return u64::MAX;
    }
    let (mut solution, mut constraints) = (state.solution(), state.constraints().clone());
    let (mut trial, mut steps) = (solution.clone(), 100 * problem.legs.len() as u64);
    for pool in pools.take_while(|_| !control.is_over()) {
        let saved = -add_pool(problem, pool, &solution, &mut constraints, -1);
        if let Some(mut network) = Network::new(problem, pool, &Placed(state, pool), &constraints) {
            if network.solve(control, u64::MAX).is_some() {
                network.assign_legs(&mut trial);
                let paid = add_pool(problem, pool, &trial, &mut constraints, 1);
                add_pool(problem, pool, &trial, &mut constraints, -1);
                if paid <= saved {
                    let legs = pool.legs.clone();
                    solution.ends[legs.clone()].copy_from_slice(&trial.ends[legs.clone()]);
                    solution.routes[legs.clone()].clone_from_slice(&trial.routes[legs]);
                }
            }
            steps += network.steps();
        }
        add_pool(problem, pool, &solution, &mut constraints, 1);
    }
    state.replace(&solution);
    steps
}

/// Adds a pool's idle stays, or with a `sign` of -1 takes them back. Returns the change in cost
/// and penalty.
fn add_pool(
    problem: &Problem,
    pool: &Resource,
    solution: &Solution,
    constraints: &mut Constraints,
    sign: i32,
) -> f64 {
    let (mut cost, mut penalty) = (0, 0.0);
    for leg in pool.legs.clone() {
        cost += solution.leg_cost(problem, leg);
        let journey = solution.journey(problem, leg, sign);
        penalty += constraints.journey_penalty_change(journey);
        constraints.add_journey(journey);
        for &stay in &solution.routes[leg] {
            let usage = problem.idle_usage(problem.legs[leg].resource, stay, sign);
            penalty += constraints.penalty_change(usage);
            constraints.add(usage);
        }
    }
    (i64::from(sign) * cost) as f64 + penalty
}
