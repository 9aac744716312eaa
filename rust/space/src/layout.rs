//! A solution as plain data, to keep and to hand over.

use std::ops::Range;

use smallvec::SmallVec;

use crate::{Place, Problem, Span};

/// Some periods that a unit spends in one depot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stay {
    depot: u32,
    /// When.
    pub span: Span,
}

impl Stay {
    /// A stay in `depot`.
    #[inline]
    pub fn new(depot: Place, span: Span) -> Self {
        Self { depot: depot as u32, span }
    }

    /// Where.
    #[inline]
    pub fn depot(self) -> Place {
        self.depot as Place
    }

    /// Its entries in a table with a row of `periods` for each depot.
    #[inline]
    pub(crate) fn cells(self, first_depot: Place, periods: usize) -> Range<usize> {
        let row = (self.depot() - first_depot) * periods;
        row + self.span.start as usize..row + self.span.stop as usize
    }
}

/// The stays that fill a leg's idle periods, in order: more than one only with idle moves.
pub type Route = SmallVec<[Stay; 2]>;

/// A solution, or part of one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    /// By activity; `None` is left open.
    pub workspaces: Vec<Option<Place>>,
    /// For each leg, the leg of the [`Problem`] whose end it has.
    pub ends: Vec<u32>,
    /// By leg; an empty one for a leg that has idle periods is left open.
    pub routes: Vec<Route>,
}

impl Layout {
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
}

/// `route` with the periods of `stay` spent in its depot.
pub(crate) fn overlay(route: &[Stay], stay: Stay) -> Route {
    let part = |old: &Stay, span| Some(Stay::new(old.depot(), old.span.overlap(span)?));
    let before = route.iter().filter_map(|old| part(old, Span::new(0, stay.span.start)));
    let after = route.iter().filter_map(|old| part(old, Span::new(stay.span.stop, u32::MAX)));
    let mut merged = Route::new();
    for next in before.chain([stay]).chain(after) {
        match merged.last_mut() {
            Some(last) if last.depot == next.depot => last.span.stop = next.span.stop,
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
