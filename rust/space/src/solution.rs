//! A solution as plain data, to keep and to hand over.

use smallvec::SmallVec;

use crate::rules::Journey;
use crate::{Place, Problem, Span};

/// Some periods that something spends in one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stay {
    place: u32,
    /// When.
    pub span: Span,
}

impl Stay {
    /// A stay in `place`.
    #[inline]
    pub fn new(place: Place, span: Span) -> Self {
        Self { place: place as u32, span }
    }

    /// Where.
    #[inline]
    pub fn place(self) -> Place {
        self.place as Place
    }
}

/// The stays that fill a leg's idle periods, in order: more than one only with idle moves.
pub type Route = SmallVec<[Stay; 2]>;

/// A solution, or part of one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    /// By activity; `None` is left open.
    pub workspaces: Vec<Option<Place>>,
    /// For each leg, the leg of the [`Problem`] whose end it has.
    pub ends: Vec<u32>,
    /// By leg; an empty one for a leg that has idle periods is left open.
    pub routes: Vec<Route>,
}

impl Solution {
    /// Nothing placed, and pools served in order.
    pub fn open(problem: &Problem) -> Self {
        Self {
            workspaces: vec![None; problem.activities.len()],
            ends: (0..problem.legs.len() as u32).collect(),
            routes: vec![Route::new(); problem.legs.len()],
        }
    }

    /// The idle periods of a leg.
    pub fn span(&self, problem: &Problem, leg: usize) -> Span {
        let end = &problem.legs[self.ends[leg] as usize];
        Span::new(problem.legs[leg].span.start, end.span.stop)
    }

    /// Where an anchor is. An activity must have been placed.
    pub(crate) fn place(&self, anchor: u32) -> Place {
        match self.workspaces.get(anchor as usize) {
            Some(workspace) => workspace.expect("the activity is placed"),
            None => anchor as usize - self.workspaces.len(),
        }
    }

    /// Where a leg begins and ends.
    pub(crate) fn places_of(&self, problem: &Problem, leg: usize) -> [Place; 2] {
        [problem.legs[leg].from, problem.legs[self.ends[leg] as usize].to].map(|at| self.place(at))
    }

    /// What a whole solution costs.
    pub fn cost(&self, problem: &Problem) -> i64 {
        let place_cost = |at: usize| problem.place_costs_of(at)[self.place(at as u32)];
        let of_activities: i64 = (0..self.workspaces.len()).map(place_cost).sum();
        of_activities + (0..self.ends.len()).map(|leg| self.leg_cost(problem, leg)).sum::<i64>()
    }

    pub(crate) fn leg_cost(&self, problem: &Problem, leg: usize) -> i64 {
        let (route, to) = (&self.routes[leg], problem.legs[self.ends[leg] as usize].to);
        let tariff = problem.resource_of(leg).tariff;
        tariff.along(&problem.site, self.places_of(problem, leg), route)
            + problem.idle_cost(leg, to, route)
    }

    /// The journey of a leg whose unit has no pins, `count` times.
    pub(crate) fn journey(&self, problem: &Problem, leg: usize, count: i32) -> Journey<'_> {
        let (ends, span) = (self.places_of(problem, leg), self.span(problem, leg));
        Journey { ends, span, route: &self.routes[leg], held_until: span.stop, unit: None, count }
    }

    /// Whether a leg goes the same way as the one before it, and has the end after that one's.
    pub(crate) fn follows_previous(&self, problem: &Problem, leg: usize) -> bool {
        let end = self.ends[leg] as usize;
        leg > 0
            && self.ends[leg - 1] + 1 == self.ends[leg]
            && problem.legs[leg - 1].starts_like(&problem.legs[leg])
            && problem.legs[end - 1].ends_like(&problem.legs[end])
            && self.routes[leg - 1] == self.routes[leg]
    }
}

/// `route` with the periods of `stay` spent in its place.
pub(crate) fn overlay(route: &[Stay], stay: Stay) -> Route {
    let part = |old: &Stay, span| Some(Stay::new(old.place(), old.span.overlap(span)?));
    let before = route.iter().filter_map(|old| part(old, Span::new(0, stay.span.start)));
    let after = route.iter().filter_map(|old| part(old, Span::new(stay.span.stop, u32::MAX)));
    let mut merged = Route::new();
    for next in before.chain([stay]).chain(after) {
        match merged.last_mut() {
            Some(last) if last.place == next.place => last.span.stop = next.span.stop,
            _ => merged.push(next),
        }
    }
    merged
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlay_splits_and_merges() {
        let stay = |depot, start, stop| Stay::new(depot, Span::new(start, stop));
        let split = overlay(&[stay(4, 0, 9)], stay(5, 2, 3));
        assert_eq!(split[..], [stay(4, 0, 2), stay(5, 2, 3), stay(4, 3, 9)]);
        assert_eq!(overlay(&split, stay(4, 1, 3))[..], [stay(4, 0, 9)]);
    }
}
