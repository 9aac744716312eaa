//! What a solution costs and what it may not do. Every rule of an instance is data of one of
//! these kinds, so a new rule that fits a kind needs no change here.
//!
//! | Kind | Module | Covers |
//! |---|---|---|
//! | limit | `limits` | capacities, loads, `max_activities`, zones, closures |
//! | the limit of one activity at a time | `exclusive` | kept by every move, since it is so common |
//! | cost or ban on one stay | `stay_costs` | allowed places, place costs, rent, the change penalty |
//! | cost on two stays | `travel` | moves, flows |
//! | limit on two stays | `conflicts` | separations, waiting in place |
//! | limit on moves | `move_limits` | a crane's `max_moves` |
//! | ban on a named unit | `pins` | pins |
//!
//! A search may violate a [`Constraint`] or a ban at a price, which `penalties` sets.

mod conflicts;
mod exclusive;
mod limits;
mod move_limits;
mod penalties;
mod pins;
mod stay_costs;
mod travel;

use conflicts::ConflictCounts;
pub use conflicts::{Conflict, Conflicts};
pub(crate) use exclusive::Bookings;
pub(crate) use limits::Occupancy;
pub use limits::{Limit, Limits};
use move_limits::MoveCounts;
pub use move_limits::MoveLimit;
pub(crate) use penalties::{PenaltyManager, Update};
pub use pins::Pin;
use pins::PinCounts;
pub(crate) use pins::missed_pins;
pub use stay_costs::EarlierPlan;
pub use travel::Tariff;

use crate::{Place, Problem, Span, Stay};

/// What a stay adds to its place: `count` times the amount of each measure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Usage<'a> {
    pub stay: Stay,
    pub amounts: &'a [i32],
    pub count: i32,
}

/// A leg as a whole, made by `count` units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Journey<'a> {
    pub ends: [Place; 2],
    /// Its idle periods, and where it spends them.
    pub span: Span,
    pub route: &'a [Stay],
    /// When its unit leaves the activity that it reaches. Known only for resources with pins.
    pub held_until: u32,
    /// Its unit, if that has pins.
    pub unit: Option<u32>,
    pub count: i32,
}

/// A kind of limit, with what a solution adds to it and the weights of its violations. Its
/// *penalty* is the sum of weight x violation. It counts either usages or journeys.
pub(crate) trait Constraint {
    /// Applies a usage, or with a negative count takes it back.
    fn add(&mut self, _: Usage) {}

    /// How much the penalty would change if the usage were added.
    fn penalty_change(&self, _: Usage) -> f64 {
        0.0
    }

    /// How many more with these amounts would fit; the further below 1, the worse.
    fn spare(&self, _: Usage) -> i32 {
        i32::MAX
    }

    /// Applies a journey, or with a negative count takes it back.
    fn add_journey(&mut self, _: Journey) {}

    /// How much the penalty would change if the journey were added.
    fn journey_penalty_change(&self, _: Journey) -> f64 {
        0.0
    }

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

impl Journey<'_> {
    /// Its idle stays, and last the one in use at its end, which may be empty.
    fn stays(self) -> impl Iterator<Item = Stay> {
        let in_use = Stay::new(self.ends[1], Span::new(self.span.stop, self.held_until));
        self.route.iter().copied().chain([in_use])
    }

    /// The two places of each move, and the period in which it arrives.
    fn moves(self) -> impl Iterator<Item = ([Place; 2], u32)> {
        let mut at = self.ends[0];
        let steps = self.stays().map(move |stay| {
            ([std::mem::replace(&mut at, stay.place()), stay.place()], stay.span.start)
        });
        steps.filter(|([from, to], _)| from != to)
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

    #[inline]
    fn add_journey(&mut self, journey: Journey) {
        self.0.add_journey(journey);
        self.1.add_journey(journey);
    }

    #[inline]
    fn journey_penalty_change(&self, journey: Journey) -> f64 {
        self.0.journey_penalty_change(journey) + self.1.journey_penalty_change(journey)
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
pub(crate) type Constraints<'p> =
    (Occupancy<'p>, (ConflictCounts<'p>, (MoveCounts<'p>, PinCounts<'p>)));

/// The constraints with nothing placed, and prohibitive weights.
pub(crate) fn empty_constraints(problem: &Problem) -> Constraints<'_> {
    let periods = problem.periods;
    let of_journeys = (MoveCounts::new(&problem.move_limits), PinCounts::new(&problem.pins));
    (
        Occupancy::new(&problem.limits, periods),
        (ConflictCounts::new(&problem.conflicts, periods), of_journeys),
    )
}
