//! A makespan that no schedule can beat.

use std::collections::BinaryHeap;

use super::data::{AFTER, BEFORE, Shop, Time};

/// The worst machine's optimum if it could interrupt its work and no job waited at any other.
/// That is at least the length of each job and the load of each machine.
pub(super) fn lower_bound(shop: &Shop) -> Time {
    let mut work = vec![Vec::new(); shop.machines];
    for (op, own) in shop.heads_tails().into_iter().enumerate().skip(1) {
        work[shop.machine[op]].push((own[BEFORE], shop.duration[op], own[AFTER]));
    }
    work.into_iter().map(preemptive_optimum).max().unwrap_or(0)
}

/// Jackson's rule for (release, duration, tail): always run what has the longest tail.
fn preemptive_optimum(mut work: Vec<(Time, Time, Time)>) -> Time {
    work.sort_unstable();
    let (mut now, mut makespan, mut waiting) = (0, 0, BinaryHeap::new());
    for (index, &(release, duration, tail)) in work.iter().enumerate() {
        now = release.max(now);
        waiting.push((tail, duration));
        let next_release = work.get(index + 1).map_or(Time::MAX, |next| next.0);
        while now < next_release {
            let Some((tail, left)) = waiting.pop() else { break };
            let run = left.min(next_release - now);
            now += run;
            if run < left {
                waiting.push((tail, left - run));
            } else {
                makespan = makespan.max(now + tail);
            }
        }
    }
    makespan
}
