//! Moving activities between workspaces.

use super::{Assignment, Exchange, State};
use crate::rules::Constraint;
use crate::{Place, Span};

impl State<'_> {
    /// The smallest exchange of two different exclusive workspaces that covers `span`.
    #[inline]
    pub fn exchange(&self, workspaces: [Place; 2], span: Span) -> Exchange {
        Exchange { workspaces, span: self.bookings().widen(workspaces, span) }
    }

    /// Visits the activities that an exchange would move.
    #[inline]
    pub(crate) fn for_each_mover(&self, exchange: Exchange, mut visit: impl FnMut(usize)) {
        for workspace in exchange.workspaces {
            self.bookings().for_each_starting(workspace, exchange.span, &mut visit);
        }
    }

    /// The penalties that an activity would save by leaving its place.
    #[inline]
    pub(crate) fn penalty_of(&self, activity: usize) -> f64 {
        let usages = self.problem.usages_of(activity, self.place(activity), -1);
        -usages.map(|usage| self.constraints.penalty_change(usage)).sum::<f64>()
    }

    /// How the penalties would change if activities moved and their idle units did not.
    #[inline]
    pub(crate) fn demand_penalty(&mut self, assignments: &[Assignment]) -> f64 {
        if !self.has_demands {
            return 0.0;
        }
        let (problem, mut change) = (self.problem, 0.0);
        let usages = |&Assignment { activity, place }: &Assignment| {
            let leaving = problem.usages_of(activity, self.placement.place(activity), -1);
            leaving.chain(problem.usages_of(activity, place, 1))
        };
        assignments.iter().flat_map(usages).for_each(|usage| {
            change += self.constraints.penalty_change(usage);
            self.constraints.add(usage);
        });
        assignments.iter().flat_map(usages).for_each(|usage| self.constraints.add(usage.removed()));
        change
    }

    /// What an activity pays for being outside its workspaces, if it is.
    #[inline]
    pub(crate) fn ban_penalty(&self, activity: usize) -> f32 {
        if self.is_banned(activity) { self.ban_weights[activity] } else { 0.0 }
    }

    #[inline]
    pub(super) fn is_banned(&self, activity: usize) -> bool {
        !self.problem.workspaces_of(activity).allows(self.place(activity))
    }

    /// Adds an activity's demands to a place, or with a `count` of -1 takes them back.
    #[inline]
    pub(super) fn add_demands(&mut self, activity: usize, place: Place, count: i32) {
        self.problem
            .usages_of(activity, place, count)
            .for_each(|usage| self.constraints.add(usage));
    }

    #[inline]
    pub(super) fn begin_exchange(&mut self, exchange: Exchange) {
        let mut movers = std::mem::take(&mut self.pending.movers);
        self.for_each_mover(exchange, |activity| {
            movers.push(Assignment { activity, place: exchange.other(self.place(activity)) });
        });
        (self.pending.movers, self.pending.exchange) = (movers, Some(exchange));
    }

    /// Sends the movers to the places that they name, and leaves them naming their old ones.
    #[inline(always)]
    pub(super) fn assign_movers(&mut self) {
        for index in 0..self.pending.movers.len() {
            let Assignment { activity, place: to } = self.pending.movers[index];
            let (from, costs) = (self.place(activity), self.problem.place_costs_of(activity));
            self.pending.penalty -= f64::from(self.ban_penalty(activity));
            self.placement.set_place(activity, to);
            self.pending.penalty += f64::from(self.ban_penalty(activity));
            self.pending.cost += costs[to] - costs[from];
            self.pending.movers[index].place = from;
        }
        if self.has_demands {
            self.move_demands();
        }
    }

    /// Takes the movers' demands to their new places, and adds what that does to the penalties.
    #[inline]
    fn move_demands(&mut self) {
        for count in [-1, 1] {
            for &Assignment { activity, place: old } in &self.pending.movers {
                let place = if count < 0 { old } else { self.placement.place(activity) };
                for usage in self.problem.usages_of(activity, place, count) {
                    self.pending.penalty += self.constraints.penalty_change(usage);
                    self.constraints.add(usage);
                }
            }
        }
    }

    /// Finds the movers' legs, and returns what they would add if every depot had room. Most
    /// moves fail on that alone, so they never touch the depots.
    #[inline]
    pub(super) fn touch_legs(&mut self) -> i64 {
        self.tick();
        self.pending.touched.clear();
        let mut least_rise = 0;
        for mover in 0..self.pending.movers.len() {
            for index in self.incident_range(self.pending.movers[mover].activity) {
                let leg = self.incident[index] as usize;
                if std::mem::replace(&mut self.legs[leg].seen, self.clock) != self.clock {
                    least_rise -= self.detour(leg);
                    self.pending.touched.push(leg as u32);
                }
            }
        }
        least_rise
    }

    /// Prices the movers' legs on the routes that they have, unless one may no longer take its own.
    pub(super) fn reprice_touched(&mut self) -> Option<()> {
        for index in 0..self.pending.touched.len() {
            let leg = self.pending.touched[index] as usize;
            (!self.is_left_waiting(leg)).then_some(())?;
            self.reprice(leg, self.route_cost(leg, &self.routes[leg]));
        }
        Some(())
    }

    /// Sends the movers' legs to their best depots, unless that cannot end within `limit`.
    #[inline]
    pub(super) fn follow(&mut self, limit: f64) -> Option<()> {
        for index in 0..self.pending.touched.len() {
            let leg = self.pending.touched[index] as usize;
            let cost = self.route_cost(leg, &self.routes[leg]);
            let may_gain = cost > self.least_cost(leg) && self.routes[leg].len() == 1;
            if (may_gain && self.owns(leg)) || self.is_left_waiting(leg) {
                self.lift(leg);
            } else {
                self.reprice(leg, cost);
            }
        }
        self.store_lifted(limit)
    }

    /// Whether a leg waits in a workspace that its activity has left.
    #[inline]
    fn is_left_waiting(&self, leg: usize) -> bool {
        self.routes[leg].first().is_some_and(|stay| {
            stay.place() < self.problem.site.depots().start
                && stay.place() != self.places_of(leg)[0]
        })
    }

    #[inline]
    fn reprice(&mut self, leg: usize, cost: i64) {
        let before = std::mem::replace(&mut self.legs[leg].cost, cost);
        self.pending.cost += cost - before;
        self.pending.repriced.push((leg, before));
    }

    #[inline]
    fn tick(&mut self) {
        if self.clock == u32::MAX {
            self.legs.iter_mut().for_each(|leg| leg.seen = 0);
            self.clock = 0;
        }
        self.clock += 1;
    }
}
