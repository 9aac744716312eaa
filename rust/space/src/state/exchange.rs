//! Moving activities between workspaces.

use super::{Exchange, State};
use crate::{Place, Span};

impl State<'_> {
    /// The smallest exchange of two different workspaces that covers `span`.
    #[inline]
    pub fn exchange(&self, workspaces: [Place; 2], span: Span) -> Exchange {
        Exchange { workspaces, span: self.roster.widen(workspaces, span) }
    }

    /// Visits the activities that an exchange would move.
    #[inline]
    pub(crate) fn for_each_mover(&self, exchange: Exchange, mut visit: impl FnMut(usize)) {
        for workspace in exchange.workspaces {
            self.roster.for_each_starting(workspace, exchange.span, &mut visit);
        }
    }

    /// Moves the activities, and returns what their legs would add if every depot had room.
    /// Most moves fail on that alone, so they never touch storage or the roster.
    #[inline]
    pub(super) fn begin_exchange(&mut self, exchange: Exchange) -> i64 {
        let mut movers = std::mem::take(&mut self.pending.movers);
        movers.clear();
        self.for_each_mover(exchange, |activity| movers.push(activity));
        for &activity in &movers {
            let from = self.place(activity);
            let to = exchange.other(from);
            self.places[activity] = to as u16;
            let domain = self.problem.workspaces_of(activity);
            let strays = i32::from(domain.allows(from)) - i32::from(domain.allows(to));
            self.pending.charges += f64::from(strays as f32 * self.fines[activity]);
            self.pending.cost +=
                self.workspace_penalty(activity, to) - self.workspace_penalty(activity, from);
        }
        self.tick();
        self.pending.touched.clear();
        let mut least_rise = 0;
        for &activity in &movers {
            for index in self.tie_range(activity) {
                let leg = self.ties[index];
                let trip = &mut self.trips[leg as usize];
                if std::mem::replace(&mut trip.seen, self.clock) != self.clock {
                    least_rise += self.least_cost(leg as usize) - self.trips[leg as usize].cost;
                    self.pending.touched.push(leg);
                }
            }
        }
        self.pending.movers = movers;
        self.pending.exchange = Some(exchange);
        least_rise
    }

    /// Prices the movers' legs on the routes that they have.
    pub(super) fn reprice_touched(&mut self) {
        for index in 0..self.pending.touched.len() {
            let leg = self.pending.touched[index] as usize;
            self.reprice(leg, self.route_cost(leg, &self.routes[leg]));
        }
    }

    /// Sends the movers' legs to their best depots, unless that cannot end within `limit`.
    #[inline]
    pub(super) fn follow(&mut self, limit: f64) -> Option<()> {
        for index in 0..self.pending.touched.len() {
            let leg = self.pending.touched[index] as usize;
            let cost = self.route_cost(leg, &self.routes[leg]);
            // A route through several depots is there for a reason that one depot cannot meet.
            if cost > self.least_cost(leg) && self.routes[leg].len() == 1 && self.owns(leg) {
                self.lift(leg);
            } else {
                self.reprice(leg, cost);
            }
        }
        self.store_lifted(limit)
    }

    #[inline]
    fn reprice(&mut self, leg: usize, cost: i64) {
        let before = std::mem::replace(&mut self.trips[leg].cost, cost);
        self.pending.cost += cost - before;
        self.pending.repriced.push((leg, before));
    }

    #[inline]
    fn tick(&mut self) {
        if self.clock == u32::MAX {
            self.trips.iter_mut().for_each(|trip| trip.seen = 0);
            self.clock = 0;
        }
        self.clock += 1;
    }
}
