//! The space allocation problem and its searches. Each releases the GIL.

mod arrays;
mod published;
mod solution;
mod tables;

use dsap_search::{Effort, Random};
use dsap_space::{Problem, Prover, Recipe, Solution, anneal, complete, own_sweeps};
use pyo3::prelude::*;

use self::arrays::Arrays;
pub use self::arrays::MAX_SIZE;
pub use self::published::PyLocalSearch;
use self::published::Start;
pub use self::solution::{PyIdleStay, PySolution};
use crate::control::PyControl;
use crate::input::{MAX_COST, require, require_fraction};

/// A compiled instance.
#[pyclass(name = "Problem", module = "dsap_rs._native", frozen)]
pub struct PyProblem(Problem);

#[pymethods]
impl PyProblem {
    #[new]
    fn new(arrays: Arrays) -> PyResult<Self> {
        Ok(Self(arrays.to_problem()?))
    }

    /// A feasible solution, keeping what it can of `start`. The same for any seed.
    #[pyo3(signature = (run, start=None))]
    fn complete(
        &self,
        py: Python,
        run: &PyControl,
        start: Option<&PySolution>,
    ) -> PyResult<Option<PySolution>> {
        let start =
            start.map_or_else(|| Ok(Solution::open(&self.0)), |start| start.checked(&self.0))?;
        Ok(py.detach(|| {
            let state = complete(&self.0, start, &mut Random::new(0, 0), &run.control)?;
            Some((state.cost(), state.solution()).into())
        }))
    }

    /// The best that annealing finds from `start`. A `warm_up` does not fill the time limit.
    #[pyo3(signature = (run, start, *, warm_up=false))]
    fn anneal(
        &self,
        py: Python,
        run: &PyControl,
        start: &PySolution,
        warm_up: bool,
    ) -> PyResult<Option<PySolution>> {
        let start = start.checked(&self.0)?;
        let own = warm_up.then(|| own_sweeps(&self.0, run.effort.threads));
        let effort = Effort { iterations: run.effort.iterations.or(own), ..run.effort };
        Ok(py.detach(|| anneal(&self.0, &start, &effort, &run.control).map(PySolution::from)))
    }

    /// A warm-up of at most `seconds`, which does not count towards the run's progress.
    fn pilot(
        &self,
        py: Python,
        run: &PyControl,
        start: &PySolution,
        seconds: f64,
    ) -> PyResult<Option<PySolution>> {
        require(seconds >= 0.0, "the seconds must not be negative")?;
        let control = run.control.part(Some(seconds));
        self.anneal(py, &PyControl { control, effort: run.effort }, start, true)
    }

    /// Raises the run's lower bound, and returns any solution below `ceiling` that it meets.
    #[pyo3(signature = (run, ceiling, *, branching, spreading, exact_amounts))]
    fn prove(
        &self,
        py: Python,
        run: &PyControl,
        ceiling: u64,
        branching: u64,
        spreading: u64,
        exact_amounts: bool,
    ) -> PyResult<Option<PySolution>> {
        require(u128::from(ceiling) < MAX_COST, "the ceiling is above any cost")?;
        let prover = Prover { branching, spreading, exact_amounts };
        Ok(py.detach(|| prover.run(&self.0, ceiling as i64, &run.control).map(PySolution::from)))
    }

    /// The best of the iterations, each of which is `start` followed by `searches`. An `alpha` of
    /// `None` is reactive, and an `elite` above 0 adds path relinking.
    #[pyo3(signature = (run, start, searches, *, alpha, elite))]
    fn multistart(
        &self,
        py: Python,
        run: &PyControl,
        start: Start,
        searches: Vec<PyRef<PyLocalSearch>>,
        alpha: Option<f64>,
        elite: usize,
    ) -> PyResult<Option<PySolution>> {
        require_fraction(alpha.unwrap_or(0.0), "alpha")?;
        let searches = searches.iter().map(|search| search.0.clone()).collect();
        let recipe = Recipe { construction: start.checked(&self.0)?, alpha, searches, elite };
        Ok(py.detach(|| recipe.run(&self.0, &run.effort, &run.control).map(PySolution::from)))
    }
}
