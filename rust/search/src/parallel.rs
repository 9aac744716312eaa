//! Independent iterations on all cores.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::{Control, Random};

/// How much to search, and with what.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// Decides every random choice.
    pub seed: u64,
    /// At least 1.
    pub threads: usize,
    /// `None` leaves the end to the [`Control`].
    pub iterations: Option<u64>,
}

impl Effort {
    /// Threads for this run alone, so that runs side by side do not wait for each other.
    pub fn thread_pool(&self) -> ThreadPool {
        ThreadPoolBuilder::new()
            .num_threads(self.threads)
            .build()
            .expect("the system refused to start the search's threads")
    }
}

/// Runs `iteration` until a limit is met, and returns the cheapest solution and its cost.
///
/// Iteration `i` draws from stream `i` and ties go to the earlier iteration, so without a time
/// limit the result does not depend on the threads.
pub fn multistart<S: Send>(
    effort: &Effort,
    control: &Control,
    iteration: impl Fn(&mut Random) -> Option<(i64, S)> + Sync,
) -> Option<(i64, S)> {
    let next = AtomicU64::new(0);
    let end = AtomicU64::new(effort.iterations.unwrap_or(u64::MAX));
    let best_by_thread = effort.thread_pool().broadcast(|_| {
        let mut best: Option<(i64, u64, S)> = None;
        loop {
            let index = next.fetch_add(1, Relaxed);
            if index >= end.load(Relaxed) || control.is_over() {
                return best;
            }
            let found = iteration(&mut Random::new(effort.seed, index));
            control.advance(1, effort.iterations);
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

#[cfg(test)]
mod tests {
    use super::*;

    fn draw(random: &mut Random) -> Option<(i64, u32)> {
        Some((1 + random.below(5) as i64, random.bits()))
    }

    #[test]
    fn the_result_is_the_first_of_the_cheapest_on_any_number_of_threads() {
        let all = (0..50).filter_map(|index| draw(&mut Random::new(7, index)));
        let expected = all.min_by_key(|&(cost, _)| cost);
        for threads in 1..4 {
            let effort = Effort { seed: 7, threads, iterations: Some(50) };
            let control = Control::new(None);
            assert_eq!(multistart(&effort, &control, draw), expected);
            assert_eq!(control.iterations(), 50);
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
