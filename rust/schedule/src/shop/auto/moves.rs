//! The neighbourhood N7 (Zhang, Li, Guan and Rao), valued by Balas and Vazacopoulos's estimate:
//! the longest path through the reordered operations, if all other paths stayed as they are.

use crate::shop::data::{AFTER, BEFORE, Op, Time};
use crate::shop::graph::{Graph, Shift};

/// Operations that follow each other on a machine. Chains join in constant time, so a block's
/// moves are valued in time proportional to its length.
#[derive(Clone, Copy, Default)]
struct Chain {
    work: Time,
    /// The longest paths that come in through a job and run to the chain's far end: from time 0
    /// to its end, and from the makespan to its start.
    reach: [Time; 2],
    /// The longest path that both comes in and leaves through jobs.
    through: Time,
}

impl Chain {
    #[inline]
    fn of(graph: &Graph, op: Op) -> Self {
        let node = graph.node(op);
        let reach =
            [BEFORE, AFTER].map(|side| graph.node(node.in_job[side]).reach[side] + node.duration);
        Self { work: node.duration, reach, through: reach[BEFORE] + reach[AFTER] - node.duration }
    }

    /// With `other` on its `side`.
    #[inline]
    fn join(self, other: Self, side: usize) -> Self {
        let (first, last) = if side == AFTER { (self, other) } else { (other, self) };
        Self {
            work: first.work + last.work,
            reach: [
                last.reach[BEFORE].max(first.reach[BEFORE] + last.work),
                first.reach[AFTER].max(last.reach[AFTER] + first.work),
            ],
            through: first.through.max(last.through).max(first.reach[BEFORE] + last.reach[AFTER]),
        }
    }

    /// The longest path through it, given those of its neighbours on the machine.
    #[inline]
    fn length(self, outside: [Time; 2]) -> Time {
        let end = self.reach[BEFORE].max(outside[BEFORE] + self.work);
        self.through.max(outside[BEFORE] + self.reach[AFTER]).max(end + outside[AFTER])
    }
}

/// Offers each shift of a block's operation to one of its ends, and of an end into the block,
/// with its estimate. Some may make cycles.
#[inline]
pub(super) fn each_move(graph: &Graph, block: &[Op], offer: &mut impl FnMut(Shift, Time)) {
    let (first, last) = (block[0], block[block.len() - 1]);
    // Nothing is gained by another operation at time 0, or at the makespan.
    let front = graph.node(first).reach[BEFORE] > graph.node(first).duration;
    let back = graph.node(last).reach[AFTER] > graph.node(last).duration;
    if front {
        at_end::<AFTER>(graph, first, block[1..].iter().copied(), offer);
    }
    if back {
        // The moves between the two ends are the same from either.
        let inner = &block[usize::from(front)..block.len() - 1];
        at_end::<BEFORE>(graph, last, inner.iter().rev().copied(), offer);
    }
}

/// The moves that displace `end`, which has the `others` on its `INWARD` side.
#[inline]
fn at_end<const INWARD: usize>(
    graph: &Graph,
    end: Op,
    others: impl Iterator<Item = Op>,
    offer: &mut impl FnMut(Shift, Time),
) {
    let beyond = |op: Op, side: usize| graph.node(graph.node(op).on_machine[side]).reach[side];
    let (outward, alone) = (1 - INWARD, Chain::of(graph, end));
    let mut outside = [beyond(end, outward); 2];
    let (mut with_end, mut without_end) = (alone, Chain::default());
    for (index, op) in others.enumerate() {
        let own = Chain::of(graph, op);
        outside[INWARD] = beyond(op, INWARD);
        without_end = without_end.join(own, INWARD);
        let estimate = without_end.join(alone, INWARD).length(outside);
        offer(Shift { op: end, target: op, side: INWARD }, estimate);
        if index > 0 {
            let estimate = own.join(with_end, INWARD).length(outside);
            offer(Shift { op, target: end, side: outward }, estimate);
        }
        with_end = with_end.join(own, INWARD);
    }
}
