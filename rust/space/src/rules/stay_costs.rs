//! Costs and bans on one stay: where an activity or an idle unit may be, and what it pays there.

use crate::{Domain, Place, Problem, Resource, Solution, Span, Stay};

/// A solution to stay near. What activities pay for leaving it is in their place costs.
#[derive(Debug)]
pub struct EarlierPlan {
    /// The legs that it leaves open are free to choose.
    pub solution: Solution,
    /// The cost of each leg that departs from it.
    pub penalty: i64,
}

impl Problem {
    /// What an activity pays in each workspace.
    #[inline]
    pub(crate) fn place_costs_of(&self, activity: usize) -> &[i64] {
        &self.place_costs[self.activities[activity].place_costs as usize]
    }

    /// What one unit of a resource pays for an idle stay: rent x the length of its periods.
    #[inline]
    pub(crate) fn stay_cost(&self, resource: &Resource, stay: Stay) -> i64 {
        let Some(row) = resource.rents else { return 0 };
        let Span { start, stop } = stay.span;
        self.rents[row as usize][stay.place()]
            * (self.elapsed[stop as usize] - self.elapsed[start as usize])
    }

    /// What a leg's unit pays for its idle stays, beside travel, if it ends at the anchor `to`.
    #[inline]
    pub(crate) fn idle_cost(&self, leg: usize, to: u32, route: &[Stay]) -> i64 {
        if self.rents.is_empty() && self.earlier.is_none() {
            return 0;
        }
        let stays = route.iter().map(|&stay| self.stay_cost(self.resource_of(leg), stay));
        stays.sum::<i64>() + self.change_cost(leg, to, route)
    }

    fn change_cost(&self, leg: usize, to: u32, route: &[Stay]) -> i64 {
        let Some(EarlierPlan { solution: before, penalty }) = &self.earlier else { return 0 };
        let was_open = before.routes[leg].is_empty() && !before.span(self, leg).is_empty();
        let same_end = self.legs[before.ends[leg] as usize].to == to;
        let is_kept = was_open || (same_end && before.routes[leg][..] == *route);
        penalty * i64::from(!is_kept)
    }

    /// The workspaces that an activity may use.
    #[inline]
    pub fn workspaces_of(&self, activity: usize) -> &Domain {
        &self.domains[self.activities[activity].domain as usize]
    }

    /// The depots that a leg may use.
    #[inline]
    pub fn depots_of(&self, leg: usize) -> &Domain {
        &self.domains[self.legs[leg].domain as usize]
    }

    /// The place `source` that a leg leaves, if that is no depot and the leg may wait there.
    #[inline]
    pub(crate) fn waiting_place(&self, leg: usize, source: Place) -> Option<Place> {
        (self.legs[leg].may_wait && source < self.site.depots().start).then_some(source)
    }

    /// The places in which a leg that leaves `source` may begin its idle time.
    pub(crate) fn idle_places(&self, leg: usize, source: Place) -> impl Iterator<Item = Place> {
        let depots = self.depots_of(leg).places().iter().copied();
        self.waiting_place(leg, source).into_iter().chain(depots)
    }

    /// Whether a leg that leaves `source` may take this route.
    #[inline]
    pub(crate) fn allows_route(&self, leg: usize, source: Place, route: &[Stay]) -> bool {
        let waits =
            route.first().is_some_and(|at| Some(at.place()) == self.waiting_place(leg, source));
        route[usize::from(waits)..].iter().all(|stay| self.depots_of(leg).allows(stay.place()))
    }
}
