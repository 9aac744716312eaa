//! A solution under change.
//!
//! Activities never share an exclusive workspace, and legs keep to their allowed places. Every
//! other rule may be violated for a penalty, which is prohibitive until a search lowers it.

mod activities;
mod journeys;
mod legs;
mod moves;
mod placement;
mod trades;
mod window;

use std::ops::Range;

pub use moves::{ANY_FEASIBLE, Assignment, Exchange, IMPROVING, Move, Relocation};
pub(crate) use placement::Placement;

use crate::rules::{Bookings, Constraint, Constraints, PenaltyManager, Update, empty_constraints};
use crate::{Place, Problem, Route, Solution, Span, Tariff};

/// What pricing a leg reads, side by side in memory.
#[derive(Clone, Copy, Debug)]
struct LegState {
    from: u32,
    to: u32,
    span: Span,
    /// That of all its units.
    tariff: Tariff,
    cost: i64,
    /// The last move that looked at it, so that it is counted once.
    seen: u32,
    resource: u32,
    /// The units that travel with it: itself and the next legs, whose own count is 0.
    count: i32,
    /// The leg that it travels with.
    leader: u32,
}

/// The move that is made but not yet kept.
#[derive(Clone, Debug, Default)]
struct Pending {
    /// The activities that moved, each with its place before.
    movers: Vec<Assignment>,
    /// Their move, if it was an exchange.
    exchange: Option<Exchange>,
    /// The legs that begin or end at them.
    touched: Vec<u32>,
    /// Legs that were taken out of their places, with their routes and costs before.
    lifted: Vec<(usize, Route, i64)>,
    /// How many of those have been put back.
    put: usize,
    /// Legs that kept their routes, with their costs before.
    repriced: Vec<(usize, i64)>,
    relinked: Option<[usize; 2]>,
    /// The changes in cost and in penalties.
    cost: i64,
    penalty: f64,
}

/// A whole solution, with what it takes to price a move without looking at the rest.
#[derive(Clone, Debug)]
pub struct State<'p> {
    problem: &'p Problem,
    placement: Placement<'p>,
    constraints: Constraints<'p>,
    has_demands: bool,
    /// By activity: the penalty for being outside its workspaces.
    ban_weights: Vec<f32>,
    legs: Vec<LegState>,
    ends: Vec<u32>,
    routes: Vec<Route>,
    /// By leg: its unit, if that has pins. Empty if no rule is about whole journeys.
    units: Vec<Option<u32>>,
    /// The legs at activity `a` are at `incident_starts[a]..incident_starts[a + 1]`.
    incident: Vec<u32>,
    incident_starts: Vec<u32>,
    /// For each leg's end, its entry in `incident`.
    end_entries: Vec<Option<u32>>,
    cost: i64,
    /// Moves keep inside these periods.
    window: Span,
    /// Varies the choice between equally good depots.
    tie_break: u32,
    clock: u32,
    pending: Pending,
}

impl<'p> State<'p> {
    /// `solution` leaves nothing open, and keeps the rules that have no penalty.
    pub fn new(problem: &'p Problem, solution: &Solution) -> Self {
        Self::with_groups(problem, solution, |_| false)
    }

    /// As [`Self::new`], but units of a large pool that go the same way are one leg with a count,
    /// so that the time for a move does not grow with the pool.
    pub fn by_counts(problem: &'p Problem, solution: &Solution) -> Self {
        Self::with_groups(problem, solution, |leg| {
            problem.is_counted(problem.resource_of(leg)) && solution.follows_previous(problem, leg)
        })
    }

    fn with_groups(
        problem: &'p Problem,
        solution: &Solution,
        follows_previous: impl Fn(usize) -> bool,
    ) -> Self {
        let mut legs: Vec<LegState> = Vec::with_capacity(problem.legs.len());
        for (index, leg) in problem.legs.iter().enumerate() {
            let leader =
                if follows_previous(index) { legs[index - 1].leader } else { index as u32 };
            legs.push(LegState {
                from: leg.from,
                to: problem.legs[solution.ends[index] as usize].to,
                span: solution.span(problem, index),
                tariff: Tariff::default(),
                cost: 0,
                seen: 0,
                resource: leg.resource,
                count: 0,
                leader,
            });
            let leader = &mut legs[leader as usize];
            leader.count += 1;
            leader.tariff = problem.resource_of(index).tariff.times(leader.count);
        }
        let mut state = Self {
            problem,
            placement: Placement::new(problem, |activity| solution.place(activity as u32)),
            constraints: empty_constraints(problem),
            has_demands: problem.has_demands(),
            ban_weights: vec![0.0; problem.activities.len()],
            legs,
            ends: solution.ends.clone(),
            routes: solution.routes.clone(),
            units: vec![None; if problem.has_journey_rules() { problem.legs.len() } else { 0 }],
            incident: Vec::new(),
            incident_starts: Vec::new(),
            end_entries: vec![None; problem.legs.len()],
            cost: 0,
            window: problem.horizon(),
            tie_break: 0,
            clock: 0,
            pending: Pending::default(),
        };
        (0..problem.activities.len()).for_each(|at| state.add_demands(at, state.place(at), 1));
        state.name_pinned_units();
        for leg in 0..problem.legs.len() {
            state.occupy(leg, 1);
            state.add_journey(leg, 1);
        }
        state.prohibit_violations();
        state.price_afresh();
        state.index_incident_legs();
        state
    }

    fn price_afresh(&mut self) {
        let activities = 0..self.problem.activities.len();
        self.cost = activities.map(|at| self.problem.place_costs_of(at)[self.place(at)]).sum();
        for leg in 0..self.legs.len() {
            self.legs[leg].cost = self.route_cost(leg, &self.routes[leg]);
            self.cost += self.legs[leg].cost;
        }
    }

    fn index_incident_legs(&mut self) {
        let activities = self.problem.activities.len() as u32;
        let anywhere = activities + self.problem.site.anywhere() as u32;
        let mut entries = Vec::with_capacity(2 * self.legs.len());
        for (index, leg) in self.legs.iter().enumerate().filter(|(_, leg)| leg.count > 0) {
            // These cost nothing wherever the activity is, and cannot be relinked to cost more.
            let is_free = leg.span.is_empty() && (leg.from == anywhere || leg.to == anywhere);
            let is_single = self.problem.resource_of(index).units == 1;
            for (anchor, is_end) in [(leg.from, false), (leg.to, true)] {
                if anchor < activities && !(is_free && is_single && self.units.is_empty()) {
                    entries.push((anchor, index as u32, is_end));
                }
            }
        }
        entries.sort_unstable();
        let first_entry = |activity| entries.partition_point(|entry| entry.0 < activity) as u32;
        self.incident_starts = (0..=activities).map(first_entry).collect();
        for (index, &(_, leg, is_end)) in entries.iter().enumerate() {
            if is_end {
                self.end_entries[self.ends[leg as usize] as usize] = Some(index as u32);
            }
        }
        self.incident = entries.into_iter().map(|(_, leg, _)| leg).collect();
    }

    /// The solution as plain data.
    pub fn solution(&self) -> Solution {
        let leaders = || (0..).zip(self.legs.iter().map(|leg| leg.leader));
        let solution = Solution {
            workspaces: (0..self.ban_weights.len()).map(|at| Some(self.place(at))).collect(),
            ends: leaders().map(|(leg, first)| self.ends[first as usize] + (leg - first)).collect(),
            routes: leaders().map(|(_, first)| self.routes[first as usize].clone()).collect(),
        };
        debug_assert_eq!(self.cost, solution.cost(self.problem), "a move was priced wrongly");
        solution
    }

    /// Becomes another solution, by counts, and keeps the penalties' weights.
    pub(crate) fn replace(&mut self, solution: &Solution) {
        let old = std::mem::replace(self, Self::by_counts(self.problem, solution));
        self.constraints.copy_weights(&old.constraints, self.window);
        self.ban_weights = old.ban_weights;
    }

    /// The problem that it solves.
    #[inline]
    pub fn problem(&self) -> &'p Problem {
        self.problem
    }

    /// All costs, without the penalties for violations.
    #[inline]
    pub fn cost(&self) -> i64 {
        self.cost
    }

    /// The activities, and the legs that moves see.
    pub(crate) fn size(&self) -> usize {
        self.ban_weights.len() + self.legs.iter().filter(|leg| leg.count > 0).count()
    }

    /// Whether no rule is violated. Looks at the whole solution.
    pub fn is_feasible(&self) -> bool {
        !self.constraints.is_violated() && !(0..self.ban_weights.len()).any(|a| self.is_banned(a))
    }

    /// Where an anchor is.
    #[inline]
    pub fn place(&self, anchor: usize) -> Place {
        self.placement.place(anchor)
    }

    /// The anchors that a leg leaves and reaches.
    #[inline]
    pub fn anchors(&self, leg: usize) -> [usize; 2] {
        [self.legs[leg].from as usize, self.legs[leg].to as usize]
    }

    /// The idle periods of a leg.
    #[inline]
    pub fn span(&self, leg: usize) -> Span {
        self.legs[leg].span
    }

    /// Where a leg spends them.
    #[inline]
    pub fn route(&self, leg: usize) -> &Route {
        &self.routes[leg]
    }

    /// The leg that stands for this one in moves: itself, unless it travels with an earlier one.
    #[inline]
    pub fn leader(&self, leg: usize) -> usize {
        self.legs[leg].leader as usize
    }

    /// The legs whose cost depends on where an activity is.
    #[inline]
    pub(crate) fn legs_at(&self, activity: usize) -> &[u32] {
        &self.incident[self.incident_range(activity)]
    }

    /// What a leg's units pay together.
    #[inline]
    pub(crate) fn tariff(&self, leg: usize) -> Tariff {
        self.legs[leg].tariff
    }

    pub(crate) fn placement(&self) -> &Placement<'p> {
        &self.placement
    }

    pub(crate) fn bookings(&self) -> &Bookings {
        self.placement.bookings()
    }

    pub(crate) fn constraints(&self) -> &Constraints<'p> {
        &self.constraints
    }

    /// Lets the manager set the weight of every violation in `span`.
    pub(crate) fn update_weights(&mut self, span: Span, manager: &PenaltyManager, update: Update) {
        self.constraints.update_weights(span, manager, update);
        for activity in self.problem.activities_starting(span) {
            let (weight, is_banned) = (self.ban_weights[activity], self.is_banned(activity));
            self.ban_weights[activity] = update.next(weight, is_banned, manager.least_for_ban);
        }
    }

    pub(crate) fn prohibit_violations(&mut self) {
        let manager = PenaltyManager::prohibitive(self.problem.measures);
        self.update_weights(self.window, &manager, Update::RESET);
    }

    pub(crate) fn set_tie_break(&mut self, bits: u32) {
        self.tie_break = bits;
    }

    #[inline]
    fn incident_range(&self, activity: usize) -> Range<usize> {
        self.incident_starts[activity] as usize..self.incident_starts[activity + 1] as usize
    }
}
