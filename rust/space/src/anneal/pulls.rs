//! What each activity's workspace costs it, as weighted rows of [`Ways`].

use std::ops::Range;

use super::ways::Ways;
use crate::{Place, State};

/// Pulls are summed in bunches, so that the loops' lengths are easier to predict.
const BUNCH: usize = 3;

/// A cost of an activity: `weight` times its workspace's value in the row of [`Ways`] that is
/// `square` plus the place of `anchor`.
#[derive(Clone, Copy, Debug, Default)]
struct Pull {
    anchor: u32,
    square: u32,
    weight: f32,
}

/// Where an activity's pulls are.
#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    first_bunch: u32,
    bunches: u32,
    /// Its first pulls are to this many anchors that it would like to be near.
    partners: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Pulls<'a> {
    ways: &'a Ways,
    /// The price of a workspace that is not allowed.
    fine: f32,
    slots: Vec<Slot>,
    bunches: Vec<[Pull; BUNCH]>,
    scratch: Vec<Pull>,
}

impl<'a> Pulls<'a> {
    /// The pulls on `activities`; the others have none.
    pub fn new(state: &State, activities: Range<usize>, ways: &'a Ways, fine: f32) -> Self {
        let problem = state.problem();
        let slots = vec![Slot::default(); problem.activities.len()];
        let mut pulls = Self { ways, fine, slots, bunches: Vec::new(), scratch: Vec::new() };
        for activity in activities {
            pulls.gather(state, activity);
            // Relinking can split pulls that were merged, so each has room for all it may get.
            let is_pooled = |leg: &&u32| problem.resource_of(**leg as usize).units > 1;
            let pooled = state.legs_at(activity).iter().filter(is_pooled).count();
            let (first, room) = (pulls.bunches.len(), pulls.scratch.len() + 2 * pooled);
            pulls.slots[activity].first_bunch = first as u32;
            pulls.bunches.resize(first + room.div_ceil(BUNCH), Default::default());
            pulls.store(activity);
        }
        pulls
    }

    pub fn fine(&self) -> f32 {
        self.fine
    }

    /// Reads an activity's legs again.
    pub fn refresh(&mut self, state: &State, activity: usize) {
        self.gather(state, activity);
        self.store(activity);
    }

    /// What an activity would pay more after a move, with the anchors at `places`.
    #[inline(always)]
    pub fn rise(&self, activity: usize, from: Place, to: Place, places: &[u16]) -> f32 {
        let (slot, mut rise) = (&self.slots[activity], 0.0);
        for bunch in &self.bunches[slot.first_bunch as usize..][..slot.bunches as usize] {
            let mut sum = 0.0;
            for pull in bunch {
                let row = pull.square as usize + usize::from(places[pull.anchor as usize]);
                sum += pull.weight * self.ways.rise(row, from, to);
            }
            rise += sum;
        }
        rise
    }

    /// How many anchors an activity would like to be near.
    #[inline(always)]
    pub fn partners(&self, activity: usize) -> usize {
        self.slots[activity].partners as usize
    }

    #[inline(always)]
    pub fn partner(&self, activity: usize, index: usize) -> usize {
        let first = self.slots[activity].first_bunch as usize;
        self.bunches[first..].as_flattened()[index].anchor as usize
    }

    /// Leaves an activity's pulls in `scratch`, merged, with its partners first.
    fn gather(&mut self, state: &State, activity: usize) {
        let (problem, ways) = (state.problem(), self.ways);
        let at = |place: Place| problem.activities.len() + place;
        let anywhere = at(problem.site.anywhere());
        self.scratch.clear();
        let mut add = |anchor: usize, square, weight: f32| {
            if weight > 0.0 {
                self.scratch.push(Pull { anchor: anchor as u32, square, weight });
            }
        };
        for leg in state.legs_at(activity).iter().map(|&leg| leg as usize) {
            let ([from, to], tariff) = (state.anchors(leg), state.tariff(leg));
            let (other, stored) = (from ^ to ^ activity, !state.span(leg).is_empty());
            if from == to {
                // It is among the activity's legs twice.
                add(at(0), ways.round_trip, tariff.per_distance as f32 / 2.0);
            } else if stored || other != anywhere {
                add(other, ways.distances(stored, from == activity), tariff.per_distance as f32);
                add(other, ways.apart, if stored { 0.0 } else { tariff.per_move as f32 });
            }
        }
        if let Some(precedent) = &problem.precedent
            && let Some(before) = precedent.layout.workspaces[activity]
        {
            add(at(before), ways.apart, precedent.penalty as f32);
        }
        if problem.workspaces_of(activity).places().len() < problem.site.workspaces().len() {
            add(at(0), ways.outside(problem.activities[activity].domain), self.fine);
        }

        let is_partner =
            |pull: &Pull| pull.square < ways.round_trip && pull.anchor as usize != anywhere;
        self.scratch.sort_unstable_by_key(|pull| (!is_partner(pull), pull.anchor, pull.square));
        self.scratch.dedup_by(|next, kept| {
            let same = (next.anchor, next.square) == (kept.anchor, kept.square);
            kept.weight += if same { next.weight } else { 0.0 };
            same
        });
        self.slots[activity].partners = self.scratch.partition_point(is_partner) as u32;
    }

    fn store(&mut self, activity: usize) {
        let slot = &mut self.slots[activity];
        self.scratch.resize(self.scratch.len().next_multiple_of(BUNCH), Pull::default());
        slot.bunches = (self.scratch.len() / BUNCH) as u32;
        let room = self.bunches[slot.first_bunch as usize..].as_flattened_mut();
        room[..self.scratch.len()].copy_from_slice(&self.scratch);
    }
}
