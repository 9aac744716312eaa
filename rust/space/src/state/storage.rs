//! The room left in each depot, and what it costs to take more than that.

use crate::{Place, Problem, Span, Stay};

/// A toll or fine that outweighs any cost, which makes its rule a hard one.
pub(crate) const PROHIBITIVE: f32 = 1e22;

#[derive(Clone, Debug)]
pub(crate) struct Storage {
    first_depot: Place,
    periods: usize,
    /// By depot and period; negative where it is overfull.
    room: Vec<i32>,
    /// The toll for each unit of size too many, by depot and period.
    prices: Vec<f32>,
}

impl Storage {
    pub fn new(problem: &Problem) -> Self {
        Self {
            first_depot: problem.site.depots().start,
            periods: problem.periods,
            room: problem.capacity.clone(),
            prices: vec![PROHIBITIVE; problem.capacity.len()],
        }
    }

    #[inline]
    pub fn occupy(&mut self, stay: Stay, size: i32) {
        let cells = self.cells(stay);
        self.room[cells].iter_mut().for_each(|room| *room -= size);
    }

    #[inline]
    pub fn vacate(&mut self, stay: Stay, size: i32) {
        self.occupy(stay, -size);
    }

    /// The least room in any period of a stay.
    #[inline]
    pub fn room(&self, stay: Stay) -> i32 {
        self.room[self.cells(stay)].iter().fold(i32::MAX, |least, &room| least.min(room))
    }

    /// What occupying would add to the tolls.
    #[inline]
    pub fn toll(&self, stay: Stay, size: i32) -> f64 {
        let cells = self.cells(stay);
        let tolls = self.room[cells.clone()].iter().zip(&self.prices[cells]);
        f64::from(
            tolls.map(|(&room, &price)| (size - room.clamp(0, size)) as f32 * price).sum::<f32>(),
        )
    }

    /// From the first to the last overfull period of a stay.
    pub fn overfull_part(&self, stay: Stay) -> Option<Span> {
        let room = &self.room[self.cells(stay)];
        let first = room.iter().position(|&room| room < 0)? as u32;
        let last = room.iter().rposition(|&room| room < 0)? as u32;
        Some(Span::new(stay.span.start + first, stay.span.start + last + 1))
    }

    pub fn is_overfull(&self) -> bool {
        self.room.iter().fold(0, |signs, &room| signs | room) < 0
    }

    /// Replaces each price in `span` by `revise(price, whether the depot is overfull then)`.
    pub fn revise_prices(&mut self, span: Span, revise: impl Fn(f32, bool) -> f32) {
        let row = self.periods.max(1);
        for (prices, room) in self.prices.chunks_mut(row).zip(self.room.chunks(row)) {
            for (price, &room) in prices[span.periods()].iter_mut().zip(&room[span.periods()]) {
                *price = revise(*price, room < 0);
            }
        }
    }

    pub fn copy_prices(&mut self, from: &Self, span: Span) {
        let row = self.periods.max(1);
        for (prices, theirs) in self.prices.chunks_mut(row).zip(from.prices.chunks(row)) {
            prices[span.periods()].copy_from_slice(&theirs[span.periods()]);
        }
    }

    #[inline]
    fn cells(&self, stay: Stay) -> std::ops::Range<usize> {
        stay.cells(self.first_depot, self.periods)
    }
}
