//! Parts of the horizon that threads can change side by side.

use super::{Roster, State};
use crate::Span;

impl State<'_> {
    /// The periods that moves must keep inside.
    #[inline]
    pub(crate) fn window(&self) -> Span {
        self.window
    }

    /// Whether a leg is this window's to change. Each leg has at most one owner.
    #[inline]
    pub(crate) fn owns(&self, leg: usize) -> bool {
        let span = self.span(leg);
        let ends_with_horizon = self.window.stop as usize == self.problem.periods;
        self.window.covers(span) && (span.start < self.window.stop || ends_with_horizon)
    }

    /// A copy in which to change what lies inside `window`.
    pub(crate) fn part(&self, window: Span) -> Self {
        Self { window, ..self.clone() }
    }

    /// Takes over what was changed in parts whose windows do not overlap.
    pub(crate) fn join(&mut self, parts: &[Self]) {
        for part in parts {
            for activity in self.problem.activities_starting(part.window) {
                self.places[activity] = part.places[activity];
                self.fines[activity] = part.fines[activity];
            }
            for leg in (0..self.trips.len()).filter(|&leg| part.owns(leg)) {
                self.vacate(leg);
                self.set_end(leg, part.ends[leg]);
                self.routes[leg].clone_from(&part.routes[leg]);
                self.occupy(leg);
            }
            self.storage.copy_prices(&part.storage, part.window);
        }
        self.roster = Roster::new(self.problem);
        self.book_and_price();
    }
}
