//! Pricing legs, storing them, and exchanging their ends within a pool.

use std::ops::Range;

use super::{Relocation, State};
use crate::rules::{Constraint, Usage};
use crate::solution::overlay;
use crate::{Place, Route, Span, Stay};

impl<'p> State<'p> {
    /// What a leg costs now.
    #[inline]
    pub fn leg_cost(&self, leg: usize) -> i64 {
        self.legs[leg].cost
    }

    /// What a leg would cost if it could use any depot.
    #[inline]
    pub fn least_cost(&self, leg: usize) -> i64 {
        let ([from, to], state) = (self.places_of(leg), &self.legs[leg]);
        state.tariff.charge(self.problem.site.least_haul(from, to, !state.span.is_empty()))
    }

    /// What a leg pays beyond its least cost.
    #[inline]
    pub fn detour(&self, leg: usize) -> i64 {
        self.leg_cost(leg) - self.least_cost(leg)
    }

    /// What a leg would cost on `route`.
    #[inline]
    pub(crate) fn route_cost(&self, leg: usize, route: &[Stay]) -> i64 {
        let state = &self.legs[leg];
        state.tariff.along(&self.problem.site, self.places_of(leg), route)
            + self.problem.idle_cost(leg, state.to, route) * i64::from(state.count)
    }

    /// Where a leg begins and ends.
    #[inline]
    pub(crate) fn places_of(&self, leg: usize) -> [Place; 2] {
        self.anchors(leg).map(|anchor| self.place(anchor))
    }

    /// Whether each of two legs of one pool is free in time for the other's end, and they have
    /// as many units.
    #[inline]
    pub fn can_relink(&self, [a, b]: [usize; 2]) -> bool {
        let (first, second) = (self.span(a), self.span(b));
        a != b
            && self.legs[a].count == self.legs[b].count
            && first.start <= second.stop
            && second.start <= first.stop
    }

    /// The later legs of its pool that start in time for `leg`'s end.
    #[inline]
    pub fn later_partners(&self, leg: usize) -> Range<usize> {
        let later = &self.legs[leg + 1..self.problem.resource_of(leg).legs.end];
        let stop = self.span(leg).stop;
        leg + 1..leg + 1 + later.partition_point(|other| other.span.start <= stop)
    }

    #[inline]
    fn usage(&self, leg: usize, stay: Stay) -> Usage<'p> {
        self.problem.idle_usage(self.legs[leg].resource, stay, self.legs[leg].count)
    }

    /// Adds a leg's idle stays to their places, or with a `sign` of -1 takes them back.
    #[inline]
    pub(super) fn occupy(&mut self, leg: usize, sign: i32) {
        for &stay in &self.routes[leg] {
            let usage = self.usage(leg, stay);
            self.constraints.add(Usage { count: sign * usage.count, ..usage });
        }
    }

    /// Takes a leg out of its places, and its cost and penalties off the pending move.
    #[inline]
    pub(super) fn lift(&mut self, leg: usize) {
        self.pending.penalty += self.add_journey(leg, -1);
        let (route, cost) = (std::mem::take(&mut self.routes[leg]), self.legs[leg].cost);
        for &stay in &route {
            let removal = self.usage(leg, stay).removed();
            self.pending.penalty += self.constraints.penalty_change(removal);
            self.constraints.add(removal);
        }
        self.pending.cost -= cost;
        self.pending.lifted.push((leg, route, cost));
    }

    /// Gives the next lifted leg its route. `penalty` is that of its stays.
    #[inline]
    fn put(&mut self, leg: usize, route: Route, cost: i64, penalty: f64) {
        (self.routes[leg], self.legs[leg].cost) = (route, cost);
        self.occupy(leg, 1);
        self.pending.cost += cost;
        self.pending.penalty += penalty + self.add_journey(leg, 1);
        self.pending.put += 1;
    }

    /// Lifts all the legs before any is put back, so that they can take each other's room.
    /// `None` if a leg may not take the route that results.
    pub(super) fn relocate(&mut self, relocations: &[Relocation]) -> Option<()> {
        let by_leg = || relocations.chunk_by(|a, b| a.leg == b.leg);
        by_leg().for_each(|own| self.lift(own[0].leg));
        for (index, own) in by_leg().enumerate() {
            let (leg, first) = (own[0].leg, overlay(&self.pending.lifted[index].1, own[0].stay));
            let route = own[1..].iter().fold(first, |route, next| overlay(&route, next.stay));
            self.put_if_allowed(leg, route)?;
        }
        Some(())
    }

    fn put_if_allowed(&mut self, leg: usize, route: Route) -> Option<()> {
        self.problem.allows_route(leg, self.places_of(leg)[0], &route).then_some(())?;
        let penalty = |&stay: &Stay| self.constraints.penalty_change(self.usage(leg, stay));
        let (cost, penalty) = (self.route_cost(leg, &route), route.iter().map(penalty).sum());
        self.put(leg, route, cost, penalty);
        Some(())
    }

    /// Puts each lifted leg in its best place, unless that cannot end within `limit`. When
    /// activities move, a route through several places is kept: it is there for a reason that one
    /// place cannot meet.
    #[inline]
    pub(super) fn store_lifted(&mut self, limit: f64) -> Option<()> {
        let mut least_to_come: i64 =
            self.pending.lifted.iter().map(|&(leg, ..)| self.least_cost(leg)).sum();
        for index in 0..self.pending.lifted.len() {
            let leg = self.pending.lifted[index].0;
            least_to_come -= self.least_cost(leg);
            if self.span(leg).is_empty() {
                self.put(leg, Route::new(), self.route_cost(leg, &[]), 0.0);
            } else if self.pending.movers.is_empty()
                || self.pending.lifted[index].1.len() == 1
                || self.put_if_allowed(leg, self.pending.lifted[index].1.clone()).is_none()
            {
                let budget = limit - self.rise() - least_to_come as f64;
                let (stay, cost, penalty) = self.best_stay(leg, budget)?;
                self.put(leg, smallvec::smallvec![stay], cost, penalty);
            }
        }
        Some(())
    }

    /// The stay of least cost and penalty for a lifted leg, if they come to at most `budget`.
    /// Looks outwards from one end of the leg, and stops when the way out alone is too dear.
    #[inline]
    fn best_stay(&self, leg: usize, mut budget: f64) -> Option<(Stay, i64, f64)> {
        let (problem, site, state) = (self.problem, &self.problem.site, &self.legs[leg]);
        let ([from, to], least_cost) = (self.places_of(leg), self.least_cost(leg) as f64);
        let mut best = None;
        let mut consider = |place: Place, budget: &mut f64| {
            let stay = Stay::new(place, state.span);
            let travel = state.tariff.charge(site.haul(from, place) + site.haul(place, to));
            let cost = travel + problem.idle_cost(leg, state.to, &[stay]) * i64::from(state.count);
            if cost as f64 <= *budget {
                let penalty = self.constraints.penalty_change(self.usage(leg, stay));
                let total = cost as f64 + penalty + self.journey_penalty(leg, &[stay], 1);
                if total <= *budget {
                    (best, *budget) = (Some((stay, cost, penalty)), total.next_down());
                }
            }
        };
        if let Some(place) = problem.waiting_place(leg, from) {
            consider(place, &mut budget);
        }
        let heads = (leg as u32 ^ self.tie_break).wrapping_mul(0x9E37_79B9) >> 31 == 0;
        let outwards = to == site.anywhere() || (heads && from != site.anywhere());
        let domain = problem.depots_of(leg);
        for &depot in if outwards { site.depots_from(from) } else { site.depots_to(to) } {
            let depot = Place::from(depot);
            let near_part = if outwards { site.haul(from, depot) } else { site.haul(depot, to) };
            if budget < least_cost.max(state.tariff.charge(near_part) as f64) {
                break;
            } else if domain.allows(depot) {
                consider(depot, &mut budget);
            }
        }
        best
    }

    /// What relinking would add if every depot had room; no bound where it may also save a penalty.
    #[inline]
    pub(super) fn least_relink_rise(&self, [a, b]: [usize; 2]) -> i64 {
        let crossed = |leg: usize, other: usize| {
            let stored = self.span(leg).start < self.span(other).stop;
            let haul = self.problem.site.least_haul(
                self.places_of(leg)[0],
                self.places_of(other)[1],
                stored,
            );
            self.legs[leg].tariff.charge(haul) - self.legs[leg].cost
        };
        if self.is_violating(a) || self.is_violating(b) || self.has_named_unit([a, b]) {
            i64::MIN
        } else {
            crossed(a, b) + crossed(b, a)
        }
    }

    /// The penalties that a leg would save by leaving its places.
    #[inline]
    pub(crate) fn penalty_of_leg(&self, leg: usize) -> f64 {
        let relief =
            |&stay: &Stay| -self.constraints.penalty_change(self.usage(leg, stay).removed());
        self.routes[leg].iter().map(relief).sum::<f64>() + self.journey_penalty_of(leg)
    }

    /// Whether a leg has a part in a violation.
    #[inline]
    pub(crate) fn is_violating(&self, leg: usize) -> bool {
        self.penalty_of_leg(leg) > 0.0
    }

    /// From the first to the last period in which one of a leg's stays has a part in one.
    pub(crate) fn violating_part(&self, leg: usize) -> Option<Span> {
        self.routes[leg].iter().find_map(|stay| {
            let during = |period| Stay::new(stay.place(), Span::new(period, period + 1));
            let violates = |&period: &u32| {
                self.constraints.penalty_change(self.usage(leg, during(period)).removed()) < 0.0
            };
            let periods = || (stay.span.start..stay.span.stop).filter(violates);
            Some(Span::new(periods().next()?, periods().next_back()? + 1))
        })
    }

    /// For two lifted legs. Returns the change in the penalties of the legs that follow them.
    pub(super) fn swap_ends(&mut self, [a, b]: [usize; 2]) -> f64 {
        let (first, second) = (self.ends[a], self.ends[b]);
        self.set_end(a, second);
        self.set_end(b, first);
        if self.has_named_unit([a, b]) { self.pass_unit_on(a) + self.pass_unit_on(b) } else { 0.0 }
    }

    /// Lets `leg` end as the leg `end` does in the problem.
    pub(super) fn set_end(&mut self, leg: usize, end: u32) {
        self.ends[leg] = end;
        self.legs[leg].to = self.problem.legs[end as usize].to;
        self.legs[leg].span.stop = self.problem.legs[end as usize].span.stop;
        if let Some(entry) = self.end_entries[end as usize] {
            self.incident[entry as usize] = leg as u32;
        }
    }
}
