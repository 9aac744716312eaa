//! Limits on moves: in each block of periods, only so many units go from or to a group of places.
//!
//! violation(limit, block) = max(0, moves that arrive in the block - ceiling)

use smallvec::SmallVec;

use super::penalties::PROHIBITIVE;
use super::{Constraint, Journey, PenaltyManager, Update};
use crate::Span;

/// One limit, such as a crane's lifts in a shift.
#[derive(Clone, Debug)]
pub struct MoveLimit {
    /// By place, whether a move from or to it counts.
    pub places: Vec<bool>,
    /// By period, with one more for arrivals after the horizon. They do not fall.
    pub blocks: Vec<u32>,
    /// By block.
    pub ceiling: Vec<i32>,
}

/// The moves that a solution leaves under each limit, by block.
#[derive(Clone, Debug)]
pub(crate) struct MoveCounts<'p> {
    limits: &'p [MoveLimit],
    room: Vec<Vec<i32>>,
    weights: Vec<Vec<f32>>,
}

impl<'p> MoveCounts<'p> {
    pub fn new(limits: &'p [MoveLimit]) -> Self {
        let room = limits.iter().map(|limit| limit.ceiling.clone()).collect();
        let weights = limits.iter().map(|limit| vec![PROHIBITIVE; limit.ceiling.len()]).collect();
        Self { limits, room, weights }
    }

    /// The limit and the block of each time that a journey counts.
    fn touched(&self, journey: Journey) -> SmallVec<[(usize, usize); 8]> {
        let mut touched = SmallVec::new();
        for ([from, to], period) in journey.moves() {
            for (number, limit) in self.limits.iter().enumerate() {
                if let (Some(&leaves), Some(&enters)) =
                    (limit.places.get(from), limit.places.get(to))
                    && (leaves || enters)
                {
                    touched.push((number, limit.blocks[period as usize] as usize));
                }
            }
        }
        touched
    }
}

impl Constraint for MoveCounts<'_> {
    fn add_journey(&mut self, journey: Journey) {
        for (limit, block) in self.touched(journey) {
            self.room[limit][block] -= journey.count;
        }
    }

    fn journey_penalty_change(&self, journey: Journey) -> f64 {
        let touched = self.touched(journey);
        let change = |(index, &(limit, block)): (usize, &(usize, usize))| {
            let earlier = touched[..index].iter().filter(|&&at| at == (limit, block)).count();
            let room = self.room[limit][block] - earlier as i32 * journey.count;
            f64::from(room.min(0) - (room - journey.count).min(0))
                * f64::from(self.weights[limit][block])
        };
        touched.iter().enumerate().map(change).sum()
    }

    fn is_violated(&self) -> bool {
        self.room.iter().flatten().any(|&room| room < 0)
    }

    /// Threads do not share out a problem that has these, so `span` is the whole horizon.
    fn update_weights(&mut self, _: Span, manager: &PenaltyManager, update: Update) {
        for (weights, room) in self.weights.iter_mut().zip(&self.room) {
            update.apply(weights, room.iter().map(|&room| room < 0), manager.least_for_move);
        }
    }

    fn copy_weights(&mut self, from: &Self, _: Span) {
        self.weights.clone_from(&from.weights);
    }
}
