//! Pricing legs, storing them, and exchanging their ends within a pool.

use std::ops::Range;

use super::{Shift, State};
use crate::layout::overlay;
use crate::{Place, Route, Stay};

impl State<'_> {
    /// What a leg costs now.
    #[inline]
    pub fn leg_cost(&self, leg: usize) -> i64 {
        self.trips[leg].cost
    }

    /// What a leg would cost if it could use any depot.
    #[inline]
    pub fn least_cost(&self, leg: usize) -> i64 {
        let ([from, to], trip) = (self.places_of(leg), &self.trips[leg]);
        trip.tariff.charge(self.problem.site.least_haul(from, to, !trip.span.is_empty()))
    }

    /// What a leg pays beyond its least cost.
    #[inline]
    pub fn detour(&self, leg: usize) -> i64 {
        self.leg_cost(leg) - self.least_cost(leg)
    }

    /// What a leg would cost on `route`.
    #[inline]
    pub(crate) fn route_cost(&self, leg: usize, route: &[Stay]) -> i64 {
        let ([mut at, to], tariff) = (self.places_of(leg), self.trips[leg].tariff);
        let mut cost = self.route_penalty(leg, route);
        for stay in route {
            cost += tariff.charge(self.problem.site.haul(at, stay.depot()));
            at = stay.depot();
        }
        cost + tariff.charge(self.problem.site.haul(at, to))
    }

    /// Where a leg begins and ends.
    #[inline]
    pub(crate) fn places_of(&self, leg: usize) -> [Place; 2] {
        self.anchors(leg).map(|anchor| self.place(anchor))
    }

    /// Whether each of two legs of one pool is free in time for the other's end.
    #[inline]
    pub fn can_relink(&self, [a, b]: [usize; 2]) -> bool {
        let (first, second) = (self.span(a), self.span(b));
        a != b && first.start <= second.stop && second.start <= first.stop
    }

    /// The later legs that [`Self::can_relink`] with `leg`.
    #[inline]
    pub fn later_partners(&self, leg: usize) -> Range<usize> {
        let later = &self.trips[leg + 1..self.problem.resource_of(leg).legs.end];
        let stop = self.span(leg).stop;
        leg + 1..leg + 1 + later.partition_point(|other| other.span.start <= stop)
    }

    #[inline]
    fn route_penalty(&self, leg: usize, route: &[Stay]) -> i64 {
        let Some(precedent) = &self.problem.precedent else { return 0 };
        let before = &precedent.layout;
        let was_open = before.routes[leg].is_empty() && !before.span(self.problem, leg).is_empty();
        let same_end = self.problem.legs[before.ends[leg] as usize].to == self.trips[leg].to;
        let kept = was_open || (same_end && before.routes[leg][..] == *route);
        precedent.penalty * i64::from(!kept)
    }

    #[inline]
    pub(super) fn occupy(&mut self, leg: usize) {
        for &stay in &self.routes[leg] {
            self.storage.occupy(stay, self.trips[leg].size);
        }
    }

    #[inline]
    pub(super) fn vacate(&mut self, leg: usize) {
        for &stay in &self.routes[leg] {
            self.storage.vacate(stay, self.trips[leg].size);
        }
    }

    /// Takes a leg out of storage, and its cost and tolls off the pending move.
    #[inline]
    pub(super) fn lift(&mut self, leg: usize) {
        let (route, trip) = (std::mem::take(&mut self.routes[leg]), &self.trips[leg]);
        for &stay in &route {
            self.storage.vacate(stay, trip.size);
            self.pending.charges -= self.storage.toll(stay, trip.size);
        }
        self.pending.cost -= trip.cost;
        self.pending.lifted.push((leg, route, trip.cost));
    }

    /// Gives a lifted leg its route.
    #[inline]
    fn put(&mut self, leg: usize, route: Route, cost: i64, toll: f64) {
        (self.routes[leg], self.trips[leg].cost) = (route, cost);
        self.occupy(leg);
        self.pending.cost += cost;
        self.pending.charges += toll;
    }

    /// Lifts all the legs before any is put back, so that they can take each other's room.
    pub(super) fn shift(&mut self, shifts: &[Shift]) {
        let by_leg = || shifts.chunk_by(|a, b| a.leg == b.leg);
        by_leg().for_each(|shifts| self.lift(shifts[0].leg));
        for (index, shifts) in by_leg().enumerate() {
            let (leg, before, _) = &self.pending.lifted[index];
            let first = overlay(before, shifts[0].stay);
            let route = shifts[1..].iter().fold(first, |route, shift| overlay(&route, shift.stay));
            let toll =
                route.iter().map(|&stay| self.storage.toll(stay, self.trips[*leg].size)).sum();
            let cost = self.route_cost(*leg, &route);
            self.put(*leg, route, cost, toll);
        }
    }

    /// Puts each lifted leg in its best depot, unless that cannot end within `limit`.
    #[inline]
    pub(super) fn store_lifted(&mut self, limit: f64) -> Option<()> {
        let mut least_to_come: i64 =
            self.pending.lifted.iter().map(|&(leg, ..)| self.least_cost(leg)).sum();
        for index in 0..self.pending.lifted.len() {
            let leg = self.pending.lifted[index].0;
            least_to_come -= self.least_cost(leg);
            if self.span(leg).is_empty() {
                self.put(leg, Route::new(), self.route_cost(leg, &[]), 0.0);
            } else {
                let budget = limit - self.rise() - least_to_come as f64;
                let (stay, cost, toll) = self.best_stay(leg, budget)?;
                self.put(leg, smallvec::smallvec![stay], cost, toll);
            }
        }
        Some(())
    }

    /// The stay of least cost and toll for a lifted leg, if they come to at most `budget`.
    /// Looks outwards from one end of the leg, and stops when the way out alone is too dear.
    #[inline]
    fn best_stay(&self, leg: usize, mut budget: f64) -> Option<(Stay, i64, f64)> {
        let (site, trip, domain) =
            (&self.problem.site, &self.trips[leg], self.problem.depots_of(leg));
        let [from, to] = self.places_of(leg);
        let heads = (leg as u32 ^ self.salt).wrapping_mul(0x9E37_79B9) >> 31 == 0;
        let outwards = to == site.anywhere() || (heads && from != site.anywhere());
        let least_cost = self.least_cost(leg);
        let mut best = None;
        for &depot in if outwards { site.depots_from(from) } else { site.depots_to(to) } {
            let stay = Stay::new(depot.into(), trip.span);
            let (inward, onward) = (site.haul(from, stay.depot()), site.haul(stay.depot(), to));
            if trip.tariff.charge(if outwards { inward } else { onward }) as f64 > budget {
                break;
            }
            let cost = trip.tariff.charge(inward + onward) + self.route_penalty(leg, &[stay]);
            if cost as f64 > budget || !domain.allows(stay.depot()) {
                continue;
            }
            let toll = self.storage.toll(stay, trip.size);
            if cost as f64 + toll <= budget {
                best = Some((stay, cost, toll));
                budget = (cost as f64 + toll).next_down();
                if budget < least_cost as f64 {
                    break;
                }
            }
        }
        best
    }

    /// What relinking would add if every depot had room; no bound where it may also save a toll.
    #[inline]
    pub(super) fn least_relink_rise(&self, [a, b]: [usize; 2]) -> i64 {
        let crossed = |leg: usize, other: usize| {
            let stored = self.span(leg).start < self.span(other).stop;
            let haul = self.problem.site.least_haul(
                self.places_of(leg)[0],
                self.places_of(other)[1],
                stored,
            );
            self.trips[leg].tariff.charge(haul) - self.trips[leg].cost
        };
        if self.pays_toll(a) || self.pays_toll(b) {
            i64::MIN
        } else {
            crossed(a, b) + crossed(b, a)
        }
    }

    /// Whether a leg is in an overfull depot.
    #[inline]
    pub(crate) fn pays_toll(&self, leg: usize) -> bool {
        self.routes[leg].iter().any(|&stay| self.storage.room(stay) < 0)
    }

    pub(super) fn swap_ends(&mut self, [a, b]: [usize; 2]) {
        let (first, second) = (self.ends[a], self.ends[b]);
        self.set_end(a, second);
        self.set_end(b, first);
    }

    /// Lets `leg` end as the leg `end` does in the problem.
    pub(super) fn set_end(&mut self, leg: usize, end: u32) {
        self.ends[leg] = end;
        self.trips[leg].to = self.problem.legs[end as usize].to;
        self.trips[leg].span.stop = self.problem.legs[end as usize].span.stop;
        if let Some(tie) = self.end_ties[end as usize] {
            self.ties[tie as usize] = leg as u32;
        }
    }
}
