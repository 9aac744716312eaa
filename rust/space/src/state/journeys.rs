//! Keeping the constraints on whole journeys up to date, and following pinned units by name.

use super::State;
use crate::Stay;
use crate::rules::{Constraint, Journey, missed_pins};

impl State<'_> {
    /// A leg as it would be on `route`, `sign` times.
    #[inline]
    pub(super) fn journey<'r>(&self, leg: usize, route: &'r [Stay], sign: i32) -> Journey<'r> {
        let state = &self.legs[leg];
        let held_until = self.successor(leg).map_or(state.span.stop, |next| self.span(next).start);
        let (ends, count) = (self.places_of(leg), sign * state.count);
        Journey { ends, span: state.span, route, held_until, unit: self.units[leg], count }
    }

    /// Adds a leg's journey to the constraints, or with a `sign` of -1 takes it back. Returns the
    /// change in penalty.
    #[inline]
    pub(super) fn add_journey(&mut self, leg: usize, sign: i32) -> f64 {
        if !self.has_journey(leg) {
            return 0.0;
        }
        let journey = self.journey(leg, &self.routes[leg], sign);
        let change = self.constraints.journey_penalty_change(journey);
        self.constraints.add_journey(journey);
        change
    }

    /// What adding a leg's journey on `route` would add to the penalties, `sign` times.
    #[inline]
    pub(super) fn journey_penalty(&self, leg: usize, route: &[Stay], sign: i32) -> f64 {
        if !self.has_journey(leg) {
            return 0.0;
        }
        self.constraints.journey_penalty_change(self.journey(leg, route, sign))
    }

    /// The penalties on a leg's journey, which moving either of its ends might save.
    #[inline]
    pub(crate) fn journey_penalty_of(&self, leg: usize) -> f64 {
        -self.journey_penalty(leg, &self.routes[leg], -1)
    }

    /// One of the pins that a leg misses, if it misses any.
    pub(crate) fn missed_pin(&self, leg: usize) -> Option<Stay> {
        self.units.get(leg)?.as_ref()?;
        let (pin, _) =
            missed_pins(&self.problem.pins, self.journey(leg, &self.routes[leg], 1)).next()?;
        Some(self.problem.pins[pin].stay)
    }

    /// The leg that a pinned unit makes before this one, or this one if it is the first.
    pub(crate) fn predecessor(&self, leg: usize) -> usize {
        let first = self.units[leg].map(|unit| unit as usize);
        let mut path = std::iter::successors(first, |&at| self.successor(at));
        path.find(|&at| self.successor(at) == Some(leg)).unwrap_or(leg)
    }

    /// Whether either of two legs is made by a unit that has pins.
    #[inline]
    pub(super) fn has_named_unit(&self, legs: [usize; 2]) -> bool {
        legs.iter().any(|&leg| self.units.get(leg).is_some_and(Option::is_some))
    }

    /// Marks the legs of each pinned unit.
    pub(super) fn name_pinned_units(&mut self) {
        for pin in &self.problem.pins {
            let mut next = Some(pin.unit as usize);
            while let Some(leg) = next {
                (self.units[leg], next) = (Some(pin.unit), self.successor(leg));
            }
        }
    }

    /// Passes a leg's unit on to all that follows it, once its end has changed. Returns the change
    /// in penalty.
    pub(super) fn pass_unit_on(&mut self, leg: usize) -> f64 {
        let (mut last, mut change) = (leg, 0.0);
        while let Some(next) = self.successor(last).filter(|&at| self.units[at] != self.units[leg])
        {
            change += self.add_journey(next, -1);
            self.units[next] = self.units[leg];
            change += self.add_journey(next, 1);
            last = next;
        }
        change
    }

    #[inline]
    fn has_journey(&self, leg: usize) -> bool {
        !self.units.is_empty() && !self.problem.resource_of(leg).is_flow
    }

    #[inline]
    fn successor(&self, leg: usize) -> Option<usize> {
        self.problem.legs[self.ends[leg] as usize].successor.map(|next| next as usize)
    }
}
