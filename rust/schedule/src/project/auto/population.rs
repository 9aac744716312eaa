//! Good schedules that are kept apart from each other, so that the search does not converge early.

use std::array::from_fn;

use crate::project::{Direction, Time};

/// As many starts as one instruction compares.
type Block = [u8; 16];

/// A justified schedule.
#[derive(Clone, Debug)]
pub(super) struct Member {
    /// The lower the better: the makespan, and then the overrun of the deadline.
    pub rank: (Time, Time),
    pub capacities: Vec<i64>,
    /// The activities by start, and by finish from the last.
    pub lists: [Vec<usize>; 2],
    /// Each activity's start, coarse enough to compare quickly.
    pub coarse: Vec<Block>,
}

impl Member {
    pub fn list(&self, direction: Direction) -> &[usize] {
        &self.lists[direction as usize]
    }

    pub fn distance(&self, other: &Self) -> u32 {
        let pairs = self.coarse.iter().zip(&other.coarse);
        let block = |a: &Block, b: &Block| -> u32 {
            a.iter().zip(b).map(|(&a, &b)| (i32::from(a) - i32::from(b)).unsigned_abs()).sum()
        };
        pairs.map(|(a, b)| block(a, b)).sum()
    }
}

/// The starts as 255ths of the makespan.
pub(super) fn coarse(starts: &[Time], makespan: Time) -> Vec<Block> {
    let scale = 255.0 / makespan.max(1) as f32;
    let block =
        |starts: &[Time]| from_fn(|i| starts.get(i).map_or(0, |&at| (at as f32 * scale) as u8));
    starts.chunks(size_of::<Block>()).map(block).collect()
}

/// Lets `child` replace the members within `spacing` of it if none of them is better, or else
/// the worst of all if the population is full.
pub(super) fn admit(members: &mut Vec<Member>, size: usize, child: Member, spacing: u32) {
    let is_near = |member: &Member| member.distance(&child) <= spacing;
    if members.iter().any(|member| member.rank < child.rank && is_near(member)) {
        return;
    }
    members.retain(|member| member.rank < child.rank || !is_near(member));
    members.insert(members.partition_point(|member| member.rank < child.rank), child);
    members.truncate(size);
}

/// The mean distance between members that are next to each other in rank.
pub(super) fn spread(members: &[Member]) -> f64 {
    let distances = members.windows(2).map(|pair| f64::from(pair[0].distance(&pair[1])));
    distances.sum::<f64>() / members.len().max(1) as f64
}
