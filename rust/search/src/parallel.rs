//! Independent iterations on all cores.

use std::iter::repeat_with;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::thread;

use crate::{Control, Effort, Random};

/// With less than this share of the last iteration's time left, another would only overrun.
const SHORTEST_SHARE: f64 = 0.05;

/// Runs `iteration(index, random)` until a limit is met, and returns the cheapest solution.
///
/// Iteration `i` draws from stream `i` and ties go to the earlier iteration, so without a time
/// limit the result does not depend on the threads.
pub fn multistart<S: Send>(
    effort: &Effort,
    control: &Control,
    iteration: impl Fn(u64, &mut Random) -> Option<(i64, S)> + Sync,
) -> Option<(i64, S)> {
    let next = AtomicU64::new(0);
    let end = AtomicU64::new(effort.iterations.unwrap_or(u64::MAX));
    let best_by_thread = side_by_side(effort.threads, |_| {
        let mut best: Option<(i64, u64, S)> = None;
        let mut took = 0.0;
        loop {
            let index = next.fetch_add(1, Relaxed);
            let no_time = control.remaining().is_some_and(|left| left < SHORTEST_SHARE * took);
            if index >= end.load(Relaxed) || control.is_over() || no_time {
                return best;
            }
            let began = control.elapsed();
            let found = iteration(index, &mut Random::new(effort.seed, index));
            took = control.elapsed() - began;
            let Some((cost, solution)) = found else { continue };
            control.record(cost);
            if control.is_optimal(cost) {
                end.fetch_min(index, Relaxed);
            }
            if best.as_ref().is_none_or(|&(least, ..)| cost < least) {
                best = Some((cost, index, solution));
            }
        }
    });
    let best = best_by_thread.into_iter().flatten().min_by_key(|&(cost, index, _)| (cost, index));
    best.map(|(cost, _, solution)| (cost, solution))
}

/// `work(0)` to `work(count - 1)`, each on a thread of its own. If the system has no more threads
/// to give, the caller does the rest in turn, so no piece of work may wait for another.
pub fn side_by_side<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let work = &work;
    thread::scope(|scope| {
        let spawn = |index| thread::Builder::new().spawn_scoped(scope, move || work(index));
        let others: Vec<_> = (1..count).map(|index| (index, spawn(index))).collect();
        let others = others.into_iter().map(|(index, other)| match other {
            Ok(thread) => thread.join().unwrap_or_else(|panic| resume_unwind(panic)),
            Err(_) => work(index),
        });
        (count > 0).then(|| work(0)).into_iter().chain(others).collect()
    })
}

/// `work(0)` to `work(count - 1)`, each on whichever of `threads` threads is free.
pub fn in_parallel<T: Send>(
    threads: usize,
    count: usize,
    work: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    let next = AtomicUsize::new(0);
    let by_thread = side_by_side(threads.min(count), |_| {
        let indices = repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&index| index < count);
        indices.map(|index| (index, work(index))).collect::<Vec<_>>()
    });
    let mut all: Vec<_> = by_thread.into_iter().flatten().collect();
    all.sort_by_key(|&(index, _)| index);
    all.into_iter().map(|(_, outcome)| outcome).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn draw(_: u64, random: &mut Random) -> Option<(i64, u32)> {
        Some((1 + random.below(5) as i64, random.bits()))
    }

    #[test]
    fn the_result_is_the_first_of_the_cheapest_on_any_number_of_threads() {
        let all = (0..50).filter_map(|index| draw(index, &mut Random::new(7, index)));
        let expected = all.min_by_key(|&(cost, _)| cost);
        for threads in 1..4 {
            let effort = Effort { seed: 7, threads, iterations: Some(50) };
            let control = Control::new(None);
            assert_eq!(multistart(&effort, &control, draw), expected);
        }
    }

    #[test]
    fn an_endless_run_ends_at_the_lower_bound() {
        let control = Control::new(None);
        control.raise_lower_bound(1);
        let effort = Effort { seed: 0, threads: 2, iterations: None };
        assert_eq!(multistart(&effort, &control, draw).map(|(cost, _)| cost), Some(1));
    }
}
