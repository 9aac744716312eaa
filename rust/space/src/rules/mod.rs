//! What a solution costs and what it may not do. Every rule of an instance is data of one of
//! these kinds, so a new rule that fits a kind needs no change here.
//!
//! | Kind | Module | Covers |
//! |---|---|---|
//! | limit | `limits` | capacities, `max_activities`, closures |
//! | the limit of one activity at a time | `exclusive` | kept by every move, since it is so common |
//! | cost or ban on one stay | `stay_costs` | allowed places, place costs, the change penalty |
//! | cost on two stays | `travel` | moves, flows |
//! | limit on two stays | `conflicts` | waiting in place |
//!
//! A search may violate a [`Constraint`] or a ban at a price, which `penalties` sets.

mod conflicts;
mod exclusive;
mod limits;
mod penalties;
mod stay_costs;
mod travel;

use conflicts::ConflictCounts;
pub use conflicts::{Conflict, Conflicts};
pub(crate) use exclusive::Bookings;
pub(crate) use limits::Occupancy;
pub use limits::{Limit, Limits};
pub(crate) use penalties::{PenaltyManager, Update};
pub use stay_costs::EarlierPlan;
pub use travel::Tariff;

use crate::{Problem, Span, Stay};

/// What a stay adds to its place: `count` times the amount of each measure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Usage<'a> {
    pub stay: Stay,
    pub amounts: &'a [i32],
    pub count: i32,
}

/// A kind of limit, with the usage that a solution makes of it and the weights of its violations.
/// Its *penalty* is the sum of weight x violation.
pub(crate) trait Constraint {
    /// Applies a usage, or with a negative count takes it back.
    fn add(&mut self, usage: Usage);

    /// How much the penalty would change if the usage were added.
    fn penalty_change(&self, usage: Usage) -> f64;

    /// How many more with these amounts would fit. Negative if one that is there violates it.
    fn spare(&self, usage: Usage) -> i32;

    /// Whether the solution violates it anywhere.
    fn is_violated(&self) -> bool;

    /// Lets the manager set each weight in `span`.
    fn update_weights(&mut self, span: Span, manager: &PenaltyManager, update: Update);

    /// Takes over the weights in `span`.
    fn copy_weights(&mut self, from: &Self, span: Span);
}

impl Usage<'_> {
    /// The usage that undoes this one.
    #[inline]
    pub fn removed(self) -> Self {
        Self { count: -self.count, ..self }
    }
}

/// Two kinds together are one, so that the searches need not know which kinds there are.
impl<A: Constraint, B: Constraint> Constraint for (A, B) {
    #[inline(always)]
    fn add(&mut self, usage: Usage) {
        self.0.add(usage);
        self.1.add(usage);
    }

    #[inline(always)]
    fn penalty_change(&self, usage: Usage) -> f64 {
        self.0.penalty_change(usage) + self.1.penalty_change(usage)
    }

    #[inline(always)]
    fn spare(&self, usage: Usage) -> i32 {
        self.0.spare(usage).min(self.1.spare(usage))
    }

    fn is_violated(&self) -> bool {
        self.0.is_violated() || self.1.is_violated()
    }

    fn update_weights(&mut self, span: Span, manager: &PenaltyManager, update: Update) {
        self.0.update_weights(span, manager, update);
        self.1.update_weights(span, manager, update);
    }

    fn copy_weights(&mut self, from: &Self, span: Span) {
        self.0.copy_weights(&from.0, span);
        self.1.copy_weights(&from.1, span);
    }
}

/// Every kind of [`Constraint`]. A new one is added here and in [`empty_constraints`].
pub(crate) type Constraints<'p> = (Occupancy<'p>, ConflictCounts<'p>);

/// The constraints with nothing placed, and prohibitive weights.
pub(crate) fn empty_constraints(problem: &Problem) -> Constraints<'_> {
    let periods = problem.periods;
    (Occupancy::new(&problem.limits, periods), ConflictCounts::new(&problem.conflicts, periods))
}
