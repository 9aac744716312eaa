//! Branch and bound over all sequences of a few jobs.

use dsap_search::Control;

use super::curve::{Curve, Curves};
use super::data::Machine;

/// Beyond this, the search seldom ends within its nodes.
pub(super) const MOST_JOBS: usize = 12;
/// Enough for every sequence of ten jobs.
const MOST_NODES: u64 = 10_000_000;

/// Improves `best`, and raises the lower bound to its cost if the search is complete.
pub(super) fn prove(machine: &Machine, best: &mut (i64, Vec<usize>), control: &Control) {
    let (order, store) = (best.1.clone(), Curves::forwards());
    let mut tree = Tree { machine, control, best, order, store, nodes: 0 };
    if tree.explore(0, Curve::default()) {
        control.raise_lower_bound(best.0);
    }
}

struct Tree<'a> {
    machine: &'a Machine,
    control: &'a Control,
    best: &'a mut (i64, Vec<usize>),
    order: Vec<usize>,
    store: Curves,
    nodes: u64,
}

impl Tree<'_> {
    /// Tries each ending of the first `depth` jobs. False if it had to give up.
    fn explore(&mut self, depth: usize, head: Curve) -> bool {
        let machine = self.machine;
        if depth == machine.size() {
            *self.best = (head.least, self.order.clone());
            self.control.record(head.least);
            return true;
        }
        let last = depth.checked_sub(1).map_or(machine.size(), |at| self.order[at]);
        (depth..machine.size()).all(|next| {
            self.nodes += 1;
            if self.nodes > MOST_NODES
                || (self.nodes.is_multiple_of(1024) && self.control.is_over())
            {
                return false;
            }
            self.order.swap(depth, next);
            let job = self.order[depth];
            self.store.rewind(head);
            let curve = self.store.extend(head, machine.step(last, job), &machine.jobs[job].due);
            let is_done = !self.may_improve(depth + 1, curve) || self.explore(depth + 1, curve);
            self.order.swap(depth, next);
            is_done
        })
    }

    /// Each job that is left is at least as late as if it came next, without a setup.
    fn may_improve(&mut self, depth: usize, head: Curve) -> bool {
        let mut bound = head;
        for job in self.order[depth..].iter().map(|&job| &self.machine.jobs[job]) {
            if bound.least >= self.best.0 {
                break;
            }
            let by = job.due.by - job.duration;
            let due = super::Due { from: by, by, early: 0, ..job.due };
            bound = self.store.extend(bound, 0, &due);
        }
        bound.least < self.best.0
    }
}
