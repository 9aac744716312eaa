//! The moves of idle resources: M4 to M8, the column move, and trades within a pool.

use super::neighbourhood::Scan;
use crate::{Move, Place, Relocation, Span, State, Stay};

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
        let group = |held: &Relocation| (problem.legs[held.leg].resource, held.stay.place());
        let mut stays = stays(self.state);
        stays.sort_by_key(|held| (group(held), held.stay.span.start));
        let groups: Vec<_> =
            stays.chunk_by(|a, b| group(a) == group(b)).filter(|group| group.len() > 1).collect();
        let mut relocations = Vec::new();
        for &first in stays.iter().take_while(|_| !control.is_over()) {
            let Span { start, stop } = first.stay.span;
            for group in groups.iter().filter(|group| group[0].stay.place() != first.stay.place()) {
                relocations.clear();
                // A pool's stays overlap; those taken follow one another, as one unit's would.
                let mut free_from = 0;
                for &held in group.iter().take_while(|held| held.stay.span.start < stop) {
                    if held.stay.span.stop > start && held.stay.span.start >= free_from {
                        free_from = held.stay.span.stop;
                        relocations.extend(redirect(self.state, held, first.stay.place()));
                    }
                }
                if relocations.len() > 1
                    && let Some(there) = redirect(self.state, first, group[0].stay.place())
                {
                    relocations.push(there);
                    relocations.sort_unstable_by_key(|relocation| relocation.leg);
                    self.offer_relocations(&relocations);
                }
            }
        }
    }

    pub(super) fn trade_columns(&mut self) {
        let (problem, control) = (self.state.problem(), self.control);
        let mut contents = stays_by_depot(self.state);
        let mut relocations = Vec::new();
        let pairs = problem.site.workspaces().flat_map(|a| (0..a).map(move |b| [a, b]));
        for workspaces in pairs.take_while(|_| !control.is_over()) {
            relocations.clear();
            if let [Some(a), Some(b)] = workspaces.map(|w| problem.site.nearest_depot(w))
                && a != b
            {
                for (from, to) in [(a, b), (b, a)] {
                    let held = contents[from].iter();
                    relocations.extend(held.filter_map(|&held| redirect(self.state, held, to)));
                }
                relocations.sort_unstable_by_key(|relocation| relocation.leg);
            }
            let before = self.state.cost();
            self.offer(Move::Exchange(
                self.state.exchange(workspaces, problem.horizon()),
                &relocations,
            ));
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

    fn relocate(&mut self, held: Relocation) {
        for &depot in self.state.problem().depots_of(held.leg).places() {
            if -self.most_gain(held.leg) <= self.limit
                && let Some(relocation) = redirect(self.state, held, depot)
            {
                self.offer_relocations(&[relocation]);
            }
        }
    }

    #[inline]
    fn trade(&mut self, first: Relocation, second: Relocation) {
        if -self.most_gain(first.leg) - self.most_gain(second.leg) <= self.limit
            && let Some(there) = redirect(self.state, first, second.stay.place())
            && let Some(back) = redirect(self.state, second, first.stay.place())
        {
            self.offer_relocations(&[there, back]);
        }
    }

    #[inline]
    fn most_gain(&self, leg: usize) -> f64 {
        self.state.detour(leg).max(0) as f64
    }

    /// Relocations of whole legs are priced first, since most fail on that without touching storage.
    #[inline]
    fn offer_relocations(&mut self, relocations: &[Relocation]) {
        let state = &*self.state;
        let rise = |&Relocation { leg, stay }: &Relocation| {
            (stay.span == state.span(leg))
                .then(|| state.route_cost(leg, &[stay]) - state.leg_cost(leg))
        };
        if relocations
            .iter()
            .map(rise)
            .sum::<Option<i64>>()
            .is_none_or(|sum| sum as f64 <= self.limit)
        {
            self.offer(Move::Relocate(relocations));
        }
    }
}

/// Where a leg is in a period, if it is idle then and may be moved for that period alone.
pub(super) fn for_a_period(state: &State, leg: usize, period: u32) -> Option<Relocation> {
    let span = Span::new(period, period + 1);
    let stay = state.route(leg).iter().find(|stay| stay.span.covers(span))?;
    let may_move = state.problem().idle_moves || stay.span == span;
    may_move.then_some(Relocation { leg, stay: Stay::new(stay.place(), span) })
}

/// The relocation of a stay to another depot, if the leg still has that stay and may go there.
#[inline]
pub(super) fn redirect(
    state: &State,
    Relocation { leg, stay }: Relocation,
    depot: Place,
) -> Option<Relocation> {
    let holds = |held: &Stay| held.place() == stay.place() && held.span.covers(stay.span);
    let possible = depot != stay.place()
        && state.route(leg).iter().any(holds)
        && state.problem().depots_of(leg).allows(depot);
    possible.then_some(Relocation { leg, stay: Stay::new(depot, stay.span) })
}

fn stays(state: &State) -> Vec<Relocation> {
    (0..state.problem().legs.len())
        .flat_map(|leg| state.route(leg).iter().map(move |&stay| Relocation { leg, stay }))
        .collect()
}

fn stays_by_depot(state: &State) -> Vec<Vec<Relocation>> {
    let mut contents = vec![Vec::new(); state.problem().site.anywhere()];
    stays(state).into_iter().for_each(|held| contents[held.stay.place()].push(held));
    contents
}
