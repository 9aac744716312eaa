//! A solution under change.
//!
//! Activities never share a workspace. Two rules may be broken for a price, so that a search can
//! cross infeasible ground: an activity outside its workspaces pays a *fine*, and an overfull
//! depot a *toll*. Both are prohibitive until a search lowers them.

mod exchange;
mod legs;
mod moves;
mod roster;
mod storage;
mod window;

use std::ops::Range;

pub use moves::{ANY_FEASIBLE, Exchange, IMPROVING, Move, Shift};
pub(crate) use roster::Roster;
use storage::PROHIBITIVE;
pub(crate) use storage::Storage;

use crate::{Layout, Place, Problem, Route, Span, Tariff};

/// What pricing a leg reads, side by side in memory.
#[derive(Clone, Copy, Debug)]
struct Trip {
    from: u32,
    to: u32,
    span: Span,
    tariff: Tariff,
    cost: i64,
    /// The last move that looked at it, so that it is counted once.
    seen: u32,
    size: i32,
}

/// The move that is made but not yet kept.
#[derive(Clone, Debug, Default)]
struct Pending {
    exchange: Option<Exchange>,
    /// The activities of the exchange.
    movers: Vec<usize>,
    /// The legs that begin or end at them.
    touched: Vec<u32>,
    /// Legs that were taken out of storage, with their routes and costs before.
    lifted: Vec<(usize, Route, i64)>,
    /// Legs that kept their routes, with their costs before.
    repriced: Vec<(usize, i64)>,
    relinked: Option<[usize; 2]>,
    cost: i64,
    /// The change in fines and tolls.
    charges: f64,
}

/// A whole solution, with what it takes to price a move without looking at the rest.
#[derive(Clone, Debug)]
pub struct State<'p> {
    problem: &'p Problem,
    /// By anchor.
    places: Vec<u16>,
    roster: Roster,
    storage: Storage,
    fines: Vec<f32>,
    trips: Vec<Trip>,
    ends: Vec<u32>,
    routes: Vec<Route>,
    /// The legs at each activity: those of `a` are at `tie_starts[a]..tie_starts[a + 1]`.
    ties: Vec<u32>,
    tie_starts: Vec<u32>,
    /// For each leg's end, its entry in `ties`.
    end_ties: Vec<Option<u32>>,
    cost: i64,
    /// Moves keep inside these periods.
    window: Span,
    /// Varies the choice between equally good depots.
    salt: u32,
    clock: u32,
    pending: Pending,
}

impl<'p> State<'p> {
    /// `layout` leaves nothing open, and no two of its activities share a workspace.
    pub fn new(problem: &'p Problem, layout: &Layout) -> Self {
        let workspaces = layout.workspaces.iter().map(|place| place.expect("a whole layout"));
        let places = workspaces.chain(0..=problem.site.anywhere());
        let trip = |leg: usize| Trip {
            from: problem.legs[leg].from,
            to: problem.legs[layout.ends[leg] as usize].to,
            span: layout.span(problem, leg),
            tariff: problem.resource_of(leg).tariff,
            cost: 0,
            seen: 0,
            size: problem.resource_of(leg).size,
        };
        let mut state = Self {
            problem,
            places: places.map(|place| place as u16).collect(),
            roster: Roster::new(problem),
            storage: Storage::new(problem),
            fines: vec![PROHIBITIVE; problem.activities.len()],
            trips: (0..problem.legs.len()).map(trip).collect(),
            ends: layout.ends.clone(),
            routes: layout.routes.clone(),
            ties: Vec::new(),
            tie_starts: Vec::new(),
            end_ties: vec![None; problem.legs.len()],
            cost: 0,
            window: problem.horizon(),
            salt: 0,
            clock: 0,
            pending: Pending::default(),
        };
        (0..problem.legs.len()).for_each(|leg| state.occupy(leg));
        state.book_and_price();
        state.tie_legs();
        state
    }

    /// Fills the roster, which is empty, and works out every cost afresh.
    fn book_and_price(&mut self) {
        self.cost = 0;
        for (index, activity) in self.problem.activities.iter().enumerate() {
            let workspace = self.place(index);
            self.roster.insert(index, workspace, activity.span);
            self.cost += self.workspace_penalty(index, workspace);
        }
        for leg in 0..self.trips.len() {
            self.trips[leg].cost = self.route_cost(leg, &self.routes[leg]);
            self.cost += self.trips[leg].cost;
        }
    }

    fn tie_legs(&mut self) {
        let activities = self.problem.activities.len() as u32;
        let anywhere = activities + self.problem.site.anywhere() as u32;
        let mut ties = Vec::with_capacity(2 * self.trips.len());
        for (leg, trip) in self.trips.iter().enumerate() {
            // These cost nothing wherever the activity is, and whichever unit serves it.
            let is_free = trip.span.is_empty() && (trip.from == anywhere || trip.to == anywhere);
            for (anchor, is_end) in [(trip.from, false), (trip.to, true)] {
                if anchor < activities && !is_free {
                    ties.push((anchor, leg as u32, is_end));
                }
            }
        }
        ties.sort_unstable();
        self.tie_starts =
            (0..=activities).map(|a| ties.partition_point(|tie| tie.0 < a) as u32).collect();
        for (index, &(_, leg, is_end)) in ties.iter().enumerate() {
            if is_end {
                self.end_ties[self.ends[leg as usize] as usize] = Some(index as u32);
            }
        }
        self.ties = ties.into_iter().map(|(_, leg, _)| leg).collect();
    }

    /// The solution as plain data.
    pub fn layout(&self) -> Layout {
        Layout {
            workspaces: (0..self.fines.len()).map(|activity| Some(self.place(activity))).collect(),
            ends: self.ends.clone(),
            routes: self.routes.clone(),
        }
    }

    /// The problem that it solves.
    #[inline]
    pub fn problem(&self) -> &'p Problem {
        self.problem
    }

    /// Travel and penalties for change, without fines and tolls.
    #[inline]
    pub fn cost(&self) -> i64 {
        self.cost
    }

    /// Whether no rule is broken. Looks at the whole solution.
    pub fn is_feasible(&self) -> bool {
        !self.storage.is_overfull() && !(0..self.fines.len()).any(|a| self.is_misplaced(a))
    }

    /// Where an anchor is.
    #[inline]
    pub fn place(&self, anchor: usize) -> Place {
        self.places[anchor].into()
    }

    /// The anchors that a leg leaves and reaches.
    #[inline]
    pub fn anchors(&self, leg: usize) -> [usize; 2] {
        [self.trips[leg].from as usize, self.trips[leg].to as usize]
    }

    /// The idle periods of a leg.
    #[inline]
    pub fn span(&self, leg: usize) -> Span {
        self.trips[leg].span
    }

    /// Where a leg spends them.
    #[inline]
    pub fn route(&self, leg: usize) -> &Route {
        &self.routes[leg]
    }

    /// The legs whose cost depends on where an activity is.
    #[inline]
    pub(crate) fn legs_at(&self, activity: usize) -> &[u32] {
        &self.ties[self.tie_range(activity)]
    }

    /// What a leg's resource pays.
    #[inline]
    pub(crate) fn tariff(&self, leg: usize) -> Tariff {
        self.trips[leg].tariff
    }

    /// What an activity pays for being outside its workspaces, if it is.
    #[inline]
    pub(crate) fn fine_paid(&self, activity: usize) -> f32 {
        if self.is_misplaced(activity) { self.fines[activity] } else { 0.0 }
    }

    pub(crate) fn roster(&self) -> &Roster {
        &self.roster
    }

    pub(crate) fn storage(&self) -> &Storage {
        &self.storage
    }

    /// Replaces each toll in `span` by `revise(it, whether the depot is overfull then)`.
    pub(crate) fn revise_tolls(&mut self, span: Span, revise: impl Fn(f32, bool) -> f32) {
        self.storage.revise_prices(span, revise);
    }

    /// Replaces each fine in `span` by `revise(it, whether the activity is outside its workspaces)`.
    pub(crate) fn revise_fines(&mut self, span: Span, revise: impl Fn(f32, bool) -> f32) {
        for activity in self.problem.activities_starting(span) {
            self.fines[activity] = revise(self.fines[activity], self.is_misplaced(activity));
        }
    }

    /// Makes all tolls and fines prohibitive.
    pub(crate) fn forbid_breaches(&mut self) {
        self.revise_tolls(self.window, |_, _| PROHIBITIVE);
        self.revise_fines(self.window, |_, _| PROHIBITIVE);
    }

    pub(crate) fn set_salt(&mut self, salt: u32) {
        self.salt = salt;
    }

    #[inline]
    fn is_misplaced(&self, activity: usize) -> bool {
        !self.problem.workspaces_of(activity).allows(self.place(activity))
    }

    #[inline]
    fn tie_range(&self, activity: usize) -> Range<usize> {
        self.tie_starts[activity] as usize..self.tie_starts[activity + 1] as usize
    }

    #[inline]
    fn workspace_penalty(&self, activity: usize, workspace: Place) -> i64 {
        let Some(precedent) = &self.problem.precedent else { return 0 };
        let changed = precedent.layout.workspaces[activity].is_some_and(|was| was != workspace);
        precedent.penalty * i64::from(changed)
    }
}
