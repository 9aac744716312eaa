//! A run's limits and progress, for Python to watch from another thread.

use dsap_search::{Control, Effort};
use pyo3::prelude::*;

use crate::input::require;

/// The effort to spend, and the line to the search that spends it.
#[pyclass(name = "Control", module = "dsap_rs._native", frozen)]
pub struct PyControl {
    pub control: Control,
    pub effort: Effort,
}

#[pymethods]
impl PyControl {
    #[new]
    #[pyo3(signature = (*, seed=0, threads=1, time_limit=None, iterations=None))]
    fn new(
        seed: u64,
        threads: usize,
        time_limit: Option<f64>,
        iterations: Option<u64>,
    ) -> PyResult<Self> {
        require((1..=1024).contains(&threads), "threads must be from 1 to 1024")?;
        require(
            time_limit.is_none_or(|limit| limit >= 0.0),
            "the time limit must not be negative",
        )?;
        // The searches add to the count when they share it out.
        require(iterations.is_none_or(|count| count < 1 << 53), "the iterations are too many")?;
        Ok(Self { control: Control::new(time_limit), effort: Effort { seed, threads, iterations } })
    }

    fn stop(&self) {
        self.control.stop();
    }

    fn extend(&self, seconds: f64) {
        self.control.extend(seconds);
    }

    fn record(&self, cost: i64) {
        self.control.record(cost);
    }

    fn raise_lower_bound(&self, bound: i64) {
        self.control.raise_lower_bound(bound);
    }

    #[getter]
    fn lower_bound(&self) -> i64 {
        self.control.lower_bound()
    }

    #[getter]
    fn threads(&self) -> usize {
        self.effort.threads
    }

    #[getter]
    fn is_over(&self) -> bool {
        self.control.is_over()
    }

    #[getter]
    fn elapsed(&self) -> f64 {
        self.control.elapsed()
    }

    #[getter]
    fn remaining(&self) -> Option<f64> {
        self.control.remaining()
    }

    #[getter]
    fn fraction(&self) -> f64 {
        self.control.fraction()
    }

    #[getter]
    fn iterations(&self) -> u64 {
        self.control.iterations()
    }

    #[getter]
    fn best(&self) -> Option<i64> {
        self.control.best()
    }

    #[getter]
    fn history(&self) -> Vec<(f64, i64)> {
        self.control.history()
    }
}
