//! Costs on two stays: what a leg pays to get from each of its places to the next.
//!
//! cost(from, to) = cost per distance x distance(from, to) + cost per move, if from != to

use crate::{Haul, Place, Site, Stay};

/// What a resource pays to be moved.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tariff {
    /// For each unit of distance.
    pub per_distance: i64,
    /// For each move.
    pub per_move: i64,
}

impl Tariff {
    /// The cost of some moves that cover a distance.
    #[inline]
    pub(crate) fn cost(self, distance: i64, moves: i64) -> i64 {
        self.per_distance * distance + self.per_move * moves
    }

    /// The cost of a haul.
    #[inline]
    pub(crate) fn charge(self, haul: Haul) -> i64 {
        self.cost(haul.distance(), haul.moves())
    }

    /// The cost of going from one end to the other by way of each idle stay.
    #[inline]
    pub(crate) fn along(self, site: &Site, [mut at, to]: [Place; 2], route: &[Stay]) -> i64 {
        let mut cost = 0;
        for stay in route {
            cost += self.charge(site.haul(at, stay.place()));
            at = stay.place();
        }
        cost + self.charge(site.haul(at, to))
    }

    /// That of `count` units that travel together.
    pub(crate) fn times(self, count: i32) -> Self {
        let count = i64::from(count);
        Self { per_distance: self.per_distance * count, per_move: self.per_move * count }
    }
}
