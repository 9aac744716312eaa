//! Parts of the horizon that threads can change side by side.

use super::State;
use crate::Span;
use crate::rules::Constraint;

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
        self.leader(leg) == leg
            && self.window.covers(span)
            && (span.start < self.window.stop || ends_with_horizon)
    }

    /// A copy in which to change what lies inside `window`.
    pub(crate) fn part(&self, window: Span) -> Self {
        Self { window, ..self.clone() }
    }

    /// Takes over what was changed in parts whose windows do not overlap.
    pub(crate) fn join(&mut self, parts: &[Self]) {
        for part in parts {
            for activity in self.problem.activities_starting(part.window) {
                self.add_demands(activity, self.place(activity), -1);
                self.add_demands(activity, part.place(activity), 1);
                self.ban_weights[activity] = part.ban_weights[activity];
            }
            for leg in (0..self.legs.len()).filter(|&leg| part.owns(leg)) {
                self.occupy(leg, -1);
                self.set_end(leg, part.ends[leg]);
                self.routes[leg].clone_from(&part.routes[leg]);
                self.occupy(leg, 1);
            }
            self.constraints.copy_weights(&part.constraints, part.window);
        }
        self.placement =
            self.placement.joined(parts.iter().map(|part| (part.window, &part.placement)));
        self.price_afresh();
    }
}
