//! What an activity's workspace costs it in the relaxation:
//!
//! cost(a, w) = sum over a's terms t of weight(t) x table(row of t's anchor, w)
//!
//! A leg gives a term with the distances to its other end, and another with the number of moves.
//! Place costs and bans give one each. Debug builds hold this against the [`State`]'s own costs.

use std::ops::Range;

use dsap_search::Random;

use super::table::CostTable;
use crate::state::Placement;
use crate::{Place, State};

/// Terms are summed in bunches, so that the loops' lengths are easier to predict.
const BUNCH: usize = 3;

/// A cost of an activity: `weight` times its workspace's value in the row of [`CostTable`] that is
/// `square` plus the place of `anchor`.
#[derive(Clone, Copy, Debug, Default)]
struct Term {
    anchor: u32,
    square: u32,
    weight: f32,
}

/// Where an activity's terms are.
#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    first_bunch: u32,
    bunches: u32,
    /// Its first terms are to this many anchors that it would like to be near.
    partners: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Terms<'a> {
    table: &'a CostTable,
    /// The penalty for a workspace that is not allowed.
    ban_weight: f32,
    slots: Vec<Slot>,
    bunches: Vec<[Term; BUNCH]>,
    scratch: Vec<Term>,
}

impl<'a> Terms<'a> {
    /// The terms on `activities`; the others have none.
    pub fn new(
        state: &State,
        activities: Range<usize>,
        table: &'a CostTable,
        ban_weight: f32,
    ) -> Self {
        let problem = state.problem();
        let slots = vec![Slot::default(); problem.activities.len()];
        let mut terms = Self { table, ban_weight, slots, bunches: Vec::new(), scratch: Vec::new() };
        for activity in activities {
            terms.gather(state, activity);
            // Relinking can split terms that were merged, so each has room for all it may get.
            let is_pooled = |leg: &&u32| problem.resource_of(**leg as usize).units > 1;
            let pooled = state.legs_at(activity).iter().filter(is_pooled).count();
            let (first, room) = (terms.bunches.len(), terms.scratch.len() + 2 * pooled);
            terms.slots[activity].first_bunch = first as u32;
            terms.bunches.resize(first + room.div_ceil(BUNCH), Default::default());
            terms.store(activity);
            debug_assert!(terms.agree_with(state, activity));
        }
        terms
    }

    pub fn ban_weight(&self) -> f32 {
        self.ban_weight
    }

    /// Reads an activity's legs again.
    pub fn refresh(&mut self, state: &State, activity: usize) {
        self.gather(state, activity);
        self.store(activity);
    }

    /// What an activity would pay more after a move, with the anchors as in `placement`.
    #[inline(always)]
    pub fn rise(&self, activity: usize, from: Place, to: Place, placement: &Placement) -> f32 {
        let (slot, mut rise) = (&self.slots[activity], 0.0);
        for bunch in &self.bunches[slot.first_bunch as usize..][..slot.bunches as usize] {
            let mut sum = 0.0;
            for term in bunch {
                let row = term.square as usize + placement.place(term.anchor as usize);
                sum += term.weight * self.table.rise(row, from, to);
            }
            rise += sum;
        }
        rise
    }

    /// One of the anchors that an activity would like to be near, if it has any.
    #[inline(always)]
    pub fn draw_partner(&self, activity: usize, random: &mut Random) -> Option<usize> {
        let slot = &self.slots[activity];
        let terms = self.bunches[slot.first_bunch as usize..].as_flattened();
        (slot.partners > 0).then(|| terms[random.below(slot.partners as usize)].anchor as usize)
    }

    /// Leaves an activity's terms in `scratch`, merged, with its partners first.
    fn gather(&mut self, state: &State, activity: usize) {
        let (problem, table) = (state.problem(), self.table);
        let at = |place: Place| problem.activities.len() + place;
        let anywhere = at(problem.site.anywhere());
        self.scratch.clear();
        let mut add = |anchor: usize, square, weight: f32| {
            if weight > 0.0 {
                self.scratch.push(Term { anchor: anchor as u32, square, weight });
            }
        };
        for leg in state.legs_at(activity).iter().map(|&leg| leg as usize) {
            let ([from, to], tariff) = (state.anchors(leg), state.tariff(leg));
            let (other, stored) = (from ^ to ^ activity, !state.span(leg).is_empty());
            // On a classic site, a stored leg makes two moves wherever its ends are.
            let moves_vary = !stored || problem.site.lets_units_stay();
            let weights = [tariff.per_distance, tariff.per_move * i64::from(moves_vary)];
            for (part, weight) in weights.into_iter().enumerate() {
                if from == to && stored {
                    // It is among the activity's legs twice.
                    add(at(0), table.round_trips[part], weight as f32 / 2.0);
                } else if from != to && (stored || other != anywhere) {
                    add(other, table.square(part, stored, from == activity), weight as f32);
                }
            }
        }
        let row = problem.activities[activity].place_costs;
        add(at(0), table.place_costs(row), f32::from(row > 0));
        if problem.workspaces_of(activity).places().len() < problem.site.workspaces().len() {
            add(at(0), table.outside(problem.activities[activity].domain), self.ban_weight);
        }

        let is_partner =
            |term: &Term| term.square < table.round_trips[0] && term.anchor as usize != anywhere;
        self.scratch.sort_unstable_by_key(|term| (!is_partner(term), term.anchor, term.square));
        self.scratch.dedup_by(|next, kept| {
            let same = (next.anchor, next.square) == (kept.anchor, kept.square);
            kept.weight += if same { next.weight } else { 0.0 };
            same
        });
        self.slots[activity].partners = self.scratch.partition_point(is_partner) as u32;
    }

    /// Whether the terms price a move to the last workspace as the rules themselves do.
    fn agree_with(&self, state: &State, activity: usize) -> bool {
        let (problem, from) = (state.problem(), state.place(activity));
        let cost_at = |place: Place| {
            let mut legs = state.legs_at(activity).to_vec();
            legs.sort_unstable();
            legs.dedup();
            let travel = legs.into_iter().map(|leg| leg as usize).map(|leg| {
                let [a, b] = state
                    .anchors(leg)
                    .map(|at| if at == activity { place } else { state.place(at) });
                state.tariff(leg).charge(problem.site.least_haul(a, b, !state.span(leg).is_empty()))
            });
            let ban = self.ban_weight * f32::from(!problem.workspaces_of(activity).allows(place));
            (travel.sum::<i64>() + problem.place_costs_of(activity)[place]) as f32 + ban
        };
        let to = problem.site.workspaces().end - 1;
        let error =
            self.rise(activity, from, to, state.placement()) - (cost_at(to) - cost_at(from));
        error.abs() <= 1e-4 * (cost_at(to) + cost_at(from))
    }

    fn store(&mut self, activity: usize) {
        let slot = &mut self.slots[activity];
        self.scratch.resize(self.scratch.len().next_multiple_of(BUNCH), Term::default());
        slot.bunches = (self.scratch.len() / BUNCH) as u32;
        let room = self.bunches[slot.first_bunch as usize..].as_flattened_mut();
        room[..self.scratch.len()].copy_from_slice(&self.scratch);
    }
}
