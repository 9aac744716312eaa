//! The weights of all violations.
//!
//! A weight rises while its rule is violated and sinks while it is kept, so a search can cross
//! infeasible ground and still end on feasible ground.

use std::ops::Range;

use crate::Span;

/// A weight that outweighs any cost, which makes its rule a hard one.
pub(super) const PROHIBITIVE: f32 = 1e22;
/// The ratio of the greatest weight to the least.
const RANGE: f32 = 1e6;

/// The factors on a weight whose rule is violated, and on one whose rule is kept.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Update {
    pub violated: f32,
    pub kept: f32,
}

impl Update {
    /// Every weight goes to its least.
    pub const RESET: Self = Self { violated: 0.0, kept: 0.0 };

    /// The next value of a weight that may not fall below `least`.
    #[inline]
    pub fn next(self, weight: f32, is_violated: bool, least: f32) -> f32 {
        let factor = if is_violated { self.violated } else { self.kept };
        (weight * factor).clamp(least, least * RANGE)
    }

    /// Updates some weights, given whether the rule of each is violated.
    #[inline]
    pub(super) fn apply(
        self,
        weights: &mut [f32],
        violations: impl Iterator<Item = bool>,
        least: f32,
    ) {
        for (weight, is_violated) in weights.iter_mut().zip(violations) {
            *weight = self.next(*weight, is_violated, least);
        }
    }
}

/// Knows the least weight of each violation, which is in the instance's units of cost.
#[derive(Clone, Debug)]
pub(crate) struct PenaltyManager {
    /// By measure: for an amount of 1 too much in one period.
    pub least: Vec<f32>,
    /// For an activity outside its workspaces.
    pub least_for_ban: f32,
    /// For one move too many.
    pub least_for_move: f32,
    /// For one period away from a pin.
    pub least_for_pin: f32,
}

impl PenaltyManager {
    /// One that allows no violation once it has [`Update::RESET`] the weights.
    pub fn prohibitive(measures: usize) -> Self {
        Self {
            least: vec![PROHIBITIVE; measures],
            least_for_ban: PROHIBITIVE,
            least_for_move: PROHIBITIVE,
            least_for_pin: PROHIBITIVE,
        }
    }
}

/// A value for each row and period.
#[derive(Clone, Debug)]
pub(super) struct Grid<T> {
    pub values: Vec<T>,
    pub periods: usize,
}

impl<T: Copy> Grid<T> {
    pub fn filled(value: T, rows: usize, periods: usize) -> Self {
        Self { values: vec![value; rows * periods], periods }
    }

    #[inline]
    pub fn at(&self, row: usize, period: usize) -> T {
        self.values[row * self.periods + period]
    }

    #[inline(always)]
    pub fn get(&self, row: usize, span: Span) -> &[T] {
        &self.values[self.cells(row, span)]
    }

    #[inline(always)]
    pub fn get_mut(&mut self, row: usize, span: Span) -> &mut [T] {
        let cells = self.cells(row, span);
        &mut self.values[cells]
    }

    /// Takes over the periods `span` of every row.
    pub fn copy_span(&mut self, from: &Self, span: Span) {
        for row in 0..self.values.len() / self.periods.max(1) {
            self.get_mut(row, span).copy_from_slice(from.get(row, span));
        }
    }

    #[inline(always)]
    fn cells(&self, row: usize, span: Span) -> Range<usize> {
        row * self.periods + span.start as usize..row * self.periods + span.stop as usize
    }
}
