//! Conflicts: no period has a stay with one measure in one place, and another stay with a second
//! measure in a second place. A *side* is such a measure in such a place.
//!
//! violation = sum over pairs of stays of (amount on one side) x (amount on the opposite side)

use std::collections::BTreeMap;

use super::penalties::{Grid, PROHIBITIVE};
use super::{Constraint, PenaltyManager, Update, Usage};
use crate::{Place, Span};

/// The measure and the place of each of two sides, which may be the same.
#[derive(Clone, Copy, Debug)]
pub struct Conflict(pub [(usize, Place); 2]);

#[derive(Debug)]
struct Side {
    measure: usize,
    place: Place,
    opposite: Vec<usize>,
}

/// A problem's conflicts, with the sides in each place at hand.
#[derive(Debug)]
pub struct Conflicts {
    all: Vec<Conflict>,
    sides: Vec<Side>,
    by_place: Vec<Vec<usize>>,
}

impl Conflicts {
    /// For a site with this many places.
    pub fn new(all: Vec<Conflict>, places: usize) -> Self {
        let (mut sides, mut numbers) = (Vec::new(), BTreeMap::new());
        let mut by_place = vec![Vec::new(); if all.is_empty() { 0 } else { places }];
        for Conflict(pair) in &all {
            let [first, second] = pair.map(|(measure, place)| {
                *numbers.entry((measure, place)).or_insert_with(|| {
                    by_place[place].push(sides.len());
                    sides.push(Side { measure, place, opposite: Vec::new() });
                    sides.len() - 1
                })
            });
            sides[first].opposite.push(second);
            sides[second].opposite.extend((first != second).then_some(first));
        }
        Self { all, sides, by_place }
    }

    /// The conflicts, as they were given.
    pub fn all(&self) -> &[Conflict] {
        &self.all
    }

    /// Each side that a usage counts on, and the amount of one there.
    #[inline(always)]
    fn touched(&self, usage: Usage) -> impl Iterator<Item = (usize, i32)> {
        let sides = self.by_place.get(usage.stay.place()).map_or(&[][..], Vec::as_slice).iter();
        let amounts = sides.map(move |&side| (side, usage.amounts[self.sides[side].measure]));
        amounts.filter(|&(_, amount)| amount > 0)
    }

    /// The amount of one of a usage on any side.
    #[inline]
    fn amount_on(&self, side: usize, usage: Usage) -> i32 {
        let Side { measure, place, .. } = self.sides[side];
        if place == usage.stay.place() { usage.amounts[measure] } else { 0 }
    }
}

/// What a solution has on each side.
#[derive(Clone, Debug)]
pub(crate) struct ConflictCounts<'p> {
    conflicts: &'p Conflicts,
    amounts: Grid<i32>,
    /// The part of a side's products with the opposite ones that pairs a stay with itself.
    own_products: Grid<i64>,
    /// A pair's weight is the sum of those of its sides.
    weights: Grid<f32>,
}

impl<'p> ConflictCounts<'p> {
    pub fn new(conflicts: &'p Conflicts, periods: usize) -> Self {
        let sides = conflicts.sides.len();
        Self {
            conflicts,
            amounts: Grid::filled(0, sides, periods),
            own_products: Grid::filled(0, sides, periods),
            weights: Grid::filled(PROHIBITIVE, sides, periods),
        }
    }

    fn is_violated_at(&self, side: usize, period: usize) -> bool {
        let amount = |side| i64::from(self.amounts.at(side, period));
        let opposite = || self.conflicts.sides[side].opposite.iter().map(|&other| amount(other));
        amount(side) > 0
            && amount(side) * opposite().sum::<i64>() > self.own_products.at(side, period)
    }
}

impl Constraint for ConflictCounts<'_> {
    #[inline(always)]
    fn add(&mut self, usage: Usage) {
        let (conflicts, span) = (self.conflicts, usage.stay.span);
        for (side, amount) in conflicts.touched(usage) {
            self.amounts
                .get_mut(side, span)
                .iter_mut()
                .for_each(|sum| *sum += amount * usage.count);
            let own =
                conflicts.sides[side].opposite.iter().map(|&at| conflicts.amount_on(at, usage));
            let product = own.map(i64::from).sum::<i64>() * i64::from(amount * usage.count);
            if product != 0 {
                self.own_products.get_mut(side, span).iter_mut().for_each(|sum| *sum += product);
            }
        }
    }

    #[inline(always)]
    fn penalty_change(&self, usage: Usage) -> f64 {
        let (span, mut change) = (usage.stay.span, 0.0);
        for (side, amount) in self.conflicts.touched(usage) {
            for &other in &self.conflicts.sides[side].opposite {
                // The k-th that is added also meets the k - 1 before it, and none meets itself.
                let own =
                    self.conflicts.amount_on(other, usage) as f32 * (usage.count - 1) as f32 / 2.0;
                let weights =
                    self.weights.get(side, span).iter().zip(self.weights.get(other, span));
                let met = self.amounts.get(other, span).iter().map(|&total| total as f32 + own);
                let price: f32 = met.zip(weights).map(|(met, (a, b))| met * (a + b)).sum();
                change += f64::from(amount * usage.count) * f64::from(price);
            }
        }
        change
    }

    #[inline(always)]
    fn spare(&self, usage: Usage) -> i32 {
        let touched = self.conflicts.touched(usage);
        let opposite = touched.flat_map(|(side, _)| &self.conflicts.sides[side].opposite);
        let spare = opposite.map(|&other| match self.amounts.get(other, usage.stay.span) {
            amounts if amounts.iter().any(|&amount| amount > 0) => 0,
            _ if self.conflicts.amount_on(other, usage) > 0 => 1,
            _ => i32::MAX,
        });
        spare.min().unwrap_or(i32::MAX)
    }

    fn is_violated(&self) -> bool {
        let sides = 0..self.conflicts.sides.len();
        sides
            .into_iter()
            .any(|side| (0..self.amounts.periods).any(|at| self.is_violated_at(side, at)))
    }

    fn update_weights(&mut self, span: Span, manager: &PenaltyManager, update: Update) {
        let mut violations = Vec::new();
        for (side, &Side { measure, .. }) in self.conflicts.sides.iter().enumerate() {
            violations.extend(span.periods().map(|period| self.is_violated_at(side, period)));
            update.apply(
                self.weights.get_mut(side, span),
                violations.drain(..),
                manager.least[measure],
            );
        }
    }

    fn copy_weights(&mut self, from: &Self, span: Span) {
        self.weights.copy_span(&from.weights, span);
    }
}
