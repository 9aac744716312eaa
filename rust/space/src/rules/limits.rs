//! Limits: in each period, the amounts of a measure in a group of places have a ceiling.
//!
//! violation(limit, period) = max(0, total amount - ceiling)

use dsap_search::Random;
use smallvec::SmallVec;

use super::penalties::{Grid, PROHIBITIVE};
use super::{Constraint, PenaltyManager, Update, Usage};
use crate::{Place, Span};

/// One limit, as it is stated.
#[derive(Clone, Debug)]
pub struct Limit {
    /// An index of [`crate::Amounts`].
    pub measure: usize,
    /// The places whose amounts are added up.
    pub places: Vec<Place>,
    /// By period.
    pub ceiling: Vec<i32>,
}

/// A problem's limits, with those of each place at hand.
#[derive(Debug)]
pub struct Limits {
    all: Vec<Limit>,
    /// By place: the number and the measure of each.
    by_place: Vec<SmallVec<[(u32, u32); 2]>>,
}

impl Limits {
    /// For a site with this many places.
    pub fn new(all: Vec<Limit>, places: usize) -> Self {
        let mut by_place = vec![SmallVec::new(); places];
        for (number, limit) in (0..).zip(&all) {
            limit.places.iter().for_each(|&at| by_place[at].push((number, limit.measure as u32)));
        }
        Self { all, by_place }
    }

    /// The limits, in the order of their numbers.
    pub fn all(&self) -> &[Limit] {
        &self.all
    }

    /// The number of each limit that a usage counts against, and the amount of one in it.
    #[inline(always)]
    pub(crate) fn touched(&self, usage: Usage) -> impl Iterator<Item = (usize, i32)> {
        let limits = self.by_place[usage.stay.place()].iter();
        limits.map(move |&(limit, measure)| (limit as usize, usage.amounts[measure as usize]))
    }
}

/// The room that a solution leaves under each limit.
#[derive(Clone, Debug)]
pub(crate) struct Occupancy<'p> {
    limits: &'p Limits,
    /// Negative where the limit is violated.
    room: Grid<i32>,
    weights: Grid<f32>,
}

impl<'p> Occupancy<'p> {
    pub fn new(limits: &'p Limits, periods: usize) -> Self {
        let values = limits.all.iter().flat_map(|limit| &limit.ceiling).copied().collect();
        let weights = Grid::filled(PROHIBITIVE, limits.all.len(), periods);
        Self { limits, room: Grid { values, periods }, weights }
    }

    /// One of the measures that have a limit in a place, if any has.
    pub fn draw_measure(&self, place: Place, random: &mut Random) -> Option<usize> {
        let limits = &self.limits.by_place[place];
        (!limits.is_empty()).then(|| random.pick(limits).1 as usize)
    }

    /// The least room for a measure in a place during `span`.
    pub fn room(&self, place: Place, measure: usize, span: Span) -> i32 {
        let limits = self.limits.by_place[place].iter().filter(|at| at.1 as usize == measure);
        limits
            .flat_map(|&(limit, _)| self.room.get(limit as usize, span))
            .fold(i32::MAX, |a, &b| a.min(b))
    }
}

impl Constraint for Occupancy<'_> {
    #[inline(always)]
    fn add(&mut self, usage: Usage) {
        for (limit, amount) in self.limits.touched(usage) {
            let room = self.room.get_mut(limit, usage.stay.span);
            room.iter_mut().for_each(|room| *room -= amount * usage.count);
        }
    }

    #[inline(always)]
    fn penalty_change(&self, usage: Usage) -> f64 {
        let (span, mut change) = (usage.stay.span, 0.0);
        for (limit, amount) in self.limits.touched(usage) {
            let added = amount * usage.count;
            for (&room, weight) in
                self.room.get(limit, span).iter().zip(self.weights.get(limit, span))
            {
                change += (room.min(0) - (room - added).min(0)) as f32 * weight;
            }
        }
        change.into()
    }

    #[inline(always)]
    fn spare(&self, usage: Usage) -> i32 {
        let mut spare = i32::MAX;
        for (limit, amount) in self.limits.touched(usage).filter(|&(_, amount)| amount > 0) {
            let room =
                self.room.get(limit, usage.stay.span).iter().fold(i32::MAX, |a, &b| a.min(b));
            spare = spare.min(if amount == 1 { room } else { room.div_euclid(amount) });
        }
        spare
    }

    fn is_violated(&self) -> bool {
        self.room.values.iter().fold(0, |signs, &room| signs | room) < 0
    }

    fn update_weights(&mut self, span: Span, manager: &PenaltyManager, update: Update) {
        for (row, limit) in self.limits.all.iter().enumerate() {
            let violations = self.room.get(row, span).iter().map(|&room| room < 0);
            update.apply(self.weights.get_mut(row, span), violations, manager.least[limit.measure]);
        }
    }

    fn copy_weights(&mut self, from: &Self, span: Span) {
        self.weights.copy_span(&from.weights, span);
    }
}
