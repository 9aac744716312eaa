//! Good schedules that differ, and the paths between them.

use dsap_search::{Control, Random};

use crate::shop::data::{AFTER, NONE, Op, Shop, Time};
use crate::shop::graph::{Graph, Shift};

/// Swaps = this x the distance. A swap closes it by at most 2, so that is about half way.
const SWAPS_TO_HALF_WAY: f64 = 0.3;

/// The probability of each possible swap in a sweep. It is low, so that paths differ.
const SWAP_CHANCE: f64 = 0.3;

/// A schedule.
#[derive(Clone, Debug)]
pub(super) struct Member {
    pub makespan: Time,
    pub order: Vec<Op>,
    /// Each operation's place on its machine.
    ranks: Vec<u32>,
}

impl Member {
    pub fn new(shop: &Shop, (makespan, order): (Time, Vec<Op>)) -> Self {
        let (mut ranks, mut counts) = (vec![0; shop.size() + 1], vec![0; shop.machines]);
        for op in order.iter().map(|&op| op as usize) {
            ranks[op] = counts[shop.machine[op]];
            counts[shop.machine[op]] += 1;
        }
        Self { makespan, order, ranks }
    }

    /// The sum over operations of the difference between their places on their machine.
    pub fn distance(&self, other: &Self) -> u64 {
        self.ranks.iter().zip(&other.ranks).map(|(a, &b)| u64::from(a.abs_diff(b))).sum()
    }

    /// Path relinking: about half way to `guide`, by random swaps of neighbours on a machine.
    pub fn towards<'a>(
        &self,
        guide: &Self,
        shop: &'a Shop,
        random: &mut Random,
        control: &Control,
    ) -> Graph<'a> {
        let mut graph = Graph::new(shop, self.order.clone());
        let mut swaps = (self.distance(guide) as f64 * SWAPS_TO_HALF_WAY) as u64;
        let mut is_apart = true;
        while swaps > 0 && is_apart && !control.is_over() {
            is_apart = false;
            let offset = random.below(shop.size());
            for op in (offset + 1..=shop.size()).chain(1..=offset) {
                let target = graph.node(op as Op).on_machine[AFTER];
                if swaps > 0 && target != NONE && guide.ranks[target as usize] < guide.ranks[op] {
                    is_apart = true;
                    let shift = Shift { op: op as Op, target, side: AFTER };
                    swaps -= u64::from(random.chance(SWAP_CHANCE) && graph.try_shift(shift));
                }
            }
        }
        graph
    }
}

/// The `size` best that keep `spacing` from each other, the best first. If there are too few, the
/// most remote of the rest fill up (after Constantino and Segura).
pub(super) fn survivors(candidates: Vec<Member>, size: usize, spacing: u64) -> Vec<Member> {
    let mut rest: Vec<_> = candidates.into_iter().map(|member| (u64::MAX, member)).collect();
    let mut kept = Vec::new();
    while kept.len() < size {
        let merit = |&index: &usize| {
            let (nearest, member) = &rest[index];
            (spacing.saturating_sub(*nearest), member.makespan)
        };
        let Some(index) = (0..rest.len()).min_by_key(merit) else { break };
        let (_, chosen) = rest.remove(index);
        for (nearest, member) in &mut rest {
            *nearest = member.distance(&chosen).min(*nearest);
        }
        kept.push(chosen);
    }
    kept
}

/// The mean distance between members that are next to each other in the list.
pub(super) fn spread(members: &[Member]) -> f64 {
    let total: u64 = members.windows(2).map(|pair| pair[0].distance(&pair[1])).sum();
    total as f64 / (members.len().max(2) - 1) as f64
}
