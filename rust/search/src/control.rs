//! The line between a running search and whoever watches it.

use std::sync::atomic::{AtomicBool, AtomicI64, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

/// The clock, the stop signal and the progress of one run. Any thread may use it.
#[derive(Debug)]
pub struct Control {
    started: Instant,
    /// Infinite if there is none.
    time_limit_bits: AtomicU64,
    /// Shared with its parts.
    stopped: Arc<AtomicBool>,
    lower_bound: AtomicI64,
    iterations: AtomicU64,
    fraction_bits: AtomicU64,
    history: Mutex<Vec<(f64, i64)>>,
}

impl Control {
    /// Starts the clock. The limit is in seconds.
    pub fn new(time_limit: Option<f64>) -> Self {
        Self {
            started: Instant::now(),
            time_limit_bits: AtomicU64::new(time_limit.unwrap_or(f64::INFINITY).to_bits()),
            stopped: Arc::default(),
            lower_bound: AtomicI64::new(0),
            iterations: AtomicU64::new(0),
            fraction_bits: AtomicU64::new(0),
            history: Mutex::default(),
        }
    }

    /// The control for a search within this one, with a time limit, a bound and a history of its
    /// own. Stopping either stops both.
    pub fn part(&self, time_limit: Option<f64>) -> Self {
        Self { stopped: Arc::clone(&self.stopped), ..Self::new(time_limit) }
    }

    /// Seconds since the start.
    pub fn elapsed(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    /// Seconds to the time limit, if there is one.
    pub fn remaining(&self) -> Option<f64> {
        self.time_limit().map(|limit| (limit - self.elapsed()).max(0.0))
    }

    /// Begins another stage of the run, which may take `seconds` from now.
    pub fn extend(&self, seconds: f64) {
        self.time_limit_bits.store((self.elapsed() + seconds).to_bits(), Relaxed);
        self.fraction_bits.store(0, Relaxed);
    }

    /// Asks the search to return what it has.
    pub fn stop(&self) {
        self.stopped.store(true, Relaxed);
    }

    /// Whether the search must return now. Reads the clock, so not for every move.
    pub fn is_over(&self) -> bool {
        self.stopped.load(Relaxed) || self.remaining() == Some(0.0)
    }

    /// Tells the search that no solution costs less than `bound`.
    pub fn raise_lower_bound(&self, bound: i64) {
        self.lower_bound.fetch_max(bound, Relaxed);
    }

    /// The highest bound so far.
    pub fn lower_bound(&self) -> i64 {
        self.lower_bound.load(Relaxed)
    }

    /// Whether `cost` is known to be the least possible.
    pub fn is_optimal(&self, cost: i64) -> bool {
        cost <= self.lower_bound()
    }

    /// Notes the cost of a feasible solution, if it is the best so far.
    pub fn record(&self, cost: i64) {
        let mut history = self.lock_history();
        if history.last().is_none_or(|&(_, best)| cost < best) {
            history.push((self.elapsed(), cost));
        }
    }

    /// The least cost recorded.
    pub fn best(&self) -> Option<i64> {
        self.lock_history().last().map(|&(_, cost)| cost)
    }

    /// Seconds and cost of each improvement.
    pub fn history(&self) -> Vec<(f64, i64)> {
        self.lock_history().clone()
    }

    /// Counts finished iterations, out of `planned` if their number is fixed.
    pub fn advance(&self, iterations: u64, planned: Option<u64>) {
        let done = self.iterations.fetch_add(iterations, Relaxed) + iterations;
        if let Some(planned) = planned {
            // The bits of non-negative floats are ordered as the floats are.
            let fraction = done as f64 / planned.max(1) as f64;
            self.fraction_bits.fetch_max(fraction.to_bits(), Relaxed);
        }
    }

    /// The iterations finished.
    pub fn iterations(&self) -> u64 {
        self.iterations.load(Relaxed)
    }

    /// How much of the nearer limit is used up, from 0 to 1.
    pub fn fraction(&self) -> f64 {
        let by_time = self.time_limit().map_or(0.0, |limit| self.elapsed() / limit);
        f64::from_bits(self.fraction_bits.load(Relaxed)).max(by_time).min(1.0)
    }

    fn time_limit(&self) -> Option<f64> {
        Some(f64::from_bits(self.time_limit_bits.load(Relaxed))).filter(|limit| limit.is_finite())
    }

    fn lock_history(&self) -> MutexGuard<'_, Vec<(f64, i64)>> {
        self.history.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn history_keeps_only_improvements() {
        let control = Control::new(None);
        [9, 9, 12, 7].into_iter().for_each(|cost| control.record(cost));
        let costs: Vec<_> = control.history().iter().map(|&(_, cost)| cost).collect();
        assert_eq!((costs, control.best()), (vec![9, 7], Some(7)));
    }

    #[test]
    fn a_run_is_over_when_stopped_or_out_of_time() {
        let control = Control::new(None);
        assert!(!control.is_over());
        control.stop();
        assert!(control.is_over());
        assert!(Control::new(Some(0.0)).is_over());
    }

    #[test]
    fn more_time_does_not_undo_a_stop() {
        let control = Control::new(Some(0.0));
        control.extend(1e6);
        assert!(!control.is_over());
        control.stop();
        control.extend(1e6);
        assert!(control.is_over());
    }

    #[test]
    fn a_part_stops_with_the_whole_but_has_its_own_bound() {
        let whole = Control::new(None);
        let part = whole.part(None);
        part.raise_lower_bound(5);
        assert!(!part.is_over() && whole.lower_bound() == 0);
        whole.stop();
        assert!(part.is_over());
    }

    #[test]
    fn fraction_follows_the_planned_iterations() {
        let control = Control::new(None);
        control.advance(1, Some(4));
        control.advance(2, Some(4));
        assert_eq!((control.iterations(), control.fraction()), (3, 0.75));
    }
}
