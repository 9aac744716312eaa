//! A single machine and its searches. Each releases the GIL.

use dsap_schedule::machine::{Due, Gpv, Job, Machine, best_starts, gpv, search};
use pyo3::prelude::*;

use crate::control::PyControl;
use crate::input::{is_permutation, require, require_fraction};

const MOST_JOBS: usize = 1 << 12;
const LATEST: i64 = 1 << 31;

/// Jobs with due windows, and the setups between them. A search returns a sequence.
#[pyclass(name = "Machine", module = "dsap_rs._native", frozen)]
pub struct PyMachine(Machine);

#[pymethods]
impl PyMachine {
    /// The most for the sum of all weights times the span of all times. It leaves room for the
    /// sums of several such products in the searches' bounds.
    #[classattr]
    const MAX_COST: i128 = 1 << 57;

    /// A job is its duration, its window, and its costs when early and late.
    #[new]
    fn new(jobs: Vec<[i64; 5]>, setups: Vec<Vec<u32>>) -> PyResult<Self> {
        let size = jobs.len();
        require((1..=MOST_JOBS).contains(&size), "the jobs are too few or too many")?;
        let is_square = setups.len() == size && setups.iter().all(|row| row.len() == size);
        require(is_square, "the setups must have a row and a column for each job")?;
        let (mut weights, mut earliest, mut checked) = (0, 0, Vec::new());
        for [duration, from, by, early, late] in jobs {
            require((1..=LATEST).contains(&duration), "a duration is out of range")?;
            require(-LATEST <= from && from <= by && by <= LATEST, "a window is out of range")?;
            require(early >= 0 && late >= 0, "a cost is negative")?;
            weights += i128::from(early) + i128::from(late);
            earliest = from.min(earliest);
            checked.push(Job { duration, due: Due { from, by, early, late } });
        }
        let machine = Machine::new(checked, &setups);
        let span = i128::from(machine.horizon() - earliest);
        require(weights * span <= Self::MAX_COST, "the costs are too great")?;
        Ok(Self(machine))
    }

    fn auto(&self, py: Python, run: &PyControl) -> Vec<usize> {
        py.detach(|| search(&self.0, &run.effort, &run.control))
    }

    /// `patience` is MRDmax, VNDmax and GRASPmax.
    fn gpv(
        &self,
        py: Python,
        run: &PyControl,
        gamma: f64,
        patience: [u64; 3],
        reduced: bool,
    ) -> PyResult<Vec<usize>> {
        require_fraction(gamma, "gamma")?;
        let [mrd_max, vnd_max, grasp_max] = patience;
        let settings = Gpv { gamma, mrd_max, vnd_max, grasp_max, reduced };
        Ok(py.detach(|| gpv(&self.0, &settings, &run.effort, &run.control)))
    }

    /// The least cost of a sequence, and each job's start.
    fn best_starts(&self, order: Vec<usize>) -> PyResult<(i64, Vec<i64>)> {
        let is_whole = is_permutation(order.iter().copied(), self.0.size());
        require(is_whole, "a sequence must have each job once")?;
        Ok(best_starts(&self.0, &order))
    }
}
