//! A job shop and its searches. Each releases the GIL.

use dsap_schedule::shop::{LONGEST_TOTAL, Shop, Time, Vns, search};
use pyo3::prelude::*;

use crate::control::PyControl;
use crate::input::{require, require_fraction};

/// Its searches return the starts of each job's operations.
#[pyclass(name = "Shop", module = "dsap_rs._native", frozen)]
pub struct PyShop(Shop);

#[pymethods]
impl PyShop {
    /// Each route has the machine, from 0, and the duration of a job's operations.
    #[new]
    fn new(routes: Vec<Vec<(usize, Time)>>) -> PyResult<Self> {
        let operations = || routes.iter().flatten();
        let total: u64 = operations().map(|&(_, duration)| u64::from(duration)).sum();
        require(total <= LONGEST_TOTAL.into(), "the durations are too long")?;
        let last = operations().map(|&(machine, _)| machine).max().unwrap_or(0);
        require(last < operations().count(), "the machines must be numbered from 0")?;
        Ok(Self(Shop::new(last + 1, routes)))
    }

    fn auto(&self, py: Python, run: &PyControl) -> Vec<Vec<Time>> {
        py.detach(|| search(&self.0, &run.effort, &run.control))
    }

    fn vns(
        &self,
        py: Python,
        run: &PyControl,
        alpha: f64,
        neighbourhoods: usize,
    ) -> PyResult<Vec<Vec<Time>>> {
        require_fraction(alpha, "alpha")?;
        require((1..=1000).contains(&neighbourhoods), "neighbourhoods must be from 1 to 1000")?;
        let vns = Vns { alpha, neighbourhoods };
        Ok(py.detach(|| vns.search(&self.0, &run.effort, &run.control)))
    }
}
