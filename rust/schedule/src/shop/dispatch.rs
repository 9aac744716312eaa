//! A first schedule: no machine stands idle while an operation waits for it.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use dsap_search::{Random, pick_by_value};

use super::data::{AFTER, BEFORE, NONE, Op, Shop};

/// How many of a queue's most urgent operations are candidates. It keeps long queues cheap.
const CANDIDATES: usize = 32;

/// The operations in order of their starts. With an `alpha` of 0 a free machine takes the one whose
/// job has most work left after it, and with 1 it takes any.
pub(super) fn dispatch(shop: &Shop, alpha: f64, random: &mut Random) -> Vec<Op> {
    let heads_tails = shop.heads_tails();
    let entry = |op: Op| (Reverse(heads_tails[op as usize][AFTER]), op);
    let machine = |op: Op| shop.machine[op as usize];
    let mut queues = vec![BTreeSet::new(); shop.machines];
    for op in (1..=shop.size() as Op).filter(|&op| shop.in_job[op as usize][BEFORE] == NONE) {
        queues[machine(op)].insert(entry(op));
    }
    let (mut order, mut running) = (Vec::with_capacity(shop.size()), BinaryHeap::new());
    let (mut now, mut free_at) = (0, vec![0; shop.machines]);
    let (mut woken, mut candidates) = (Vec::from_iter(0..shop.machines), Vec::new());
    loop {
        for on in woken.drain(..) {
            if free_at[on] > now {
                continue;
            }
            let urgent = queues[on].iter().take(CANDIDATES);
            candidates.clear();
            candidates.extend(urgent.map(|&(Reverse(left), op)| (-f64::from(left), op)));
            let Some(op) = pick_by_value(&candidates, alpha, random) else { continue };
            queues[on].remove(&entry(op));
            free_at[on] = now + shop.duration[op as usize];
            running.push((Reverse(free_at[on]), op));
            order.push(op);
        }
        let Some(&(Reverse(soonest), _)) = running.peek() else { return order };
        now = soonest;
        while let Some(&(_, op)) = running.peek().filter(|&&(Reverse(end), _)| end == now) {
            running.pop();
            woken.push(machine(op));
            let next = shop.in_job[op as usize][AFTER];
            if next != NONE {
                queues[machine(next)].insert(entry(next));
                woken.push(machine(next));
            }
        }
    }
}
