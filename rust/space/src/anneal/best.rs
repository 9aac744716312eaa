//! The cheapest feasible solution that a cooling has met.

use dsap_search::{Control, Random};

use crate::{Solution, State, complete};

/// A solution that breaks rules is worth repairing once it costs this share of the last one.
const WORTH_REPAIR: f64 = 0.98;

/// The seconds that a repair may take once the run is over.
const GRACE: f64 = 0.03;

#[derive(Debug)]
pub(super) struct Best<'a> {
    control: &'a Control,
    cost: i64,
    solution: Solution,
    last_repaired: i64,
}

impl<'a> Best<'a> {
    /// `state` is feasible.
    pub fn new(state: &State, control: &'a Control) -> Self {
        Self { control, cost: state.cost(), solution: state.solution(), last_repaired: i64::MAX }
    }

    pub fn is_optimal(&self) -> bool {
        self.control.is_optimal(self.cost)
    }

    /// Keeps the solution if it is feasible and the cheapest so far.
    pub fn offer(&mut self, state: &State) {
        if state.cost() < self.cost && state.is_feasible() {
            (self.cost, self.solution) = (state.cost(), state.solution());
            self.control.record(self.cost);
        }
    }

    /// A large solution breaks some rule until it is cold, yet users want good plans early.
    pub fn is_worth_repair(&self, state: &State) -> bool {
        (state.cost() as f64) < WORTH_REPAIR * self.cost.min(self.last_repaired) as f64
    }

    /// Offers a repaired copy of the solution.
    pub fn offer_repaired(&mut self, state: &State, random: &mut Random) {
        if state.cost() >= self.cost {
            return;
        }
        self.last_repaired = state.cost();
        let (solution, grace) = (state.solution(), Control::new(Some(GRACE)));
        let limit = if self.control.is_over() { &grace } else { self.control };
        if let Some(repaired) = complete(state.problem(), solution, random, limit) {
            self.offer(&repaired);
        }
    }

    pub fn into_solution(self) -> (i64, Solution) {
        (self.cost, self.solution)
    }
}
