//! Conflicts: no period has some of one measure in one place, and some of another in another.
//!
//! violation(conflict, period) = amount on its first side x amount on its second side

use super::penalties::{Grid, PROHIBITIVE};
use super::{Constraint, PenaltyManager, Update, Usage};
use crate::{Place, Span};

/// The measure and the place of each of two sides. No stay counts on both.
#[derive(Clone, Copy, Debug)]
pub struct Conflict(pub [(usize, Place); 2]);

/// A problem's conflicts, with those of each place at hand.
#[derive(Debug)]
pub struct Conflicts {
    all: Vec<Conflict>,
    /// By place: each side, numbered `2 * conflict + side`, and its measure.
    by_place: Vec<Vec<(usize, usize)>>,
}

impl Conflicts {
    /// For a site with this many places.
    pub fn new(all: Vec<Conflict>, places: usize) -> Self {
        let mut by_place = vec![Vec::new(); if all.is_empty() { 0 } else { places }];
        for (side, &(measure, place)) in all.iter().flat_map(|conflict| &conflict.0).enumerate() {
            by_place[place].push((side, measure));
        }
        Self { all, by_place }
    }

    /// The conflicts, in the order of their numbers.
    pub fn all(&self) -> &[Conflict] {
        &self.all
    }

    /// Each side that a usage counts on, and its whole amount there.
    #[inline(always)]
    fn touched(&self, usage: Usage) -> impl Iterator<Item = (usize, i32)> {
        let sides = self.by_place.get(usage.stay.place()).map_or(&[][..], Vec::as_slice).iter();
        let amounts = sides.map(move |&(side, measure)| (side, usage.amounts[measure]));
        amounts.filter(|&(_, amount)| amount > 0)
    }
}

/// What a solution has on each side of each conflict.
#[derive(Clone, Debug)]
pub(crate) struct ConflictCounts<'p> {
    conflicts: &'p Conflicts,
    amounts: Grid<i32>,
    weights: Grid<f32>,
}

impl<'p> ConflictCounts<'p> {
    pub fn new(conflicts: &'p Conflicts, periods: usize) -> Self {
        let count = conflicts.all.len();
        let weights = Grid::filled(PROHIBITIVE, count, periods);
        Self { conflicts, amounts: Grid::filled(0, 2 * count, periods), weights }
    }
}

impl Constraint for ConflictCounts<'_> {
    #[inline(always)]
    fn add(&mut self, usage: Usage) {
        for (side, amount) in self.conflicts.touched(usage) {
            let totals = self.amounts.get_mut(side, usage.stay.span);
            totals.iter_mut().for_each(|total| *total += amount * usage.count);
        }
    }

    #[inline(always)]
    fn penalty_change(&self, usage: Usage) -> f64 {
        let (span, mut change) = (usage.stay.span, 0.0);
        for (side, amount) in self.conflicts.touched(usage) {
            let opposite = self.amounts.get(side ^ 1, span).iter();
            let prices = opposite.zip(self.weights.get(side / 2, span)).map(|(&a, w)| a as f32 * w);
            change += f64::from(amount * usage.count) * f64::from(prices.sum::<f32>());
        }
        change
    }

    #[inline(always)]
    fn spare(&self, usage: Usage) -> i32 {
        let is_opposed =
            |(side, _)| self.amounts.get(side ^ 1, usage.stay.span).iter().any(|&a| a > 0);
        if self.conflicts.touched(usage).any(is_opposed) { -1 } else { i32::MAX }
    }

    fn is_violated(&self) -> bool {
        let horizon = Span::new(0, self.amounts.periods as u32);
        (0..self.conflicts.all.len()).any(|row| violations(&self.amounts, row, horizon).any(|v| v))
    }

    fn update_weights(&mut self, span: Span, manager: &PenaltyManager, update: Update) {
        for (row, &Conflict([(measure, _), _])) in self.conflicts.all.iter().enumerate() {
            let weights = self.weights.get_mut(row, span);
            manager.update(measure, weights, violations(&self.amounts, row, span), update);
        }
    }

    fn copy_weights(&mut self, from: &Self, span: Span) {
        self.weights.copy_span(&from.weights, span);
    }
}

/// For each period of `span`, whether a conflict has something on both sides.
fn violations(amounts: &Grid<i32>, conflict: usize, span: Span) -> impl Iterator<Item = bool> {
    let [first, second] = [0, 1].map(|side| amounts.get(2 * conflict + side, span));
    first.iter().zip(second).map(|(&a, &b)| (a > 0) & (b > 0))
}
