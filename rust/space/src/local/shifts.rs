//! The moves of idle resources: M4 to M8, the column move, and trades within a pool.

use super::neighbourhood::Scan;
use crate::{Move, Place, Shift, Span, State, Stay};

impl<V: FnMut(&mut State, Move) -> f64> Scan<'_, '_, V> {
    pub(super) fn trade_for_a_period(&mut self) {
        let (problem, control) = (self.state.problem(), self.control);
        for period in (0..problem.horizon().stop).take_while(|_| !control.is_over()) {
            let legs = 0..problem.legs.len();
            let idle: Vec<_> =
                legs.filter_map(|leg| for_a_period(self.state, leg, period)).collect();
            for (index, &first) in idle.iter().enumerate().take_while(|_| !control.is_over()) {
                idle[index + 1..].iter().for_each(|&second| self.trade(first, second));
            }
        }
    }

    pub(super) fn relocate_for_a_period(&mut self) {
        let (problem, control) = (self.state.problem(), self.control);
        for leg in (0..problem.legs.len()).take_while(|_| !control.is_over()) {
            for period in self.state.span(leg).periods() {
                if let Some(held) = for_a_period(self.state, leg, period as u32) {
                    self.relocate(held);
                }
            }
        }
    }

    pub(super) fn trade_depots(&mut self) {
        let (mut stays, control) = (stays(self.state), self.control);
        stays.sort_by_key(|held| held.stay.span.start);
        for (index, &first) in stays.iter().enumerate().take_while(|_| !control.is_over()) {
            let overlapping = stays[index + 1..]
                .iter()
                .take_while(|other| other.stay.span.start < first.stay.span.stop);
            overlapping.for_each(|&second| self.trade(first, second));
        }
    }

    pub(super) fn relocate_idle(&mut self) {
        let control = self.control;
        for held in stays(self.state).into_iter().take_while(|_| !control.is_over()) {
            self.relocate(held);
        }
    }

    pub(super) fn trade_with_several(&mut self) {
        let (problem, control) = (self.state.problem(), self.control);
        let group = |held: &Shift| (problem.legs[held.leg].resource, held.stay.depot());
        let mut stays = stays(self.state);
        stays.sort_by_key(|held| (group(held), held.stay.span.start));
        let groups: Vec<_> =
            stays.chunk_by(|a, b| group(a) == group(b)).filter(|group| group.len() > 1).collect();
        let mut shifts = Vec::new();
        for &first in stays.iter().take_while(|_| !control.is_over()) {
            let Span { start, stop } = first.stay.span;
            for group in groups.iter().filter(|group| group[0].stay.depot() != first.stay.depot()) {
                shifts.clear();
                // A pool's stays overlap; those taken follow one another, as one unit's would.
                let mut free_from = 0;
                for &held in group.iter().take_while(|held| held.stay.span.start < stop) {
                    if held.stay.span.stop > start && held.stay.span.start >= free_from {
                        free_from = held.stay.span.stop;
                        shifts.extend(redirect(self.state, held, first.stay.depot()));
                    }
                }
                if shifts.len() > 1
                    && let Some(there) = redirect(self.state, first, group[0].stay.depot())
                {
                    shifts.push(there);
                    shifts.sort_unstable_by_key(|shift| shift.leg);
                    self.offer_shifts(&shifts);
                }
            }
        }
    }

    pub(super) fn trade_columns(&mut self) {
        let (problem, control) = (self.state.problem(), self.control);
        let mut contents = stays_by_depot(self.state);
        let mut shifts = Vec::new();
        let pairs = problem.site.workspaces().flat_map(|a| (0..a).map(move |b| [a, b]));
        for workspaces in pairs.take_while(|_| !control.is_over()) {
            shifts.clear();
            if let [Some(a), Some(b)] = workspaces.map(|w| problem.site.nearest_depot(w))
                && a != b
            {
                for (from, to) in [(a, b), (b, a)] {
                    let held = contents[from].iter();
                    shifts.extend(held.filter_map(|&held| redirect(self.state, held, to)));
                }
                shifts.sort_unstable_by_key(|shift| shift.leg);
            }
            let before = self.state.cost();
            self.offer(Move::Exchange(self.state.exchange(workspaces, problem.horizon()), &shifts));
            if self.state.cost() != before {
                contents = stays_by_depot(self.state);
            }
        }
    }

    pub(super) fn relink_pools(&mut self) {
        let (problem, control) = (self.state.problem(), self.control);
        let pools = problem.resources.iter().filter(|resource| resource.units > 1);
        for leg in pools.flat_map(|pool| pool.legs.clone()).take_while(|_| !control.is_over()) {
            for partner in self.state.later_partners(leg) {
                if self.state.can_relink([leg, partner]) {
                    self.offer(Move::Relink([leg, partner]));
                }
            }
        }
    }

    fn relocate(&mut self, held: Shift) {
        for &depot in self.state.problem().depots_of(held.leg).places() {
            if -self.most_gain(held.leg) <= self.limit
                && let Some(shift) = redirect(self.state, held, depot)
            {
                self.offer_shifts(&[shift]);
            }
        }
    }

    #[inline]
    fn trade(&mut self, first: Shift, second: Shift) {
        if -self.most_gain(first.leg) - self.most_gain(second.leg) <= self.limit
            && let Some(there) = redirect(self.state, first, second.stay.depot())
            && let Some(back) = redirect(self.state, second, first.stay.depot())
        {
            self.offer_shifts(&[there, back]);
        }
    }

    #[inline]
    fn most_gain(&self, leg: usize) -> f64 {
        self.state.detour(leg).max(0) as f64
    }

    /// Shifts of whole legs are priced first, since most fail on that without touching storage.
    #[inline]
    fn offer_shifts(&mut self, shifts: &[Shift]) {
        let state = &*self.state;
        let rise = |&Shift { leg, stay }: &Shift| {
            (stay.span == state.span(leg))
                .then(|| state.route_cost(leg, &[stay]) - state.leg_cost(leg))
        };
        if shifts.iter().map(rise).sum::<Option<i64>>().is_none_or(|sum| sum as f64 <= self.limit) {
            self.offer(Move::Shift(shifts));
        }
    }
}

/// Where a leg is in a period, if it is idle then and may be moved for that period alone.
pub(super) fn for_a_period(state: &State, leg: usize, period: u32) -> Option<Shift> {
    let span = Span::new(period, period + 1);
    let stay = state.route(leg).iter().find(|stay| stay.span.covers(span))?;
    let may_move = state.problem().idle_moves || stay.span == span;
    may_move.then_some(Shift { leg, stay: Stay::new(stay.depot(), span) })
}

/// The shift of a stay to another depot, if the leg still has that stay and may go there.
#[inline]
pub(super) fn redirect(state: &State, Shift { leg, stay }: Shift, depot: Place) -> Option<Shift> {
    let holds = |held: &Stay| held.depot() == stay.depot() && held.span.covers(stay.span);
    let possible = depot != stay.depot()
        && state.route(leg).iter().any(holds)
        && state.problem().depots_of(leg).allows(depot);
    possible.then_some(Shift { leg, stay: Stay::new(depot, stay.span) })
}

fn stays(state: &State) -> Vec<Shift> {
    (0..state.problem().legs.len())
        .flat_map(|leg| state.route(leg).iter().map(move |&stay| Shift { leg, stay }))
        .collect()
}

fn stays_by_depot(state: &State) -> Vec<Vec<Shift>> {
    let mut contents = vec![Vec::new(); state.problem().site.anywhere()];
    stays(state).into_iter().for_each(|held| contents[held.stay.depot()].push(held));
    contents
}
